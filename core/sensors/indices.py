"""Spectral indices of reflectance."""

from __future__ import annotations

import numpy as np

from ..arrays.band import Array

# Each is (first − second) / (first + second). NDWI is McFeeters's (1996), for open water.
INDICES = {
    "ndvi": ("nir", "red"),
    "ndwi": ("green", "nir"),
    "ndsi": ("green", "swir16"),
    "nbr": ("nir", "swir22"),
}


def measure_index(first: Array, second: Array) -> Array:
    """A normalised difference. Reflectance under 0, as on dark water, counts as 0."""
    first, second = np.maximum(first, 0), np.maximum(second, 0)
    total = first + second
    return (first - second) / np.where(total > 0, total, np.float32(np.nan))


def measure_hot(blue: Array, red: Array) -> Array:
    """The haze-optimised transform, HOT (Zhang et al. 2002), with Fmask's slope of one half.

    Clear ground keeps about one level as it ripens, dries or is shaded. White haze raises it.
    """
    return blue - red / 2
