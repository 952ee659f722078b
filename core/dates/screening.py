"""The dates judge each other: which cells of each show the ground, and which do not."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import islice
from typing import Callable, NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import grow_flags
from ..masks.codes import CLEAR, CLOUD, NO_DATA, SHADOW, SNOW, Classes, compose_mask, shows_ground
from ..masks.refine import find_small_patches
from .clouds import find_cloud
from .comparison import Change, compare_dates, is_same_picture
from .overcast import has_snow, mask_overcast
from .shadows import find_shadows
from .survey import Survey
from .veil import find_veiled

_MOST_WITNESSES = 4
# Metres of margin around a cloud's fringe, and around a cloud whose fringe no other date shows.
_MARGIN, _BLIND_MARGIN = 60, 120
# Breaks in cloud are up to this share of a scene, and this many metres from their edge to middle.
_MOST_IN_BREAKS, _BREAK = 0.25, 500
# Two clear days seldom differ by this much blue, or by this factor in the near infrared.
_MURKY_BLUE, _MURKY_LIGHT = 0.02, 0.7
_SMALLEST_CLEARING = 30  # cells


class Witness(NamedTuple):
    survey: Survey
    codes: Array  # the best mask of it so far


class GivenMask(NamedTuple):
    codes: Array
    is_binding: bool  # otherwise the dates may overrule it


class Verdict(NamedTuple):
    codes: Array  # a mask of what was found beyond a binding one, with fringes and margins
    found: Array  # the same, without the margins
    acquitted: Array  # where the given mask flags ground
    opaque: Array  # cloud that shows nothing of the ground
    is_murky: bool  # even what seems clear is hazy or shaded


def screen_dates(
    surveys: Sequence[Survey],
    cell_size: float,
    *,
    given: GivenMask | None = None,
    trusted: Collection[int] = (),
    shadows: bool = True,
    spare_image: bool = False,
    check: Callable[[], None] = lambda: None,
) -> dict[int, Verdict]:
    """A verdict on each date but the `trusted`, by place. The image is first, and judged last.

    `given` is another mask of the image. `spare_image` is for when the work cannot go on without
    some of its ground. `check` is called between dates, and may raise to cancel.
    """
    spared = {*trusted, *[0] * spare_image}
    surveys = [
        survey
        if index in spared
        else mask_overcast(survey, (s for s in surveys if s is not survey))
        for index, survey in enumerate(surveys)
    ]
    witnesses = [Witness(survey, survey.codes) for survey in surveys]
    verdicts = {}
    for index in [*range(1, len(surveys)), 0]:
        check()
        if index not in trusted:
            others = witnesses[:index] + witnesses[index + 1 :]
            mask = None if index else given
            verdict = screen_date(surveys[index], others, cell_size, given=mask, shadows=shadows)
            verdicts[index], witnesses[index] = verdict, Witness(surveys[index], verdict.codes)
    return verdicts


def screen_date(
    survey: Survey,
    witnesses: Sequence[Witness],
    cell_size: float,
    *,
    given: GivenMask | None = None,
    shadows: bool = True,
) -> Verdict:
    """Check a date's own mask, and a `given` one, against other dates. Cells are in metres."""
    codes, is_binding = given or (np.zeros_like(survey.codes), False)
    outside = survey.codes == NO_DATA
    settled = Classes.BOTH.select(codes) & is_binding
    witnesses = _choose_witnesses(survey, witnesses)
    flagged = Classes.BOTH.select(survey.codes) | settled
    if survey.levels is None:
        flagged |= Classes.BOTH.select(codes)
    changes = _hear_witnesses(survey, witnesses, flagged, cell_size)
    known = np.any([np.zeros_like(outside), *(change.known for change in changes)], axis=0)
    cloud = find_cloud(
        survey, [w.survey for w in witnesses], changes, codes == CLOUD, is_binding, cell_size
    )
    shadow = (codes == SHADOW) & (is_binding or not shadows or not changes)
    if shadows:
        shadow |= find_shadows(survey, changes, cloud.found, codes == SHADOW, settled, cell_size)
    found = [cloud.found & ~(settled & (codes == CLOUD)), shadow & ~settled]
    wider = [
        grow_flags(flags, max(_MARGIN / cell_size, 1.5))
        | grow_flags(flags & ~known, _BLIND_MARGIN / cell_size)
        for flags in found
    ]
    left = ~(wider[0] | wider[1] | settled | outside)
    # A speck of ground amid cloud is never quite clear, and would show as a spot.
    wider[0] |= find_small_patches(left, _SMALLEST_CLEARING) & grow_flags(wider[0], 4)
    is_murky = bool(wider[0].any()) and _is_murky(survey, witnesses, left, cell_size)
    return Verdict(
        compose_mask(wider[0], shadow=wider[1], snow=survey.codes == SNOW, missing=outside),
        compose_mask(found[0], shadow=found[1], missing=outside),
        ~(cloud.found | shadow),
        cloud.opaque,
        is_murky,
    )


def _is_murky(survey: Survey, witnesses: Sequence[Witness], left: Array, cell_size: float) -> bool:
    """Whether all that is `left` is a few breaks in the cloud, which are hazy or shaded too.

    A comparison cannot see that, since it learns what is normal from those very breaks.
    """
    inside = survey.codes != NO_DATA
    open_ground = left & ~grow_flags(inside & ~left, _BREAK / cell_size)
    if left.sum() > _MOST_IN_BREAKS * inside.sum() or open_ground.sum() > 0.02 * inside.sum():
        return False
    verdicts = []
    for other, codes in witnesses:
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
            hazy = ours["blue"] - theirs["blue"] > _MURKY_BLUE and not has_snow(survey, left)
            verdicts.append(hazy or ours["nir"] < _MURKY_LIGHT * theirs["nir"])
    return bool(verdicts) and all(verdicts)


def _choose_witnesses(survey: Survey, witnesses: Sequence[Witness]) -> list[Witness]:
    """The clearest few. The same picture, given twice, proves nothing."""
    ranked = sorted(witnesses, key=lambda other: -np.count_nonzero(shows_ground(other.codes)))
    others = (other for other in ranked if not is_same_picture(survey, other.survey))
    return list(islice(others, _MOST_WITNESSES))


def _hear_witnesses(
    survey: Survey, witnesses: Sequence[Witness], flagged: Array, cell_size: float
) -> list[Change]:
    alone = shows_ground(survey.codes)
    changes: list[Change] = []
    for other in witnesses:
        known = shows_ground(other.codes)
        # A date that is veiled all over is a fair witness, if there is no better one.
        thin = (other.codes == CLOUD) & find_veiled(other.survey)
        if known.sum() < 0.25 * thin.sum() and not changes:
            known = known | thin
        # A mask can flag all of a clear scene, as grey levels do the sea.
        for training in (alone & ~grow_flags(flagged, 1), alone):
            change = compare_dates(survey, other.survey, known, training, cell_size)
            if change:
                changes.append(change)
                break
    return changes
