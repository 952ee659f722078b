"""The land: taking it out of zones, and finding its pixels."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from osgeo import ogr

from ...core.arrays.band import Array
from ...core.arrays.windows import ReadMask, Window, cut_window
from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ..gdal_calls import checked, guarded
from .crs import metres_per_unit, same_crs, transform_points
from .geometry import list_polygons, mend
from .grid import Grid
from .polygons import Polygons
from .zones import LONGEST_EDGE, Zones, make_box, widen_range


def cover_land(land: Zones, grid: Grid) -> ReadMask:
    """A reader of the pixels that are at least half land."""
    coverage, _ = land.cover(grid)

    def read(window: Window) -> Array:
        full = window._replace(step=1)
        cut = coverage.cut(full)
        shares = np.bincount(cut.pixels, cut.shares, full.width * full.height).reshape(full.shape)
        return cut_window(shares >= 0.5, window._replace(x=0, y=0))

    return read


def subtract_land(zones: Zones, land: Polygons) -> Zones:
    """The zones without the land. Both must be valid."""
    message = tr("The land cannot be taken out of the zones ({reason}): fix their geometries.")
    with guarded(lambda reason: message.format(reason=reason[:100])):
        shapes = (ogr.CreateGeometryFromWkb(wkb) for wkb, _ in land.shapes)
        pieces = [piece.Clone() for shape in shapes for piece in list_polygons(shape)]
        boxes = np.array([piece.GetEnvelope() for piece in pieces]).reshape(-1, 4)
        seas = []
        for wkb in zones.shapes:
            sea = ogr.CreateGeometryFromWkb(wkb) if wkb else None
            if sea is not None and not sea.IsEmpty():
                sea = _subtract(sea.GetLinearGeometry(), zones.crs, pieces, boxes, land.crs)
            seas.append(bytes(sea.ExportToWkb()) if sea and not sea.IsEmpty() else b"")
    if not any(seas):
        raise UncloudedError(tr("The land covers all the zones: check which layer is which."))
    return replace(zones, shapes=seas)


def _subtract(sea: Any, crs: str, pieces: list[Any], boxes: Any, land_crs: str) -> Any:
    """One zone without the pieces of land.

    Only the land near the zone is reprojected, as the whole world's would fold over.
    """
    west, east, south, north = sea.GetEnvelope()
    lattice = np.meshgrid(np.linspace(west, east, 33), np.linspace(south, north, 33))
    x, y = transform_points(lattice[0], lattice[1], crs, land_crs)
    if not np.isfinite(x).any():
        return sea
    (west, east), (south, north) = widen_range(x), widen_range(y)
    around = make_box(west, south, east, north)
    is_near = (
        (boxes[:, 0] < east) & (boxes[:, 1] > west) & (boxes[:, 2] < north) & (boxes[:, 3] > south)
    )
    near = ogr.Geometry(ogr.wkbMultiPolygon)
    for place in np.flatnonzero(is_near):
        for part in list_polygons(checked(pieces[place].Intersection(around))):
            for moved in list_polygons(mend(_reproject(part, land_crs, crs))):
                near.AddGeometry(moved)
    return sea if near.IsEmpty() else checked(sea.Difference(near.UnionCascaded()))


def _reproject(polygon: Any, source: str, target: str) -> Any:
    if same_crs(source, target):
        return polygon
    polygon.Segmentize(LONGEST_EDGE / metres_per_unit(source))
    moved = ogr.Geometry(ogr.wkbPolygon)
    for ring in polygon:
        x, y = np.array(ring.GetPoints(2)).T
        points = np.transpose(transform_points(x, y, source, target))
        line = ogr.Geometry(ogr.wkbLinearRing)
        for point in points[np.isfinite(points).all(axis=1)].tolist():
            line.AddPoint_2D(*point)
        moved.AddGeometry(line)
    moved.CloseRings()
    return moved
