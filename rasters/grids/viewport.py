"""Which pixels of a scene a map view shows."""

from __future__ import annotations

import math

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.resample import interpolate_lattice
from ...core.arrays.windows import Window
from .align import lay_lattice
from .grid import Grid

_NODE_SPACING = 16
# What a zoomed-out view works on is capped, so that it keeps up with a slider.
_MAX_PIXELS = 900_000


class Viewport:
    """The mapping from a map view's screen pixels to a scene's pixels.

    `view` is the grid of the screen's pixels, in any CRS and at any angle.
    """

    def __init__(self, grid: Grid, view: Grid) -> None:
        self.grid, self.view = grid, view
        x, y, across, down = lay_lattice(view.whole, _NODE_SPACING)
        nodes = np.array(grid.locate(*view.to_map(x, y), view.crs))
        # Far outside the scene only the side matters, and single precision would overflow.
        self._x, self._y = interpolate_lattice(
            np.clip(nodes, -1e8, 1e8).astype(np.float32), across, down
        )
        self._inside = (self._x >= 0) & (self._x < grid.width)
        self._inside &= (self._y >= 0) & (self._y < grid.height)
        self._places: tuple[Window, Array] | None = None
        self.is_empty = not self._inside.any()
        if self.is_empty:
            return
        x, y = self._x[self._inside], self._y[self._inside]
        left, top = int(x.min()), int(y.min())
        self._box = Window(left, top, int(x.max()) + 1 - left, int(y.max()) + 1 - top)
        area = self._box.width * self._box.height
        self.step = 1
        if area > max(2 * x.size, _MAX_PIXELS):
            self.step = 2 ** math.ceil(math.log2(area / _MAX_PIXELS) / 2)

    def window(self, step: int, margin: int) -> Window:
        """The part of the scene in view, and `margin` pixels around it."""
        x, y, width, height, _ = self._box
        left, top = x // step * step, y // step * step
        right, bottom = -(-(x + width) // step) * step, -(-(y + height) // step) * step
        return (
            Window(left, top, right - left, bottom - top, step).grow(margin).clip(self.grid.whole)
        )

    def project(self, values: Array, window: Window, fill: int) -> Array:
        """A (rows, columns) array of `window`, as the screen shows it."""
        if self._places is None or self._places[0] != window:
            rows, columns = window.shape
            x = (np.where(self._inside, self._x, 0).astype(np.int32) - window.x) // window.step
            y = (np.where(self._inside, self._y, 0).astype(np.int32) - window.y) // window.step
            flat = np.where(self._inside, y * columns + x, rows * columns)
            self._places = window, flat.astype(np.intp)
        return np.append(values, values.dtype.type(fill)).take(self._places[1])
