"""Ground that still shows through thin cloud or in shadow, and how thick those are."""

from __future__ import annotations

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import average_known, blur_boxes, grow_flags
from ..haze.veil import find_usual_shares, lift_veil
from ..masks.codes import NO_DATA, SHADOW, Classes, shows_ground
from ..masks.refine import find_small_patches
from ..sensors.indices import measure_hot
from .overview import Overview

# The HOT of clear land, by whether it is surface reflectance. White haze raises it by half of
# what it adds to blue, so the thresholds below are in that blue.
_CLEAR_HOT = {False: 0.072, True: 0.02}
_THICKEST = {False: 0.114, True: 0.14}  # a quarter of what opaque cloud adds
_BRIGHTEST_BLUE = 0.225  # of veiled ground, unless it is desert,
_DESERT = 1.3  # which is this much brighter in red than in blue
_SMALLEST_OPENING = 20  # cells
# With this many clear cells, a date sets its own level, within this much of the usual one.
_ENOUGH_CLEAR, _MOST_SHIFT = 50, 0.07
_BRIGHT_GROUND = 1.5  # times the thickest veil: it was taken for cloud, and has none
_DARKEST_LAND = 0.1  # in the near infrared, unless that is brighter than red
_SUNLIT_WIDTH = 31  # cells, over which shade is compared with sunlit land
_SCENE_WEIGHT = 0.02  # of the whole scene's sunlit land, where there is none so near
_DARKEST_SUNLIT = 0.02  # reflectance
_DEEPEST_SHADE = 0.65  # of the infrared


def _measure_thickness(overview: Overview, is_surface: bool) -> Array:
    """The blue that a veil adds, if its ground is not snow."""
    return 2 * (measure_hot(overview.plane("blue"), overview.plane("red")) - _CLEAR_HOT[is_surface])


def find_veiled(overview: Overview) -> Array:
    """Where any cloud is thin enough to show the ground."""
    if overview.levels is None:
        return np.zeros(overview.codes.shape, bool)
    is_surface = overview.levels.is_surface
    blue, red = overview.plane("blue"), overview.plane("red")
    thin = _measure_thickness(overview, is_surface) < _THICKEST[is_surface]
    return thin & ((blue < _BRIGHTEST_BLUE) | (red > _DESERT * blue))


def find_usable_veil(codes: Array, opaque: Array) -> Array:
    """The masked cells that can stand in for ground. Beside opaque cloud, none can."""
    shown = ~grow_flags(opaque, 1.5) & (codes != NO_DATA)
    return Classes.BOTH.select(codes) & shown & ~find_small_patches(shown, _SMALLEST_OPENING)


def map_veil(overview: Overview, codes: Array, veiled: Array, *, is_surface: bool) -> Array:
    """(2, rows, columns) of the veil's thickness and the shadows' depth, in the `veiled` cells."""
    red, nir = (np.nan_to_num(overview.plane(role)) for role in ("red", "nir"))
    clear = shows_ground(codes) & ~veiled
    haze = np.nan_to_num(_measure_thickness(overview, is_surface))
    if np.count_nonzero(clear) > _ENOUGH_CLEAR:
        haze -= np.clip(np.median(haze[clear]), -_MOST_SHIFT, _MOST_SHIFT)
    thin = veiled & (haze < _BRIGHT_GROUND * _THICKEST[is_surface])
    haze = np.clip(average_known(haze * thin, thin | clear, 3), 0, _THICKEST[is_surface])
    ground = lift_veil(nir, find_usual_shares("nir")[0] * haze, is_surface=is_surface)
    land = (nir > red) | (nir > _DARKEST_LAND)
    shaded = land & veiled & (codes == SHADOW)
    lit = land & (clear | thin) & ~shaded
    depth = np.zeros_like(haze)
    if lit.any() and shaded.any():
        light = blur_boxes(ground * lit, _SUNLIT_WIDTH) + _SCENE_WEIGHT * np.median(ground[lit])
        sunlit = light / (blur_boxes(lit, _SUNLIT_WIDTH) + _SCENE_WEIGHT)
        lost = 1 - ground / np.maximum(sunlit, _DARKEST_SUNLIT)
        depth = average_known(np.clip(lost, 0, _DEEPEST_SHADE) * shaded, veiled | clear, 3)
    return np.array([haze, depth], np.float16)
