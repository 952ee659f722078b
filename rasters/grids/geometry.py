"""The parts of an OGR geometry, and making it valid. Call these inside a guard."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from osgeo import gdal, ogr

from ..gdal_calls import checked

_LEAST_POINTS = 4  # of a closed ring


def list_polygons(shape: Any) -> Iterator[Any]:
    """The polygons in any geometry, with straight edges."""
    if shape is None or shape.IsEmpty() or shape.GetDimension() < 2:
        return
    if shape.HasCurveGeometry():
        shape = shape.GetLinearGeometry()
    if shape.GetGeometryName() == "POLYGON":
        yield shape
    else:
        for part in shape:
            yield from list_polygons(part)


def list_points(shape: Any) -> list[tuple[float, float]]:
    """The x and y of a geometry that holds nothing but points."""
    if shape is None or shape.IsEmpty() or shape.GetDimension() > 0:
        return []
    if shape.GetGeometryName() == "POINT":
        return [(shape.GetX(), shape.GetY())]
    return [point for part in shape for point in list_points(part)]


def is_valid(shape: Any) -> bool:
    valid = False
    # GEOS calls a ring that is open or too short an error.
    with suppress(RuntimeError):
        valid = bool(shape.IsValid())
    gdal.ErrorReset()
    return valid


def mend(shape: Any) -> Any:
    """A valid geometry that covers what the polygons of `shape` do. Overlaps count once."""
    is_collection = shape.GetGeometryName() == "GEOMETRYCOLLECTION"
    if not is_collection and is_valid(shape):
        return shape
    return unite(piece for polygon in list_polygons(shape) for piece in _mend_polygon(polygon))


def unite(polygons: Iterable[Any]) -> Any:
    parts = ogr.Geometry(ogr.wkbMultiPolygon)
    for polygon in polygons:
        parts.AddGeometry(polygon)
    return parts if parts.IsEmpty() else checked(parts.UnionCascaded())


def _mend_polygon(polygon: Any) -> Iterator[Any]:
    """The valid pieces of a polygon. A hole takes away only what lies inside the outer ring."""
    polygon.CloseRings()
    filled = []
    for ring in polygon:
        alone = ogr.Geometry(ogr.wkbPolygon)
        if ring.GetPointCount() >= _LEAST_POINTS:
            alone.AddGeometry(ring)
        filled.append(
            alone if alone.IsEmpty() else unite(list_polygons(checked(alone.MakeValid())))
        )
    shape = filled[0]
    for hole in filled[1:]:
        shape = checked(shape.Difference(hole))
    return list_polygons(shape)
