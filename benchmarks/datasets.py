"""The real scenes that scores are taken on. docs/accuracy.md gives their sources."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from osgeo import gdal

from unclouded import jobs
from unclouded.core.band import Array
from unclouded.rasters.products.hdf import HdfFile

DATA = Path(os.environ.get("UNCLOUDED_DATA", Path(__file__).resolve().parents[2] / "shared/data"))


class Case(NamedTuple):
    name: str
    image: Path
    truth: Array
    frozen: Array | None = None  # where MYD35 flags snow or ice


def read(path: Path) -> Array:
    return gdal.Open(str(path)).ReadAsArray()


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
