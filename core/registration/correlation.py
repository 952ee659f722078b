"""How far one date's ground lies from another's.

It is masked normalised cross-correlation by FFT (Padfield 2012), summed over patches.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..base.lazy import fft, ndimage
from .shifting import Shift
from .texture import Texture

REACH = 16  # pixels: the longest shift that is looked for
_LEAST_PIXELS = 500  # clear on both dates
_FINEST = 0.02  # pixels, to which the peak is placed
# Dates of different places reached a prominence of 4.4 and a lead of 1.6.
_CHANCE_PROMINENCE, _SURE_PROMINENCE, _SURE_LEAD = 5, 7, 1.8
_PLENTY = 8000  # pixels, with which two dates of one place always show a peak
# Correlations. Clear dates five days apart reached 0.97, and ground that passes for cloud 0.5.
_SAME_GROUND, _SAME_CLOUD = 0.99, 0.95


class Peak(NamedTuple):
    """The peak of two dates' cross-correlation: the shift between them, and how sure it is."""

    shift: Shift = Shift(0, 0)
    correlation: float = 0
    prominence: float = 0  # standard deviations above the correlation at other shifts
    lead: float = 0  # its height over that of the next highest peak
    pixels: int = 0  # of land that is surely clear on both

    @property
    def is_sure(self) -> bool:
        return self.prominence > _SURE_PROMINENCE and self.lead > _SURE_LEAD

    @property
    def is_elsewhere(self) -> bool:
        """Whether both dates show land, and it is not the same."""
        # Between spring and harvest the peak is low, but it is still in its place.
        is_in_place = self.correlation > 0 and math.hypot(*self.shift) < 1
        return self.pixels > _PLENTY and self.prominence < _CHANCE_PROMINENCE and not is_in_place


def find_peak(ours: Texture, theirs: Texture) -> Peak:
    counts = _correlate(ours.clear, theirs.clear)
    if counts.max() < _LEAST_PIXELS:
        return Peak()
    products = _correlate(ours.planes, theirs.planes)
    own, other = (np.square(each.planes, dtype=np.float32).sum(axis=1) for each in (ours, theirs))
    energies = _correlate(own, theirs.clear) * _correlate(ours.clear, other)
    is_usable = (counts > max(counts.max() / 4, _LEAST_PIXELS / 2)) & (energies > 1)
    surface = np.where(is_usable, products / np.sqrt(np.maximum(energies, 1)), 0)
    row, column = np.unravel_index(surface.argmax(), surface.shape)
    height = float(surface[row, column])
    if height <= 0:
        return Peak()
    pixels = np.count_nonzero(ours.unveiled & theirs.unveiled)
    if max(abs(row - REACH), abs(column - REACH)) == REACH:
        return Peak(pixels=pixels)
    is_peak = surface == ndimage.maximum_filter(surface, 3)
    is_peak[row, column] = False
    rival = float(surface[is_peak].max(initial=0))
    # The median absolute value, as a standard deviation.
    spread = 1.4826 * float(np.median(np.abs(surface[is_usable])))
    down, across = _refine(surface, int(row), int(column)) - REACH
    return Peak(
        Shift(round(float(down), 2), round(float(across), 2)),
        height,
        height / max(spread, 1e-6),
        height / max(rival, 1e-6),
        pixels,
    )


def is_same_acquisition(ours: Texture, theirs: Texture) -> bool:
    """Whether two textures are from the same acquisition.

    The ground comes again on another day, but neither its noise nor its cloud does.
    """

    def is_repeated(first: Array, second: Array, limit: float) -> bool:
        both = (first != 0) & (second != 0)
        pair = np.array([first[both], second[both]])
        if pair.shape[1] < _LEAST_PIXELS or not np.ptp(pair, axis=1).all():
            return False
        return bool(np.corrcoef(pair)[0, 1] > limit)

    return is_repeated(ours.sky, theirs.sky, _SAME_CLOUD) or is_repeated(
        ours.planes, theirs.planes, _SAME_GROUND
    )


def _correlate(first: Array, second: Array) -> Array:
    """The sum of first[…, y, x] × second[…, y + down, x + across], for each shift in reach."""
    shape = [-(-(side + REACH) // 16) * 16 for side in first.shape[-2:]]
    shape = [max(side, 2 * REACH + 2) for side in shape]
    spectra = [fft.rfft2(each.astype(np.float32), shape) for each in (first, second)]
    cross = np.conj(spectra[0]) * spectra[1]
    sums = fft.irfft2(cross.reshape(-1, *cross.shape[-2:]).sum(axis=0), shape)
    lags = np.arange(-REACH, REACH + 1)
    return sums[np.ix_(lags, lags)]


def _refine(surface: Array, row: int, column: int) -> Array:
    """The top of a spline through the surface, within a pixel of its highest point."""
    steps = np.arange(-0.6, 0.61, _FINEST)
    places = np.array(np.meshgrid(row + steps, column + steps, indexing="ij")).reshape(2, -1)
    return places[:, ndimage.map_coordinates(surface, places, order=5).argmax()]
