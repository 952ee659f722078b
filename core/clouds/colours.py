"""What the network sees of an image with no units: a colour picture, or raw counts.

Its bands run from 0 to 1, with any stretch, gamma and colour cast. So most features are measured
against the image's own darkest and brightest tones. Training makes its inputs with these functions.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, clip_in_place
from ..arrays.filters import sum_box
from ..sensors.bands import COLOURS

CELL_FEATURES, PIXEL_FEATURES = 32, 6
_PERCENTILES = 2, 50, 99
_LEAST_RANGE = 0.08  # so that the noise of a flat image is not stretched into texture
_SURROUNDINGS, _GRAIN, _TEXTURE = 21, 3, 7  # cells


class Tones(NamedTuple):
    """An image's dark, middle and bright level, each by role."""

    dark: Mapping[str, Array | float]
    middle: Mapping[str, Array | float]
    bright: Mapping[str, Array | float]

    def measure_range(self, role: str) -> Array:
        return np.maximum(self.bright[role] - self.dark[role], _LEAST_RANGE, dtype=np.float32)

    def stretch(self, role: str, values: Array | float) -> Array:
        """Values from 0 at a band's dark level to 1 at its bright one."""
        return np.subtract(values, self.dark[role]) / self.measure_range(role)


def measure_tones(sample: Mapping[str, Array]) -> Tones:
    levels = {
        role: np.percentile(known if known.size else 0, _PERCENTILES).astype(np.float32)
        for role, known in ((role, values[np.isfinite(values)]) for role, values in sample.items())
    }
    return Tones(*({role: each[n] for role, each in levels.items()} for n in range(3)))


def _average(values: Array, size: int) -> Array:
    return sum_box(values, size) / np.float32(size**2)


def _root(values: Array) -> Array:
    """The square root with the sign kept, which leaves more room for small values."""
    return np.copysign(np.sqrt(np.abs(values)), values)


def describe_cells(cells: Mapping[str, Array], tones: Tones) -> Array:
    """The network's input for cells, as (CELL_FEATURES, ..., rows, columns)."""
    shown = [cells[role] for role in COLOURS]
    red, green, blue = (tones.stretch(role, cells[role]) for role in COLOURS)
    nir = tones.stretch("nir", cells["nir"]) if "nir" in cells else np.full_like(red, np.nan)
    light, warmth = (red + green + blue) / 3, red - blue
    # Cloud is white, so it lifts even the darkest of the three colours.
    darkest = np.minimum(np.minimum(red, green), blue)
    details = [
        np.abs(plane - _average(plane, _GRAIN)) for plane in (light, warmth, green - red, nir)
    ]
    spreads = [
        (cells[name] - cells["red"]) / tones.measure_range("red")
        for name in ("least red", "most red")
    ]
    middle = [tones.stretch(role, tones.middle[role]) for role in COLOURS]
    planes = [
        *(4 * band - 2 for band in shown),
        *(3 * _root(band) - 1.5 for band in (red, green, blue, darkest, nir)),
        3 * _root(warmth),
        3 * _root(green - (red + blue) / 2),
        3 * _root(nir - light),
        8 * (shown[0] - shown[2]),
        *(6 * np.sqrt(np.abs(spread)) - 1 for spread in spreads),
        *(8 * np.sqrt(detail) - 1 for detail in details),
        # Ground has grain in its colour too, and cloud only in its brightness.
        *(np.log(_average(detail, _TEXTURE) + np.float32(0.002)) + 4 for detail in details[:2]),
        *(3 * _root(plane - _average(plane, _SURROUNDINGS)) for plane in (light, warmth)),
        3 * _root(light - sum(middle) / 3),
        3 * _root(warmth - (middle[0] - middle[2])),
        *(5 * tones.dark[role] - 1 for role in ("red", "blue")),
        *(4 * tones.measure_range(role) - 2 for role in ("red", "blue")),
        4 * middle[1] - 1.5,
        5 * (middle[0] - middle[2]),
        np.isfinite(nir),
        np.minimum(np.minimum(shown[0], shown[1]), shown[2]) > 0.97,
    ]
    stacked = np.array([np.broadcast_to(plane, red.shape) for plane in planes], np.float32)
    stacked[np.isnan(stacked)] = 0
    return clip_in_place(stacked, -4, 4)


def describe_pixels(bands: Mapping[str, Array], tones: Tones) -> list[Array]:
    """The network's input for pixels: PIXEL_FEATURES arrays, which are NaN in gaps."""
    red, green, blue = (tones.stretch(role, bands[role]) for role in COLOURS)
    darkest = np.minimum(np.minimum(red, green), blue)
    roots = [3 * _root(plane) - 1.5 for plane in (red, green, blue, darkest)]
    return [*roots, 4 * (red - blue), 4 * bands["blue"] - 2]
