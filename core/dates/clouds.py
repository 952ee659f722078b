"""Cloud that a comparison of dates shows, and bright ground that it shows to be no cloud."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import grow_flags
from ..base.lazy import ndimage
from ..masks.codes import CLOUD, NO_DATA
from ..masks.refine import find_small_patches, follow_patches
from ..sensors.indices import measure_hot
from .comparison import Change, average_known
from .survey import Survey
from .veil import find_veiled

# More haze than the first is cloud if it joins a cloud, and than the second wherever it is.
_FAINT_HAZE, _STRONG_HAZE = 0.004, 0.012
_HAZIER_DAY = 0.015  # in blue
_FRINGE, _LARGEST_ROOF = 1000, 500  # metres
_EIGHT_NEIGHBOURS = np.ones((3, 3), bool)


class Cloud(NamedTuple):
    found: Array
    opaque: Array  # the part that shows nothing of the ground


def find_cloud(
    survey: Survey,
    others: Sequence[Survey],
    changes: Sequence[Change],
    given: Array,
    is_binding: bool,
    cell_size: float,
) -> Cloud:
    """`given` is the cloud of another mask. `changes` compare the date with some `others`."""
    outside, detected = survey.codes == NO_DATA, survey.codes == CLOUD
    given, fixed = given & ~outside, given & is_binding
    known = np.any([np.zeros_like(given), *(change.known for change in changes)], axis=0)
    faint, broad, strong, plain = _find_haze(survey, changes, ~fixed) & known
    ground = np.zeros_like(given)
    for other in others:
        ground |= _find_persistent(survey, other, detected | plain | fixed)
    faint &= ~ground
    cloud = (detected & ~(known & _find_spill(survey, fixed)) | fixed) & ~ground
    confirmed = given & (cloud | (faint & broad & strong))
    seeds = faint & (plain | (broad & grow_flags(cloud, 1.5)))
    cloud |= confirmed
    seeds |= confirmed & faint & broad
    cloud |= follow_patches(seeds & ~fixed, faint, _FRINGE / cell_size)
    opaque = cloud & (detected | given) & ~find_veiled(survey)
    # Where most small bright patches prove to be roofs, those that no date shows are doubtful.
    small = find_small_patches(detected, int((_LARGEST_ROOF / cell_size) ** 2)) & ~fixed
    if np.count_nonzero(small & ground) > np.count_nonzero(small & known & opaque):
        opaque &= ~small
    return Cloud(cloud, opaque)


def _find_spill(survey: Survey, fixed: Array) -> Array:
    """The detector smooths, so it flags clear ground beside a cloud that has a sharp edge."""
    if survey.levels is None:
        return np.zeros_like(fixed)
    clear = measure_hot(survey.plane("blue"), survey.plane("red")) < survey.levels.haze_near
    return grow_flags(fixed, 2.5) & clear


def _find_haze(survey: Survey, changes: Sequence[Change], open_: Array) -> Array:
    """Where every other date finds haze that is faint; faint and broad; strong; strong and broad.

    Only `open_` cells are averaged, or a mask with a clean edge would seem to have a fringe.
    """
    agreed = np.ones((4, *open_.shape), bool)
    for change in changes:
        counted, excess = change.known & open_, change.excess
        blue = change.expected["blue"]
        # Bright ground changes by more from date to date.
        tolerance = 0.15 * np.maximum(blue - np.median(blue[change.known]) - 0.02, 0)
        haze = change.haze - tolerance
        faint, plain = max(_FAINT_HAZE, 2.5 * change.noise), max(_STRONG_HAZE, 6 * change.noise)
        near = {
            name: np.where(open_, average_known(values, counted, 3), values)
            for name, values in {**excess, "haze": haze}.items()
        }
        white = (near["blue"] > faint) | (near["haze"] > 2 * faint)
        if "swir16" in near:
            # Drifting ice is as white as cloud, but not at 1.6 µm.
            is_land = change.expected["nir"] > 0.08
            white &= is_land | (near["swir16"] > 0.2 * near["blue"])
        wide = average_known(np.minimum(haze, 2 * plain), counted, 7)
        flat = near["red"] > 0.4 * near["blue"]
        if "swir16" in near:
            # Snow is white too, but darkens this band.
            flat &= near["swir16"] > -0.2 * near["blue"]
        found = (
            white & (near["haze"] > faint),
            wide > faint,
            flat & (near["haze"] > plain),
            flat & (wide > plain),
        )
        agreed &= np.array(found) | ~change.known
    if survey.levels is None:
        agreed[3] = False
    return agreed


def _find_persistent(survey: Survey, other: Survey, flagged: Array) -> Array:
    """The flagged patches that are as bright, and of the same pattern, on another date."""
    ours, theirs = survey.plane("blue"), other.plane("blue")
    both = np.isfinite(ours + theirs)
    if not (flagged & both).any():
        return np.zeros_like(flagged)
    labels, count = ndimage.label(grow_flags(flagged, 2.5), _EIGHT_NEIGHBOURS)
    inside = both & (labels > 0)
    names = labels[inside]
    size = np.maximum(np.bincount(names, minlength=count + 1), 1)

    def average(values: Array) -> Array:
        return np.bincount(names, values, count + 1) / size

    our_dark, their_dark = (float(np.percentile(plane[both], 20)) for plane in (ours, theirs))
    if survey.is_like(other):
        # Under a veil that covers the whole scene, the dark ground is no measure.
        our_dark = min(our_dark, their_dark + _HAZIER_DAY)
    persistent = average(theirs[inside] - their_dark) > 0.55 * average(ours[inside] - our_dark)
    # Broad shapes of two clouds can agree by chance, and fine detail cannot.
    a, b = (
        (plane - average_known(np.where(both, plane, 0), both, 5))[inside]
        for plane in (ours, theirs)
    )
    persistent &= average(a * b) > 0.55 * np.sqrt(average(a * a) * average(b * b))
    if survey.levels and "cirrus" in survey.planes:
        high = average(np.nan_to_num(survey.plane("cirrus")[inside]))
        persistent &= high < survey.levels.cirrus
    return persistent.take(labels) & inside
