"""Files that hold many layers, such as a GeoPackage. Replacing one would delete them all."""

from __future__ import annotations

import os
import re
from contextlib import suppress

from osgeo import gdal

from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ..files import PathLike, read_start
from ..gdal_calls import checked, guarded, open_dataset
from ..sources.tags import LAYERS_KEY, METHOD_KEY

# SQLite, which GeoPackage and SpatiaLite are; netCDF; HDF5; HDF4; PCIDSK.
_SIGNATURES = (b"SQLite format 3", b"CDF", b"\x89HDF", b"\x0e\x03\x13\x01", b"PCIDSK")
# netCDF keeps each band of one raster as a layer of this name.
_BAND_LAYER = re.compile(r":Band\d+$")


def read_method(path: str) -> str:
    """The tool of ours that wrote a raster, or ""."""
    with suppress(UncloudedError):
        tags = open_dataset(path).GetMetadata() or {}
        # netCDF puts a prefix before each name.
        return next((value for key, value in tags.items() if key.endswith(METHOD_KEY)), "")
    return ""


def require_no_other_layers(output: PathLike) -> None:
    """Refuse to replace such a file, unless it holds nothing but what we wrote."""
    path = os.fspath(output)
    is_database = os.path.isfile(path) and read_start(path).startswith(_SIGNATURES)
    if is_database and not (_holds_one_raster(path) if read_method(path) else _holds_ours(path)):
        text = tr(
            "“{path}” already holds layers, which would all be lost if it were replaced: give the "
            "result a file of its own."
        )
        raise UncloudedError(text.format(path=path), "output")


def _holds_ours(path: str) -> bool:
    """Whether it has just the vector layers that we listed in it."""
    with suppress(UncloudedError), guarded(str):
        file = checked(gdal.OpenEx(path, gdal.OF_RASTER | gdal.OF_VECTOR))
        names = sorted(file.GetLayerByIndex(n).GetName() for n in range(file.GetLayerCount()))
        has_rasters = file.RasterCount or file.GetSubDatasets()
        return not has_rasters and file.GetMetadataItem(LAYERS_KEY) == " ".join(names)
    return False


def _holds_one_raster(path: str) -> bool:
    with suppress(UncloudedError), guarded(str):
        dataset = checked(gdal.OpenEx(path, gdal.OF_RASTER | gdal.OF_VECTOR))
        others = [name for name, _ in dataset.GetSubDatasets() if not _BAND_LAYER.search(name)]
        gdal.ErrorReset()
        return not (others or dataset.GetLayerCount())
    return False
