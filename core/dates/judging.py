"""Checking one date's mask against other dates. Arrays are of cells."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import grow_flags
from ..arrays.threads import map_dates
from ..changes.new_ground import NewGround, find_new_ground
from ..changes.outlines import Scale
from ..changes.pictures import CoarseDate
from ..masks.codes import CLEAR, CLOUD, NO_DATA, SHADOW, SNOW, Classes, compose_mask, shows_ground
from ..masks.refine import average_patches, find_small_patches
from .clouds import find_cloud
from .comparison import Change, compare_dates, is_same_picture, match_stretch
from .overview import Overview
from .shadows import find_shadows
from .veil import find_veiled

_MOST_COMPARED = 4  # dates: each costs a regression
_MOSTLY_VEILED = 0.25  # clear cells for each veiled one, below which a date's veil is used too
_LARGE_CHANGE = 0.01  # share of a scene: a patch of so much new ground would skew the comparison
_MOSTLY_STRIKING = 0.3  # share of a patch with its rim
_MARGIN = 60  # metres around what is found, for the fringe that is too faint to see
_BLIND_MARGIN = 120  # metres, where no other date shows the fringe
_SMALLEST_CLEARING = 30  # cells: less is never quite clear, and would show as a spot
_CLEARING_REACH = 4  # cells from cloud, so that specks amid shadow or no data are spared
_OPEN_GROUND = 500  # metres from any cloud or shadow: nearer ground is only a break in them
_LEAST_OPEN = 0.02  # share of a scene: with more open ground, the comparison is trusted
_FEW_BREAKS = 0.08  # share of a scene
_HAZY_BLUE = 0.02  # reflectance by which two clear days seldom differ
_SHADED_LIGHT = 0.7  # the ratio in the near infrared that two clear days seldom fall below
_LEAST_VARIETY = 0.15  # of the range of the near infrared, that breaks must show
_SNOWY = 0.05  # snow cells for each clear one, above which the rest may have a dusting


class OtherDate(NamedTuple):
    """Another date, for comparing with the one that is being judged."""

    overview: Overview
    codes: Array  # the best mask of it so far


class GivenMask(NamedTuple):
    """A mask that came with a date, by cell, and how far the other dates may overrule it."""

    codes: Array
    is_binding: bool  # otherwise the dates may overrule it
    spares_events: bool = False  # so that it binds only where the ground has not plainly changed


class Screening(NamedTuple):
    """What the comparison with other dates found in one date, by cell."""

    codes: Array  # a mask of what was found beyond a binding one, with fringes and margins
    found: Array  # the same, without the margins
    ground: Array  # where neither cloud nor shadow was found, whatever the given mask says
    opaque: Array  # cloud that shows nothing of the ground
    new_ground: Array  # broad patches that have plainly changed
    doubtful: Array  # ground that has changed so that it could pass for cloud or shadow
    has_hazy_breaks: bool  # even what seems clear is hazy or shaded


def screen_date(
    overview: Overview,
    others: Sequence[OtherDate],
    cell_size: float,
    *,
    given: GivenMask | None = None,
    shadows: bool = True,
) -> Screening:
    """Check a date's own mask, and a `given` one, against other dates. `cell_size` is in metres."""
    codes, is_binding, spares_events = given or GivenMask(np.zeros_like(overview.codes), False)
    others = [
        OtherDate(match_stretch(other, overview, (overview.codes == CLEAR) & (mask == CLEAR)), mask)
        for other, mask in _choose_others(overview, others)
    ]
    if spares_events:
        codes = _spare_events(codes, overview, others, cell_size)
    outside = overview.codes == NO_DATA
    fixed = Classes.BOTH.select(codes) & is_binding
    new = _find_new_ground(overview, others, fixed, cell_size)
    overview = overview._replace(codes=np.where(new.acquitted, np.uint8(CLEAR), overview.codes))
    large = new.found & ~find_small_patches(new.found, int(_LARGE_CHANGE * fixed.size))
    changes = _compare_with_others(overview, others, fixed | large, cell_size)
    known = np.any([np.zeros_like(outside), *(change.known for change in changes)], axis=0)
    overviews = [other.overview for other in others]
    cloud = find_cloud(overview, overviews, changes, codes == CLOUD, is_binding, new, cell_size)
    shadow = fixed & (codes == SHADOW)
    if shadows:
        shadow |= find_shadows(overview, changes, cloud.found, fixed, new, cell_size)
    new_cloud = cloud.found & ~(fixed & (codes == CLOUD))
    new_shadow = shadow & ~fixed
    wide_cloud = _add_margin(new_cloud, known, cell_size)
    wide_shadow = _add_margin(new_shadow, known, cell_size)
    left = ~(wide_cloud | wide_shadow | fixed | outside)
    specks = find_small_patches(left, _SMALLEST_CLEARING)
    wide_cloud |= specks & grow_flags(wide_cloud, _CLEARING_REACH)
    return Screening(
        compose_mask(wide_cloud, shadow=wide_shadow, snow=overview.codes == SNOW, missing=outside),
        compose_mask(new_cloud, shadow=new_shadow, missing=outside),
        ~(cloud.found | shadow | (fixed & spares_events)),
        cloud.opaque,
        new.broad,
        (new.doubtful | cloud.doubtful) & left,
        _has_hazy_breaks(overview, others, left, cell_size),
    )


def _find_new_ground(
    overview: Overview, others: Sequence[OtherDate], fixed: Array, cell_size: float
) -> NewGround:
    if overview.levels is None or overview.detail is None:
        return NewGround.nowhere(fixed.shape)
    unfixed = np.where(fixed, np.uint8(NO_DATA), overview.codes)
    date = CoarseDate(overview.planes, overview.detail, unfixed, overview.white)
    past = [CoarseDate(o.planes, o.detail, codes) for o, codes in others if o.detail is not None]
    # Where no date is clear, a thin veil over one only makes a change seem smaller.
    past += [
        CoarseDate(o.planes, o.detail, compose_mask((codes != CLOUD) | ~find_veiled(o)))
        for o, codes in others[:1]
        if o.detail is not None
    ]
    scale = Scale(cell_size, overview.step)
    return find_new_ground(date, past, scale, is_surface=overview.levels.is_surface)


def _spare_events(
    codes: Array, overview: Overview, others: Sequence[OtherDate], cell_size: float
) -> Array:
    """A provider's mask, without the snow, roofs or burns that it took for cloud or shadow."""
    flagged = Classes.BOTH.select(codes) & (overview.codes != NO_DATA)
    if not flagged.any():
        return codes
    merged = overview._replace(codes=np.where(flagged, codes, overview.codes))
    new = _find_new_ground(merged, others, np.zeros_like(flagged), cell_size)
    cleared = flagged & (new.found | new.acquitted)
    cleared &= average_patches(new.striking, cleared, new.found) > _MOSTLY_STRIKING
    return np.where(cleared, np.uint8(CLEAR), codes)


def _add_margin(flags: Array, known: Array, cell_size: float) -> Array:
    """Grow flags by a margin, which is wider where no other date is `known`.

    However large the cells are, a margin takes in their eight neighbours.
    """
    margin = max(_MARGIN / cell_size, 1.5)
    return grow_flags(flags, margin) | grow_flags(flags & ~known, _BLIND_MARGIN / cell_size)


def _has_hazy_breaks(
    overview: Overview, others: Sequence[OtherDate], left: Array, cell_size: float
) -> bool:
    """Whether all that is `left` is a few breaks in the cloud, which are hazy, shaded or all alike.

    A comparison cannot see that, since it learns what is normal from those very breaks.
    """
    inside = overview.codes != NO_DATA
    open_ground = left & ~grow_flags(inside & ~left, _OPEN_GROUND / cell_size)
    if open_ground.sum() > _LEAST_OPEN * inside.sum():
        return False
    if overview.white is not None:
        # A picture's haze cannot be told from its stretch, and so few breaks are seldom clear.
        is_replaceable = any((shows_ground(c) | find_veiled(o))[left].any() for o, c in others)
        return is_replaceable and bool(left.sum() < _FEW_BREAKS * inside.sum())
    # A dusting of snow is as white as haze.
    is_snowy = _is_snowy(overview, left)
    votes = []
    for other, codes in others:
        both = left & ((codes == CLEAR) | ((codes == CLOUD) & find_veiled(other)))
        if overview.is_like(other) and both.any():
            added_blue = _median(overview, "blue", both) - _median(other, "blue", both)
            is_shaded = _median(overview, "nir", both) < _SHADED_LIGHT * _median(other, "nir", both)
            # Bare ground is darker than snow in any light.
            is_shaded &= not _is_snowy(other, codes == CLEAR)
            is_hazy = added_blue > _HAZY_BLUE and not is_snowy
            votes.append(is_shaded or is_hazy or _is_one_cover(other, both, codes == CLEAR))
    return bool(votes) and all(votes)


def _is_one_cover(other: Overview, breaks: Array, clear: Array) -> bool:
    """Whether the breaks show too little of the scene's variety to learn from, say only sea."""
    nir = other.plane("nir")
    spreads = [np.ptp(np.nanpercentile(nir[part], [10, 90])) for part in (breaks, breaks | clear)]
    return bool(spreads[0] < _LEAST_VARIETY * spreads[1])


def _is_snowy(overview: Overview, clear: Array) -> bool:
    """Whether a date has notable snow beside its `clear` cells. Only 1.6 µm can tell."""
    return "swir16" in overview.planes and bool(
        (overview.codes == SNOW).sum() > _SNOWY * clear.sum()
    )


def _median(overview: Overview, role: str, where: Array) -> float:
    return float(np.nanmedian(overview.plane(role)[where]))


def _choose_others(overview: Overview, others: Sequence[OtherDate]) -> list[OtherDate]:
    """The clearest few of the other dates. The same picture, given twice, is left out."""
    ranked = sorted(others, key=lambda other: -np.count_nonzero(shows_ground(other.codes)))
    distinct = (other for other in ranked if not is_same_picture(overview, other.overview))
    return list(islice(distinct, _MOST_COMPARED))


def _compare_with_others(
    overview: Overview, others: Sequence[OtherDate], fixed: Array, cell_size: float
) -> list[Change]:
    flagged = Classes.BOTH.select(overview.codes) | fixed
    training = shows_ground(overview.codes) & ~grow_flags(flagged, 1)

    def compare(other: OtherDate, *, through_veil: bool = False) -> Change | None:
        known = shows_ground(other.codes)
        if through_veil:
            thin = (other.codes == CLOUD) & find_veiled(other.overview)
            known = known | thin if known.sum() < _MOSTLY_VEILED * thin.sum() else known
        return compare_dates(overview, other.overview, known, training, cell_size)

    # A date that is veiled all over is still worth comparing with, if there is no better one.
    for place, other in enumerate(others):
        if best := compare(other, through_veil=True):
            return [best, *filter(None, map_dates(others[place + 1 :], compare, fixed.size))]
    return []
