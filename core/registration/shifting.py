"""Reading a scene with its shift taken out."""

from __future__ import annotations

import math
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..arrays.band import Array, Band, cast_values
from ..arrays.windows import ReadMask, Window
from ..masks.codes import NO_DATA
from ..scenes.scene import BandFacts, ReadBands, Scene

# Less than this many pixels is as likely to be the sun's doing, and resampling would only blur.
LEAST_SHIFT = 0.2
_TAPS = np.arange(-2, 4)  # of the Lanczos kernel, in pixels from the one before a position
_LOBES = 3
_INNER = np.s_[_LOBES:-_LOBES, _LOBES:-_LOBES]
_MOST_HELD_PIXELS = 400**2  # of a site whose shifted bands are kept for the next pass
_RIM = 2  # pixels: the usual shifts between dates are smaller


class Shift(NamedTuple):
    """How many pixels further on a date shows the same ground."""

    down: float
    across: float

    @property
    def is_slight(self) -> bool:
        return math.hypot(*self) < LEAST_SHIFT

    def less(self, other: Sequence[float]) -> Shift:
        return Shift(self.down - other[0], self.across - other[1])

    def move(self, window: Window) -> Window:
        """The window moved by this shift, to the nearest pixel."""
        return window._replace(x=window.x + round(self.across), y=window.y + round(self.down))


NO_SHIFT = Shift(0, 0)


def shift_mask(read_mask: ReadMask, shift: Shift, pixels: Window) -> ReadMask:
    """A reader of the mask with the shift taken out, to the nearest pixel.

    `pixels` are the site's.
    """
    if (round(shift.down), round(shift.across)) == (0, 0):
        return read_mask

    def read(window: Window) -> Array:
        if window.step > 1:
            return read_mask(shift.move(window))
        padded = window.grow(_LOBES)
        codes = read_mask(shift.move(padded))
        return _close_rim(Band(codes, missing=codes == NO_DATA), padded, pixels).raw[_INNER]

    return read


def shift_scene(scene: Scene, shift: Shift) -> Scene:
    """The scene with the shift taken out as it is read.

    A scene reads past the edge of its site, so nothing that its files hold is lost.
    """
    if shift.is_slight:
        return scene
    rest = shift.less((round(shift.down), round(shift.across)))
    pixels, read = scene.site.pixels, scene.read_bands
    if scene.resample_at:
        read, rest = scene.resample_at(*rest), NO_SHIFT

    def read_padded(read: ReadBands, bands: Sequence[BandFacts], window: Window) -> list[Band]:
        padded = window.grow(_LOBES)
        return [_close_rim(band, padded, pixels) for band in read(bands, shift.move(padded))]

    def read_moved(read: ReadBands, bands: Sequence[BandFacts], window: Window) -> list[Band]:
        if window.step > 1:
            return read(bands, shift.move(window))
        return [band[_INNER] for band in read_padded(read, bands, window)]

    def read_bands(bands: Sequence[BandFacts], window: Window) -> list[Band]:
        if window.step > 1 or rest.is_slight:
            return read_moved(read, bands, window)
        return [
            band[_INNER] if facts.is_quality else _interpolate(band, rest)
            for facts, band in zip(bands, read_padded(read, bands, window))
        ]

    return replace(
        scene,
        read_bands=_hold_small(read_bands, pixels),
        read_nearest=partial(read_moved, scene.read_nearest or read),
        read_mask=scene.read_mask and shift_mask(scene.read_mask, shift, pixels),
        resample_at=None,
    )


def _hold_small(read: ReadBands, pixels: Window) -> ReadBands:
    """A reader that caches a small site's bands, which each pass of a fill reads whole.

    They are then shifted only once.
    """
    if pixels.width * pixels.height > _MOST_HELD_PIXELS:
        return read
    held: dict[BandFacts, Band] = {}

    def read_bands(bands: Sequence[BandFacts], window: Window) -> list[Band]:
        if window != pixels:
            return read(bands, window)
        if unread := [facts for facts in bands if facts not in held]:
            held.update(zip(unread, read(unread, window)))
        return [deepcopy(held[facts]) for facts in bands]

    return read_bands


def _close_rim(band: Band, window: Window, pixels: Window) -> Band:
    """Fill gaps in the site's outermost pixels from further in, or they would line every result."""
    if band.missing is None:
        return band
    raw, missing = band.raw.copy(), band.missing.copy()
    for values, gaps, start, size in (
        (raw, missing, window.y, pixels.height),
        (raw.T, missing.T, window.x, pixels.width),
    ):
        for depth in reversed(range(_RIM)):
            for line, inward in ((depth - start, 1), (size - 1 - depth - start, -1)):
                if 0 < line < len(values) - 1:
                    np.copyto(values[line], values[line + inward], where=gaps[line])
                    gaps[line] &= gaps[line + inward]
    return replace(band, raw=raw, missing=missing)


def _interpolate(band: Band, shift: Shift) -> Band:
    """Resample a band by a fraction of a pixel (Lanczos), and drop its padding.

    Beside a gap, it keeps the nearest pixel's value.
    """
    nearest = band[_INNER]
    height, width = nearest.raw.shape
    (top, down), (left, across) = map(_weigh_taps, shift)
    rows: Array = Band(band.raw, missing=band.missing).values()[top:]
    rows = np.einsum("yxt,t->yx", sliding_window_view(rows, len(down), axis=0)[:height], down)
    # For speed the rows lie end to end, where each row's border wraps round into the next.
    flat = np.correlate(rows.ravel(), across, "full")[len(across) - 1 :]
    values = flat.reshape(rows.shape)[:, left : left + width]
    if band.missing is not None:
        values = np.where(np.isnan(values), nearest.raw, values)
    return replace(nearest, raw=cast_values(values, band.raw.dtype))


@lru_cache(maxsize=64)
def _weigh_taps(fraction: float) -> tuple[int, Array]:
    """The first tap's place in the border, and the Lanczos kernel. It blurs less than a cubic."""
    taps = _TAPS + math.floor(fraction)
    weights = np.sinc(taps - fraction) * np.sinc((taps - fraction) / _LOBES)
    return int(taps[0]) + _LOBES, (weights / weights.sum()).astype(np.float32)
