"""The white or black margin of a screenshot, whose values JPEG leaves only nearly even."""

from __future__ import annotations

from typing import Callable

import numpy as np

from .band import Array
from .windows import Window

_TOLERANCE = 24  # grey levels, by which JPEG rings beside an edge
_MOSTLY = 0.9  # of a line, for it to be margin
_ABRUPT = 0.4  # of the first line inside that may still be so. Cloud ends far more gradually.
_WIDEST, _MOST_LINES = 0.35, 400  # of the picture, and in pixels
_LEAST_SIDES, _BLEED = 2, 2  # sides that have a margin, and pixels that JPEG smears inside it


def find_frame(pixels: Window, read: Callable[[Window], Array]) -> Window | None:
    """The part of an 8-bit colour picture that is inside its margin, or None if it has none."""
    width, height = pixels.width, pixels.height
    corner = read(Window(0, 0, 1, 1)).astype(int)
    level = next((v for v in (0, 255) if np.abs(corner - v).max() <= _TOLERANCE / 2), None)
    rows, columns = (min(int(_WIDEST * size), _MOST_LINES) for size in (height, width))
    if level is None or min(rows, columns) <= _BLEED:
        return None

    def is_even(window: Window) -> Array:
        return np.asarray((np.abs(read(window).astype(np.int16) - level) <= _TOLERANCE).all(axis=0))

    # Each has its lines in order from the edge, and only their middles, clear of the other margins.
    sides = (
        is_even(Window(columns, 0, width - 2 * columns, rows)),
        is_even(Window(columns, height - rows, width - 2 * columns, rows))[::-1],
        is_even(Window(0, rows, columns, height - 2 * rows)).T,
        is_even(Window(width - columns, rows, columns, height - 2 * rows)).T[::-1],
    )
    top, bottom, left, right = margins = [_measure_margin(side.mean(axis=1)) for side in sides]
    if np.count_nonzero(margins) < _LEAST_SIDES:
        return None
    return Window(left, top, width - left - right, height - top - bottom)


def _measure_margin(shares: Array) -> int:
    """How many lines are margin, from the share of each that has the margin's level."""
    lines = int(np.argmin(shares > _MOSTLY))
    if not lines or shares[lines : lines + _BLEED + 1].min() > _ABRUPT:
        return 0
    return lines + int(np.argmax(shares[lines:] <= _ABRUPT))
