"""Spectral indices of reflectance."""

from __future__ import annotations

import re

import numpy as np

from ..arrays.band import Array
from ..base.errors import Answer, UncloudedError
from ..base.text import tr

# All but EVI are (first − second) / (first + second). NDWI is McFeeters's (1996), for open water.
INDICES = {
    "ndvi": ("nir", "red"),
    "ndwi": ("green", "nir"),
    "ndsi": ("green", "swir16"),
    "nbr": ("nir", "swir22"),
    "ndre": ("nir", "rededge1"),
    "ndmi": ("nir", "swir16"),
    "evi": ("nir", "red", "blue"),
}
# Others that run from -1 to 1, and that people bring as files.
_OTHER_INDICES = ("savi", "msavi", "gndvi", "mndwi", "ndbi")
LARGEST_INDEX = 2  # EVI can pass 1
_USUAL_FACTOR = 10000
_OTHER_FACTORS = (100, 1000)


def find_index_name(*names: str) -> str:
    """The index that a band's or a file's name speaks of, or ""."""
    words = re.findall("[a-z]+", " ".join(names).lower())
    return next((word for word in words if word in (*INDICES, *_OTHER_INDICES)), "")


def choose_index_scale(peak: float, names: str) -> float:
    """The scale of an index that is stored as numbers up to `peak`. It asks if several fit."""
    if _OTHER_FACTORS[-1] < peak <= _USUAL_FACTOR:
        return 1 / _USUAL_FACTOR
    text = tr(
        "These files hold values up to {peak:.0f}, though their index lies between -1 and 1: "
        "{names}. Set the scale (SCALE) and the offset (OFFSET) that give the index."
    )
    label = tr("Scale {scale:g}, offset {offset:g}")
    answers = [
        Answer(label.format(scale=1 / factor, offset=0), {"SCALE": 1 / factor, "OFFSET": 0})
        for factor in (*_OTHER_FACTORS, _USUAL_FACTOR)
        if peak <= factor
    ]
    raise UncloudedError(text.format(peak=peak, names=names), "scale", answers)


def measure_index(first: Array, second: Array, blue: Array | None = None) -> Array:
    """A normalised difference or, with `blue`, EVI (Huete et al. 2002).

    Reflectance under 0, as on dark water, counts as 0.
    """
    first, second = np.maximum(first, 0), np.maximum(second, 0)
    if blue is not None:
        total = first + 6 * second - 7.5 * np.maximum(blue, 0) + 1
        index = 2.5 * (first - second) / np.where(total > 0, total, np.float32(np.nan))
        # Over snow and haze the divisor can come near 0.
        return np.where(np.abs(index) <= LARGEST_INDEX, index, np.float32(np.nan))
    total = first + second
    return (first - second) / np.where(total > 0, total, np.float32(np.nan))


def measure_hot(blue: Array, red: Array) -> Array:
    """The haze-optimised transform, HOT (Zhang et al. 2002), with Fmask's slope of one half.

    Clear ground keeps about one level as it ripens, dries or is shaded. White haze raises it.
    """
    return blue - red / 2
