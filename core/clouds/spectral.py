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
from ..sensors.indices import measure_hot
from ..sensors.radiometry import reflect_mwir
from . import limits as known
from .limits import Level, Levels

# Name: (title, the bands that it needs besides blue, red and near infrared).
TESTS = {
    "haze": (tr_later("White haze that is not snow or sand"), ()),
    "water": (tr_later("Brighter than water at 1.6 µm"), ("swir16",)),
    "cirrus": (tr_later("High cloud at 1.38 µm"), ("cirrus",)),
    "ice": (tr_later("Ice cloud that looks like snow"), ("cirrus", "swir16")),
    "cold": (tr_later("Too cold for snow under so high a sun"), ("lwir11",)),
    "mwir": (tr_later("Droplets over water or snow at 3.7 µm"), ("mwir37", "lwir11")),
}
_HAZE_DOUBT = 0.02


class Margins(NamedTuple):
    """The margins of the spectral tests for cloud, by name, and that of the test for snow."""

    tests: dict[str, Array]
    haze_near: Array  # the haze test at the lower limit that holds beside cloud
    snow: Array

    @property
    def cloud(self) -> Array:
        """The margin of the surest test."""
        return reduce(np.fmax, self.tests.values())


def _all(*margins: Array) -> Array:
    return reduce(np.fmin, margins)


def _propagate_nan(margin: Array, band: Array) -> Array:
    """`margin`, with NaN where `band` has it: a test cannot pass without its own band."""
    return margin + 0 * band


def run_tests(bands: Mapping[str, Array], levels: Levels) -> Margins:
    """Run each test that the bands allow. They are float32 reflectance or kelvin, NaN in gaps."""
    blue, red, nir = bands["blue"], bands["red"], bands["nir"]
    swir, cirrus = bands.get("swir16"), bands.get("cirrus")
    haze = measure_hot(blue, red)
    snow = _test_snow(bands)
    white = _test_white(bands, levels, levels.snow_swir)
    hazy = (haze - levels.haze) / _HAZE_DOUBT
    if "lwir11" in bands:
        # Cloud is colder than the land, and roofs and salt pans are warmer. It only tips the scale.
        colder = (levels.land_temperature - 2 - bands["lwir11"]) / 16
        hazy += np.where(np.isnan(colder), np.float32(0), np.clip(colder, -0.5, 0.5))
    tests = {"haze": _all(white, hazy)}
    if np.any(levels.snow_swir_near != levels.snow_swir):
        white = _test_white(bands, levels, levels.snow_swir_near)
    near = _all(white, hazy + (levels.haze - levels.haze_near) / _HAZE_DOUBT)

    # Plants and soil brighten from red to near infrared. Water, ice and cloud over them do not.
    flat = (1.15 * red - nir) / 0.005
    maritime = _all(flat, (haze - levels.water_haze) / 0.01)
    if swir is not None:
        # A little floating ice also lifts 1.6 µm, but lifts red far more.
        not_ice = (swir - levels.ice_swir_share * red) / 0.01
        not_shore = (1.3 * nir - swir) / 0.005
        bright = (swir - levels.water_swir) / 0.01
        tests["water"] = _propagate_nan(_all(maritime, bright, not_ice, not_shore), swir)
    if cirrus is not None:
        tests["cirrus"] = _propagate_nan(_all((cirrus - levels.cirrus) / 0.003, -snow), cirrus)
        if levels.is_coarse:
            thin = _all((cirrus - known.CIRRUS_OVER_WATER) / 0.002, flat, (0.1 - nir) / 0.01)
            tests["cirrus"] = np.maximum(tests["cirrus"], thin)
    if cirrus is not None and swir is not None:
        tests["ice"] = _test_ice_cloud(blue, cirrus, swir, levels)
    if "lwir11" in bands:
        tests["cold"] = np.minimum(
            (levels.coldest_ground - bands["lwir11"]) / 4, (red - 0.3) / 0.05
        )
    if "mwir37" in bands and "lwir11" in bands:
        reflected = reflect_mwir(bands["mwir37"], bands["lwir11"], levels.sun_height)
        over_snow, over_water = levels.limits.mwir_over_snow, levels.limits.mwir_over_water
        limit = np.where(snow > 0, np.float32(over_snow), np.float32(over_water))
        tests["mwir"] = np.minimum((reflected - limit) / 0.01, maritime)
        # Patchy snow is as white as haze, but too dark here for droplets and too warm for ice.
        dark = (levels.limits.mwir_over_winter_land - reflected) / 0.01
        warm = (bands["lwir11"] - known.WARMEST_ICE_CLOUD) / 4
        wooded = (nir - 1.25 * red) / 0.01
        winter_land = np.minimum(np.minimum(dark, warm), wooded)
        tests["haze"], near = _all(tests["haze"], -winter_land), _all(near, -winter_land)
    return Margins(tests, near, snow)


def _test_white(bands: Mapping[str, Array], levels: Levels, snow_swir: Level) -> Array:
    """The margin for cloud's flat spectrum. `snow_swir` is the most that snow can have."""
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


def find_snow(bands: Mapping[str, Array], margin: Array | None = None) -> Array:
    """Where there is snow or ice. `margin` is that of the snow test, if it is at hand."""
    snow = (_test_snow(bands) if margin is None else margin) > 0
    return snow & ~(bands["lwir11"] > known.THAWED) if "lwir11" in bands else snow


def weigh_ice_top(bands: Mapping[str, Array], found: Margins, levels: Levels) -> Array:
    """The margin for thick ice cloud that no snow can match.

    The network has seen too little of either.
    """
    margins = [found.tests.get("cold", np.full(found.snow.shape, -2, np.float32))]
    if "swir16" in bands:
        swir, blue = bands["swir16"], bands["blue"]
        too_fine = (swir - levels.snow_swir - 0.03) / 0.02
        bright = (blue - 0.6) / 0.05
        margins.append(_propagate_nan(_all(too_fine, bright, found.tests["haze"]), swir))
        if "cirrus" in bands:
            above = (bands["cirrus"] - known.ABOVE_SNOW * swir) / 0.01
            margins.append(np.minimum(above, (swir - known.DARKEST_ICE_CLOUD_SWIR) / 0.02))
    return np.fmax(reduce(np.fmax, margins), -2)


def weigh_ice_sheet(bands: Mapping[str, Array], found: Margins, levels: Levels) -> Array:
    """The margin for unbroken polar snow in which no test finds cloud.

    Such snow is as smooth as an overcast.
    """
    if "swir16" not in bands:
        return np.full(found.snow.shape, -2, np.float32)
    bright = (bands["blue"] - levels.ice_sheet_blue) / 0.03
    return np.fmax(_propagate_nan(_all(bright, found.snow, -found.cloud), bands["swir16"]), -2)


def _test_snow(bands: Mapping[str, Array]) -> Array:
    """The margin for the spectrum of snow or ice, which ice cloud can have too."""
    blue, red, nir, swir = bands["blue"], bands["red"], bands["nir"], bands.get("swir16")
    # 2.4 times is a snow index of 0.4 (Hall et al. 1995).
    falls = _or_else(None if swir is None else red - 2.4 * swir, lambda: 0.85 * red - nir)
    # Muddy water falls in the same way, but is redder than it is blue.
    return np.minimum(falls / 0.04, _all(nir - 0.11, red - 0.12, blue - 0.85 * red) / 0.02)


def _test_ice_cloud(blue: Array, cirrus: Array, swir: Array, levels: Levels) -> Array:
    high = (cirrus - np.maximum(levels.cirrus_over_snow, levels.cirrus)) / 0.005
    margin = np.minimum(high, (swir - known.DARKEST_ICE_CLOUD_SWIR) / 0.02)
    # A high ice sheet passes both.
    return np.minimum(
        margin, np.fmax(cirrus - known.ABOVE_ICE_SHEET * swir, levels.ice_sheet_blue - blue) / 0.03
    )
