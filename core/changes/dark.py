"""Dark ground that could pass for a shadow, such as a burn or a flood. Arrays are of cells."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import average_known
from ..masks.codes import CLOUD, SHADOW
from ..masks.refine import average_patches, find_small_patches
from .outlines import Scale, measure_outline, trim_soft_parts
from .pictures import DARKEST_NIR, Pairing, measure_light

_DARKER = 0.75  # the share of the near infrared that a patch has left
# A shadow takes the same share of red as of the near infrared. It hardly ever takes as little as
# the first of these shares of that, and seldom the second. A burn or a flood mostly does.
_UNSHADED, _LIKELY_UNSHADED = 0.45, 0.85
_SPECTRUM_WINDOW, _SMALLEST_UNSHADED = 5, 12  # cells
_AIR_RED = 0.025  # reflectance that clear air adds, which no shadow takes away
_VEILED_SHADE = 0.01  # blue gained, from which haze over a shadow may be what keeps its red up
_WATER_NIR = 0.06  # reflectance: shaded land is seldom darker, and clear water seldom brighter
_MOSTLY = 0.5  # of a patch or its outline
_PENUMBRA = 0.012  # near infrared that is lost beyond the edge of a shadow
# By whether pixels are fine: the share of an outline that must be sharp, and how much sharper.
_ENOUGH_SHARP, _DOUBT = {True: 0.3, False: 0.5}, {True: 1, False: 1.15}


class DarkPatches(NamedTuple):
    """The patches that have darkened, by the sign that makes them ground or shadow."""

    unshaded: Array  # ground, by a spectrum that no shadow has
    sharp: Array  # ground, by its outline
    penumbral: Array  # what ends as softly as a shadow does


def sort_dark_patches(
    pair: Pairing, known: Array, scale: Scale, *, is_surface: bool
) -> DarkPatches:
    """Sort the darkened patches among the `known` cells into ground and likely shadow."""
    now, before = pair.now, pair.before
    light, loss = measure_light(now.nir, before.nir), before.nir - now.nir
    # In less light, the old texture has less contrast.
    steps = now.nir_steps - before.nir_steps * light**2
    outline = measure_outline(known & (light < _DARKER), known, loss, steps, scale)
    if outline is None:
        return DarkPatches(*np.zeros((3, *known.shape), bool))
    planes = before.red - now.red, before.red - (not is_surface) * _AIR_RED, loss, before.nir
    lost, had, lost_nir, had_nir = average_known(
        np.array(planes), outline.patches, _SPECTRUM_WINDOW
    )
    shaded = had * lost_nir / np.maximum(had_nir, DARKEST_NIR)
    unshaded = outline.patches & (lost < _UNSHADED * shaded)
    unshaded &= now.blue < before.blue + _VEILED_SHADE
    sharp = outline.find_sharp(lost < _LIKELY_UNSHADED * shaded, _DOUBT[scale.has_fine_pixels])
    is_sharp = outline.average(sharp) > _ENOUGH_SHARP[scale.has_fine_pixels]
    return DarkPatches(
        unshaded & ~find_small_patches(unshaded, _SMALLEST_UNSHADED),
        trim_soft_parts(is_sharp, outline.cells, sharp),
        ~is_sharp & (outline.average(outline.halo) > _PENUMBRA),
    )


def find_lakes(pair: Pairing, codes: Array, scale: Scale) -> Array:
    """The detector's shadows that no other date can check, and that are water with a shore."""
    now, shown = pair.now, pair.valid & (codes != CLOUD)
    unchecked = (codes == SHADOW) & ~pair.known
    if not (unchecked & (now.nir < _WATER_NIR)).any():
        return np.zeros_like(shown)
    dark = shown & ~pair.known & (now.nir < (_WATER_NIR + pair.before.nir) / 2)
    steps = now.nir_steps - pair.before.nir_steps
    outline = measure_outline(dark, shown, pair.before.nir - now.nir, steps, scale)
    if outline is None:
        return np.zeros_like(shown)
    is_water = (now.nir < _WATER_NIR) & (now.nir < now.red)
    lakes = outline.average(outline.find_sharp(is_likely=shown)) > _MOSTLY
    lakes &= average_patches(is_water, lakes, ~outline.cells) > _MOSTLY
    return lakes & (average_patches(unchecked, lakes) > 0)
