"""The files that belong with a layer's main file, and are lost or rewritten along with it."""

from __future__ import annotations

import os
import re
from contextlib import suppress

from osgeo import gdal

from ...core.base.errors import UncloudedError
from ..files import file_of
from ..gdal_calls import checked, guarded, list_files

# What GDAL and QGIS keep beside a raster, after its whole name.
RASTER_NOTES = (".aux.xml", ".ovr", ".msk")
# By the main file's ending, the endings that take its place.
_PARTS = {
    ".shp": (".shx", ".dbf", ".prj", ".cpg", ".qix", ".sbn", ".sbx"),
    ".tab": (".dat", ".map", ".id", ".ind"),
    ".mif": (".mid",),
    ".gml": (".xsd", ".gfs"),
    ".csv": (".csvt",),
    **dict.fromkeys((".dat", ".bsq", ".bil", ".envi"), (".hdr",)),
}
# Any input may have a style, a CRS, a header or a world file.
_READ_BESIDE = (".qml", ".prj", ".hdr", ".wld", ".tfw")
_WRAPPING = re.compile(r"^(/vsi(zip|tar|gzip)/\{?|GPKG:)+")


def find_file(source: str) -> str:
    """The file or folder on disk behind a layer's source, such as "a.gpkg|layername=fields"."""
    if os.path.exists(source):
        return source
    path = file_of(source.partition("|")[0])
    if not _WRAPPING.match(path):
        return path
    # What follows the file's name is a member or a table in it.
    path = _WRAPPING.sub("", path)
    starts = (path[: found.start()] for found in re.finditer(r"[/\\:}]|$", path))
    return next(filter(os.path.isfile, starts), path)


def list_written_with(output: str) -> list[str]:
    """The side files that writing `output` may replace or remove."""
    stem, ending = os.path.splitext(output)
    parts = [stem + part for part in _PARTS.get(ending.lower(), ())]
    return [*parts, *(output + note for note in RASTER_NOTES)]


def list_read_with(path: str) -> list[str]:
    """The side files of an input that exist, and all that it points at if it is a VRT."""
    stem, ending = os.path.splitext(path)
    endings = (*_PARTS.get(ending.lower(), ()), *_READ_BESIDE)
    files = [stem + spelling for each in endings for spelling in (each, each.upper())]
    files += [path + note for note in RASTER_NOTES]
    if ending.lower() == ".vrt" and os.path.isfile(path):
        with suppress(UncloudedError), guarded(str):
            for source in list_files(checked(gdal.OpenEx(path)), path):
                is_vrt = source.lower().endswith(".vrt")
                files += [source] if is_vrt else [source, *list_read_with(source)]
    return list(filter(os.path.isfile, files))
