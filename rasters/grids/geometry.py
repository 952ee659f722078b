"""The parts of an OGR geometry, and making it valid. Call these inside a guard."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from osgeo import gdal, ogr

from ..gdal_calls import checked

_LEAST_POINTS = 4  # of a closed ring
# In degrees. A polygon whose corners all lie beyond the first is on the date line, unless it spans
# so many latitudes that it is a box around the world.
_DATE_LINE, _WORLDWIDE = 150, 60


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


def carry_over_180(shape: Any) -> bool:
    """Write on past 180° any polygon in degrees that jumps there. Returns whether one did."""
    moved = False
    for polygon in list_polygons(shape):
        west, east, south, north = polygon.GetEnvelope()
        if not (_DATE_LINE < min(-west, east) < 180 and north - south < _WORLDWIDE):
            continue
        if all(abs(x) > _DATE_LINE for x, _ in polygon.GetGeometryRef(0).GetPoints(2)):
            moved = True
            for ring in polygon:
                for index, (x, y) in enumerate(ring.GetPoints(2)):
                    ring.SetPoint_2D(index, x % 360, y)
    return moved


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
        # The first leaves out ground that a ring goes round twice, and the second half a bow tie.
        readings = () if alone.IsEmpty() else (alone.MakeValid(), alone.Buffer(0))
        filled.append(unite(part for each in readings for part in list_polygons(checked(each))))
    shape = filled[0]
    for hole in filled[1:]:
        shape = checked(shape.Difference(hole))
    return list_polygons(shape)
