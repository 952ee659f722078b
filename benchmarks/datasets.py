"""The real scenes that scores are taken on. docs/user/accuracy.md gives their sources."""

from __future__ import annotations

import itertools
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from osgeo import gdal, gdal_array

from unclouded import jobs
from unclouded.core.arrays.band import Array
from unclouded.core.scenes.needs import Needs
from unclouded.rasters.formats.hdf4.file import HdfFile
from unclouded.rasters.reading.scene import open_scene
from unclouded.rasters.sources.describe import describe_scene

DATA = Path(os.environ.get("UNCLOUDED_DATA", Path(__file__).resolve().parents[2] / "shared/data"))
CLEAR_ROME_DATES = ("02-10", "05-31", "06-10", "07-20", "09-28")
_BARENTS_CLOUDLESS_ROWS = 320
# One network is trained without each group. Its sources are unlike, so none stands in for another.
LEFT_OUT_GROUPS = (
    ("sea", "clear-land", "sea-ice"),
    ("biome", "alberta"),
    ("tropics", "six-band", "hard-ground"),
)
LEFT_OUT_SATELLITES = ("gf1",), ("gf2",), ("l1c", "l2a")  # of `pictures`
_SURFACE = ("tropics", "sea", "products-more", "series", "alberta", "clear-land", "ireland")


class Case(NamedTuple):
    name: str
    image: Path
    truth: Array
    frozen: Array | None = None  # where MYD35 flags snow or ice


def is_surface(source: str, case: Case) -> bool:
    """Whether the atmosphere has been taken out. Only peers are told."""
    return source in _SURFACE or case.name == "sahara"


def read(path: Path) -> Array:
    return gdal.Open(str(path)).ReadAsArray()


def read_roles(path: Path, roles: Sequence[str]) -> dict[str, Array]:
    """The reflectance of those that a scene has."""
    spec = describe_scene(path, needs=Needs(["red", "nir"], roles))
    bands = open_scene(spec, spec.grid).select(roles).read(spec.grid.whole)
    return {role: band.values() for role, band in bands.items()}


def rome(date: str) -> Path:
    path = DATA / f"rome/2018-{date}.tif"
    return path if path.exists() else DATA / "rome-more" / path.name


def write_like(model: Path | None, values: Array, path: Path) -> Path:
    """(bands, rows, columns) values, with the band names of `model` and its place if it fits."""
    kind = gdal_array.NumericTypeCodeToGDALTypeCode(values.dtype)
    dataset = gdal.GetDriverByName("GTiff").Create(
        str(path), *values.shape[:0:-1], len(values), kind
    )
    source = gdal.Open(str(model)) if model else None
    if source and source.GetProjection():
        dataset.SetGeoTransform(source.GetGeoTransform())
        dataset.SetProjection(source.GetProjection())
    for number, plane in enumerate(values, 1):
        dataset.GetRasterBand(number).WriteArray(plane)
        if source:
            dataset.GetRasterBand(number).SetDescription(
                source.GetRasterBand(number).GetDescription()
            )
    return path


def modis_cases(folder: Path, *, sun_correction: bool = True) -> Iterator[Case]:
    """The daytime strips, imported in sensor geometry. Low sun is no data in the truth too."""
    for granule in sorted(DATA.glob("modis-strips/MAC021S0*.hdf")):
        time = granule.name.split(".")[2]
        myd35 = next(DATA.glob(f"modis-strips/MAC35S0.*.{time}.*.hdf"))
        image, mask = folder / f"{time}_{sun_correction}.tif", folder / f"{time}_truth.tif"
        try:
            jobs.import_product(granule, image, swath=True, sun_correction=sun_correction)
        except jobs.UncloudedError as error:
            if "night" in str(error):
                continue
            raise
        jobs.decode_quality(myd35, mask, swath=True)
        truth = np.where(np.isnan(read(image)).all(axis=0), 255, read(mask)).astype(np.uint8)
        frozen = HdfFile(str(myd35)).read("Cloud_Mask", 0) & 32 == 0
        yield Case(time, image, truth, frozen)


def labelled_cases(name: str) -> Iterator[Case]:
    for truth in sorted(DATA.glob(f"{name}/*_truth.tif")):
        image = truth.with_name(truth.name.replace("_truth", ""))
        yield Case(image.stem, image, read(truth))


def list_pictures() -> list[Case]:
    """Their names start with their satellite: gf1, gf2, or l1c or l2a for Sentinel-2."""
    labels = sorted(DATA.glob("pictures/*_labels.png"))
    images = [path.with_name(path.name.replace("_labels", "")) for path in labels]
    return [Case(image.stem, image, read(path)) for image, path in zip(images, labels)]


def cut_quarters(cases: Sequence[Case], folder: Path) -> Iterator[Case]:
    """Each scene as four small study areas, where many a shadow's cloud lies outside."""
    for case in cases:
        height, width = (size // 2 for size in case.truth.shape)
        for top, left in itertools.product((0, height), (0, width)):
            path = folder / f"{case.name}_{top}_{left}.vrt"
            gdal.Translate(str(path), str(case.image), srcWin=[left, top, width, height])
            yield Case(path.stem, path, case.truth[top : top + height, left : left + width])


def untag(case: Case, folder: Path) -> Case:
    """Without the tag that says it is surface reflectance, which users' files seldom have."""
    path = folder / f"{case.image.parent.name}_{case.name}.vrt"
    dataset = gdal.Translate(str(path), str(case.image))
    dataset.SetMetadata({k: v for k, v in dataset.GetMetadata().items() if k != "REFLECTANCE"})
    dataset.FlushCache()
    return case._replace(image=path)


def list_sea_ice() -> Iterator[Case]:
    """The sites that are cloudless, but for the Barents Sea's south edge, which is unlabelled."""
    for site in ("barents_kara_seas", "east_siberian_sea", "hudson_bay"):
        for image in sorted(DATA.glob(f"sea-ice/{site}/*.tif")):
            truth = np.zeros_like(read(image)[0], np.uint8)
            if site == "barents_kara_seas":
                truth[_BARENTS_CLOUDLESS_ROWS:] = 255
            yield Case(f"{site} {image.stem}", image, truth)


def list_cases(source: str, folder: Path) -> list[Case]:
    """`folder` takes what has to be imported."""
    if source == "modis":
        return list(modis_cases(folder))
    if source == "products-more":
        cases = []
        for product in sorted((DATA / source).iterdir()):
            image, truth = (folder / f"{product.name}{end}.tif" for end in ("", "_truth"))
            jobs.import_product(product, image)
            jobs.decode_quality(product, truth)
            cases.append(Case(product.name, image, read(truth)))
        return cases
    if source == "series":
        masks = sorted(DATA.glob("series/*/*_bad.tif"))
        images = [mask.with_name(mask.name.replace("_bad", "")) for mask in masks]
        cases = [Case(f"{i.parent.name} {i.stem}", i, read(m)) for i, m in zip(images, masks)]
    elif source == "sea-ice":
        return list(list_sea_ice())
    elif source in ("beaches", "hard-ground"):
        truths = sorted((DATA / source).rglob("*_truth-model.tif"))
        images = [truth.with_name(truth.name.replace("_truth-model", "")) for truth in truths]
        cases = [Case(image.stem, image, read(truth)) for image, truth in zip(images, truths)]
    elif source == "ireland":
        truth = read(DATA / "scenes/ireland_truth-auto.tif")
        cases = [Case(source, DATA / "scenes/ireland.tif", truth)]
    elif source == "clear-land":
        sheets = sorted(DATA.glob("clear-land/*.tif"))
        cases = [Case(path.stem, path, np.zeros_like(read(path)[0], np.uint8)) for path in sheets]
    else:
        cases = list(labelled_cases(source))
    return [untag(case, folder) for case in cases]
