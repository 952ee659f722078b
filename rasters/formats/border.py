"""Finding a raster's border, where no tag says that it is no data."""

from __future__ import annotations

from typing import Callable, NamedTuple

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.border import drop_saturated, find_constant, is_border
from ...core.arrays.coarse import CoarseGrid
from ...core.arrays.filters import grow_flags
from ...core.arrays.windows import ReadMask, Window, sample_windows
from ...core.base.feedback import LOGGED
from .probes import PROBE_SIDE

_RUN, _RUNS_PER_SIDE, _MOST_CELLS = 12, 5, 500_000


class Border(NamedTuple):
    values: Array  # by band
    # Where it can be, if saturated cloud has the same values.
    read_extent: ReadMask | None = None


def find_border(
    pixels: Window, read: Callable[[Window], Array], is_known: Callable[[float], bool]
) -> Border | None:
    """`read` gives the stored values of all bands. `is_known` values are no data already."""
    if min(pixels.shape) < 2 * _RUN:
        return None
    tried = set()
    for window, in_corner in _list_runs(pixels):
        run = read(window)
        run = run.reshape(len(run), -1)
        value = find_constant(run)
        if value is None or is_known(value) or (value, in_corner) in tried:
            continue
        tried.add((value, in_corner))
        parts = [read(part) for part in sample_windows(pixels, patches=6, size=PROBE_SIDE)]
        sample = np.hstack([part.reshape(len(part), -1) for part in parts])
        others = sample[:, (sample != run[:, :1]).any(axis=0) & np.isfinite(sample).all(axis=0)]
        others = others[run[:, 0] == value]
        if others.size and value >= others.max() and np.unique(others).size > _RUN:
            if border := _set_apart_from_cloud(pixels, read, run[:, 0], value):
                return border
        elif is_border(value, others, in_corner=in_corner):
            return Border(run[:, 0])
    return None


def _list_runs(pixels: Window) -> list[tuple[Window, bool]]:
    """Short runs along each edge, and whether each starts in a corner."""
    width, height, runs = pixels.width, pixels.height, []
    for share in np.linspace(0, 1, _RUNS_PER_SIDE):
        x, y = int(share * (width - _RUN)), int(share * (height - _RUN))
        windows = [Window(x, row, _RUN, 1) for row in (0, height - 1)]
        windows += [Window(column, y, 1, _RUN) for column in (0, width - 1)]
        runs += [(window, share in (0, 1)) for window in windows]
    return runs


def _set_apart_from_cloud(
    pixels: Window, read: Callable[[Window], Array], values: Array, ceiling: float
) -> Border | None:
    coarse = CoarseGrid.within_budget(pixels, _MOST_CELLS)

    def read_cells(window: Window) -> list[Array]:
        stored = read(window)
        flat = (stored == values[:, None, None]).all(axis=0)
        return [flat, np.nan_to_num(stored[values == ceiling].max(axis=0))]

    flat, brightest = coarse.gather(read_cells, LOGGED)
    extent = drop_saturated(flat, brightest[None], ceiling)
    if not extent.any():
        return None
    if coarse.step > 1:
        extent = grow_flags(extent, 1.5)
        # A thin wedge of border can slip between the cells along the edge.
        extent[[0, -1]] = extent[:, [0, -1]] = True
    return Border(values, coarse.read_flags(extent, smooth=False))
