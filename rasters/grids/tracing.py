"""From the pixels of a class to shapes on the map."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from osgeo import gdal, ogr

from ...core.arrays.band import Array
from ...core.base.feedback import Feedback
from ..gdal_calls import checked, guarded, open_dataset, reading, report_to
from .grid import Grid

Rings = Sequence[Array]  # each is (points, 2), and the first is the outer one


def trace_patches(classes: Array, wanted: int, least: int) -> tuple[Array, list[Rings]]:
    """Byte `classes` without patches of under `least` pixels, and the `wanted` class's polygons.

    Their points are the columns and rows of pixels' corners.
    """
    height, width = classes.shape
    with guarded(str):
        raster = gdal.GetDriverByName("MEM").Create("", width, height, 2, gdal.GDT_Byte)
        band, chosen = raster.GetRasterBand(1), raster.GetRasterBand(2)
        band.WriteRaster(0, 0, width, height, classes.tobytes())
        gdal.SieveFilter(band, None, band, least)
        sieved = np.frombuffer(band.ReadRaster(), np.uint8).reshape(height, width)
        chosen.WriteRaster(0, 0, width, height, (sieved == wanted).tobytes())
        store = ogr.GetDriverByName("Memory").CreateDataSource("")
        layer = store.CreateLayer("")
        checked(gdal.Polygonize(chosen, chosen, layer, -1))
        polygons: list[Rings] = [
            [np.array(ring.GetPoints(2)) for ring in feature.GetGeometryRef()] for feature in layer
        ]
    return sieved, polygons


class Patches(NamedTuple):
    """The polygons of a raster of classes, in its CRS."""

    shapes: list[Any]
    codes: list[int]
    pixels: Array
    boxes: Array  # (polygons, 4) of west, east, south and north


def trace_file(path: str, grid: Grid, feedback: Feedback) -> Patches:
    """All the patches of a raster of classes, but for its no data."""
    with reading(path):
        source = open_dataset(path)
        # A copy, as QGIS draws a picture with no place downwards from the origin.
        raster = checked(gdal.GetDriverByName("VRT").CreateCopy("", source))
        raster.SetGeoTransform(transform := grid.transform or grid.drawing)
        band, store = raster.GetRasterBand(1), ogr.GetDriverByName("Memory").CreateDataSource("")
        layer = store.CreateLayer("")
        layer.CreateField(ogr.FieldDefn("code", ogr.OFTInteger))
        try:
            checked(gdal.Polygonize(band, band.GetMaskBand(), layer, 0, [], report_to(feedback)))
        finally:
            # A traceback would keep the file open, and Windows could then not remove it.
            del band, raster, source
            feedback.check_cancelled()
        found = [(each.GetGeometryRef().Clone(), each.GetFieldAsInteger(0)) for each in layer]
    shapes, codes = ([each[n] for each in found] for n in (0, 1))
    pixel = abs(transform[1] * transform[5] - transform[2] * transform[4])
    pixels = np.rint(np.array([shape.GetArea() for shape in shapes]) / pixel).astype(np.int64)
    return Patches(shapes, codes, pixels, np.array([shape.GetEnvelope() for shape in shapes]))


def _place(kind: str, parts: Rings, grid: Grid) -> Any:
    points = [np.transpose(grid.to_map(*part.T)).tolist() for part in parts]
    shape = ogr.CreateGeometryFromJson(json.dumps({"type": kind, "coordinates": points}))
    # GeoJSON is taken to be in degrees.
    shape.AssignSpatialReference(None)
    return shape


def place_polygon(rings: Rings, grid: Grid) -> Any:
    """An OGR polygon in a grid's CRS, from rings in its pixels."""
    return _place("Polygon", rings, grid)


def place_lines(lines: Rings, grid: Grid) -> Any:
    return _place("MultiLineString", lines, grid)
