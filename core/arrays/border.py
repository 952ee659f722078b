"""Finding no data that no tag names: a border of one value, told from cloud that saturates."""

from __future__ import annotations

from typing import Callable, NamedTuple

import numpy as np

from ..base.feedback import LOGGED
from ..base.lazy import ndimage
from .band import Array
from .coarse import CoarseGrid
from .filters import grow_flags
from .windows import ReadMask, Window, sample_windows

PROBE_SIDE = 48  # pixels, of the patches that sample an image
# No reflectance or temperature is this low or high. −9999, −28672 and −32768 are common fills.
_LOWEST_FILL, _HIGHEST_FILL = -9999, 1e30
# Fewer distinct values than this are classes or a drawing, in which flat areas are real.
_LEAST_LEVELS = 32
_RUN, _RUNS_PER_SIDE, _MOST_CELLS = 12, 5, 500_000


class Border(NamedTuple):
    """An untagged no-data border: its stored value in each band, and where it can lie."""

    values: Array  # by band
    # Where it can be, if saturated cloud has the same values.
    read_extent: ReadMask | None = None


def find_impossible(values: Array) -> Array | None:
    """Where values are NaN or a fill, or None if none is."""
    if values.min() > _LOWEST_FILL and values.max() < _HIGHEST_FILL:
        return None
    return ~((values > _LOWEST_FILL) & (values < _HIGHEST_FILL))


def find_border(
    pixels: Window, read: Callable[[Window], Array], is_known: Callable[[float], bool]
) -> Border | None:
    """The image's untagged no-data border, or None if it has none.

    `read` gives the stored values of all bands. `is_known` values are no data already.
    """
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


def may_have_border(
    part: Window, read: Callable[[Window], Array], is_known: Callable[[float], bool]
) -> bool:
    """Whether a border could reach into a part of an image. It would have to cross its edge."""
    for side in list_sides(part):
        stored = read(side)
        stored = stored.reshape(len(stored), -1)
        repeats = (stored[:, 1:] == stored[:, :-1]).all(axis=0)
        ends = ndimage.binary_erosion(repeats, iterations=_RUN // 2)
        if any(not is_known(value) for value in np.unique(stored[0, 1:][ends])):
            return True
    return False


def list_sides(window: Window) -> list[Window]:
    x, y, width, height, _ = window
    rows = [Window(x, row, width, 1) for row in (y, y + height - 1)]
    return rows + [Window(column, y, 1, height) for column in (x, x + width - 1)]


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


def find_constant(run: Array) -> float | None:
    """The value of a (bands, pixels) run that is the same in every pixel and in most bands."""
    if not (run == run[:, :1]).all():
        return None
    values, counts = np.unique(run[:, 0], return_counts=True)
    return float(values[counts.argmax()]) if 3 * counts.max() > 2 * len(run) else None


def is_border(value: float, others: Array, *, in_corner: bool) -> bool:
    """Whether a constant value at the image's edge is a fill, not ground.

    `others` are (bands, pixels) values from the rest of the image.
    """
    if np.unique(others).size < _LEAST_LEVELS:
        return False
    is_outlier = bool(value < others.min() or value > others.max())
    return is_outlier or (
        len(others) > 1 and (in_corner or bool(value <= np.percentile(others, 0.5)))
    )


def drop_saturated(flat: Array, values: Array, ceiling: float) -> Array:
    """The patches of `flat` that are border, and not saturated cloud.

    `flat` marks where (bands, ...) values are at their top. Cloud brightens towards its saturated
    core, band by band, and a border begins at a stroke.
    """
    labels, count = ndimage.label(flat)
    around = np.where(flat, 0, ndimage.maximum_filter(labels, 3))
    rim, brightest = around > 0, values.max(axis=0).astype(np.float64)
    if not rim.any():
        return flat
    usual = float(np.median(brightest[~flat]))
    names = np.arange(count + 1)
    size = np.maximum(np.bincount(around[rim], minlength=count + 1), 1)
    clipped = np.bincount(around[rim], brightest[rim] >= ceiling, count + 1) / size
    is_bright = brightest[rim] > usual + 0.25 * (ceiling - usual)
    bright = np.bincount(around[rim], is_bright, count + 1) / size
    at_edge = np.isin(names, np.concatenate([*labels[[0, -1]], *labels.T[[0, -1]]])) & (names > 0)
    overall = np.mean(brightest[~flat] >= ceiling)
    return (at_edge & (clipped < max(0.4, 2 * min(overall, 0.4))) & (bright < 0.6)).take(labels)
