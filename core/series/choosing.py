"""Choosing the fewest dates that show the ground under an image's cloud, from coarse masks."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import grow_flags
from ..masks.codes import CLEAR, NO_DATA, SNOW, Classes

MOST_REFERENCES = 5
_HALF_WORTH = 20  # days: a date this much further off is worth half as much
_YEAR_COST = 30  # days by which the same season of another year counts as further off
_CLOUD_MARGIN = 1.5  # cells around a cloud, which a quality layer's overview may misplace
_SNOWY = 0.05  # share of an image's ground, above which snow is ground in a reference too
_LEAST_SHARED = 0.2  # of an image's clear ground, which a lone reference must show to learn from


class Holes(NamedTuple):
    """The cells of an image that need filling, and those in which it shows the ground."""

    hidden: Array
    ground: Array  # that the image shows itself
    is_snowy: bool

    @classmethod
    def of(cls, codes: Array, hidden: Array) -> Holes:
        ground = np.isin(codes, (CLEAR, SNOW)) & ~hidden
        return cls(hidden, ground, bool(np.sum(codes == SNOW) > _SNOWY * ground.sum()))

    def find_shown(self, codes: Array) -> Array:
        """The cells in which another date's mask shows ground that is like the image's."""
        is_ground = np.isin(codes, (CLEAR, SNOW) if self.is_snowy else (CLEAR,))
        unseen = Classes.BOTH.select(codes) | ((codes == NO_DATA) & self.hidden)
        return is_ground & ~grow_flags(unseen, _CLOUD_MARGIN)

    def are_filled_by(self, shown: Array) -> bool:
        can_learn = np.sum(shown & self.ground) >= _LEAST_SHARED * self.ground.sum()
        return bool(can_learn and not (self.hidden & ~shown).any())


def measure_distance(day: date, other: date) -> float:
    """How many days apart two dates are, by the calendar or by the season, whichever is less."""
    days = abs((other - day).days)
    years = round(days / 365.25)
    return min(days, abs(days - 365.25 * years) + _YEAR_COST * years)


def choose_fewest(
    holes: Holes, shown: Sequence[Array], distances: Sequence[float]
) -> tuple[list[int], Array]:
    """The places of the dates to fill from, the best first, and the cells that none shows.

    One date that shows all is taken alone. Otherwise this is greedy set cover, weighted by time.
    """
    nearest = sorted(range(len(shown)), key=lambda place: distances[place])
    for place in nearest:
        if holes.are_filled_by(shown[place]):
            return [place], np.zeros_like(holes.hidden)
    chosen: list[int] = []
    left = holes.hidden
    while len(chosen) < MOST_REFERENCES:
        worth = {p: np.sum(shown[p] & left) / (1 + distances[p] / _HALF_WORTH) for p in nearest}
        if not any(worth.values()):
            break
        chosen.append(max(worth, key=worth.__getitem__))
        left = left & ~shown[chosen[-1]]
    # A date that was taken for being near may add nothing to those that were taken after it.
    for place in chosen[::-1]:
        others = [shown[other] for other in chosen if other != place]
        if others and not (holes.hidden & ~left & ~np.any(others, axis=0)).any():
            chosen.remove(place)
    return chosen, left
