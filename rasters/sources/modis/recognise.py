"""Telling which MODIS product a file is."""

from __future__ import annotations

from contextlib import suppress

from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ...files import read_start
from ...formats import netcdf
from ...formats.hdf4.elements import SIGNATURE
from ...formats.hdf4.file import HdfFile
from ..products.product import Product
from ..swaths.file_names import parse_name
from .cloud_mask import CLOUD_MASK_ARRAYS, CloudMask, ReprojectedMask, find_first_byte
from .files import NetcdfSwath, SwathFile, open_swath_file
from .geometry import refuse_geolocation
from .level1b import LEVEL_1B_ARRAYS, Level1B
from .orders import ReprojectedBands, list_mapped_bands
from .tiles import SurfaceTile, is_tile


def is_modis(file: SwathFile) -> bool:
    is_swath = any(name in file for name in (*LEVEL_1B_ARRAYS, *CLOUD_MASK_ARRAYS))
    return is_swath or (isinstance(file, HdfFile) and is_tile(file))


def is_collection_7(path: str) -> bool:
    """Whether a netCDF-4 file holds a MODIS swath, or the geolocation of one."""
    with suppress(UncloudedError):
        file = NetcdfSwath(path)
        return is_modis(file) or ("SolarZenith" in file and parse_name(file.name) is not None)
    return False


def open_modis(path: str, geolocation: str, feedback: Feedback) -> Product:
    file = open_swath_file(find_first_byte(path))
    mask = next((name for name in CLOUD_MASK_ARRAYS if name in file), "")
    if isinstance(file, HdfFile):
        if is_tile(file):
            return SurfaceTile(file)
        if list_mapped_bands(file):
            return ReprojectedBands(path)
        if file.is_on_map(mask):
            return ReprojectedMask(file, mask)
    if geolocation and not read_start(geolocation).startswith((SIGNATURE, netcdf.SIGNATURE)):
        raise refuse_geolocation(geolocation)
    companion = open_swath_file(geolocation) if geolocation else None
    if any(name in file for name in LEVEL_1B_ARRAYS):
        return Level1B(file, companion, feedback)
    if mask:
        return CloudMask(file, mask, companion, feedback)
    message = tr(
        "“{name}” is a {kind} file, which holds no imagery or cloud mask that is read here: choose "
        "a MOD02 or MOD35 swath, a tile of MOD09 or MOD13, or Aqua's MYD equivalent.",
        name=file.name,
        kind=file.metadata.get("SHORTNAME", "MODIS")[:20],
    )
    raise UncloudedError(message)
