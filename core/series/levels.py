"""Telling top-of-atmosphere dates from surface reflectance, in a series that may mix them."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from ..base.feedback import Feedback
from ..base.text import tr
from ..dates.screening import Screened

_SURFACE_NAME = re.compile(
    r"L2A|L2SP|S2[A-D]2A|(?<![A-Z])(SR|BOA)(?![A-Z])|M[OY]D09|HLS\.", re.IGNORECASE
)
_AIR_NAME = re.compile(r"L1C|L1TP|L1GT|S2[A-D]1C|(?<![A-Z])TOA(?![A-Z])", re.IGNORECASE)
# In the blue of dark, clear ground. Air alone gives more than the one, and between the two it
# could be either.
_BELOW_AIR, _ABOVE_SURFACE = 0.045, 0.065
_LEAST_GAP = 0.04  # between the darkest ground of the two kinds
_DARK, _LEAST_CLEAR = 5, 0.3  # a percentile, and the share of a date that it takes to tell


def find_levels_of_dates(dates: Sequence[Screened]) -> list[bool | None]:
    """Whether each date is surface reflectance, or None where that cannot be told."""
    said = list(map(_read_level, dates))
    blues = list(map(_measure_dark_blue, dates))
    lowest = min((blue for blue in blues if blue is not None), default=1)

    def infer(blue: float | None) -> bool | None:
        if blue is None or lowest > _BELOW_AIR:
            return None
        if blue > max(_ABOVE_SURFACE, lowest + _LEAST_GAP):
            return False
        return True if blue < _BELOW_AIR else None

    return [infer(blue) if level is None else level for level, blue in zip(said, blues)]


def _read_level(date: Screened) -> bool | None:
    scene = date.scene
    if scene.is_surface or _SURFACE_NAME.search(scene.name):
        return True
    return False if _AIR_NAME.search(scene.name) else None


def _measure_dark_blue(date: Screened) -> float | None:
    overview, clear = date.first_pass.overview, date.clear
    if overview.levels is None or "blue" not in date.scene.roles:
        return None
    blue = overview.plane("blue")[clear]
    blue = blue[np.isfinite(blue)]
    is_enough = blue.size > _LEAST_CLEAR * max(np.count_nonzero(date.seen), 1)
    return float(np.percentile(blue, _DARK)) if is_enough else None


def warn_of_mixed_levels(dates: Sequence[Screened], feedback: Feedback) -> None:
    levels = find_levels_of_dates(dates)
    if {True, False} <= set(levels):
        text = tr(
            "These dates are top-of-atmosphere reflectance or evenly hazy, and others are surface "
            "reflectance: {names}. Their values cannot be compared, so use one kind of product if "
            "you can."
        )
        names = [date.scene.name for date, level in zip(dates, levels) if level is False]
        feedback.warn(text.format(names=", ".join(names)))
