"""Shadows that a comparison of dates shows: ground that is dimmer in every band."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import average_known, grow_flags
from ..base.lazy import ndimage
from ..changes.new_ground import NewGround
from ..masks.codes import CLOUD, SHADOW
from ..masks.refine import average_patches, find_small_patches, follow_patches
from ..shadows.geometry import find_cast, project_clouds, sweep_flags
from .comparison import Change
from .survey import Survey, find_white

# Hysteresis thresholds (Canny 1986) on the share of the expected light that is left.
_WEAK_SHADE, _STRONG_SHADE = 0.9, 0.78  # at a shadow's edge, and well inside it
_PENUMBRA = 300  # metres that weak shade is followed from a seed
_SMALLEST_SEED = 4  # cells: fewer are taken for noise
_SUNLIT = 0.95  # the share of the expected light above which ground is in no shadow
_DEEP_SHADE = 0.65  # and below which it is in one, even with no cloud in sight
_FLOODED = 0.8  # share of a patch that has turned to water
_SHADE_RANGE = 0.3  # how much less makes it fully dark, to match clouds
_LOSS_WEIGHTS = {"red": 2, "nir": 1, "swir16": 1}  # skylight and the air hide some of red's loss
_LIGHT_WINDOW = 3  # cells: wider is less noisy, and loses small shadows
_DARKEST_EXPECTED = 0.02  # reflectance: a floor, or noise on water would pass for shade
_LAND_NIR = 0.1  # reflectance: water is darker
_BLIND_REACH = 6000  # metres that a shadow is sought from its cloud, if the sun is not known
_HIGHEST_CLOUD = 2  # times the scene's usual height: higher would explain any dark ground
_PIECE = 24  # cells across a piece of cloud that is given one height
_LARGEST_UNMATCHED = 3  # times the cloud's area: a larger dark patch is taken for changed ground


def find_shadows(
    survey: Survey,
    changes: Sequence[Change],
    cloud: Array,
    fixed: Array,
    new: NewGround,
    cell_size: float,
) -> Array:
    """`fixed` is all that a binding mask flags."""
    detected = survey.codes == SHADOW
    known = np.any([np.zeros_like(cloud), *(c.comparable for c in changes)], axis=0) & ~cloud
    if not known.any():
        return detected & ~new.found
    light = np.zeros(cloud.shape, np.float32)
    for change in changes:
        counted = change.comparable & ~cloud
        np.maximum(light, _measure_light(change, counted) * counted, out=light)
    # The detector takes ground for shadow more readily beside what it wrongly took for cloud.
    is_misled = np.count_nonzero(new.acquitted) > np.count_nonzero(cloud)
    # A patch that is as dark on the other dates is a wood or a lake.
    brightest = _DEEP_SHADE if is_misled else _SUNLIT
    detected = detected & (average_patches(light, detected & known) <= brightest)
    nir, red = survey.plane("nir"), survey.plane("red")
    is_land = (nir > red) | (nir > _LAND_NIR)
    was_land = np.any([change.expected["nir"] > _LAND_NIR for change in changes], axis=0)
    # A pond is dark in any light, so one that the other dates lack is no shadow, nor is its shore.
    pond = grow_flags(known & was_land & ~is_land, 1.5)
    detected &= average_patches(pond, detected) < _FLOODED
    dim = known & (light < _WEAK_SHADE)
    weak = dim & ~pond
    strong = weak & (light < _STRONG_SHADE)
    darkness = np.clip((_SUNLIT - light) / _SHADE_RANGE, 0, 1)
    excess = (darkness - darkness[known].mean()) * known
    cast = find_cast(cloud, excess, known, survey.shadow_offset, _BLIND_REACH / cell_size)
    sure = cloud & ~fixed & ((survey.codes == CLOUD) | (survey.levels is None))
    if cast and cast.is_matched:
        distances = cast.distances[cast.distances <= _HIGHEST_CLOUD * cast.usual]
        down_sun = sweep_flags(cloud, cast.direction, distances, beyond=True)
        projected = dim & grow_flags(project_clouds(cloud, excess, known, cast, _PIECE), 1.5)
        seeds = projected | (strong & down_sun)
        weak |= projected
    elif sure.any():
        # A few small clouds prove no direction, but can still explain shadows of their own size.
        near = ndimage.distance_transform_edt(~sure) < _BLIND_REACH / 2 / cell_size
        largest = _LARGEST_UNMATCHED * np.count_nonzero(cloud)
        # A roof that glints less than on the other date is not shaded.
        roofs = grow_flags(find_white(survey), 1.5)
        seeds = near & find_small_patches(strong & is_land & ~roofs, largest)
    else:
        seeds = np.zeros_like(weak)
    if sure.any():
        # What reaches the scene's edge can be cast by a cloud beyond it.
        seeds |= (
            strong & new.penumbral & ~find_small_patches(new.penumbral, cloud.size, enclosed=True)
        )
    detected, seeds, weak = detected & ~new.found, seeds & ~new.found, weak & ~new.broad
    seeds &= ~find_small_patches(seeds, _SMALLEST_SEED)
    shadow = detected | follow_patches(seeds | (detected & strong), weak, _PENUMBRA / cell_size)
    return shadow | (dim & new.find_engulfed((shadow | cloud) & ~fixed))


def _measure_light(change: Change, counted: Array) -> Array:
    """The share of the expected light, in whichever band has lost least."""
    shares = []
    for role, weight in _LOSS_WEIGHTS.items():
        if role in change.excess:
            excess = average_known(change.excess[role], counted, _LIGHT_WINDOW)
            expected = average_known(change.expected[role], counted, _LIGHT_WINDOW)
            shares.append(1 + weight * excess / np.maximum(expected, _DARKEST_EXPECTED))
    return np.max(shares, axis=0)
