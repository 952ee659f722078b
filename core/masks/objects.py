"""The whole cloud or shadow that one pixel is part of."""

from __future__ import annotations

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import grow_flags, sum_box
from ..base.lazy import ndimage
from .codes import CLEAR, CLOUD, NO_DATA, SHADOW, shows_ground

# How much brighter or darker than the usual ground an object must be, as a share of that ground.
_LEAST_CONTRAST = 0.25
_FRINGE = 1.5  # pixels


def pick_object(
    codes: Array, light: tuple[Array, Array] | None, place: tuple[int, int]
) -> tuple[Array, int] | None:
    """The pixels of the cloud or shadow at `place` and their new class, or None if there is none.

    The class is clear if the object is flagged now, or else cloud or shadow. `light` is a band that
    cloud brightens and one that shadow darkens.
    """
    code, ground = codes[place], shows_ground(codes)
    if code in (CLOUD, SHADOW):
        return grow_flags(_join(codes == code, place), _FRINGE) & (ground | (codes == code)), CLEAR
    if code == NO_DATA or light is None:
        return None
    # Missed shadow can be most of what passes for ground.
    bright, dark = (_measure_contrast(band, ground, rank) for band, rank in zip(light, (50, 80)))
    contrast, code = (bright, CLOUD) if bright[place] > -dark[place] else (-dark, SHADOW)
    if not contrast[place] > _LEAST_CONTRAST:
        return None
    patch = _join(ground & (contrast > max(contrast[place] / 2, _LEAST_CONTRAST)), place)
    return grow_flags(ndimage.binary_fill_holes(patch), _FRINGE) & ground, code


def _join(flags: Array, place: tuple[int, int]) -> Array:
    labels, _ = ndimage.label(flags, np.ones((3, 3), bool))
    return labels == labels[place]


def _measure_contrast(band: Array, ground: Array, rank: int) -> Array:
    known = band[ground & np.isfinite(band)]
    usual = max(float(np.percentile(known, rank)), 0.02) if known.size else 1
    return sum_box(np.nan_to_num(band / usual - 1), 3) / 9
