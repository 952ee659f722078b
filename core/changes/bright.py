"""Bright ground that could pass for cloud, such as snow or new roofs. Arrays are of cells."""

from __future__ import annotations

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import average_known, grow_flags
from ..masks.refine import average_patches, find_small_patches
from .outlines import Outline, Scale, measure_outline, trim_soft_parts
from .pictures import Pairing, Picture

BRIGHTER = 0.03  # blue reflectance that a patch has gained
CLEAR_GAIN = 0.012  # that ground under no veil stays within, going by its colour alone
# Patches are sought at each gain, and their edge must be so much sharper there. The second parts a
# patch from the fields that it joins, and is also where a cloud is steepest.
_DOUBTS = {BRIGHTER: 1, 0.1: 1.3}
# Cloud that a stretch cuts off, in this share of its cells, has an edge that seems so much sharper.
# If the detector flags most of it, no edge proves it to be ground.
_PARTLY_CLIPPED, _CLIPPED_DOUBT = 0.1, 1.8
_HALO = 0.004  # blue reflectance beyond an edge, which makes a fairly sharp one a cloud's after all
_MOSTLY = 0.5  # of a patch's outline or texture, which decides what it is
_AROUND = 1.5, 3.3  # cells from a patch, between which its surroundings lie

_TEXTURE_WINDOW = 5  # cells
_NEW_TEXTURE = 3  # times the squared steps that the ground had
_LEAST_TEXTURE = 0.012  # reflectance between neighbouring pixels, well above a sensor's noise
# Squared bends over squared steps. Cumulus has 0.4 to 1, and ground 1.3 to 3.
_BILLOWY, _CRISP = 0.9, 1.25
_STANDS_OUT = 2  # times the gain around, for a part to be something else
_SMALLEST_TOP = 100  # metres across
_OPAQUE_BLUE, _SMOOTH = 0.3, 0.012  # an overcast is as bright, with bends under this share of it
_LEAST_BILLOWS = 300  # metres across: a smaller drift of snow can be as rounded


def find_bright_ground(pair: Pairing, gain: Array, detected: Array, scale: Scale) -> Array:
    """The brightened patches that have a sharp outline, or a fine texture of their own.

    `detected` is what the detector calls cloud.
    """
    ground, steps = np.zeros_like(detected), pair.now.blue_steps - pair.before.blue_steps
    for least, doubt in _DOUBTS.items():
        if (detected if ground.any() else pair.valid)[(gain > least) & ~ground].any():
            outline = measure_outline(gain > least, pair.valid, gain, steps, scale)
            ground |= _judge_patches(outline, pair, detected, doubt) if outline else False
    ground &= ~_find_thick_cloud(ground, detected, pair.now, scale)
    ground &= ~_find_cloud_on_top(ground, detected, pair, gain, scale)
    if (ground & ~pair.known).any():
        # With no other date to go by, any bright field under a veil would pass for a change.
        stands_alone = average_patches(gain, ground) > _STANDS_OUT * BRIGHTER
        stands_alone &= measure_surroundings(ground, gain, pair.valid) < CLEAR_GAIN
        ground &= stands_alone | (average_patches(pair.known, ground) > _MOSTLY)
    return ground


def _judge_patches(outline: Outline, pair: Pairing, detected: Array, doubt: Array | float) -> Array:
    patches, judged = outline.patches, outline.cells
    is_clipped = patches & pair.clipped
    if is_clipped.any():
        is_clipped = average_patches(is_clipped, patches) > _PARTLY_CLIPPED
        flagged = average_patches(detected, patches)
        is_clipped &= flagged > _PARTLY_CLIPPED
        doubt = doubt * np.where(is_clipped, np.where(flagged > _MOSTLY, np.inf, _CLIPPED_DOUBT), 1)
    sharp = outline.find_sharp(outline.halo < _HALO, doubt)
    chosen, inside = outline.average(sharp) > _MOSTLY, patches & ~judged
    if outline.scale.has_fine_pixels and inside.any():
        planes = pair.now.blue_steps, pair.before.blue_steps, pair.now.blue_bends
        steps, old, bends = average_known(np.array(planes), inside, _TEXTURE_WINDOW)
        # With no other date, the texture may be the old one, seen through a veil.
        crisp = inside & pair.known & (steps > _NEW_TEXTURE * old + _LEAST_TEXTURE**2)
        # Where a stretch cuts a cloud off, it leaves a crease.
        crisp &= (bends > _CRISP * steps) & ~is_clipped
        chosen |= average_patches(crisp, patches, inside) > _MOSTLY
        judged, sharp = judged | crisp, sharp | crisp
    return trim_soft_parts(chosen, judged, sharp)


def _find_cloud_on_top(
    patches: Array, detected: Array, pair: Pairing, gain: Array, scale: Scale
) -> Array:
    """Cloud over bright ground: the parts of patches that stand out and have a soft outline.

    They come with a margin around them.
    """
    tops = patches & detected & (gain > _STANDS_OUT * average_patches(gain, patches))
    tops &= ~find_small_patches(tops, scale.count_cells(_SMALLEST_TOP))
    steps = pair.now.blue_steps - pair.before.blue_steps
    outline = measure_outline(tops, pair.valid, gain, steps, scale)
    if outline is None:
        return np.zeros_like(tops)
    is_soft = outline.average(outline.find_sharp(np.zeros_like(tops))) < _MOSTLY
    return grow_flags(outline.patches & is_soft, _AROUND[1])


def _find_thick_cloud(patches: Array, detected: Array, now: Picture, scale: Scale) -> Array:
    """The patches that are thick cloud.

    It can end abruptly too, but is smoother inside than any snow or roofs.
    """
    inside = patches & ~grow_flags(~patches, 1.5)
    white = inside & detected & (now.blue > _OPAQUE_BLUE)
    if not white.any():
        return white
    steps, bends = average_known(np.array([now.blue_steps, now.blue_bends]), inside, 3)
    is_large = ~find_small_patches(inside, scale.count_cells(_LEAST_BILLOWS))
    smooth = bends < (_SMOOTH * now.blue) ** 2 + _BILLOWY * steps * is_large
    return average_patches(white & smooth, patches, inside) > _MOSTLY


def measure_surroundings(patches: Array, gain: Array, valid: Array) -> Array:
    """At each cell of a patch, the mean gain around it."""
    near, far = (grow_flags(patches, distance) for distance in _AROUND)
    return average_patches(gain, far, valid & ~near)
