"""Ground that still shows through thin cloud or in shadow, and how to bring it out."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import blur_boxes, grow_flags
from ..masks.codes import NO_DATA, SHADOW, Classes, shows_ground
from ..masks.refine import find_small_patches
from ..sensors.indices import measure_hot
from .comparison import average_known
from .survey import Survey

# The haze of clear land through the air and without it, and of opaque cloud.
_CLEAR_HAZE, _CLEAR_SURFACE_HAZE, _OPAQUE_HAZE = 0.072, 0.02, 0.3
# Cloud that is more opaque than this is no veil.
_THICKEST_VEIL = 0.25
_BRIGHTEST_VEILED_BLUE = 0.225
# The reflectance of cloud: ice and water absorb in the short-wave infrared.
_CLOUD_REFLECTANCE, _USUAL_CLOUD_REFLECTANCE = {"swir16": 0.4, "swir22": 0.3}, 0.6
# How much of a shadow's loss in the infrared each band has. Skylight and the air make up the rest.
_SHADE_SHARE = {"coastal": 0.15, "blue": 0.25, "green": 0.45, "red": 0.65}
_DEEPEST_SHADE = 0.65
_SMALLEST_OPENING = 20  # cells


class Optics(NamedTuple):
    """By band, and in its stored units. A band that is not reflectance has no `share`."""

    black: Array
    cloud: Array
    share: Array


def describe_optics(bands: list[tuple[str, float, float] | None]) -> Optics:
    """From each band's role, scale and offset."""
    rows = []
    for band in bands:
        role, scale, offset = band or ("", 1, 0)
        cloud = _CLOUD_REFLECTANCE.get(role, _USUAL_CLOUD_REFLECTANCE)
        share = _SHADE_SHARE.get(role, 1) if band else 0
        rows.append((-offset / scale, (cloud - offset) / scale, share))
    return Optics(*np.array(rows, np.float32).T)


def measure_opacity(blue: Array, red: Array, *, is_surface: bool) -> Array:
    """The share of a pixel's light that is from cloud, if its ground is not snow."""
    clear = _CLEAR_SURFACE_HAZE if is_surface else _CLEAR_HAZE
    return (measure_hot(blue, red) - clear) / (_OPAQUE_HAZE - clear)


def find_see_through(blue: Array, red: Array, *, is_surface: bool) -> Array:
    """Where any cloud is thin enough to show the ground. Only desert is bright and not white."""
    thin = measure_opacity(blue, red, is_surface=is_surface) < _THICKEST_VEIL
    return thin & ((blue < _BRIGHTEST_VEILED_BLUE) | (red > 1.3 * blue))


def find_veiled(survey: Survey) -> Array:
    if survey.levels is None:
        return np.zeros(survey.codes.shape, bool)
    blue, red = survey.plane("blue"), survey.plane("red")
    return find_see_through(blue, red, is_surface=survey.levels.is_surface)


def find_usable_veil(codes: Array, opaque: Array) -> Array:
    """The masked cells that can stand in for ground. Beside opaque cloud, none can."""
    shown = ~grow_flags(opaque, 1.5) & (codes != NO_DATA)
    return Classes.BOTH.select(codes) & shown & ~find_small_patches(shown, _SMALLEST_OPENING)


def map_veil(survey: Survey, codes: Array, veiled: Array) -> Array:
    """(2, rows, columns) of the veil's opacity and the shadows' depth, in the `veiled` cells."""
    result = np.zeros((2, *codes.shape), np.float16)
    if survey.levels is None or not veiled.any():
        return result
    blue, red, nir = (np.nan_to_num(survey.plane(role)) for role in ("blue", "red", "nir"))
    clear = shows_ground(codes) & ~veiled
    opacity = measure_opacity(blue, red, is_surface=survey.levels.is_surface)
    # The date's own clear ground says what no veil looks like, if it has any.
    if np.count_nonzero(clear) > 50:
        opacity -= np.clip(np.median(opacity[clear]), -0.15, 0.15)
    # Bright ground that was taken for cloud is no veil.
    thin = veiled & (opacity < 1.5 * _THICKEST_VEIL)
    opacity = np.clip(average_known(opacity * thin, thin | clear, 3), 0, _THICKEST_VEIL)
    ground = (nir - opacity * _USUAL_CLOUD_REFLECTANCE) / (1 - opacity)
    land = (nir > red) | (nir > 0.1)
    shaded = land & veiled & (codes == SHADOW)
    lit = land & (clear | thin) & ~shaded
    result[0] = opacity
    if lit.any() and shaded.any():
        usual = np.median(ground[lit])
        sunlit = (blur_boxes(ground * lit, 31) + 0.02 * usual) / (blur_boxes(lit, 31) + 0.02)
        depth = np.clip(1 - ground / np.maximum(sunlit, 0.02), 0, _DEEPEST_SHADE) * shaded
        result[1] = average_known(depth, veiled | clear, 3)
    return result


def lift_veil(values: Array, opacity: Array, depth: Array, optics: Optics) -> None:
    """Undo, in place on (bands, rows, columns), a mix with cloud and a loss of light."""
    for plane, black, cloud, share in zip(values, *optics):
        if share:
            plane += (plane - cloud) * (opacity / (1 - opacity))
            plane += (plane - black) * (share * depth / (1 - share * depth))
