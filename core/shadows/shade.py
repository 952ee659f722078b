"""Cloud shadow: ground that is darker than its surroundings, where a cloud can shade it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Callable, NamedTuple

import numpy as np

from ..arrays.band import Array, Band, any_of
from ..arrays.filters import blur_boxes, grow_flags, sum_box
from ..clouds.limits import COARSE_PIXEL
from .geometry import Cast, find_cast, project_clouds, sweep_flags
from .settings import OPTIONAL_ROLES, REQUIRED_ROLES

REACH = 1  # pixels

# Shares of the sunlit brightness. In full shade only skylight is left, which gives under half.
_FULL_SHADE = 0.45
# Under a matched cloud, thin edges that take a fifth of the light count too.
_PART_SHADE = 0.8
# How far from the first towards the second to go where a cloud at another height, or one that
# lies outside the scene, could cast a shadow.
_POSSIBLE, _UNSEEN = 0.3, 0.4
# And at most for coarse pixels, whose patchy snow or ice varies as much as part shade does.
_COARSE = 0.15
# In pixels: the width of the surroundings, of a piece of cloud, and of a footprint's soft edge.
_SURROUNDINGS, _PIECE, _EDGE = 60, 48, 7
# With no sun angles, shadows are sought this far from their clouds, in metres.
_BLIND_REACH = 6000.0
# Log odds that are added to the network's: for being surely under the limit, and for having none.
_PLACE_WEIGHT, _OUT_OF_REACH = 3.0, -2.0
# And for land and for water, near cloud and far from any. Few shadows on water were learnt from.
_LAND_LEANS, _WATER_LEANS = (1.0, -7.0), (2.3, -2.0)
_MOST_BY_COLOUR = 0.0
LEAST_ODDS = -max(_WATER_LEANS)
_OPEN_WATER = 600  # metres
_NEAR_CLOUD, _LEAST_COVER = 2500, 0.008  # metres, and a share of them


class Ground(NamedTuple):
    """The brightness in which shadows are sought, and where it cannot show them."""

    brightness: Array
    unusable: Array  # water, which is dark in any light, and gaps


def measure_ground(bands: Mapping[str, Band]) -> Ground:
    """The ground's brightness for finding shadows, and where it is water or no data.

    Skylight is weak in the infrared, so shade is deepest there. Red keeps dark soil out.
    """
    nir = bands["nir"].values()
    if "red" in bands:
        red = bands["red"].values()
        water, brightness = (nir < 0.02) | ((nir < red) & (nir < 0.1)), nir + 0.5 * red
    else:
        water, brightness = nir < 0.04, nir
    if "swir16" in bands:
        swir = bands["swir16"].values()
        brightness += swir
        if "red" in bands:
            # Snow is toned down, or the bare ground beside it would pass for shade.
            brightness -= 0.8 * np.maximum(red - 2.4 * swir, 0)
    gaps = any_of(bands[r].missing for r in (*REQUIRED_ROLES, *OPTIONAL_ROLES) if r in bands)
    if gaps is None:
        return Ground(brightness, water)
    return Ground(np.where(gaps, np.float32(0), brightness), water | gaps)


def map_shade_limits(
    ground: Ground,
    cloud: Array,
    outside: Array,
    *,
    step: int,
    pixel_size: float,
    shadow_offset: Array | None,
    check: Callable[[], None] = lambda: None,
) -> tuple[Array, Cast | None]:
    """For each cell of `step` pixels, the brightness under which ground is shadow.

    `outside` marks no data. `shadow_offset` is in pixels for each metre of height.
    `check` is called between steps, and may raise to cancel.
    """
    land = ~(cloud | ground.unusable | outside)
    nothing = np.zeros(cloud.shape, np.float32), None
    # The cells next to a cloud are often half covered by it.
    open_land = land & ~grow_flags(cloud, 1)
    if np.count_nonzero(open_land) < 10:
        return nothing
    sunlit = _estimate_sunlit(ground.brightness, open_land, max(_SURROUNDINGS // step, 5))
    darkness = np.clip((0.9 - ground.brightness / sunlit) / 0.4, 0, 1)
    excess = (darkness - darkness[land].mean()) * land
    per_cell = None if shadow_offset is None else shadow_offset / step
    check()
    cast = find_cast(cloud, excess, land, per_cell, _BLIND_REACH / (pixel_size * step))
    if cast is None:
        return nothing

    def soften(flags: Array, width: float, gain: float) -> Array:
        return np.minimum(gain * blur_boxes(flags, max(round(width / step), 2)), 1)

    check()
    matched = project_clouds(cloud, excess, land, cast, max(_PIECE // step, 8))
    check()
    lower = cast.distances[cast.distances <= 2 * cast.usual]
    possible = sweep_flags(cloud, cast.direction, lower, beyond=False)
    unseen = sweep_flags(outside, cast.direction, cast.usual * np.array([1, 1.5]), beyond=True)
    likelihood = np.maximum(soften(matched, _EDGE, 2.5), _POSSIBLE * soften(possible, _EDGE, 5))
    # In a scene with no matched cloud, only full shade is believed.
    likelihood = np.maximum(likelihood, unseen * np.float32(_UNSEEN if cast.is_matched else 0.04))
    if pixel_size > COARSE_PIXEL:
        likelihood = np.minimum(likelihood, _COARSE)
    share = (_FULL_SHADE + (_PART_SHADE - _FULL_SHADE) * likelihood) * (likelihood > 0.03)
    return (share * sunlit).astype(np.float32), cast


def find_near_cloud(cloud: Array, cell_size: float) -> Array:
    """Where there is more than a speck of cloud around."""
    width = max(round(2 * _NEAR_CLOUD / cell_size), 5)
    return blur_boxes(cloud, width) > _LEAST_COVER * blur_boxes(np.ones_like(cloud), width)


def find_open_water(water: Array, land: Array, cell_size: float) -> Array:
    """Where water far outweighs the land around.

    A river or a pond is left out, being darker than all around it in any light.
    """
    width = max(round(_OPEN_WATER / cell_size), 3)
    return blur_boxes(water, width) > 4 * blur_boxes(land, width)


def _estimate_sunlit(brightness: Array, land: Array, width: int) -> Array:
    """The local mean of the land, leaving out what is far darker than that mean."""
    usual = max(float(np.percentile(brightness[land][::7], 65)), 1e-3)
    sunlit: Array = np.full(brightness.shape, usual, np.float32)
    for _ in range(2):
        lit = land & (brightness > 0.68 * sunlit)
        sunlit = (blur_boxes(lit * brightness, width) + 0.03 * usual) / (
            blur_boxes(lit, width) + 0.03
        )
    return sunlit


def find_shadows(
    ground: Ground,
    cloud: Array,
    limits: Array,
    odds: Array | None = None,
    near_cloud: Array | bool = True,
    open_water: Array | bool = True,
    *,
    by_colour: bool = False,
) -> Array:
    """Flag shadow pixels: compare each with its limit, and let its eight neighbours vote.

    `odds` are the network's log odds of shadow. On water, which is dark in any light, they decide.
    `by_colour`, a wood is as dark as shade, so being dark in the right place counts for less.
    """
    margin = (limits - ground.brightness) / np.maximum(limits, 0.05)
    # A pixel that is 15% from its limit is sure.
    votes = np.minimum(np.maximum(margin * (32 / 0.15), -32), 32).astype(np.int16) * ~cloud
    # A shore is dark only because it is part water.
    votes[ground.unusable] = -64
    total = sum_box(votes, 2 * REACH + 1)
    if odds is None:
        return (total > 0) & ~(cloud | ground.unusable) & (limits > 0)
    placed = np.where(
        limits > 0, total * np.float32(_PLACE_WEIGHT / (9 * 32)), np.float32(_OUT_OF_REACH)
    )
    on_water = odds > -_WATER_LEANS[1]
    on_water |= near_cloud & (odds > -_WATER_LEANS[0])
    on_water &= open_water
    if by_colour:
        placed = np.minimum(placed, _MOST_BY_COLOUR)
    placed += odds
    on_land = (placed > -_LAND_LEANS[1]) | (near_cloud & (placed > -_LAND_LEANS[0]))
    return np.where(ground.unusable, on_water, on_land) & ~cloud
