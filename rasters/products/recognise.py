"""Telling which product a file is, by its content."""

from __future__ import annotations

import os

from ...core.errors import UncloudedError
from ...core.feedback import Feedback
from ...core.text import tr
from ..gdal_calls import short_name
from . import hdf
from .modis_swath import CLOUD_MASK_ARRAY, LEVEL_1B_ARRAYS, CloudMask, Level1B
from .product import Product


def open_product(path: str, feedback: Feedback, geolocation: str = "") -> Product:
    if read_start(path).startswith(hdf.SIGNATURE):
        return _open_modis(path, geolocation, feedback)
    message = tr("“{name}” is not a MODIS file: choose a Level-1B granule.", name=short_name(path))
    raise UncloudedError(message)


def is_product(path: str) -> bool:
    """Whether a file needs importing, rather than being a plain raster."""
    return read_start(path).startswith(hdf.SIGNATURE)


def read_start(path: str, size: int = 512) -> bytes:
    if os.path.isdir(path):
        return b""
    try:
        with open(path, "rb") as file:
            return file.read(size)
    except OSError as error:
        message = tr(
            "“{path}” cannot be read ({reason}): check the path, or put the file back.",
            path=path,
            reason=error.strerror,
        )
        raise UncloudedError(message) from None


def _open_modis(path: str, geolocation: str, feedback: Feedback) -> Product:
    file = hdf.HdfFile(path)
    companion = hdf.HdfFile(geolocation) if geolocation else None
    product: Product
    if any(name in file for name in LEVEL_1B_ARRAYS):
        product = Level1B(file, companion, feedback)
    elif CLOUD_MASK_ARRAY in file and len(file.shape(CLOUD_MASK_ARRAY)) == 3:
        product = CloudMask(file, companion, feedback)
    else:
        message = tr(
            "“{name}” is a {kind} file, which holds no 1 km imagery or cloud mask: choose a "
            "MOD021KM, MOD09GA or MOD35 file, or Aqua's MYD equivalent.",
            name=file.name,
            kind=file.metadata.get("SHORTNAME", "HDF4")[:20],
        )
        raise UncloudedError(message)
    for opened in filter(None, (file, companion)):
        product.callback(opened.close)
    return product
