"""Shadows that a comparison of dates shows: ground that is dimmer in every band."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import average_known, grow_flags
from ..arrays.threads import map_dates
from ..base.lazy import ndimage
from ..changes.new_ground import NewGround
from ..changes.pictures import measure_light
from ..masks.codes import CLOUD, SHADOW
from ..masks.refine import average_patches, find_small_patches, follow_patches
from ..shadows.geometry import find_cast, project_clouds, sweep_flags
from .comparison import Change
from .overview import Overview, find_white

# Hysteresis thresholds (Canny 1986) on the share of the expected light that is left.
_WEAK_SHADE, _STRONG_SHADE = 0.9, 0.78  # at a shadow's edge, and well inside it
_PENUMBRA = 300  # metres that weak shade is followed from a seed
_SMALLEST_SEED = 4  # cells: fewer are taken for noise
_SMALLEST_ON_NEW = 12  # the same on new ground, whose own dark spots no other date shows
_ROUGHEST_SHADE = 0.12  # steps between pixels, as a share of the near infrared
_MIXED_RIM = 2.5  # cells at the edge of new ground, which hold some of the old
_SUNLIT = 0.95  # the share of the expected light above which ground is in no shadow
_DEEP_SHADE = 0.65  # and below which it is in one, even with no cloud in sight
_FLOODED = 0.8  # share of a patch that has turned to water
_SHADE_RANGE = 0.3  # how much less makes it fully dark, to match clouds
_LOSS_WEIGHTS = {"red": 2, "nir": 1, "swir16": 1}  # skylight and the air hide some of red's loss
_USUAL_SCATTER = 0.05  # a standard deviation of that share, on sunlit ground
_LIGHT_WINDOW = 3  # cells: wider is less noisy, and loses small shadows
_DARKEST_EXPECTED = 0.02  # reflectance: a floor, or noise on water would pass for shade
_LAND_NIR = 0.1  # reflectance: water is darker
_BLIND_REACH = 6000  # metres that a shadow is sought from its cloud, if the sun is not known
_HIGHEST_CLOUD = 2  # times the scene's usual height: higher would explain any dark ground
_RESIDUE = 0.1  # share of the ground that passed for cloud, under which the rest is next to none
_PIECE = 24  # cells across a piece of cloud that is given one height
_LARGEST_UNMATCHED = 3  # times the cloud's area: a larger dark patch is taken for changed ground


def find_shadows(
    overview: Overview,
    changes: Sequence[Change],
    cloud: Array,
    fixed: Array,
    new: NewGround,
    cell_size: float,
) -> Array:
    """The cells of a date that lie in cloud shadow, going by its mask and by other dates.

    `fixed` is all that a binding mask flags.
    """
    detected = overview.codes == SHADOW
    known = np.any([np.zeros_like(cloud), *(c.comparable for c in changes)], axis=0) & ~cloud
    if not known.any():
        return detected & ~new.found
    lights = map_dates(changes, lambda change: _measure_light(change, cloud), cloud.size)
    light = np.maximum(np.max(lights, axis=0), 0)
    if overview.white is not None:
        light = _allow_for_scatter(light, known & ~detected)
    # The detector takes ground for shadow more readily beside what it wrongly took for cloud.
    clouded, mistaken = np.count_nonzero(cloud), np.count_nonzero(new.acquitted)
    is_misled, largest = mistaken > clouded, _LARGEST_UNMATCHED * clouded
    # A patch that is as dark on the other dates is a wood or a lake.
    brightest = _DEEP_SHADE if is_misled else _SUNLIT
    detected = detected & (average_patches(light, detected & known) <= brightest)
    nir, red = overview.plane("nir"), overview.plane("red")
    is_land = (nir > red) | (nir > _LAND_NIR)
    was_land = np.any([change.expected["nir"] > _LAND_NIR for change in changes], axis=0)
    # A pond is dark in any light, so one that the other dates lack is no shadow, nor is its shore.
    pond = grow_flags(known & was_land & ~is_land, 1.5)
    detected &= average_patches(pond, detected) < _FLOODED
    dim = known & (light < _WEAK_SHADE)
    weak = dim & ~pond
    strong = weak & (light < _STRONG_SHADE)
    own_light = _measure_light_on(new.broad, overview, cloud)
    darkness = np.clip((_SUNLIT - np.where(new.broad, own_light, light)) / _SHADE_RANGE, 0, 1)
    excess = (darkness - darkness[known].mean()) * known
    cast = find_cast(cloud, excess, known, overview.shadow_offset, _BLIND_REACH / cell_size)
    sure = cloud & ~fixed & ((overview.codes == CLOUD) | (overview.levels is None))
    may_be_shaded = np.zeros_like(cloud)
    if cast and cast.is_matched:
        distances = cast.distances[cast.distances <= _HIGHEST_CLOUD * cast.usual]
        down_sun = sweep_flags(cloud, cast.direction, distances, beyond=True)
        projected = grow_flags(project_clouds(cloud, excess, known, cast, _PIECE), 1.5)
        seeds = (projected & dim) | (strong & down_sun)
        weak |= projected & dim
        may_be_shaded = projected | ((overview.codes == SHADOW) & down_sun)
    elif sure.any():
        # A few small clouds prove no direction, but can still explain shadows of their own size.
        near = ndimage.distance_transform_edt(~sure) < _BLIND_REACH / 2 / cell_size
        # A roof that glints less than on the other date is not shaded.
        roofs = grow_flags(find_white(overview), 1.5)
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
    if clouded < _RESIDUE * mistaken and np.count_nonzero(shadow) < mistaken:
        # With next to no cloud left, only what the dates show and that cloud could cast stays.
        followed = follow_patches(seeds, weak, _PENUMBRA / cell_size)
        return followed & (np.count_nonzero(followed) < largest)
    if not is_misled:
        shadow |= _find_shade_on_new_ground(overview, own_light, may_be_shaded, cell_size)
    return shadow | (dim & new.find_engulfed((shadow | cloud) & ~fixed))


def _allow_for_scatter(light: Array, sunlit: Array) -> Array:
    """The light of a picture, with its losses shrunk to the scatter that the infrared has.

    Colours change far more between dates. Shade only dims, so the bright side tells how much.
    """
    if not sunlit.any():
        return light
    middle, high = np.percentile(light[sunlit], [50, 84])
    return 1 - (1 - light) * np.float32(_USUAL_SCATTER / max(high - middle, _USUAL_SCATTER))


def _find_shade_on_new_ground(
    overview: Overview, light: Array, may_be_shaded: Array, cell_size: float
) -> Array:
    """The darker parts of changed ground that a cloud accounts for.

    Shadows of rocks and buildings are rougher, and are left out.
    """
    seeds = may_be_shaded & (light < _STRONG_SHADE)
    seeds &= ~find_small_patches(seeds, _SMALLEST_ON_NEW)
    if overview.detail is None or not seeds.any():
        return seeds
    steps, nir = (
        average_patches(plane, seeds) for plane in (overview.detail[1], overview.plane("nir"))
    )
    seeds &= steps < _ROUGHEST_SHADE * nir
    return follow_patches(seeds, light < _WEAK_SHADE, _PENUMBRA / cell_size)


def _measure_light_on(patches: Array, overview: Overview, cloud: Array) -> Array:
    """Each cell's light as a share of its patch's mean, and 1 outside the patches.

    No other date shows that ground, so it is compared with itself.
    """
    if not patches.any():
        return np.ones(patches.shape, np.float32)
    planes = np.array([overview.plane("red"), overview.plane("nir")])
    inside = ~(grow_flags(~patches, _MIXED_RIM) | cloud) & np.isfinite(planes.sum(axis=0))
    red, nir = (
        measure_light(plane, average_patches(plane, patches, inside))
        for plane in average_known(np.nan_to_num(planes), inside, _LIGHT_WINDOW)
    )
    return np.where(inside, np.maximum(nir, 1 - _LOSS_WEIGHTS["red"] * (1 - red)), np.float32(1))


def _measure_light(change: Change, cloud: Array) -> Array:
    """The share of the expected light, in whichever band has lost least, or 0 if unknown."""
    shares, counted = [], change.comparable & ~cloud
    for role, weight in _LOSS_WEIGHTS.items():
        if role in change.excess:
            planes = np.array([change.excess[role], change.expected[role]])
            excess, expected = average_known(planes, counted, _LIGHT_WINDOW)
            shares.append(1 + weight * excess / np.maximum(expected, _DARKEST_EXPECTED))
    return np.max(shares, axis=0) * counted
