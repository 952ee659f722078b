"""Telling which MODIS product an HDF4 file is."""

from __future__ import annotations

from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ...files import read_start
from ...formats.hdf4.elements import SIGNATURE
from ...formats.hdf4.file import HdfFile
from ..products.product import Product
from .cloud_mask import CLOUD_MASK_ARRAYS, CloudMask, ReprojectedMask, find_first_byte
from .geometry import refuse_geolocation
from .level1b import LEVEL_1B_ARRAYS, Level1B
from .orders import ReprojectedBands, list_mapped_bands
from .tiles import SurfaceTile, is_tile


def is_modis(file: HdfFile) -> bool:
    return is_tile(file) or any(name in file for name in (*LEVEL_1B_ARRAYS, *CLOUD_MASK_ARRAYS))


def open_modis(path: str, geolocation: str, feedback: Feedback) -> Product:
    file = HdfFile(find_first_byte(path))
    if is_tile(file):
        return SurfaceTile(file)
    if list_mapped_bands(file):
        return ReprojectedBands(path)
    mask = next((name for name in CLOUD_MASK_ARRAYS if name in file), "")
    if file.is_on_map(mask):
        return ReprojectedMask(file, mask)
    if geolocation and not read_start(geolocation).startswith(SIGNATURE):
        raise refuse_geolocation(geolocation)
    companion = HdfFile(geolocation) if geolocation else None
    if any(name in file for name in LEVEL_1B_ARRAYS):
        return Level1B(file, companion, feedback)
    if mask:
        return CloudMask(file, mask, companion, feedback)
    message = tr(
        "“{name}” is a {kind} file, which holds no imagery or cloud mask that is read here: choose "
        "a MOD02 or MOD35 swath, a tile of MOD09GA, GQ, A1 or Q1, or Aqua's MYD equivalent.",
        name=file.name,
        kind=file.metadata.get("SHORTNAME", "HDF4")[:20],
    )
    raise UncloudedError(message)
