"""Rectangles of pixels, and how a large image is split or sampled into them."""

from __future__ import annotations

import math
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
        """The window with a margin all round. `margin` counts pixels as read, that is, steps."""
        reach = margin * self.step
        x, y, width, height, step = self
        return Window(x - reach, y - reach, width + 2 * reach, height + 2 * reach, step)

    def clip(self, other: Window) -> Window:
        x, y = max(self.x, other.x), max(self.y, other.y)
        right = min(self.x + self.width, other.x + other.width)
        bottom = min(self.y + self.height, other.y + other.height)
        return Window(x, y, max(right - x, 0), max(bottom - y, 0), self.step)

    def thin_to(self, across: int) -> Window:
        """The window with a step that leaves at most `across` pixels along its longer side."""
        return self._replace(step=max(self.width, self.height) // across + 1)

    def within(self, outer: Window) -> tuple[Any, slice, slice]:
        """The index of this window in an array that holds `outer`."""
        top, left = (self.y - outer.y) // self.step, (self.x - outer.x) // self.step
        rows, columns = self.shape
        return ..., slice(top, top + rows), slice(left, left + columns)

    def cut(self, rows: slice, columns: slice) -> Window:
        """The window of some rows and columns of an array that holds this one."""
        box = columns.start, rows.start, columns.stop - columns.start, rows.stop - rows.start
        x, y, width, height = (self.step * side for side in box)
        return Window(self.x + x, self.y + y, width, height, self.step).clip(self)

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


def read_past_edge(read: Callable[[Window], Pixels], window: Window, whole: Window) -> Pixels:
    """Read a window that may reach outside `whole`. What lies outside is missing.

    `read` is given only windows inside `whole`.
    """
    step = window.step
    if window.clip(whole)[:4] == window[:4]:
        return read(window)
    # In whole steps, so that the part that is read keeps to the window's lattice.
    left, top = (max(math.ceil(-start / step), 0) for start in window[:2])
    x, y = window.x + left * step, window.y + top * step
    right = min(window.x + window.width, whole.width)
    bottom = min(window.y + window.height, whole.height)
    is_inside = right > x and bottom > y
    part = read(Window(x, y, right - x, bottom - y, step) if is_inside else Window(0, 0, 1, 1))
    shape = (*part.values.shape[:-2], *window.shape)
    values, missing = np.zeros(shape, part.values.dtype), np.ones(shape, bool)
    if is_inside:
        rows, columns = part.values.shape[-2:]
        place = np.s_[..., top : top + rows, left : left + columns]
        values[place], missing[place] = part.values, part.gaps()
    return Pixels(values, missing)


def cut_window(values: Array, window: Window) -> Array:
    """A window's pixels, from the (..., rows, columns) array of a whole image."""
    if window.step == 1:
        return values[..., window.y : window.y + window.height, window.x : window.x + window.width]
    columns, rows = (centres.astype(np.intp) for centres in window.centres())
    return values[..., rows[:, None], columns]
