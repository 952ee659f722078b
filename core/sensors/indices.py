"""Spectral indices of reflectance."""

from __future__ import annotations

from ..arrays.band import Array


def measure_hot(blue: Array, red: Array) -> Array:
    """The haze-optimised transform, HOT (Zhang et al. 2002), with Fmask's slope of one half.

    Clear ground keeps about one level as it ripens, dries or is shaded. White haze raises it.
    """
    return blue - red / 2
