"""Checking one date's mask against other dates. Arrays are of cells."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import grow_flags
from ..masks.codes import CLEAR, CLOUD, NO_DATA, SHADOW, SNOW, Classes, compose_mask, shows_ground
from ..masks.refine import find_small_patches
from .clouds import find_cloud
from .comparison import Change, compare_dates, is_same_picture
from .shadows import find_shadows
from .survey import Survey
from .veil import find_veiled

_MOST_COMPARED = 4
# Metres of margin around a cloud's fringe, and around a cloud whose fringe no other date shows.
_MARGIN, _BLIND_MARGIN = 60, 120
# Breaks in cloud are up to this many metres from their edge to their middle.
_BREAK = 500
# Two clear days seldom differ by this much blue, or by this factor in the near infrared.
_HAZY_BLUE, _SHADED_LIGHT = 0.02, 0.7
_SMALLEST_CLEARING = 30  # cells


class OtherDate(NamedTuple):
    survey: Survey
    codes: Array  # the best mask of it so far


class GivenMask(NamedTuple):
    codes: Array
    is_binding: bool  # otherwise the dates may overrule it


class Screening(NamedTuple):
    codes: Array  # a mask of what was found beyond a binding one, with fringes and margins
    found: Array  # the same, without the margins
    ground: Array  # where neither cloud nor shadow was found, whatever the given mask says
    opaque: Array  # cloud that shows nothing of the ground
    has_hazy_breaks: bool  # even what seems clear is hazy or shaded


def screen_date(
    survey: Survey,
    others: Sequence[OtherDate],
    cell_size: float,
    *,
    given: GivenMask | None = None,
    shadows: bool = True,
) -> Screening:
    """Check a date's own mask, and a `given` one, against other dates. `cell_size` is in metres."""
    codes, is_binding = given or (np.zeros_like(survey.codes), False)
    outside = survey.codes == NO_DATA
    fixed = Classes.BOTH.select(codes) & is_binding
    others = _choose_others(survey, others)
    flagged = Classes.BOTH.select(survey.codes) | fixed
    changes = _compare_with_others(survey, others, flagged, cell_size)
    known = np.any([np.zeros_like(outside), *(change.known for change in changes)], axis=0)
    cloud = find_cloud(
        survey, [o.survey for o in others], changes, codes == CLOUD, is_binding, cell_size
    )
    shadow = (codes == SHADOW) & is_binding
    if shadows:
        shadow |= find_shadows(survey, changes, cloud.found, fixed, cell_size)
    found = [cloud.found & ~(fixed & (codes == CLOUD)), shadow & ~fixed]
    wider = [
        grow_flags(flags, max(_MARGIN / cell_size, 1.5))
        | grow_flags(flags & ~known, _BLIND_MARGIN / cell_size)
        for flags in found
    ]
    left = ~(wider[0] | wider[1] | fixed | outside)
    # A speck of ground amid cloud is never quite clear, and would show as a spot.
    wider[0] |= find_small_patches(left, _SMALLEST_CLEARING) & grow_flags(wider[0], 4)
    has_hazy_breaks = _has_hazy_breaks(survey, others, left, cell_size)
    return Screening(
        compose_mask(wider[0], shadow=wider[1], snow=survey.codes == SNOW, missing=outside),
        compose_mask(found[0], shadow=found[1], missing=outside),
        ~(cloud.found | shadow),
        cloud.opaque,
        has_hazy_breaks,
    )


def _has_hazy_breaks(
    survey: Survey, others: Sequence[OtherDate], left: Array, cell_size: float
) -> bool:
    """Whether all that is `left` is a few breaks in the cloud, which are hazy or shaded too.

    A comparison cannot see that, since it learns what is normal from those very breaks.
    """
    inside = survey.codes != NO_DATA
    open_ground = left & ~grow_flags(inside & ~left, _BREAK / cell_size)
    if open_ground.sum() > 0.02 * inside.sum():
        return False
    votes = []
    for other, codes in others:
        if not survey.is_like(other):
            continue
        both = left & ((codes == CLEAR) | ((codes == CLOUD) & find_veiled(other)))
        if both.any():
            ours, theirs = (
                {
                    role: float(np.nanmedian(date.plane(role)[both]))
                    for role in ("blue", "red", "nir")
                }
                for date in (survey, other)
            )
            hazy = ours["blue"] - theirs["blue"] > _HAZY_BLUE and not _has_snow(survey, left)
            votes.append(hazy or ours["nir"] < _SHADED_LIGHT * theirs["nir"])
    return bool(votes) and all(votes)


def _has_snow(survey: Survey, ground: Array) -> bool:
    """A dusting of snow is as white as haze. Only 1.6 µm tells that there is any."""
    snow = np.count_nonzero(survey.codes == SNOW)
    return "swir16" in survey.planes and snow > 0.05 * np.count_nonzero(ground)


def _choose_others(survey: Survey, others: Sequence[OtherDate]) -> list[OtherDate]:
    """The clearest few. The same picture, given twice, proves nothing."""
    ranked = sorted(others, key=lambda other: -np.count_nonzero(shows_ground(other.codes)))
    distinct = (other for other in ranked if not is_same_picture(survey, other.survey))
    return list(islice(distinct, _MOST_COMPARED))


def _compare_with_others(
    survey: Survey, others: Sequence[OtherDate], flagged: Array, cell_size: float
) -> list[Change]:
    training = shows_ground(survey.codes) & ~grow_flags(flagged, 1)
    changes: list[Change] = []
    for other in others:
        known = shows_ground(other.codes)
        # A date that is veiled all over is still worth comparing with, if there is no better one.
        thin = (other.codes == CLOUD) & find_veiled(other.survey)
        if known.sum() < 0.25 * thin.sum() and not changes:
            known = known | thin
        change = compare_dates(survey, other.survey, known, training, cell_size)
        if change:
            changes.append(change)
    return changes
