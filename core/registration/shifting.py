"""Reading a scene with its shift taken out."""

from __future__ import annotations

import math
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, Band, cast_values
from ..arrays.windows import ReadMask, Window
from ..masks.codes import NO_DATA
from ..scenes.scene import BandFacts, ReadBands, Scene

# Less than this many pixels is as likely to be the sun's doing, and resampling would only blur.
LEAST_SHIFT = 0.2
_TAPS = np.arange(-2, 4)  # of the Lanczos kernel, in pixels from the one before a position
_LOBES = 3
_INNER = np.s_[_LOBES:-_LOBES, _LOBES:-_LOBES]
_STRIP_PIXELS = 100_000  # whose working arrays fit the processor's cache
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
        """To the nearest pixel."""
        return window._replace(x=window.x + round(self.across), y=window.y + round(self.down))


NO_SHIFT = Shift(0, 0)


def shift_mask(read_mask: ReadMask, shift: Shift, pixels: Window) -> ReadMask:
    """To the nearest pixel. `pixels` are the site's."""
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
    """A scene reads past the edge of its site, so nothing that its files hold is lost."""
    if shift.is_slight:
        return scene
    rest = shift.less((round(shift.down), round(shift.across)))
    pixels, read = scene.site.pixels, scene.read_bands
    if scene.resample_at:
        read, rest = scene.resample_at(*rest), NO_SHIFT

    def read_padded(bands: Sequence[BandFacts], window: Window) -> list[Band]:
        padded = window.grow(_LOBES)
        return [_close_rim(band, padded, pixels) for band in read(bands, shift.move(padded))]

    def read_nearest(bands: Sequence[BandFacts], window: Window) -> list[Band]:
        if window.step > 1:
            return read(bands, shift.move(window))
        return [band[_INNER] for band in read_padded(bands, window)]

    def read_bands(bands: Sequence[BandFacts], window: Window) -> list[Band]:
        if window.step > 1 or rest.is_slight:
            return read_nearest(bands, window)
        return [
            band[_INNER] if facts.is_quality else _interpolate(band, rest)
            for facts, band in zip(bands, read_padded(bands, window))
        ]

    return replace(
        scene,
        read_bands=_hold_small(read_bands, pixels),
        read_nearest=read_nearest,
        read_mask=scene.read_mask and shift_mask(scene.read_mask, shift, pixels),
        resample_at=None,
    )


def _hold_small(read: ReadBands, pixels: Window) -> ReadBands:
    """Each pass of a fill reads the whole of a small site, which is then shifted only once."""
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
    """A gap in the site's outermost pixels takes the next one in, or it would line every result."""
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
    """Without its border. Beside a gap, it keeps the nearest pixel's value."""
    nearest = band[_INNER]
    shifted = np.empty(nearest.raw.shape, band.raw.dtype)
    down, across = map(_weigh_taps, shift)
    width = band.raw.shape[1]
    strip_rows = max(_STRIP_PIXELS // width, 2 * _LOBES)
    for top in range(0, len(shifted), strip_rows):
        rows = slice(top, top + strip_rows)
        strip = band[top : rows.stop + 2 * _LOBES]
        # For speed the rows lie end to end, where each row's border wraps round into the next.
        flat: Array = Band(strip.raw, missing=strip.missing).values().ravel()
        flat = _slide(_slide(flat, down, width), across, 1)
        values: Array = np.ndarray(shifted[rows].shape, np.float32, flat, strides=(4 * width, 4))
        if band.missing is not None:
            values = np.where(np.isnan(values), nearest.raw[rows], values)
        shifted[rows] = cast_values(values, shifted.dtype)
    return replace(nearest, raw=shifted)


@lru_cache(maxsize=64)
def _weigh_taps(fraction: float) -> list[tuple[int, np.float32]]:
    """The Lanczos kernel, which blurs less than a cubic. Taps count from the border's start."""
    taps = _TAPS + math.floor(fraction)
    weights = np.sinc(taps - fraction) * np.sinc((taps - fraction) / _LOBES)
    return list(zip((taps + _LOBES).tolist(), (weights / weights.sum()).astype(np.float32)))


def _slide(flat: Array, kernel: Sequence[tuple[int, np.float32]], stride: int) -> Array:
    count = flat.size - 2 * _LOBES * stride
    total, term = np.zeros(count, np.float32), np.empty(count, np.float32)
    for tap, weight in kernel:
        total += np.multiply(flat[tap * stride :][:count], weight, out=term)
    return total
