"""Photographs, whose EXIF orientation says which way up their stored pixels belong."""

from __future__ import annotations

import os
import struct
from contextlib import suppress
from functools import partial
from typing import Any, BinaryIO

import numpy as np
from osgeo import gdal

from ...core.arrays.band import Array
from ..files import explain_write
from ..gdal_calls import checked, close_dataset, guarded, reading

ORIENTATION_KEY = "EXIF_Orientation"
UPRIGHT, _LAST = 1, 8
_TAG = 274
_PNG = b"\x89PNG\r\n\x1a\n"
_BYTE_ORDERS = {b"II*\0": "<", b"MM\0*": ">"}
# The orientations in which stored columns run backwards, in which rows do, and that swap the two.
_MIRRORED, _FLIPPED, _SWAPPED = (2, 3, 7, 8), (3, 4, 6, 7), (5, 6, 7, 8)


def read_orientation(path: str, dataset: Any) -> int:
    """The orientation from 1 to 8. GDAL tells it for some formats, and applies it to none."""
    driver, found = dataset.GetDriver().ShortName, UPRIGHT
    # A damaged tag is ignored, as viewers ignore it.
    with suppress(OSError, ValueError, LookupError, struct.error):
        if driver in ("JPEG", "WEBP"):
            with reading(path):
                items = {**(dataset.GetMetadata("EXIF") or {}), **(dataset.GetMetadata() or {})}
            found = int(items[ORIENTATION_KEY])
        elif driver in ("GTiff", "PNG") and os.path.isfile(path):
            with open(path, "rb") as file:
                found = _read_tag(file, _find_exif(file) if driver == "PNG" else 0)
    return found if UPRIGHT <= found <= _LAST else UPRIGHT


def _find_exif(png: BinaryIO) -> int:
    png.seek(len(_PNG))
    while True:
        size, kind = struct.unpack(">I4s", png.read(8))
        if kind == b"eXIf":
            return png.tell()
        if kind == b"IDAT":
            raise LookupError(kind)
        png.seek(size + 4, os.SEEK_CUR)


def _read_tag(file: BinaryIO, start: int) -> int:
    """The orientation in the first directory of a TIFF structure, which is what EXIF is."""
    file.seek(start)
    order = _BYTE_ORDERS[file.read(4)]
    file.seek(start + struct.unpack(f"{order}I", file.read(4))[0])
    (count,) = struct.unpack(f"{order}H", file.read(2))
    entries = struct.iter_unpack(f"{order}H6xH2x", file.read(12 * count))
    return int(dict(entries)[_TAG])


def find_drawing(orientation: int, width: int, height: int) -> tuple[float, ...]:
    """The geotransform that lays upright pixels where QGIS draws the stored ones, of that size."""
    east, across = (width, -1) if orientation in _MIRRORED else (0, 1)
    north, down = (-height, 1) if orientation in _FLIPPED else (0, -1)
    if orientation in _SWAPPED:
        return east, 0, across, north, down, 0
    return east, across, 0, north, 0, down


def write_upright(dataset: Any, orientation: int, source: str, path: str) -> None:
    """Copy a picture the right way up. A JPEG could not be read sideways in any fair time."""
    shape = dataset.RasterYSize, dataset.RasterXSize
    size = shape if orientation in _SWAPPED else shape[::-1]
    kind, count = dataset.GetRasterBand(1).DataType, dataset.RasterCount
    with reading(source):
        data = checked(dataset.ReadRaster(buf_type=kind))
    opaque = f"V{gdal.GetDataTypeSize(kind) // 8}"
    values: Array = np.frombuffer(data, opaque).reshape(count, *shape)
    values = values[:, :, ::-1] if orientation in _MIRRORED else values
    values = values[:, ::-1] if orientation in _FLIPPED else values
    values = values.swapaxes(1, 2) if orientation in _SWAPPED else values
    with guarded(partial(explain_write, path)):
        options = ["INTERLEAVE=BAND", "PHOTOMETRIC=MINISBLACK"]
        copy = checked(gdal.GetDriverByName("GTiff").Create(path, *size, count, kind, options))
        for number, plane in enumerate(values, 1):
            _copy_tags(dataset.GetRasterBand(number), copy.GetRasterBand(number))
            copy.GetRasterBand(number).WriteRaster(0, 0, *size, plane.tobytes())
        close_dataset(copy)
        del copy


def _copy_tags(stored: Any, band: Any) -> None:
    band.SetDescription(stored.GetDescription())
    band.SetMetadata(stored.GetMetadata() or {})
    band.SetColorInterpretation(stored.GetColorInterpretation())
    band.SetScale(stored.GetScale() or 1)
    band.SetOffset(stored.GetOffset() or 0)
    if stored.GetNoDataValue() is not None:
        band.SetNoDataValue(stored.GetNoDataValue())
    if stored.GetColorTable() is not None:
        band.SetColorTable(stored.GetColorTable())
