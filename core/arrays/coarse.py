"""A copy of a scene that is small enough to hold whole, for work that needs wide context."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Callable, NamedTuple

import numpy as np

from ..base.feedback import Feedback
from .band import Array
from .resample import interpolate_lattice
from .threads import map_blocks
from .windows import ReadMask, Window, join_windows, split_window

# Fixed, so that nothing depends on the size of the blocks that are written.
_PIECE, _STRIPED_PIECE, _HEAVY_PIECE = (1024, 1024), (4096, 256), (512, 512)


class CoarseGrid(NamedTuple):
    """A grid of cells of `step` × `step` pixels, laid over an image."""

    pixels: Window
    step: int

    @classmethod
    def within_budget(cls, pixels: Window, most: int) -> CoarseGrid:
        """The finest grid that has no more than about `most` cells."""
        return cls(pixels, math.ceil(math.sqrt(pixels.width * pixels.height / most)))

    @property
    def whole(self) -> Window:
        return self.pixels._replace(step=self.step)

    def gather(
        self,
        read: Callable[[Window], Sequence[Array]],
        feedback: Feedback,
        *,
        striped: bool = False,
        heavy: bool = False,
    ) -> list[Array]:
        """Piece together the (..., rows, columns) arrays that `read` gives of stepped windows."""
        piece = _HEAVY_PIECE if heavy else _STRIPED_PIECE if striped else _PIECE
        windows = split_window(self.whole, *(-(-size // self.step) * self.step for size in piece))
        parts = map_blocks(windows, read, feedback, heavy=heavy)
        return join_windows(self.whole, windows, parts)

    def read_flags(self, flags: Array, *, smooth: bool = True) -> ReadMask:
        """A reader of cells' flags at pixels. `smooth` rounds the outlines' corners."""

        def read(window: Window) -> Array:
            columns, rows = ((c // self.step).astype(np.intp) for c in window.centres())
            around = flags[
                max(rows[0] - 1, 0) : rows[-1] + 2, max(columns[0] - 1, 0) : columns[-1] + 2
            ]
            if around.all() or not around.any():
                return np.full(window.shape, around[0, 0])
            return self.enlarge(flags, window) > 0.5 if smooth else flags[rows][:, columns]

        return read

    def enlarge(self, cells: Array, window: Window) -> Array:
        """Interpolate (..., rows, columns) cells at the pixels of a window."""
        if self.step == window.step == 1:
            return cells[window.within(self.whole)]
        return self.interpolate(cells, *window.centres())

    def interpolate(self, cells: Array, x: Array, y: Array) -> Array:
        """Interpolate cells at the pixel centres of some columns and rows, as a new array."""
        places, spans = [], []
        for centres, count in zip((x, y), cells.shape[::-1]):
            place = np.clip(centres / self.step - 0.5, 0, count - 1)
            first = int(place[0])
            places.append(place - first)
            spans.append(np.minimum(np.arange(first, int(place[-1]) + 2), count - 1))
        nodes = cells[..., spans[1][:, None], spans[0]]
        return interpolate_lattice(nodes.astype(np.float32, copy=False), *places)
