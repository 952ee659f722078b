"""Rectangles of pixels, and how a large image is split or sampled into them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Callable, NamedTuple

import numpy as np

from .band import Array, Pixels

_PIECE = 1024


class Window(NamedTuple):
    """A rectangle of pixels, of which every `step`-th is read."""

    x: int
    y: int
    width: int
    height: int
    step: int = 1

    @property
    def shape(self) -> tuple[int, int]:
        return -(-self.height // self.step), -(-self.width // self.step)

    def grow(self, margin: int) -> Window:
        """`margin` counts pixels as read, so it is multiplied by the step."""
        reach = margin * self.step
        x, y, width, height, step = self
        return Window(x - reach, y - reach, width + 2 * reach, height + 2 * reach, step)

    def clip(self, other: Window) -> Window:
        x, y = max(self.x, other.x), max(self.y, other.y)
        right = min(self.x + self.width, other.x + other.width)
        bottom = min(self.y + self.height, other.y + other.height)
        return Window(x, y, max(right - x, 0), max(bottom - y, 0), self.step)

    def within(self, outer: Window) -> tuple[Any, slice, slice]:
        """The index of this window in an array that holds `outer`."""
        top, left = (self.y - outer.y) // self.step, (self.x - outer.x) // self.step
        rows, columns = self.shape
        return ..., slice(top, top + rows), slice(left, left + columns)

    def centres(self) -> tuple[Array, Array]:
        """The x of each column's centre and the y of each row's, in pixels of the grid."""
        rows, columns = self.shape
        return (
            self.x + (np.arange(columns) + 0.5) * (self.width / columns),
            self.y + (np.arange(rows) + 0.5) * (self.height / rows),
        )


# Gives (rows, columns) codes or flags.
ReadMask = Callable[[Window], Array]


def split_window(window: Window, width: int, height: int) -> list[Window]:
    return [
        Window(x, y, width, height, window.step).clip(window)
        for y in range(window.y, window.y + window.height, height)
        for x in range(window.x, window.x + window.width, width)
    ]


def join_windows(
    whole: Window, windows: Sequence[Window], results: Iterable[Sequence[Array]]
) -> list[Array]:
    """Piece together the (..., rows, columns) arrays of the windows that cover `whole`."""
    joined: list[Array] = []
    for parts, window in zip(results, windows):
        joined = joined or [np.empty((*p.shape[:-2], *whole.shape), p.dtype) for p in parts]
        for array, part in zip(joined, parts):
            array[window.within(whole)] = part
    return joined


def sample_windows(window: Window, *, patches: int = 8, size: int = 128) -> list[Window]:
    """A lattice of `patches` × `patches` squares, or all of a window that is not much larger."""
    if window.width * window.height <= 4 * (patches * size) ** 2:
        return split_window(window, _PIECE, _PIECE)
    return [
        Window(window.x + x, window.y + y, size, size).clip(window)
        for y in _spread(window.height, patches, size)
        for x in _spread(window.width, patches, size)
    ]


def _spread(length: int, count: int, size: int) -> list[int]:
    # Starting on a multiple of the size keeps a patch inside one tile of the file.
    centres = (np.arange(count) + 0.5) * length / count
    return sorted({int(centre // size) * size for centre in centres})


def crop_layer(layer: Pixels | Array, window: Window, padded: Window) -> Pixels:
    values, missing = layer if isinstance(layer, Pixels) else (layer, None)
    inner = window.within(padded)
    return Pixels(values[inner], None if missing is None else missing[inner])
