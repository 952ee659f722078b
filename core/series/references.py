"""Choosing the dates that each date of a series is filled from."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays.band import Array
from ..dates.screening import NEIGHBOURS, Screened, order_by_time

_HALF_WORTH = 20  # days: a date this much further off is worth half as much
_CANDIDATES, _BEST = 3 * NEIGHBOURS, 4  # dates that are weighed, and that are taken first
_WORTH_ADDING = 0.2  # of the holes that are left, which a further date must show
# With less clear ground than this share, or this many cells, there is too little to learn from.
_LEAST_CLEAR, _LEAST_CELLS = 0.03, 60


def measure_clear(date: Screened) -> float:
    return np.count_nonzero(date.clear) / max(np.count_nonzero(date.seen), 1)


def is_overcast(date: Screened) -> bool:
    clear, seen = np.count_nonzero(date.clear), np.count_nonzero(date.seen)
    return clear < _LEAST_CLEAR * max(seen, 1) or clear < min(_LEAST_CELLS, seen / 2)


def find_never_clear(dates: Sequence[Screened]) -> Array:
    """The cells that some date has, and none shows clear."""
    seen = np.any([date.seen for date in dates], axis=0)
    return seen & ~np.any([date.clear for date in dates], axis=0)


def choose_references(dates: Sequence[Screened], days: Sequence[int], index: int) -> list[int]:
    """The most useful dates for filling one, and any more that it takes to leave no hole."""
    seen = dates[index].seen
    holes = seen & ~dates[index].clear
    # Over neighbouring tiles, many dates have none of its ground.
    sharing = [other for other, date in enumerate(dates) if (date.seen & seen).any()]
    nearest = order_by_time(sharing, days, index)

    def measure_share(other: int, part: Array) -> float:
        return float(dates[other].clear[part].mean()) if part.any() else 1

    worth = {}
    for other in nearest[:_CANDIDATES]:
        # Ground to learn from counts too.
        share = min(measure_share(other, holes), measure_share(other, seen))
        worth[other] = share / (1 + abs(days[other] - days[index]) / _HALF_WORTH)
    chosen = [other for other in sorted(worth, key=lambda o: -worth[o])[:_BEST] if worth[other] > 0]
    for other in chosen:
        holes &= ~dates[other].clear
    for other in nearest:
        if holes.any() and len(chosen) < NEIGHBOURS and measure_share(other, holes) > _WORTH_ADDING:
            chosen.append(other)
            holes &= ~dates[other].clear
    return chosen
