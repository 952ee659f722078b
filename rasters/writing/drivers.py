"""The format that an output's name asks for, and whether it can hold the result unchanged."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from typing import Any

from osgeo import gdal

from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ..files import PathLike
from ..gdal_calls import gdal_type
from ..sources.spec import SceneSpec
from .output import output_like

_DRIVERS = {"": "GTiff", "tif": "GTiff", "tiff": "GTiff", "img": "HFA", "nc": "netCDF"}
_DRIVERS.update(dict.fromkeys(("dat", "bsq", "envi"), "ENVI"), jp2="JP2OpenJPEG")
_COG_NAME = re.compile(r"[._]cog\.tiff?$", re.IGNORECASE)
# A VRT only points at another file, and lossy formats would change classes and clear pixels.
# MBTiles resamples, and Rasterlite forgets which pixels have no data.
_UNFIT_DRIVERS = ("VRT", "JPEG", "WEBP", "PDF", "MBTiles", "Rasterlite")
# GeoPackage keeps several bands only as a colour picture, which has no no-data value.
# PNG would take a second or a fourth band for transparency.
_BAND_COUNTS = {"GPKG": (1,), "PNG": (1, 3), "BMP": (1, 3), "GIF": (1,)}
_GEOPACKAGE_BYTES_SINCE = 3_06_00_00  # an older GDAL reads a band of bytes back as four of colour


def find_driver(path: str) -> Any:
    if _COG_NAME.search(path):
        return gdal.GetDriverByName("COG")
    extension = os.path.splitext(path)[1][1:].lower()
    drivers = (gdal.GetDriver(index) for index in range(gdal.GetDriverCount()))
    for driver in [gdal.GetDriverByName(_DRIVERS[extension])] if extension in _DRIVERS else drivers:
        if driver is None or driver.ShortName in _UNFIT_DRIVERS:
            continue
        facts = driver.GetMetadata()
        named = extension in _DRIVERS or extension in facts.get("DMD_EXTENSIONS", "").split()
        if named and "DCAP_RASTER" in facts and {"DCAP_CREATE", "DCAP_CREATECOPY"} & set(facts):
            return driver
    message = tr(
        "A “.{extension}” file cannot hold the result unchanged: end the name in .tif.",
        extension=extension,
    )
    raise UncloudedError(message, "output")


def require_format(path: PathLike, dtype: Any, band_count: int) -> None:
    """Refuse a name whose format cannot hold so many bands of that type."""
    driver = find_driver(os.fspath(path))
    types = (driver.GetMetadataItem("DMD_CREATIONDATATYPES") or "").split()
    name = gdal.GetDataTypeName(gdal_type(dtype))
    if driver.ShortName == "GPKG" and int(gdal.VersionInfo()) < _GEOPACKAGE_BYTES_SINCE:
        types.remove("Byte")
    if types and name not in types:
        message = tr(
            "The {format} format cannot hold {type} values: end the name in .tif.",
            format=driver.ShortName,
            type=name,
        )
        raise UncloudedError(message, "output")
    if band_count not in _BAND_COUNTS.get(driver.ShortName, [band_count]):
        message = tr(
            "The {format} format cannot hold the result's {count} bands: end the name in .tif.",
            format=driver.LongName,
            count=band_count,
        )
        raise UncloudedError(message, "output")


def require_format_like(path: PathLike | None, spec: SceneSpec, places: Iterable[int] = ()) -> None:
    """Refuse an output of a scene's bands that its format cannot hold, unless it is skipped."""
    if path:
        like = output_like(path, spec, {}, places)
        require_format(path, like.dtype, len(like.bands))
