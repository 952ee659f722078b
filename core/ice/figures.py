"""The areas that a bulletin gives for each zone."""

from __future__ import annotations

from typing import Callable, NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.threads import map_blocks
from ..arrays.windows import ReadMask, Window, split_window
from ..base.feedback import Feedback
from ..masks.codes import NO_DATA
from ..zones.coverage import Coverage
from .codes import EXTENT_FROM, FULL, HIDDEN, LAND

_BLOCK, _CODES = 1024, 256
ReadAreas = Callable[[Window], Array]  # each pixel's km²


class IceAreas(NamedTuple):
    """The km² of each zone."""

    seen: Array  # of sea
    extent: Array
    area: Array
    hidden: Array
    land: Array
    no_data: Array


def _sum_by_code(
    coverage: Coverage, count: int, read: ReadMask, read_areas: ReadAreas, feedback: Feedback
) -> Array:
    """(zones, codes) km²."""

    def work(window: Window) -> Array:
        cut = coverage.cut(window)
        if not cut.zones.size:
            return np.zeros(count * _CODES)
        weights = cut.shares * read_areas(window).take(cut.pixels)
        places = cut.zones * _CODES + read(window).take(cut.pixels)
        return np.bincount(places, weights, count * _CODES)

    windows = split_window(coverage.bounds, _BLOCK, _BLOCK) if coverage.zones.size else []
    sums = sum(map_blocks(windows, work, feedback, heavy=True), np.zeros(count * _CODES))
    return sums.reshape(count, _CODES)


def measure_ice(
    coverage: Coverage, count: int, read: ReadMask, read_areas: ReadAreas, feedback: Feedback
) -> IceAreas:
    """The areas of `count` zones in an ice map. The ice's area is that within its extent."""
    sums = _sum_by_code(coverage, count, read, read_areas, feedback)
    ice = sums[:, EXTENT_FROM : FULL + 1]
    area = ice @ np.arange(EXTENT_FROM, FULL + 1) / FULL
    seen = sums[:, : FULL + 1].sum(axis=1)
    return IceAreas(seen, ice.sum(axis=1), area, *sums[:, [HIDDEN, LAND, NO_DATA]].T)


def measure_change(
    coverage: Coverage,
    count: int,
    maps: tuple[ReadMask, ReadMask],
    read_areas: ReadAreas,
    feedback: Feedback,
) -> Array:
    """The km² of extent that each zone gains from the first map to the second.

    Only sea that both show counts, so that cloud changes nothing. With none, it is NaN.
    """

    def compare(window: Window) -> Array:
        before, after = (read(window) for read in maps)
        gain = (after >= EXTENT_FROM).astype(np.uint8) + (before < EXTENT_FROM)
        return np.where(np.maximum(before, after) <= FULL, gain, NO_DATA)

    lost, same, gained = _sum_by_code(coverage, count, compare, read_areas, feedback)[:, :3].T
    return np.where(lost + same + gained > 0, gained - lost, np.nan)
