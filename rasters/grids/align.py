"""Reading a raster on another grid.

Positions come from a lattice that is fixed to the grid, so a pixel has the same value in
whatever block it is read. GDAL's warper does not promise that.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import Protocol

import numpy as np

from ...core.arrays.band import Array, Pixels
from ...core.arrays.resample import (
    interpolate_lattice,
    sample_bilinear,
    sample_nearest,
    shrink_pixels,
)
from ...core.arrays.windows import Window, read_past_edge
from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from .crs import same_crs
from .grid import Grid

LATTICE_STEP = 32
_MAX_SOURCE_PIXELS = 4_000_000


class Readable(Protocol):
    """Anything that has a grid, and reads its bands by the window."""

    @property
    def grid(self) -> Grid: ...

    def read(self, bands: Sequence[int], window: Window) -> Pixels:
        """(bands, rows, columns) pixels of a window that lies inside the grid."""


def align(
    source: Readable, grid: Grid, name: str, *, smooth: bool, may_miss: bool = False
) -> Readable:
    """`source` on `grid`, which then reads windows past its edge too.

    `smooth` blends pixels, which suits imagery and not classes. `may_miss` is for one tile of
    several, which need not overlap the grid.
    """
    if source.grid.matches(grid):
        return _Moved(source, grid, (0, 0))
    if source.grid.transform is None or grid.transform is None:
        raise UncloudedError(
            tr(
                "“{name}” is {width} × {height} pixels, the image is {wanted_width} × "
                "{wanted_height}, and one has no georeferencing to line them up by: georeference "
                "both, or use files of one size.",
                name=name,
                width=source.grid.width,
                height=source.grid.height,
                wanted_width=grid.width,
                wanted_height=grid.height,
            )
        )
    if not (may_miss or overlaps(source.grid, grid)):
        raise UncloudedError(
            tr(
                "“{name}” does not overlap the image: choose a layer of the same place, and "
                "check the CRS of both.",
                name=name,
            )
        )
    if (corner := find_corner(source.grid, grid)) is not None:
        return _Moved(source, grid, corner)
    return _Resampled(source, grid, smooth)


def find_corner(source: Grid, grid: Grid) -> tuple[int, int] | None:
    """The column and row of `source` at which `grid` starts, if they have the same pixels."""
    if source.matches(grid):
        return 0, 0
    x, y = np.round(source.to_pixels(*grid.to_map(0, 0)))
    if not (source.transform and np.isfinite([x, y]).all()):
        return None
    corner = int(x), int(y)
    return corner if source.crop(Window(*corner, grid.width, grid.height)).matches(grid) else None


def find_overlap(source: Grid, grid: Grid) -> Window:
    """A window of `grid` that holds all that `source` covers."""
    if source.matches(grid):
        return grid.whole
    x, y = grid.locate(*source.outline(), source.crs)
    if not np.isfinite([x, y]).all():
        return grid.whole
    left, top = math.floor(x.min()), math.floor(y.min())
    box = Window(left, top, math.ceil(x.max()) - left, math.ceil(y.max()) - top).clip(grid.whole)
    return box if box.width and box.height else grid.whole


def overlaps(first: Grid, second: Grid) -> bool:
    return first.matches(second) or _reaches(first, second) or _reaches(second, first)


def _reaches(first: Grid, second: Grid) -> bool:
    # Just inside the edge, so that grids which only touch do not count.
    steps = np.linspace(1e-4, 1 - 1e-4, 65)
    points = first.to_map(*np.meshgrid(steps * first.width, steps * first.height))
    x, y = second.locate(*points, first.crs)
    return bool(((x > 0) & (x < second.width) & (y > 0) & (y < second.height)).any())


def lay_lattice(window: Window, spacing: int) -> tuple[Array, Array, Array, Array]:
    """The (x, y) of the lattice nodes around a window, then its pixels' places among them."""
    nodes, places = [], []
    for centres in window.centres():
        first, last = int(centres[0] // spacing), int(centres[-1] // spacing) + 1
        nodes.append(np.arange(first, last + 1) * float(spacing))
        places.append(centres / spacing - first)
    x, y = np.meshgrid(*nodes)
    return x, y, places[0], places[1]


class _Moved:
    """Another window of the same pixels, which keep their values and their type."""

    def __init__(self, source: Readable, grid: Grid, corner: tuple[int, int]) -> None:
        self.grid, self._source, self._corner = grid, source, corner

    def read(self, bands: Sequence[int], window: Window) -> Pixels:
        moved = window._replace(x=window.x + self._corner[0], y=window.y + self._corner[1])
        return read_past_edge(partial(self._source.read, bands), moved, self._source.grid.whole)


class _Resampled:
    def __init__(self, source: Readable, grid: Grid, smooth: bool) -> None:
        self.grid, self._source, self._smooth = grid, source, smooth
        x, y = self._to_source(
            *np.meshgrid(*(np.linspace(0, n, 9) for n in (grid.width, grid.height)))
        )
        across = np.hypot(np.diff(x, axis=1), np.diff(y, axis=1)) * 8 / grid.width
        down = np.hypot(np.diff(x, axis=0), np.diff(y, axis=0)) * 8 / grid.height
        ratios = [r[np.isfinite(r)] for r in (across, down)]
        self._ratio = min(float(np.median(r)) if r.size else 1.0 for r in ratios)
        upright = all(
            g.transform and not (g.transform[2] or g.transform[4] or g.has_model)
            for g in (grid, source.grid)
        )
        self._parallel = upright and same_crs(grid.crs, source.grid.crs)

    def _to_source(self, x: Array, y: Array) -> tuple[Array, Array]:
        return self._source.grid.locate(*self.grid.to_map(x, y), self.grid.crs)

    def _positions(self, window: Window) -> tuple[Array, Array]:
        if self._parallel:
            columns, rows = window.centres()
            x = self._to_source(columns, np.zeros_like(columns))[0][None, :]
            y = self._to_source(np.zeros_like(rows), rows)[1][:, None]
        else:
            node_x, node_y, across, down = lay_lattice(window, LATTICE_STEP * window.step)
            x, y = interpolate_lattice(np.array(self._to_source(node_x, node_y)), across, down)
        # Binary fractions keep their value when a window's corner is subtracted, and rounding
        # to them makes grids that share pixel centres copy exactly.
        return np.rint(x * 4096) / 4096, np.rint(y * 4096) / 4096

    def read(self, bands: Sequence[int], window: Window) -> Pixels:
        x, y = self._positions(window)
        grid = self._source.grid
        inside = (x >= 0) & (x < grid.width) & (y >= 0) & (y < grid.height)
        if not inside.any():
            corner = self._sample(bands, Window(0, 0, 1, 1), 1, np.zeros((1, 1)), np.zeros((1, 1)))
            shape = (len(bands), *window.shape)
            return Pixels(np.zeros(shape, corner.values.dtype), np.ones(shape, bool))
        factor = max(int(self._ratio * window.step + 0.01), 1)
        (left, right), (top, bottom) = (
            _span(np.broadcast_to(axis, inside.shape)[inside], factor) for axis in (x, y)
        )
        step = factor if window.step > 1 else 1
        needed = Window(left, top, right - left, bottom - top, step).clip(grid.whole)
        if math.prod(needed.shape) > _MAX_SOURCE_PIXELS and max(window.shape) > 1:
            return self._read_halves(bands, window)
        pixels = self._sample(bands, needed, factor, x, y)
        return pixels if inside.all() else Pixels(pixels.values, pixels.gaps() | ~inside)

    def _sample(
        self, bands: Sequence[int], needed: Window, factor: int, x: Array, y: Array
    ) -> Pixels:
        pixels = self._source.read(bands, needed)
        rows, columns = needed.shape
        x, y = (x - needed.x) * (columns / needed.width), (y - needed.y) * (rows / needed.height)
        if not self._smooth:
            return sample_nearest(pixels, x, y)
        if factor > 1 and needed.step == 1:
            pixels, x, y = shrink_pixels(pixels, factor), x / factor, y / factor
        return sample_bilinear(pixels, x, y)

    def _read_halves(self, bands: Sequence[int], window: Window) -> Pixels:
        rows, columns = window.shape
        if rows >= columns:
            cut, axis = rows // 2 * window.step, 1
            halves = (
                window._replace(height=cut),
                window._replace(y=window.y + cut, height=window.height - cut),
            )
        else:
            cut, axis = columns // 2 * window.step, 2
            halves = (
                window._replace(width=cut),
                window._replace(x=window.x + cut, width=window.width - cut),
            )
        parts = [self.read(bands, half) for half in halves]
        return Pixels(
            np.concatenate([part.values for part in parts], axis),
            np.concatenate([part.gaps() for part in parts], axis),
        )


def _span(positions: Array, factor: int) -> tuple[int, int]:
    """The range of source pixels that blending at `positions` needs, in whole squares."""
    return (int(positions.min() // factor) - 1) * factor, (
        int(positions.max() // factor) + 2
    ) * factor
