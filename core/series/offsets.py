"""Which dates of a season hold the offset of 1000 that Sentinel-2 has had since 2022.

The offset lifts every pixel of every band by 0.1. A veil can lift dark ground as far, and dry
ground is that bright by itself. So a date holds the offset only if another date shows the same
ground 0.1 darker with the same contrast. Where both readings fit, it is in doubt.
"""

from __future__ import annotations

import datetime
from collections.abc import Mapping, Sequence
from enum import Enum, auto
from typing import Callable, NamedTuple

import numpy as np

from ..arrays.band import Array
from ..sensors.plausibility import SENTINEL_OFFSET

ROLES = ("blue", "green", "red", "nir", "swir16", "swir22", "cirrus")
_VISIBLE, _INFRARED = ROLES[:3], ROLES[3:6]
_PERCENTILES = (1, 10, 50)
_DARKEST, _DARK, _MIDDLE = range(3)
_LEAST_PIXELS = 200
_LEAST_VALUES = 32  # distinct ones, under which a band is a test pattern
_HARDLY_SEEN, _SEEN = 0.03, 0.5  # shares of a date that are clear
_FIRST_DAY = datetime.date(2022, 1, 25).toordinal()  # of the offset

# The rest are in reflectance. Atmospheric correction can overshoot so far, and further in blue.
_UNDER_ZERO, _BLUE_UNDER_ZERO = 0.025, 0.045
# Air makes dark land bluer than it is green and red by these, and never leaves blue so dark.
_AIR_OVER_GREEN, _AIR_OVER_RED, _LEAST_AIR = 0.015, 0.025, 0.055
_LAND_OVER_RED = 0.02  # in the near infrared, where water is darker than in red
# By less than this, the darkest ground has risen with the air or the season alone.
_USUAL_RISE = 0.035
# Cloud hides a date whose dark ground is so much bluer than usual, or so bright and also grey.
_THICK_VEIL, _BRIGHTEST_BLUE, _GREY = 0.1, 0.18, 0.03
_VEIL_AMONG_CLOUD = 0.06  # is enough where over half of the date is that bright
_HIGH_CLOUD = 0.03  # in the cirrus band
_SNOW_RATIO = 0.15  # of 1.6 µm to blue, which cloud exceeds
_SAME_GROUND = 0.012  # by which clear dates a few days apart differ
# A veil of 0.1 dims the ground by a fifth, which shows only where the ground is this bright.
_LEAST_CONTRAST = 0.15
# In so many days, no season leaves both red and near infrared at this share of what they were.
_NEAR_DAYS, _DIMMED = 60, 0.6
# Between dates, ground changes by an amount plus a share of its brightness.
_NEARBY_CHANGE, _SEASON_CHANGE = (0.015, 0.2), (0.03, 0.5)

Levels = Mapping[str, Array]  # by role, the reflectance at each of the percentiles


class Standing(Enum):
    """What is known of a date by itself."""

    OPEN = auto()
    SUSPECT = auto()  # it is open, and its darkest pixels pile up at 0.1
    TOLD = auto()  # by its metadata, or by the user
    LOWERED = auto()  # by its own values, which proved the offset


class Date(NamedTuple):
    """One date of a season: the percentiles of its bands, its ordinal day and its standing."""

    levels: Levels
    day: int
    standing: Standing = Standing.OPEN

    @property
    def is_open(self) -> bool:
        return self.standing in (Standing.OPEN, Standing.SUSPECT)


class Verdict(Enum):
    """Whether a date holds the offset, as judged against the other dates."""

    FREE = auto()  # it cannot hold the offset, or its units are known
    UNLIKELY = auto()  # it could, but is better explained by cloud
    HOLDS = auto()
    DOUBT = auto()  # both readings fit, and it shows ground
    FOLLOWS = auto()  # it is cloud by both readings, and comes after dates that may hold it


_SUSPECTED = {Verdict.HOLDS, Verdict.DOUBT, Verdict.FOLLOWS}


def measure_levels(samples: Mapping[str, Array]) -> Levels:
    usable = {role: values for role, values in samples.items() if values.size > _LEAST_PIXELS}
    if all(np.unique(values).size < _LEAST_VALUES for values in usable.values()):
        return {}
    return {role: np.percentile(values, _PERCENTILES) for role, values in usable.items()}


def _is_far_under_zero(levels: Levels) -> bool:
    """Whether taking the offset off would leave values that no ground has."""
    return any(each[_DARKEST] < SENTINEL_OFFSET - _BLUE_UNDER_ZERO for each in levels.values())


def lies_over_offset(values: Array) -> bool:
    """Whether a band's darkest ground is bright enough to hold the offset."""
    floor = SENTINEL_OFFSET - _UNDER_ZERO
    return values.size > _LEAST_PIXELS and bool(np.percentile(values, _PERCENTILES[0]) > floor)


def find_offsets(dates: Sequence[Date]) -> list[Verdict]:
    """A verdict for each date. Only an open one can be anything but free."""
    usable = [i for i, date in enumerate(dates) if {"red", "nir"} <= set(date.levels)]
    opened = [i for i in usable if dates[i].is_open]
    lowered = {i: _lower(dates[i].levels) for i in opened if _has_room(dates[i].levels)}
    plain = [dates[i] for i in usable if i not in lowered]
    for index in _find_plain(dates, sorted(lowered, key=lambda i: dates[i].day), plain):
        del lowered[index]
    references = [dates[i] for i in usable if i not in lowered]
    # The offset came in on one day and then stayed.
    last_without = max((dates[i].day for i in opened if i not in lowered), default=-1)
    late = {i for i in lowered if dates[i].day > last_without}
    usual = _find_usual([date.levels for date in references] or list(lowered.values()))
    clear = [date for date in references if _measure_rise(date.levels, usual, _DARK) < _USUAL_RISE]
    seen = {
        i
        for i, levels in lowered.items()
        if not (_is_covered(levels, usual) or _is_dimmed(levels, dates[i].day, clear))
    }
    proofs = [date.day for date in dates if date.standing is Standing.LOWERED]
    holds = _prove({i: lowered[i] for i in late}, plain, has_proof=bool(proofs))
    doubts = (late & seen) - holds
    # A source that left it out after it came in has taken it off, and is likely to go on so.
    is_harmonised = last_without >= _FIRST_DAY and not (holds or proofs)
    if is_harmonised and all(_is_too_bright(lowered[i], usual) for i in doubts):
        doubts = set()
    doubts |= {i for i in seen - late if _fits_between(lowered[i], dates[i].day, clear)}
    # A date that lacks the bands or the pixels to be compared keeps its own doubt.
    doubts |= {i for i, date in enumerate(dates) if date.standing is Standing.SUSPECT} - set(usable)
    start = min([*proofs, *(dates[i].day for i in holds | doubts)], default=np.inf)
    verdicts = dict.fromkeys(lowered, Verdict.UNLIKELY)
    verdicts.update({i: Verdict.FOLLOWS for i in late if dates[i].day >= start})
    verdicts.update({**dict.fromkeys(holds, Verdict.HOLDS), **dict.fromkeys(doubts, Verdict.DOUBT)})
    return [verdicts.get(index, Verdict.FREE) for index in range(len(dates))]


def choose_holders(dates: Sequence[Date], verdicts: Sequence[Verdict]) -> list[bool]:
    """The open dates to lower if the user says that the season holds the offset."""
    opened = [i for i, date in enumerate(dates) if date.is_open]
    spared = {i for i in opened if verdicts[i] is Verdict.FREE}
    if not set(verdicts) & _SUSPECTED:
        # The user knows better, unless the values forbid it.
        spared = {i for i in opened if _is_far_under_zero(dates[i].levels)}
        spared = spared if len(spared) < len(dates) else set()
    elif spared:
        spared = {i for i in opened if verdicts[i] not in _SUSPECTED}
    return [index in opened and index not in spared for index in range(len(dates))]


def needs_asking(
    dates: Sequence[Date], verdicts: Sequence[Verdict], measure_seen: Callable[[int, float], float]
) -> bool:
    """Whether a date in doubt counts as seen, or would be a clear one without the offset.

    `measure_seen` gives the share of a date that the detector calls clear, with an offset added.
    """
    doubts = [index for index, verdict in enumerate(verdicts) if verdict is Verdict.DOUBT]
    if Verdict.HOLDS in verdicts or any(date.standing is Standing.LOWERED for date in dates):
        return bool(doubts)
    plain = [date for date, verdict in zip(dates, verdicts) if verdict is Verdict.FREE]
    return any(
        measure_seen(index, 0) > _HARDLY_SEEN
        or (not _stays_hazy(dates[index], plain) and measure_seen(index, -SENTINEL_OFFSET) > _SEEN)
        for index in doubts
    )


def _stays_hazy(date: Date, plain: Sequence[Date]) -> bool:
    """Whether, without the offset, it would still outshine the clearest of the `plain` dates.

    That only counts if they show that their source has left the offset out since it came in.
    """
    recent = [each.levels for each in plain if each.day >= _FIRST_DAY and "red" in each.levels]
    if not (recent and date.levels):
        return False
    clearest = min(recent, key=lambda levels: levels["red"][_DARK])
    change, ground = _measure_change(_lower(date.levels), clearest)
    amount, share = _SEASON_CHANGE
    return bool((change > amount + share * ground).any())


def _lower(levels: Levels) -> Levels:
    return {role: each - SENTINEL_OFFSET for role, each in levels.items()}


def _has_room(levels: Levels) -> bool:
    """Whether it could still be reflectance with the offset taken off."""
    darkest = {role: each[_DARKEST] for role, each in _lower(levels).items()}
    if _is_far_under_zero(levels) or any(
        value < -_UNDER_ZERO for role, value in darkest.items() if role != "blue"
    ):
        return False
    if not set(_VISIBLE) <= set(darkest):
        return True
    blue, green, red = (darkest[role] for role in _VISIBLE)
    has_air = _is_land(levels) and blue - green > _AIR_OVER_GREEN and blue - red > _AIR_OVER_RED
    return not (has_air and blue < _LEAST_AIR)


def _is_land(levels: Levels) -> bool:
    """Whether under a tenth of it is water."""
    return bool(levels["nir"][_DARK] - levels["red"][_DARK] > _LAND_OVER_RED)


def _compare(ours: Levels, theirs: Levels, roles: Sequence[str]) -> Array:
    """How much brighter ours are, as (shared roles, percentiles)."""
    return np.array([ours[r] - theirs[r] for r in roles if r in ours and r in theirs])


def _measure_rise(ours: Levels, theirs: Levels, percentile: int = _DARKEST) -> float:
    return float(_compare(ours, theirs, _VISIBLE)[:, percentile].mean())


def _find_plain(dates: Sequence[Date], roomy: Sequence[int], plain: Sequence[Date]) -> list[int]:
    """Of the dates with room, in order of time, those that are just bright ground."""
    if any(_is_land(other.levels) for other in plain):
        return [
            i
            for i in roomy
            if all(_measure_rise(dates[i].levels, other.levels) < _USUAL_RISE for other in plain)
        ]
    if plain:
        return []
    # On dry ground every date has room. A step of 0.1 that lasts then shows which lack it.
    for place in range(1, len(roomy)):
        before, after = [dates[i] for i in roomy[:place]], roomy[place:]
        usual = _find_usual([date.levels for date in before])
        step = min(_measure_rise(dates[i].levels, usual) for i in after)
        lasts = step > SENTINEL_OFFSET - _USUAL_RISE
        if lasts and _is_land(usual) and _resembles(_lower(dates[after[0]].levels), usual):
            return list(roomy[:place])
    return []


def _find_usual(dates: Sequence[Levels]) -> Levels:
    """The median of the darker half, which are the clearer ones."""
    clearer = sorted(dates, key=lambda levels: levels["red"][_DARK])[: (len(dates) + 1) // 2]
    shared = [role for role in ROLES if clearer and all(role in each for each in clearer)]
    return {role: np.median([each[role] for each in clearer], axis=0) for role in shared}


def _is_covered(levels: Levels, usual: Levels) -> bool:
    """Whether under a tenth of it shows the ground."""
    role = "blue" if "blue" in levels and "blue" in usual else "red"
    dark = {name: each[_DARK] for name, each in levels.items()}
    if dark.get("cirrus", 0) > _HIGH_CLOUD:
        return True
    is_bright = dark[role] > _BRIGHTEST_BLUE
    if is_bright and dark.get("swir16", 1) < _SNOW_RATIO * dark[role]:
        return False
    is_white = is_bright and role == "blue" and dark["red"] < dark["blue"] + _GREY
    veil = _VEIL_AMONG_CLOUD if levels[role][_MIDDLE] > _BRIGHTEST_BLUE else _THICK_VEIL
    return bool(is_white or dark[role] > usual[role][_DARK] + veil)


def _is_dimmed(levels: Levels, day: int, clear: Sequence[Date]) -> bool:
    """Whether the offset would leave the ground far darker than on the clear dates near it.

    A veil adds little to bright ground, so taking 0.1 off a veiled date has just that effect.
    """
    near = [date.levels for date in clear if abs(date.day - day) <= _NEAR_DAYS]
    return bool(near) and all(
        _shows_veils(other)
        and all(levels[role][_MIDDLE] < _DIMMED * other[role][_MIDDLE] for role in ("red", "nir"))
        for other in near
    )


def _shows_veils(ground: Levels) -> bool:
    """Whether the ground is land bright enough to tell a veil from the offset.

    Over water, an even veil adds as much to each band as the offset does.
    """
    return _is_land(ground) and bool(ground["nir"][_MIDDLE] > _LEAST_CONTRAST)


def _prove(lowered: Mapping[int, Levels], plain: Sequence[Date], *, has_proof: bool) -> set[int]:
    """The dates that show another date's ground again, once the offset is off."""
    same, alike = set(), set()
    grounds = [date.levels for date in plain if _shows_veils(date.levels)]
    for index, levels in lowered.items():
        for ground in grounds:
            visible, infrared = (_compare(levels, ground, each) for each in (_VISIBLE, _INFRARED))
            if np.abs(np.vstack([visible, infrared])).max() < _SAME_GROUND:
                same.add(index)
            # Some cloud raises the middle, and growth the infrared. A veil would lower both.
            is_level = np.abs(visible[:, :_MIDDLE]).max() < _SAME_GROUND
            if is_level and min(visible.min(), infrared.min()) > -_SAME_GROUND:
                alike.add(index)
    return same | alike if same or has_proof else set()


def _measure_change(levels: Levels, other: Levels) -> tuple[Array, Array]:
    """By band, how much brighter its dark ground is than the other's, and how bright that is."""
    roles = [role for role in (*_VISIBLE, *_INFRARED) if role in levels and role in other]
    return _compare(levels, other, roles)[:, _DARK], np.array([other[r][_DARK] for r in roles])


def _resembles(levels: Levels, other: Levels) -> bool:
    change, ground = _measure_change(levels, other)
    amount, share = _NEARBY_CHANGE
    return bool((np.abs(change) < amount + share * ground).all())


def _is_too_bright(levels: Levels, usual: Levels) -> bool:
    """Whether some band has gained more than the season explains, with haze or glint on top."""
    change, ground = _measure_change(levels, usual)
    amount, share = _SEASON_CHANGE
    return bool((change > amount + share * ground + max(change[0], 0)).any())


def _fits_between(levels: Levels, day: int, references: Sequence[Date]) -> bool:
    """Whether it is like a date just before or after it, as one from another source would be."""
    ordered = sorted(references, key=lambda date: date.day)
    before = [date.levels for date in ordered if date.day <= day][-1:]
    after = [date.levels for date in ordered if date.day > day][:1]
    return any(
        (_shows_veils(other) or "swir16" in other) and _resembles(levels, other)
        for other in (*before, *after)
    )
