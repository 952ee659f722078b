"""Grids of pixels, and rectangles within them."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.scenes.ground import measure_offsets
from . import sensor_model
from .crs import (
    LONGITUDE_LATITUDE,
    is_geographic,
    metres_per_unit,
    same_crs,
    to_wkt,
    transform_points,
)

Transform = tuple[float, ...]
Bounds = tuple[float, float, float, float]  # west, south, east, north
_AS_STORED = (0, 1, 0, 0, 0, -1)


@dataclass(frozen=True)
class Grid:
    """A raster's size in pixels, and its place on the map.

    `transform` is GDAL's six numbers, or None for a picture that has no place. If RPCs or control
    points place the raster, it is only their nearest fit, and they give the exact positions.
    """

    width: int
    height: int
    transform: Transform | None = None
    crs: str = ""
    controls: sensor_model.Controls = ()
    control_crs: str = ""
    # The records of downloads are stamped with a grid's text, which must not change.
    rpc: sensor_model.Rpc = field(default=(), repr=False)
    # Where QGIS draws a picture that has no place: downwards from the origin, as it is stored.
    drawing: Transform = field(default=_AS_STORED, repr=False, compare=False)

    @property
    def has_model(self) -> bool:
        """Whether RPCs or control points place it."""
        return bool(self.transform and (self.rpc or self.controls))

    @property
    def is_turned(self) -> bool:
        """Whether it is of a photograph that was turned upright."""
        return self.drawing != _AS_STORED

    @property
    def whole(self) -> Window:
        return Window(0, 0, self.width, self.height)

    def to_map(self, x: Any, y: Any) -> tuple[Any, Any]:
        if self.has_model:
            east, north = sensor_model.to_map(self.rpc, self.controls, x, y)
            return east, north
        t = self.transform or self.drawing
        return t[0] + x * t[1] + y * t[2], t[3] + x * t[4] + y * t[5]

    def to_pixels(self, east: Any, north: Any) -> tuple[Any, Any]:
        if self.has_model:
            x, y = sensor_model.to_pixels(self.rpc, self.controls, east, north)
            return x, y
        t = self.transform or self.drawing
        east, north, determinant = east - t[0], north - t[3], t[1] * t[5] - t[2] * t[4]
        return (east * t[5] - north * t[2]) / determinant, (
            north * t[1] - east * t[4]
        ) / determinant

    def locate(self, east: Array, north: Array, crs: str) -> tuple[Array, Array]:
        """Pixel positions of points given in `crs`, NaN where they have none."""
        east, north = transform_points(east, north, crs, self.crs)
        if is_geographic(self.crs):
            # A grid may run past 180°.
            middle = self.to_map(self.width / 2, self.height / 2)[0]
            east = east - 360 * np.round((east - middle) / 360)
        return self.to_pixels(east, north)

    def locate_rings(
        self, east: Array, north: Array, rings: Array, crs: str
    ) -> tuple[Array, Array]:
        """Pixel positions of outlines with short edges. `rings` numbers each point's, from 0.

        On a grid in degrees, each ring stays in one piece, in the nearest turn of the globe.
        """
        x, y = self.locate(east, north, crs)
        if not (turn := self.columns_per_turn):
            return x, y
        steps = (np.diff(rings, prepend=-1) == 0) * np.nan_to_num(np.diff(x, prepend=0) / turn)
        x = x - turn * np.cumsum(np.round(steps))
        starts = np.flatnonzero(np.diff(rings, prepend=-1))
        middles = (np.fmin.reduceat(x, starts) + np.fmax.reduceat(x, starts)) / 2
        return x - turn * np.round((middles - self.width / 2) / turn)[rings], y

    @property
    def columns_per_turn(self) -> float:
        """How many columns go round the globe, or 0 unless the grid is in degrees with north up."""
        t = None if self.has_model else self.transform
        return abs(360 / t[1]) if t and is_geographic(self.crs) and not (t[2] or t[4]) else 0

    def outline(self, points_per_side: int = 33) -> tuple[Array, Array]:
        """Map positions of a lattice that covers the grid, edges included."""
        steps = np.linspace(0, 1, points_per_side)
        return self.to_map(*np.meshgrid(steps * self.width, steps * self.height))

    def matches(self, other: Grid) -> bool:
        """Whether the two have the same pixels, to a hundredth of one."""
        if (self.width, self.height) != (other.width, other.height):
            return False
        if self.transform is None or other.transform is None or self == other:
            return True
        x, y = other.to_pixels(*self.outline(2))
        drift = np.abs([x - [0, self.width], y - [[0], [self.height]]]).max()
        return bool(drift < 0.01) and same_crs(self.crs, other.crs)

    def ground_steps(self) -> Array | None:
        """Metres [[east, east], [north, north]] per [column, row] at the centre, if known."""
        if self.transform is None or not self.crs:
            return None
        t = self.transform
        steps = np.array([[t[1], t[2]], [t[4], t[5]]])
        x, y = self.width / 2 + np.array([0, 1, 0]), self.height / 2 + np.array([0, 0, 1])
        # Going through longitude and latitude allows for grid north not being true north.
        lon, lat = transform_points(*self.to_map(x, y), self.crs, "EPSG:4326")
        if not np.isfinite([lon, lat]).all() or abs(lat[0]) > 89.9:
            return steps * metres_per_unit(self.crs)
        return measure_offsets(lon, lat)

    def find_middle(self, window: Window) -> tuple[float, float] | None:
        """The longitude and latitude of a window's centre, if known."""
        if not (self.crs and self.transform):
            return None
        x, y = np.array([[window.x + window.width / 2], [window.y + window.height / 2]])
        place = np.ravel(transform_points(*self.to_map(x, y), self.crs, "EPSG:4326"))
        return (float(place[0]), float(place[1])) if np.isfinite(place).all() else None

    def pixel_size(self) -> float | None:
        """The side, in metres, of a square with a pixel's area."""
        steps = self.ground_steps()
        return None if steps is None else math.sqrt(abs(np.linalg.det(steps)))

    def move(self, columns: float, rows: float) -> Grid:
        if self.transform is None:
            return self
        return self._resample(self.width, self.height, (columns, rows), (1, 1))

    def crop(self, window: Window) -> Grid:
        """The grid of the pixels that reading `window` gives."""
        rows, columns = window.shape
        if self.transform is None:
            return Grid(columns, rows, drawing=self.drawing if window == self.whole else _AS_STORED)
        steps = window.width / columns, window.height / rows
        return self._resample(columns, rows, (window.x, window.y), steps)

    def _resample(
        self, width: int, height: int, corner: tuple[float, float], steps: tuple[float, float]
    ) -> Grid:
        """A grid that starts at a `corner` of this one, with pixels so many `steps` apart."""
        t, (across, down) = self.transform or (), steps
        east, north = Grid(1, 1, t).to_map(*corner)
        transform = east, t[1] * across, t[2] * down, north, t[4] * across, t[5] * down
        rpc, controls = sensor_model.crop_model(self.rpc, self.controls, corner, steps)
        return Grid(width, height, transform, self.crs, controls, self.control_crs, rpc)


def _is_turn(t: Transform, grid: Grid) -> bool:
    """Whether it only turns or mirrors a picture, within the space where QGIS draws one."""
    if t == _AS_STORED or sorted(map(abs, (t[1], t[2], t[4], t[5]))) != [0, 0, 1, 1]:
        return False
    east, north = replace(grid, transform=t).outline(2)
    return bool(east.min() == 0 == north.max())


def read_grid(dataset: Any) -> Grid:
    transform = dataset.GetGeoTransform(can_return_null=True)
    if transform is not None and (
        tuple(transform) == (0, 1, 0, 0, 0, 1)
        or transform[1] * transform[5] == transform[2] * transform[4]
    ):
        transform = None
    grid = Grid(dataset.RasterXSize, dataset.RasterYSize, crs=dataset.GetProjection() or "")
    if transform and not grid.crs and _is_turn(tuple(transform), grid):
        return replace(grid, drawing=tuple(transform))
    if transform:
        return replace(grid, transform=tuple(transform))
    if rpc := tuple((dataset.GetMetadata("RPC") or {}).items()):
        grid, crs = replace(grid, rpc=rpc), to_wkt(LONGITUDE_LATITUDE)
    else:
        controls = tuple((p.GCPPixel, p.GCPLine, p.GCPX, p.GCPY) for p in dataset.GetGCPs())
        crs = dataset.GetGCPProjection() or ""
        grid = replace(grid, controls=controls, control_crs=crs)
    # Too few points give no place, and are only passed on.
    with suppress(UncloudedError):
        if crs and (
            fitted := sensor_model.fit_transform(rpc, grid.controls, grid.width, grid.height)
        ):
            return replace(grid, transform=fitted, crs=crs)
    return grid
