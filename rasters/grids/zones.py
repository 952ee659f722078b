"""Named polygons: their areas, and their pixels on any grid."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np
from osgeo import ogr

from ...core.arrays.band import Array
from ...core.arrays.resample import interpolate_lattice
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...core.sensors.geolocation import EARTH_RADIUS
from ...core.zones.coverage import Coverage, count_on, cover_pixels
from ...core.zones.ellipsoid import measure_pixels, measure_rings
from ..files import PathLike
from ..gdal_calls import checked, guarded
from ..vectors import Features, read_features
from .align import lay_lattice
from .crs import LONGITUDE_LATITUDE, is_geographic, metres_per_unit, same_crs, transform_points
from .geometry import list_points, list_polygons
from .grid import Grid
from .polygons import Polygons

LONGEST_EDGE = 5000  # metres: a longer one bends when it is reprojected
_FARTHEST = 0.5  # the cosine of the angle from a grid's middle, past which a projection may fold
_MOST_MISFIT = 0.2  # of a zone's area as it is drawn, for that between geodesics to stand for it
_SPARE = 0.1  # of a box's size, around what is reprojected for it
_AREA_LATTICE = 32  # pixels between those whose area is worked out
_POINT_AREA = 1e-6  # km²
_SQUARE = ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))


class _Outline(NamedTuple):
    """The points of all rings, end to end. Outer rings and holes wind opposite ways."""

    x: Array
    y: Array
    rings: Array  # of each point
    zones: Array  # of each ring
    signs: Array  # of each ring: 1, or -1 for a hole
    is_point: Array  # of each ring: whether it is one point, which stands for its pixel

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
    """Polygons or points as well-known binary, with one name for each, and their CRS."""

    names: Sequence[str]
    shapes: Sequence[bytes]
    crs: str
    path: str = field(default="", repr=False, compare=False)  # that they were read from

    @classmethod
    def from_file(cls, path: PathLike, name_field: str = "") -> Zones:
        """The shapes of a vector file. Without `name_field`, the zones are numbered."""
        return cls.from_features(read_features(path, [name_field]), name_field)

    @classmethod
    def from_features(cls, features: Features, name_field: str = "") -> Zones:
        names = features.find_column(name_field, "name_field") if name_field else repeat(None)
        texts = [_to_name(name) for name, _ in zip(names, features.shapes)]
        return cls(texts, features.shapes, features.crs, features.path)

    @cached_property
    def _outline(self) -> _Outline:
        found = []
        for zone, wkb in enumerate(self.shapes):
            shape = ogr.CreateGeometryFromWkb(wkb) if wkb else None
            for polygon in list_polygons(shape):
                rings = (ring.GetPoints(2) for ring in polygon if ring.GetPointCount() > 3)
                found += [(zone, -1 if n else 1, ring, False) for n, ring in enumerate(rings)]
            found += [(zone, 1, [point] * len(_SQUARE), True) for point in list_points(shape)]
        if not found:
            raise UncloudedError(tr("The layer holds no polygons: draw some, or choose another."))
        zones, signs, points, is_point = zip(*found)
        x, y = np.array([point for ring in points for point in ring]).T
        numbers = np.repeat(np.arange(len(points)), list(map(len, points)))
        return _Outline(x, y, numbers, np.array(zones), np.array(signs), np.array(is_point))

    @cached_property
    def _dense(self) -> _Outline:
        return self._outline.densify(LONGEST_EDGE / metres_per_unit(self.crs))

    def _measure(self, outline: _Outline) -> Array:
        lon, lat = transform_points(outline.x, outline.y, self.crs, LONGITUDE_LATITUDE)
        if not (self.crs and np.isfinite([lon, lat]).all() and np.abs(lat).max() <= 90):
            message = tr("The zones have no place on the Earth: set their layer's CRS.")
            raise UncloudedError(message, "zones")
        areas = measure_rings(lon, lat, outline.rings) * outline.signs
        areas[outline.is_point] = _POINT_AREA
        return np.maximum(np.bincount(outline.zones, areas, len(self.shapes)), 0)

    @cached_property
    def areas(self) -> Array:
        """Each zone's area in km², as QGIS measures it: with geodesics between the corners."""
        areas = self._measure(self._outline)
        if self._dense.x.size == self._outline.x.size:
            return areas
        # An edge that is drawn half way round the world has a geodesic that runs elsewhere.
        drawn = self._measure(self._dense)
        return np.where(np.abs(areas - drawn) > _MOST_MISFIT * drawn, drawn, areas)

    def trace(self, metres: float) -> tuple[Array, Array]:
        """The longitudes and latitudes of points along all outlines, at most so far apart."""
        outline = self._outline.densify(metres / metres_per_unit(self.crs))
        return transform_points(outline.x, outline.y, self.crs, LONGITUDE_LATITUDE)

    def cover(self, grid: Grid) -> tuple[Coverage, Array]:
        """The pixels of `grid` that the zones cover, and which zones lie wholly on it."""
        is_near = self._find_near(grid)
        if is_near.all():
            return self._cover(grid, is_near)
        far = np.unique(self._dense.zones[self._dense.rings[~is_near]])
        cut = self._cut_around(grid, far)
        coverage, is_whole = cut._cover(grid, cut._find_near(grid))
        is_whole[far] = False
        return coverage, is_whole

    def _cut_around(self, grid: Grid, chosen: Array) -> Zones:
        """The zones, with the `chosen` ones clipped to a box around the grid.

        A zone can hold a grid though all of its outline is too far away to be projected.
        """
        lattice = np.meshgrid(np.linspace(0, grid.width, 17), np.linspace(0, grid.height, 17))
        x, y = transform_points(*grid.to_map(*lattice), grid.crs, self.crs)
        if not np.isfinite(x + y).any():
            return self
        (west, east), (south, north) = widen_range(x), widen_range(y)
        if is_geographic(self.crs) and not grid.has_model:
            # Longitudes may be written in any turn of the globe.
            west, east = -720, 720
        box = make_box(west, south, east, north)
        shapes = list(self.shapes)
        for zone in chosen:
            with guarded(str):
                cut = checked(ogr.CreateGeometryFromWkb(shapes[zone]).Intersection(box))
            shapes[zone] = bytes(cut.ExportToWkb()) if list(list_polygons(cut)) else b""
        return replace(self, shapes=shapes) if any(shapes) else self

    def _cover(self, grid: Grid, is_near: Array) -> tuple[Coverage, Array]:
        outline = self._dense
        x, y = grid.locate_rings(outline.x, outline.y, outline.rings, self.crs)
        corners = outline.is_point[outline.rings]
        across, down = np.tile(_SQUARE, (np.count_nonzero(outline.is_point), 1)).T
        x[corners], y[corners] = np.floor(x[corners]) + across, np.floor(y[corners]) + down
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
        if middle is None or (same_crs(self.crs, grid.crs) and not grid.has_model):
            return np.ones(self._dense.x.shape, bool)
        points = transform_points(self._dense.x, self._dense.y, self.crs, LONGITUDE_LATITUDE)
        (lon, lat), (east, north) = np.radians(points), np.radians(middle)
        cosine = np.sin(lat) * np.sin(north) + np.cos(lat) * np.cos(north) * np.cos(lon - east)
        if grid.has_model:
            # RPCs and control points hold only near their image.
            across = math.hypot(grid.width, grid.height) * (grid.pixel_size() or 0) / 1000
            return cosine > math.cos(across / EARTH_RADIUS)
        return cosine > _FARTHEST


def widen_range(values: Array) -> tuple[float, float]:
    known = values[np.isfinite(values)]
    spare = _SPARE * np.ptp(known)
    return known.min() - spare, known.max() + spare


def make_box(west: float, south: float, east: float, north: float) -> Any:
    return ogr.CreateGeometryFromWkb(Polygons.from_bounds((west, south, east, north)).shapes[0][0])


def _to_name(value: object) -> str:
    is_whole = isinstance(value, float) and value.is_integer()
    return "" if value is None else f"{value:.0f}" if is_whole else str(value)


def read_pixel_areas(grid: Grid, window: Window) -> Array:
    """The area of each pixel of a window, in km² on the ellipsoid."""
    x, y, across, down = lay_lattice(window, _AREA_LATTICE)
    corners = grid.to_map(np.array([x, x + 1, x]) - 0.5, np.array([y, y, y + 1]) - 0.5)
    nodes = measure_pixels(*transform_points(*corners, grid.crs, LONGITUDE_LATITUDE))
    # A node can be off the globe, beside pixels that are on it.
    known = np.isfinite(nodes)
    nodes = np.where(known, nodes, nodes[known].mean() if known.any() else 0)
    return interpolate_lattice(nodes.astype(np.float32), across, down)
