"""Named polygons: their areas, and their pixels on any grid."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from osgeo import gdal, ogr

from ...core.arrays.band import Array
from ...core.arrays.resample import interpolate_lattice
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...core.zones.coverage import Coverage, count_on, cover_pixels
from ...core.zones.ellipsoid import measure_pixels, measure_rings
from ..files import PathLike, short_name
from ..gdal_calls import checked, guarded
from .align import lay_lattice
from .crs import LONGITUDE_LATITUDE, is_geographic, metres_per_unit, same_crs, transform_points
from .grid import Grid
from .polygons import Polygons

LONGEST_EDGE = 5000  # metres: a longer one bends when it is reprojected
_FARTHEST = 0.5  # the cosine of the angle from a grid's middle, past which a projection may fold
_MOST_MISFIT = 0.2  # of a zone's area as it is drawn, for that between geodesics to stand for it
_SPARE = 0.1  # of a box's size, around what is reprojected for it
_AREA_LATTICE = 32  # pixels between those whose area is worked out


class _Outline(NamedTuple):
    """The points of all rings, end to end. Outer rings and holes wind opposite ways."""

    x: Array
    y: Array
    rings: Array  # of each point
    zones: Array  # of each ring
    signs: Array  # of each ring: 1, or -1 for a hole

    def densify(self, longest: float) -> _Outline:
        points = np.array([self.x, self.y])
        steps = np.diff(points, append=points[:, -1:]) * (np.diff(self.rings, append=-1) == 0)
        pieces = np.maximum(np.ceil(np.hypot(*steps) / longest), 1).astype(np.int64)
        owners = np.repeat(np.arange(pieces.size), pieces)
        along = count_on(np.zeros_like(pieces), pieces) / pieces[owners]
        x, y = points[:, owners] + along * steps[:, owners]
        return self._replace(x=x, y=y, rings=self.rings[owners])


@dataclass(frozen=True)
class Zones:
    """Polygons as well-known binary, with one name for each, and their CRS."""

    names: Sequence[str]
    shapes: Sequence[bytes]
    crs: str
    path: str = field(default="", repr=False, compare=False)  # that they were read from

    @classmethod
    def from_file(cls, path: PathLike, name_field: str = "") -> Zones:
        """The first layer of a vector file. Without `name_field`, the zones are numbered."""
        message = tr(
            "“{name}” cannot be read as polygons: choose a polygon layer, and a field that it has.",
            name=short_name(os.fspath(path)),
        )
        with guarded(lambda reason: message):
            dataset = checked(gdal.OpenEx(os.fspath(path), gdal.OF_VECTOR))
            layer = checked(dataset.GetLayer(0))
            column = layer.FindFieldIndex(name_field, True) if name_field else None
            if column == -1:
                raise RuntimeError
            names, shapes = [], []
            for feature in layer:
                shape = feature.geometry()
                shape = shape and mend(shape)
                names.append("" if column is None else feature.GetFieldAsString(column))
                shapes.append(bytes(shape.ExportToWkb()) if shape else b"")
            reference = layer.GetSpatialRef()
            return cls(names, shapes, reference.ExportToWkt() if reference else "", os.fspath(path))

    @cached_property
    def _outline(self) -> _Outline:
        found = [
            (zone, -1 if place else 1, ring.GetPoints(2))
            for zone, wkb in enumerate(self.shapes)
            for polygon in list_polygons(ogr.CreateGeometryFromWkb(wkb) if wkb else None)
            for place, ring in enumerate(polygon)
            if ring.GetPointCount() > 3
        ]
        if not found:
            raise UncloudedError(tr("The layer holds no polygons: draw some, or choose another."))
        zones, signs, points = zip(*found)
        x, y = np.array([point for ring in points for point in ring]).T
        rings = np.repeat(np.arange(len(points)), list(map(len, points)))
        return _Outline(x, y, rings, np.array(zones), np.array(signs))

    @cached_property
    def _dense(self) -> _Outline:
        return self._outline.densify(LONGEST_EDGE / metres_per_unit(self.crs))

    def _measure(self, outline: _Outline) -> Array:
        lon, lat = transform_points(outline.x, outline.y, self.crs, LONGITUDE_LATITUDE)
        if not (self.crs and np.isfinite([lon, lat]).all() and np.abs(lat).max() <= 90):
            message = tr("The zones have no place on the Earth: set their layer's CRS.")
            raise UncloudedError(message, "zones")
        areas = measure_rings(lon, lat, outline.rings) * outline.signs
        return np.maximum(np.bincount(outline.zones, areas, len(self.shapes)), 0)

    @cached_property
    def areas(self) -> Array:
        """In km², as QGIS measures them: with geodesics between their corners."""
        areas = self._measure(self._outline)
        if self._dense.x.size == self._outline.x.size:
            return areas
        # An edge that is drawn half way round the world has a geodesic that runs elsewhere.
        drawn = self._measure(self._dense)
        return np.where(np.abs(areas - drawn) > _MOST_MISFIT * drawn, drawn, areas)

    def cover(self, grid: Grid) -> tuple[Coverage, Array]:
        """Their pixels, and which of them lie wholly on the grid."""
        is_near = self._find_near(grid)
        if is_near.all():
            return self._cover(grid, is_near)
        far = np.unique(self._dense.zones[self._dense.rings[~is_near]])
        cut = self._cut_around(grid, far)
        coverage, is_whole = cut._cover(grid, cut._find_near(grid))
        is_whole[far] = False
        return coverage, is_whole

    def _cut_around(self, grid: Grid, chosen: Array) -> Zones:
        """A zone can hold a grid though all of its outline is too far away to be projected."""
        lattice = np.meshgrid(np.linspace(0, grid.width, 17), np.linspace(0, grid.height, 17))
        x, y = transform_points(*grid.to_map(*lattice), grid.crs, self.crs)
        if not np.isfinite(x + y).any():
            return self
        (west, east), (south, north) = widen_range(x), widen_range(y)
        if is_geographic(self.crs):
            # Longitudes may be written in any turn of the globe.
            west, east = -720, 720
        box = make_box(west, south, east, north)
        shapes = list(self.shapes)
        for zone in chosen:
            cut = checked(mend(ogr.CreateGeometryFromWkb(shapes[zone])).Intersection(box))
            shapes[zone] = bytes(cut.ExportToWkb()) if list(list_polygons(cut)) else b""
        return replace(self, shapes=shapes) if any(shapes) else self

    def _cover(self, grid: Grid, is_near: Array) -> tuple[Coverage, Array]:
        outline = self._dense
        x, y = grid.locate(outline.x, outline.y, self.crs)
        is_placed = np.isfinite(x + y) & is_near
        is_on = is_placed & (x >= 0) & (x <= grid.width) & (y >= 0) & (y <= grid.height)
        is_whole = np.bincount(outline.zones[outline.rings], ~is_on, len(self.shapes)) == 0
        x, y, rings = x[is_placed], y[is_placed], outline.rings[is_placed]
        # Each point leads to the next, and a ring's last to its first.
        is_last = np.diff(rings, append=-1) != 0
        nexts = np.where(is_last, np.searchsorted(rings, rings), np.arange(rings.size) + 1)
        edges = np.array([x, y, x[nexts], y[nexts]])
        windings = np.bincount(rings, (x + x[nexts]) * (y[nexts] - y), outline.signs.size)
        is_reversed = (windings * outline.signs < 0)[rings]
        edges = np.where(is_reversed, edges[[2, 3, 0, 1]], edges)
        return cover_pixels(edges, outline.zones[rings], grid.whole), is_whole

    def _find_near(self, grid: Grid) -> Array:
        middle = grid.find_middle(grid.whole)
        if middle is None or same_crs(self.crs, grid.crs):
            return np.ones(self._dense.x.shape, bool)
        points = transform_points(self._dense.x, self._dense.y, self.crs, LONGITUDE_LATITUDE)
        (lon, lat), (east, north) = np.radians(points), np.radians(middle)
        cosine = np.sin(lat) * np.sin(north) + np.cos(lat) * np.cos(north) * np.cos(lon - east)
        return cosine > _FARTHEST


def widen_range(values: Array) -> tuple[float, float]:
    known = values[np.isfinite(values)]
    spare = _SPARE * np.ptp(known)
    return known.min() - spare, known.max() + spare


def make_box(west: float, south: float, east: float, north: float) -> Any:
    return ogr.CreateGeometryFromWkb(Polygons.from_bounds((west, south, east, north)).shapes[0][0])


def mend(shape: Any) -> Any:
    return shape if shape.IsValid() else checked(shape.MakeValid())


def list_polygons(shape: Any) -> Iterator[Any]:
    """Those of any OGR geometry, with straight edges."""
    if shape is None or shape.IsEmpty():
        return
    if shape.HasCurveGeometry():
        shape = shape.GetLinearGeometry()
    if shape.GetGeometryName() == "POLYGON":
        yield shape
    else:
        for part in shape:
            yield from list_polygons(part)


def read_pixel_areas(grid: Grid, window: Window) -> Array:
    """In km² on the ellipsoid."""
    x, y, across, down = lay_lattice(window, _AREA_LATTICE)
    corners = grid.to_map(np.array([x, x + 1, x]) - 0.5, np.array([y, y, y + 1]) - 0.5)
    nodes = measure_pixels(*transform_points(*corners, grid.crs, LONGITUDE_LATITUDE))
    # A node can be off the globe, beside pixels that are on it.
    known = np.isfinite(nodes)
    nodes = np.where(known, nodes, nodes[known].mean() if known.any() else 0)
    return interpolate_lattice(nodes.astype(np.float32), across, down)
