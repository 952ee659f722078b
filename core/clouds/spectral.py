"""The automatic detector's tests of single pixels.

Each gives a margin: positive for cloud, and about 1 where it is sure. A condition is its distance
from its limit over the width of the doubt around that limit. "And" is then the least margin and
"or" the greatest, and a gap in an optional band drops out of either.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce
from typing import Callable, NamedTuple

import numpy as np

from ..arrays.band import Array
from ..base.text import tr_later
from ..sensors.radiometry import reflect_mwir
from . import limits as known
from .limits import Levels

# Name: (title, the bands that it needs besides blue, red and near infrared).
TESTS = {
    "haze": (tr_later("White haze that is not snow or sand"), ()),
    "water": (tr_later("Brighter than water at 1.6 µm"), ("swir16",)),
    "cirrus": (tr_later("High cloud at 1.38 µm"), ("cirrus",)),
    "ice": (tr_later("Ice cloud that looks like snow"), ("cirrus", "swir16")),
    "mwir": (tr_later("Droplets over water or snow at 3.7 µm"), ("mwir37", "lwir11")),
}
_HAZE_DOUBT = 0.02


class Margins(NamedTuple):
    tests: dict[str, Array]
    haze_near: Array  # the haze test at the lower limit that holds beside cloud
    snow: Array


def _all(*margins: Array) -> Array:
    return reduce(np.fmin, margins)


def run_tests(bands: Mapping[str, Array], levels: Levels) -> Margins:
    """`bands` are float32 reflectance or kelvin, with NaN in gaps."""
    blue, red, nir = bands["blue"], bands["red"], bands["nir"]
    swir, cirrus = bands.get("swir16"), bands.get("cirrus")
    haze = blue - 0.5 * red
    snow = _test_snow(bands)
    white, hazy = _test_white(bands, levels, levels.snow_swir), (haze - levels.haze) / _HAZE_DOUBT
    if "lwir11" in bands and levels.land_temperature is not None:
        # Cloud is colder than the land, and roofs and salt pans are warmer. It only tips the scale.
        colder = (levels.land_temperature - 2 - bands["lwir11"]) / 16
        hazy += np.where(np.isnan(colder), np.float32(0), np.clip(colder, -0.5, 0.5))
    tests = {"haze": _all(white, hazy)}
    if levels.snow_swir_near != levels.snow_swir:
        white = _test_white(bands, levels, levels.snow_swir_near)
    near = _all(white, hazy + (levels.haze - levels.haze_near) / _HAZE_DOUBT)

    # Plants and soil brighten from red to near infrared. Water, ice and cloud over them do not.
    flat = (1.15 * red - nir) / 0.005
    maritime = _all(flat, (haze - levels.water_haze) / 0.01)
    if swir is not None:
        # A little floating ice also lifts 1.6 µm, but lifts red far more.
        not_ice = (swir - (0.25 if levels.is_sea_warm else 0.45) * red) / 0.01
        not_shore = (1.3 * nir - swir) / 0.005
        tests["water"] = _all(maritime, (swir - levels.water_swir) / 0.01, not_ice, not_shore)
    if cirrus is not None:
        tests["cirrus"] = _all((cirrus - levels.cirrus) / 0.003, -snow) + 0 * cirrus
        if levels.is_coarse:
            thin = _all((cirrus - known.CIRRUS_OVER_WATER) / 0.002, flat, (0.1 - nir) / 0.01)
            tests["cirrus"] = np.maximum(tests["cirrus"], thin)
    if cirrus is not None and swir is not None:
        tests["ice"] = _test_ice_cloud(blue, cirrus, swir, levels)
    if "mwir37" in bands and "lwir11" in bands:
        reflected = reflect_mwir(bands["mwir37"], bands["lwir11"], levels.sun_height)
        over_snow, over_water = levels.limits.mwir_over_snow, levels.limits.mwir_over_water
        limit = np.where(snow > 0, np.float32(over_snow), np.float32(over_water))
        tests["mwir"] = np.minimum((reflected - limit) / 0.01, maritime)
    if swir is not None:
        # A test cannot pass without the band that it is about.
        tests["water"] += 0 * swir
    return Margins(tests, near, snow)


def _test_white(bands: Mapping[str, Array], levels: Levels, snow_swir: float) -> Array:
    """Whether a pixel has cloud's flat spectrum. `snow_swir` is the most that snow can have."""
    blue, red, nir, swir = bands["blue"], bands["red"], bands["nir"], bands.get("swir16")
    white = (red - 0.3 * blue - levels.limits.grey) / 0.02
    if "green" in bands:
        # Algae, glacial lakes and painted roofs peak in green, which cloud never does.
        white = _all(white, (0.6 * (blue + red) + 0.02 - bands["green"]) / 0.01)
    by_swir = None
    if swir is not None:
        # Finer snow is brighter in red, and more so at 1.6 µm.
        as_snow = np.minimum(levels.limits.snow_swir + red * (0.15 + 0.12 * red), snow_swir)
        # Rock and sand rise from near infrared to 1.6 µm (Zhu and Woodcock 2012, equation 5).
        by_swir = _all((swir - as_snow) / 0.02, (nir - 0.75 * swir) / 0.03)
    # Water and wet ice fall away in the near infrared. Dry snow cannot be told from cloud.
    return _all(white, _or_else(by_swir, lambda: _all(nir - 0.85 * red, nir - 0.12) / 0.02))


def _or_else(margin: Array | None, weaker: Callable[[], Array]) -> Array:
    """`margin`, with a weaker rule wherever its band is absent or has a gap."""
    if margin is None:
        return weaker()
    gaps = np.isnan(margin)
    return np.where(gaps, weaker(), margin) if gaps.any() else margin


def _test_snow(bands: Mapping[str, Array]) -> Array:
    """Whether a pixel has the spectrum of snow or ice, which ice cloud can have too."""
    blue, red, nir, swir = bands["blue"], bands["red"], bands["nir"], bands.get("swir16")
    # 2.4 times is a snow index of 0.4 (Hall et al. 1995).
    falls = _or_else(None if swir is None else red - 2.4 * swir, lambda: 0.85 * red - nir)
    # Muddy water falls in the same way, but is redder than it is blue.
    return np.minimum(falls / 0.04, _all(nir - 0.11, red - 0.12, blue - 0.85 * red) / 0.02)


def _test_ice_cloud(blue: Array, cirrus: Array, swir: Array, levels: Levels) -> Array:
    high = (cirrus - max(levels.cirrus_over_snow, levels.cirrus)) / 0.005
    margin = np.minimum(high, (swir - known.DARKEST_ICE_CLOUD_SWIR) / 0.02)
    if not levels.may_be_ice_sheet:
        return margin
    # A high ice sheet passes both. Only cloud far above it is brighter at 1.38 µm than at 1.6.
    return np.minimum(margin, np.fmax(cirrus - 1.2 * swir, known.ICE_SHEET_BLUE - blue) / 0.03)
