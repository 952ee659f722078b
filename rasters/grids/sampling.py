"""Samples of a scene, for what must be known before its blocks are worked on."""

from __future__ import annotations

import numpy as np

from .grid import Grid, Window

_PIECE = 1024


def sample_windows(grid: Grid, *, patches: int = 8, size: int = 128) -> list[Window]:
    """A lattice of `patches` × `patches` squares, or all of a grid that is not much larger."""
    if grid.width * grid.height <= 4 * (patches * size) ** 2:
        return split_window(grid.whole, _PIECE, _PIECE)
    return [
        Window(x, y, size, size).clip(grid.whole)
        for y in _spread(grid.height, patches, size)
        for x in _spread(grid.width, patches, size)
    ]


def sample_within(window: Window, *, patches: int, size: int) -> list[Window]:
    parts = sample_windows(Grid(window.width, window.height), patches=patches, size=size)
    return [part._replace(x=window.x + part.x, y=window.y + part.y) for part in parts]


def _spread(length: int, count: int, size: int) -> list[int]:
    # Starting on a multiple of the size keeps a patch inside one tile of the file.
    centres = (np.arange(count) + 0.5) * length / count
    return sorted({int(centre // size) * size for centre in centres})


def split_window(window: Window, width: int, height: int) -> list[Window]:
    return [
        Window(x, y, width, height, window.step).clip(window)
        for y in range(window.y, window.y + window.height, height)
        for x in range(window.x, window.x + window.width, width)
    ]
