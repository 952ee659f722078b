"""A date in cells, beside what its ground looked like before."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, thin_out, to_float32
from ..clouds.limits import TYPICAL_HAZE
from ..masks.codes import CLEAR, NO_DATA
from ..sensors.indices import measure_hot

DARKEST_NIR = 0.03  # reflectance: a floor, or noise on water would pass for a loss of light
_OTHER_AIR = 0.04  # blue reflectance by which the air of two clear days may differ
_OTHER_LIGHT = 0.8, 1.25  # and the ratios that their near infrared may have
_NEARLY_WHITE = 0.97
_DARK = 15  # a percentile
_LEAST_SHARED, _MOST_SHARED = 30, 20_000  # cells: enough for a steady median, and few for speed


class CoarseDate(NamedTuple):
    """One date in cells: its reflectance, texture and mask."""

    planes: Mapping[str, Array]  # reflectance by role, NaN where there is no data
    detail: Array  # as `measure_detail` gives it
    codes: Array  # its mask
    white: float | None = None  # the blue at which it is clipped, if it was stretched for show


class Picture(NamedTuple):
    """A date's reflectance and squared texture measures, by cell. There is no NaN."""

    blue: Array
    red: Array
    nir: Array
    blue_steps: Array
    nir_steps: Array
    blue_bends: Array


class Pairing(NamedTuple):
    """A date, beside what its ground looked like on other dates."""

    now: Picture
    before: Picture
    valid: Array  # where the date has data
    known: Array  # the part that another date shows. Elsewhere `before` is a guess.
    clipped: Array  # where the date is as white as its stretch allows

    @property
    def whiter(self) -> Array:
        """The blue that was added, as far as it is white. Bare soil adds more red."""
        bluer = self.now.blue - self.before.blue
        return np.minimum(bluer, 2 * measure_hot(bluer, self.now.red - self.before.red))

    @property
    def gain(self) -> Array:
        """The blue that was added. With no other date, only what is white counts."""
        return np.where(self.known, self.now.blue - self.before.blue, self.whiter * self.valid)


def measure_light(now: Array, before: Array) -> Array:
    """The share of the near infrared that is left."""
    return (np.maximum(now, 0) + DARKEST_NIR) / (np.maximum(before, 0) + DARKEST_NIR)


def pair_with_past(date: CoarseDate, others: Iterable[CoarseDate], *, is_surface: bool) -> Pairing:
    """Pair a date with its past: in each cell, the first other date that shows it clear.

    Where none does, the past is like the date's own clear ground.
    """
    now, valid = _stack(date)
    before, known = np.empty_like(now), np.zeros_like(valid)
    before[:] = _guess_ground(now, valid, date.codes == CLEAR, is_surface)[:, None, None]
    for other in others:
        if (valid & ~known & (other.codes == CLEAR)).any():
            theirs, shown = _stack(other)
            shown &= valid & (other.codes == CLEAR)
            _match_level(theirs, now, shown & (date.codes == CLEAR))
            np.copyto(before, theirs, where=shown & ~known)
            known |= shown
    clipped = now[0] > _NEARLY_WHITE * (date.white or np.inf)
    return Pairing(Picture(*now), Picture(*before), valid, known, clipped)


def _stack(date: CoarseDate) -> tuple[Array, Array]:
    """The planes of a `Picture`, and where they are valid."""
    colours = [date.planes[role] for role in Picture._fields[:3]]
    planes = np.array([to_float32(plane) for plane in (*colours, *date.detail)])
    planes[3:] **= 2
    gaps = np.isnan(planes[:3].sum(axis=0))
    if gaps.any():
        planes[:, gaps] = 0
    return planes, ~gaps & (date.codes != NO_DATA)


def _guess_ground(planes: Array, valid: Array, clear: Array, is_surface: bool) -> Array:
    """The median of the clear cells or, if there are none, dark ground under a usual sky."""
    flat = planes.reshape(len(planes), -1)
    if (cells := _sample(valid & clear)).size > _LEAST_SHARED:
        return np.median(flat[:, cells], axis=1)
    guess = np.percentile(flat[:, _sample(valid)] if valid.any() else flat, _DARK, axis=1)
    guess[0] = min(guess[0], TYPICAL_HAZE[is_surface] + guess[1] / 2)
    return guess


def _sample(flags: Array) -> Array:
    return thin_out(np.flatnonzero(flags), _MOST_SHARED)


def _match_level(theirs: Array, ours: Array, shown: Array) -> None:
    """Give `theirs` our day's air and light, as far as those can explain the difference."""
    cells = _sample(shown)
    now, before = (Picture(*planes.reshape(len(planes), -1)[:, cells]) for planes in (ours, theirs))
    light = measure_light(now.nir, before.nir)
    alike = np.abs(now.blue - before.blue) < _OTHER_AIR
    alike &= (light > _OTHER_LIGHT[0]) & (light < _OTHER_LIGHT[1])
    if alike.sum() > _LEAST_SHARED:
        theirs[0] += np.median((now.blue - before.blue)[alike])
        theirs[1] += np.median((now.red - before.red)[alike])
        theirs[2] *= np.median(light[alike])
