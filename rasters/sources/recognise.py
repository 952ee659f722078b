"""Telling which product a file or folder is."""

from __future__ import annotations

import os
import re
from contextlib import ExitStack
from pathlib import Path

from osgeo import gdal

from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.sensors.dates import choose_date
from ..files import explain_long_path, read_start, short_name
from ..formats.bundle import Bundle, has_plain_members, is_archive, list_folder, unpack_archive
from ..formats.containers import list_cube_dates
from ..formats.cresda import SATELLITE
from ..formats.hdf4.elements import SIGNATURE as HDF4
from ..formats.hdf4.file import HdfFile
from ..formats.netcdf import SIGNATURE as HDF5
from ..formats.netcdf import require_end
from ..formats.raster import Raster
from ..formats.side_facts import find_data_file
from .modis.orders import ReprojectedBands, is_reprojected_band
from .modis.recognise import is_collection_7, is_modis, open_modis
from .naming import list_dates, name_raster_bands
from .products import eopf, gaofen, landsat, sentinel2
from .products.band_files import group_by_scene, has_one_band, split_name
from .products.link import read_link
from .products.lone_quality import LoneQuality
from .products.plain import open_band_files, open_one_date
from .products.product import Hints, Product
from .quality import find_quality_band
from .viirs.level1b import ViirsLevel1B, is_viirs

_SAFE_DEPTH = 5  # from a Level-2A band file up to its .SAFE folder


def open_product(
    path: str, feedback: Feedback, hints: Hints | None = None, *, in_place: bool = False
) -> Product:
    """Recognise the product that a file, folder or archive is or belongs to, and open it.

    `in_place` reads a zip without unpacking it, which pays if little of it will be read.
    """
    path, hints = read_link(path) or (find_data_file(path), hints or Hints())
    # Only JPEG 2000 files can have their metadata in a folder further up.
    if hints.band_files and not path.lower().endswith(".jp2"):
        return open_band_files(path, dict(hints.band_files), hints)
    if store := eopf.find_store(path):
        return eopf.EopfZarr(path, store)
    start = read_start(path)
    if start.startswith(HDF5):
        require_end(path)
    if start.startswith(HDF4) or (start.startswith(HDF5) and is_collection_7(path)):
        return open_modis(path, hints.geolocation, feedback)
    if start.startswith(HDF5) and is_viirs(path):
        return ViirsLevel1B(path, hints.geolocation, feedback)
    bundle = unpack_archive(path, feedback, in_place) if is_archive(start) else find_bundle(path)
    if bundle is None:
        files = find_band_files(path)
        return open_band_files(path, files, hints) if files else _open_raster(path, hints)
    with ExitStack() as on_failure:
        on_failure.enter_context(bundle)
        product = _open_bundle(path, bundle, hints)
        on_failure.pop_all()
    return product


def is_product(path: str) -> bool:
    """Whether a path needs importing, rather than being a plain raster."""
    path = find_data_file(path)
    if is_packed_product(path) or find_bundle(path) is not None:
        return True
    return bool(find_band_files(path)) or len(list_cube_dates(path)) > 1


def is_packed_product(path: str) -> bool:
    """Whether it is a granule or an archive, which is a product whatever lies beside it."""
    start = read_start(path)
    if start.startswith(HDF5):
        require_end(path)
        return is_viirs(path) or is_collection_7(path)
    return start.startswith(HDF4) or is_archive(start) or bool(eopf.find_store(path))


def can_link(path: str) -> bool:
    """Whether GDAL can read a product's bands where they are. Swaths must be gridded first."""
    start = read_start(find_data_file(path))
    if eopf.find_store(path) or re.match(SATELLITE, short_name(path).lower()):
        return False
    if start.startswith(b"PK"):
        return has_plain_members(path)
    return not (is_archive(start) or start.startswith((HDF4, HDF5, b"CDF")))


def is_whole_product(path: str) -> bool:
    """Whether it makes sense only as a product. One of its band files is also a plain raster."""
    if not os.path.exists(path):
        return False
    start = read_start(path)
    if start.startswith(HDF4):
        return is_modis(HdfFile(path)) or gdal.GetDriverByName("HDF4") is None
    if start.startswith(HDF5):
        return is_packed_product(path)
    if eopf.find_store(path):
        return True
    is_metadata = path.lower().endswith((".txt", ".xml", ".json")) and find_bundle(path) is not None
    if not (is_metadata or is_archive(start) or os.path.isdir(path)):
        return False
    driver = gdal.IdentifyDriverEx(path, gdal.OF_RASTER)
    return is_metadata or driver is None or driver.ShortName == "SENTINEL2"


def find_band_files(path: str) -> dict[str, str]:
    """Paths by band, if the file is one of a scene's band files that have no metadata."""
    folder, name = os.path.split(os.path.abspath(path))
    own = split_name(name)
    if own is None:
        return {}
    present = list_folder(folder, depth=0).files.values()
    names = [os.path.basename(file) for file in present]
    alike = [other for other in names if (file := split_name(other)) and file.scene == own.scene]
    files = next(iter(group_by_scene(alike)), {})
    paths = {band: os.path.join(folder, file) for band, file in files.items()}
    return paths if paths and has_one_band(paths) else {}


def find_bundle(path: str) -> Bundle | None:
    """The folder itself, or the Landsat or Sentinel-2 product that a file is part of."""
    if os.path.isdir(path):
        return list_folder(path)
    file = Path(os.path.abspath(path))
    name = file.name.lower()
    for pattern in (landsat.MTL_PATTERN, landsat.MEMBER_PATTERN):
        if re.search(pattern, name):
            bundle = list_folder(str(file.parent), depth=0)
            if _find_mtl(bundle, name):
                return bundle
    if file.suffix.lower() in (".xml", ".jp2", ".safe"):
        for folder in list(file.parents)[:_SAFE_DEPTH]:
            if is_safe_folder(str(folder)):
                return list_folder(str(folder))
    return None


def is_safe_folder(folder: str) -> bool:
    return bool(list_folder(folder, depth=0).find(sentinel2.METADATA_PATTERN))


def _find_mtl(bundle: Bundle, member: str = "") -> list[str]:
    """One metadata file for each scene, or only that of the scene that `member` is part of."""
    # The text form is in every collection, so it is taken unless another was chosen.
    names = sorted(bundle.find(landsat.MTL_PATTERN), key=lambda n: (n == member, n.endswith("txt")))
    scenes = {landsat.name_scene(name): name for name in names}
    own = landsat.name_scene(member) + "_"
    return [name for scene, name in scenes.items() if not member or own.startswith(scene + "_")]


def _open_bundle(path: str, bundle: Bundle, hints: Hints) -> Product:
    chosen = "" if path == bundle.path else os.path.basename(path).lower()
    mtl, safe = _find_mtl(bundle, chosen), bundle.find(sentinel2.METADATA_PATTERN)
    if len(mtl) + len(safe) == 1:
        if mtl:
            return landsat.Landsat(path, bundle, mtl[0], chosen)
        return sentinel2.Sentinel2(path, bundle, safe[0])
    if len(images := gaofen.find_scenes(bundle)) == 1:
        raster = Raster(images[0], drivers=["GTiff"])
        product: Product = gaofen.open_gaofen(path, raster, hints)
        product.push(bundle)
        return product
    scenes = [] if mtl or safe else group_by_scene(bundle.files)
    if len(scenes) == 1:
        paths = {band: bundle.files[name] for band, name in scenes[0].items()}
        if has_one_band(paths):
            product = open_band_files(path, paths, hints)
            product.push(bundle)
            return product
    if mtl or safe:
        text = tr("“{name}” holds several scenes: choose the metadata file of one.")
    elif len(images) > 1:
        text = tr("“{name}” holds several images: unpack it if need be, and choose one .tiff file.")
    elif len(scenes) > 1:
        text = tr("“{name}” holds the bands of several scenes: choose any band file of one.")
    else:
        text = tr(
            "“{name}” holds no Landsat MTL or Sentinel-2 MTD_MSIL file, and no band files with "
            "names like B04.tif: choose a whole product as it was downloaded."
        )
    raise UncloudedError(text.format(name=short_name(path)))


def _open_raster(path: str, hints: Hints) -> Product:
    name = short_name(path)
    try:
        raster = Raster(path, date=hints.date)
    except UncloudedError as error:
        if error.field == "date":
            raise
        message = tr(
            "“{name}” is not a MODIS, VIIRS, Landsat, Sentinel-2 or Gaofen product, or is damaged: "
            "choose one as it was downloaded.",
            name=name,
        )
        raise UncloudedError(explain_long_path(path) or message) from None
    if is_reprojected_band(raster.metadata):
        return ReprojectedBands(path)
    if gaofen.is_gaofen(raster) or (hints.gains and re.match(SATELLITE, name.lower())):
        return gaofen.open_gaofen(path, raster, hints)
    naming, days = name_raster_bands(raster), list_cube_dates(path)
    if naming.dates or (days and naming.roles):
        days = days or list_dates(raster, naming)
        place = choose_date(name, days, hints.date)
        roles = naming.dates[place] if naming.dates else naming.roles
        # The other dates' bands are neither sampled, nor asked where this one has no data.
        others = {number for date in naming.dates for number in date.values()} - set(roles.values())
        raster.bands = {n: band for n, band in raster.bands.items() if n not in others}
        product = open_one_date(path, raster, roles, hints)
        product.date = days[place]
        return product
    if found := find_quality_band(raster):
        raster.zero_is_value = True
        return LoneQuality(raster, *found)
    message = tr(
        "“{name}” is a plain raster, with no product metadata and no band named as a quality "
        "band: put it back beside its MTL or MTD file or, if it holds reflectance already, give "
        "it straight to a detector. Another tool's mask goes straight into any mask input, with "
        "“Mask codes”.",
        name=name,
    )
    raise UncloudedError(message)
