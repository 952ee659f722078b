"""One date's figures for every zone."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Callable, NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.threads import map_blocks
from ..arrays.windows import ReadMask, Window, split_window
from ..base.feedback import Feedback
from ..masks.codes import CLEAR, LEGEND, NO_DATA, Classes
from .coverage import Coverage
from .statistics import Gatherer, Part, Summary

UNSEEN = len(LEGEND)  # the place of no data, after those of the mask's classes
_BLOCK = 1024


class Readers(NamedTuple):
    """The functions that read a window's mask, values and pixel areas."""

    mask: ReadMask
    # By name, with NaN for no data, and where the image has any data at all.
    values: Callable[[Window], tuple[Mapping[str, Array], Array]]
    pixel_areas: Callable[[Window], Array]  # km²


class Figures(NamedTuple):
    """One date's class areas and statistics. Arrays are by zone."""

    areas: Array  # (5, zones) km² of each class, and unseen, as far as the zones lie on the grid
    observed: Mapping[str, Summary]  # of the clear pixels
    filled: Mapping[str, Summary] = {}  # of those and the estimates, on a filled date
    estimated: Array | None = None  # the share of those pixels that are estimates
    ice: Array | None = None  # (2, zones) km² of the sea that was seen, and of its ice


def measure_zones(
    coverage: Coverage,
    count: int,
    names: Sequence[str],
    readers: Readers,
    feedback: Feedback,
    *,
    is_filled: bool = False,
) -> Figures:
    """Measure class areas and statistics in `count` zones, reading only the blocks they touch."""
    sizes = np.bincount(coverage.zones, coverage.ends - coverage.starts, count)
    keys = [(name, False) for name in names] + [(name, True) for name in names if is_filled]
    gatherers = {key: Gatherer(sizes) for key in keys}

    def work(window: Window) -> tuple[Array, dict[tuple[str, bool], Part]]:
        cut = coverage.cut(window)
        if not cut.zones.size:
            return np.zeros((UNSEEN + 3, count)), {}
        planes, has_data = readers.values(window)
        # A mask of another tool's may call no data clear.
        codes = readers.mask(window)
        codes = np.where(has_data | Classes.BOTH.select(codes), codes, np.uint8(NO_DATA))
        codes = codes.take(cut.pixels)
        places = np.minimum(codes, UNSEEN).astype(np.intp) * count + cut.zones
        weights = cut.shares * readers.pixel_areas(window).take(cut.pixels)
        areas = np.bincount(places, weights, (UNSEEN + 1) * count).reshape(-1, count)
        clear = cut.is_member & (codes == CLEAR)
        guessed = np.zeros_like(clear)
        if is_filled:
            guessed = cut.is_member & Classes.BOTH.select(codes) & has_data.take(cut.pixels)
        parts = {}
        for (name, with_estimates), gatherer in gatherers.items():
            chosen = clear | guessed if with_estimates else clear
            values = planes[name].take(cut.pixels[chosen])
            parts[name, with_estimates] = gatherer.measure(cut.zones[chosen], values)
        pixels = [np.bincount(cut.zones[flags], minlength=count) for flags in (clear, guessed)]
        return np.vstack([areas, *pixels]), parts

    bounds, totals = coverage.bounds, np.zeros((UNSEEN + 3, count))
    last_rows = np.zeros(count, int)
    # The rows are in order, and of several values for one place the last stays.
    last_rows[coverage.zones] = coverage.rows
    windows = split_window(bounds, _BLOCK, _BLOCK)
    for (sums, parts), window in zip(map_blocks(windows, work, feedback, heavy=True), windows):
        totals += sums
        for key, part in parts.items():
            gatherers[key].add(part)
        if window.x + window.width == bounds.x + bounds.width:
            for gatherer in gatherers.values():
                gatherer.finish_zones(last_rows < window.y + window.height)
    observed = {name: gatherers[name, False].summarise() for name in names}
    if not is_filled:
        return Figures(totals[:-2], observed)
    filled = {name: gatherers[name, True].summarise() for name in names}
    pixels = totals[-2:].sum(axis=0)
    return Figures(totals[:-2], observed, filled, totals[-1] / np.where(pixels, pixels, np.nan))
