"""GDAL's HDF4 driver, for the encodings that we do not unpack ourselves."""

from __future__ import annotations

from typing import Any

from osgeo import gdal

from ....core.base.errors import UncloudedError
from ....core.base.text import tr
from ...files import short_name
from ...gdal_calls import checked, open_dataset, reading


def read_with_driver(path: str, name: str, encoding: str) -> bytes:
    """The bytes of a whole array, in this computer's byte order."""
    if gdal.GetDriverByName("HDF4") is None:
        message = tr(
            "“{name}” is packed with {encoding}, which needs an HDF4 driver that this QGIS lacks: "
            "download the product as NASA made it, or repack it with deflate.",
            name=short_name(path),
            encoding=encoding,
        )
        raise UncloudedError(message)
    # Otherwise arrays that lie outside a file's swath or grid are hidden.
    dataset = open_dataset(path, drivers=["HDF4"], arrays=True, options=["LIST_SDS=YES"])
    with reading(path):
        array = checked(_find_array(checked(dataset.GetRootGroup()), name))
        gdal.ErrorReset()
        return bytes(checked(array.Read()))


def _find_array(group: Any, name: str) -> Any:
    if name in (group.GetMDArrayNames() or ()):
        return group.OpenMDArray(name)
    inner = (_find_array(checked(group.OpenGroup(n)), name) for n in group.GetGroupNames() or ())
    return next((array for array in inner if array is not None), None)
