"""Masks and imagery as 32-bit 0xAARRGGBB pixels."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core.arrays.band import Array, Band, Pixels, any_of
from ...core.masks.codes import LEGEND, NO_DATA, Classes
from .display import Shown, refit_if_dark

_OVERCAST = 0.9


def paint_mask(mask: Array) -> Array:
    colours = np.zeros(256, np.uint32)
    for code, entry in LEGEND.items():
        red, green, blue, alpha = entry.colour
        colours[code] = alpha << 24 | red << 16 | green << 8 | blue
    return colours.take(mask)


def paint_bands(bands: Sequence[Band], ranges: Sequence[tuple[float, float]]) -> Array:
    """Three bands in colour, or one in grey. Gaps are transparent."""
    levels = [
        np.fmin(np.fmax((band.values() - low) * (255 / (high - low)), 0), 255).astype(np.uint32)
        for band, (low, high) in zip(bands, ranges)
    ]
    red, green, blue = levels if len(levels) == 3 else levels[:1] * 3
    picture = np.uint32(0xFF000000) | red << 16 | green << 8 | blue
    missing = any_of(band.missing for band in bands)
    return picture if missing is None else np.where(missing, np.uint32(0), picture)


def paint_stored(pixels: Pixels, shown: Shown, restored: Array | None = None) -> Array:
    """A picture from the stored values of the bands that are shown.

    `restored` is the mask that was filled. If it is overcast, a dark stretch is fitted anew.
    """
    display = shown.display
    bands = [
        Band(values, tags.scale, tags.offset, gaps)
        for values, gaps, tags in zip(pixels.values, pixels.gaps(), shown.tags)
    ]
    if restored is not None and _is_overcast(restored):
        display = refit_if_dark(display, [band.values()[~band.gaps()] for band in bands])
    return paint_bands(bands, display.ranges)


def _is_overcast(mask: Array) -> bool:
    hidden, seen = (np.count_nonzero(f) for f in (Classes.BOTH.select(mask), mask != NO_DATA))
    return bool(hidden > _OVERCAST * seen)
