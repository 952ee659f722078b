"""Which dates hold the offset of 1000 that Sentinel-2 has had since 2022, going by the others.

The offset lifts the darkest ground by 0.1 in every band. A veil can lift the visible as far, but
it is uneven, and adds less to the infrared.
"""

from __future__ import annotations

import datetime
import math
from collections.abc import Mapping, Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..sensors.plausibility import SENTINEL_OFFSET

ROLES = ("blue", "green", "red", "nir", "swir16", "swir22", "cirrus")
_VISIBLE = ROLES[:3]
_DARKEST, _DARK = 1, 10  # percentiles
_LEAST_PIXELS = 200
# All in reflectance. Water can be a little below zero once the offset is off.
_UNDER_ZERO, _FAR_UNDER_ZERO = 0.025, 0.045


class Tolerance(NamedTuple):
    visible: float  # by which dark ground differs between clear dates
    infrared: float
    uneven: float  # by which a veil widens the range of the dark ground


# The first seldom takes a veil for the offset. The second allows for a change of season.
_CLOSE, _LOOSE = Tolerance(0.015, 0.025, 0.006), Tolerance(0.035, 0.07, 0.02)
_BRIGHTEST_RAISED = 0.17  # that the darkest band of a clear date can be with the offset
_FIRST_DAY = datetime.date(2022, 1, 25).toordinal()
_MOST_VEILED = 0.15  # share of a season's dates that are under so even a veil


class Darkness(NamedTuple):
    """By role."""

    darkest: Mapping[str, float]
    dark: Mapping[str, float]

    @classmethod
    def measure(cls, samples: Mapping[str, Array]) -> Darkness:
        usable = {role: values for role, values in samples.items() if values.size > _LEAST_PIXELS}
        levels = {role: np.percentile(values, [_DARKEST, _DARK]) for role, values in usable.items()}
        return cls(*({role: float(pair[i]) for role, pair in levels.items()} for i in range(2)))

    @property
    def has_room(self) -> bool:
        """Whether the offset could be taken off it."""
        return min(self.darkest.values(), default=0) > SENTINEL_OFFSET - _UNDER_ZERO

    @property
    def is_under_zero(self) -> bool:
        return min(self.darkest.values(), default=0) < -_FAR_UNDER_ZERO

    def is_raised_over(self, other: Darkness, tolerance: Tolerance) -> bool:
        shared = [role for role in self.dark if role in other.dark]
        visible = [role for role in shared if role in _VISIBLE]
        if not visible or len(shared) < 2:
            return False
        rises = {role: self.dark[role] - other.dark[role] for role in shared}
        darkest = {role: self.darkest[role] - other.darkest[role] for role in shared}
        # Shadows lower the darkest ground, and cloud raises the dark.
        excess = min(
            abs(np.median([each[role] for role in visible]) - SENTINEL_OFFSET)
            for each in (rises, darkest)
        )
        widening = min(rises[role] - darkest[role] for role in visible)
        infrared = [max(rises[r], darkest[r]) for r in shared if r not in visible]
        is_whole = min(infrared, default=1) > SENTINEL_OFFSET - tolerance.infrared
        return bool(excess < tolerance.visible and widening < tolerance.uneven and is_whole)


class Verdict(Enum):
    FREE = auto()
    HOLDS = auto()
    SUSPECT = auto()  # it may as well be veiled
    UNKNOWN = auto()


def find_offsets(
    dates: Sequence[Darkness], days: Sequence[int], were_raised: Sequence[bool]
) -> list[Verdict]:
    """`were_raised` are those from which it has been taken off already, by their own values."""
    count = len(dates)
    free = {index for index, date in enumerate(dates) if date.dark and not date.has_room}
    # The offset came in on one day and then stayed, unless some old dates were processed again.
    last_without = max((days[i] for i in free if not were_raised[i]), default=-math.inf)

    def find_raised(tolerance: Tolerance) -> set[int]:
        return {
            index
            for index in set(range(count)) - free
            if any(dates[index].is_raised_over(other, tolerance) for other in dates)
        }

    close, loose = find_raised(_CLOSE), find_raised(_LOOSE)
    late = {index for index in loose if days[index] > last_without}
    # One date alone is likelier to be under an even veil.
    is_due = any(last_without < _FIRST_DAY <= days[index] for index in late)
    holds = late if late & close or len(late) > 1 or is_due or any(were_raised) else set()
    if len(close) > max(1, _MOST_VEILED * count):
        holds |= close
    start = min(
        (days[i] for i in range(count) if i in holds & late or were_raised[i]), default=None
    )

    def judge(index: int) -> Verdict:
        if index in free:
            return Verdict.FREE
        # Under cloud there is no telling, so it goes with the dates before it.
        is_after = start is not None and days[index] > max(start, last_without)
        if index in holds or (is_after and dates[index].has_room):
            return Verdict.HOLDS
        is_dim = min(dates[index].darkest.values(), default=1) < _BRIGHTEST_RAISED
        if index in close or (free and is_dim and days[index] > last_without):
            return Verdict.SUSPECT
        return Verdict.FREE if days[index] < last_without else Verdict.UNKNOWN

    return list(map(judge, range(count)))
