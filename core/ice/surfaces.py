"""What tells ice from turbid water, glint and land: the spectrum, the texture and the temperature.

Each test gives a share from 0 for no to 1 for yes, so that a pixel of both counts in part. A test
whose band is missing drops out. `rise` is each band's reflectance above that of clear water.
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import average_known

# Each pair is where a test starts to pass, and where it is sure. Ratios are to the rise in red.
# Water absorbs the near infrared of all but the thickest mud. Floating ice keeps most of its own.
_NIR_RATIO = 0.42, 0.58
# Ice is nearly black at 1.6 µm and 2.1 µm. Glint, haze, foam and mud flats are not.
_SWIR_RATIO = 0.42, 0.28
# Mud absorbs blue. Dirty ice does too, so a brown pixel needs another witness.
_BLUE_RATIO = 0.5, 0.7
# Cracks and floes make ice grainy, while a plume is smooth.
_ROUGHNESS = 0.02, 0.04
# Kelvin. Sea water freezes at 271.4 K, and melting ice can seem a little over 273 K.
_FROZEN, _UNTHAWED = (271.0, 268.0), (276.0, 274.5)
_WARM = 278.0
# No water rises so far in red, however muddy.
_BRIGHTER_THAN_MUD = 0.25, 0.32
_GLARE = 0.08  # in red
_LEAST_RISE = 0.02  # under which a ratio is noise
_GRAIN, _TEXTURE = 3, 9  # pixels
REACH = _GRAIN // 2 + _TEXTURE // 2

# Plants and soil brighten from red to the infrared, which water and ice never do.
_LAND_OVER_RED, _DARKEST_LAND = 1.25, 0.09


def _ramp(values: Array, ends: tuple[float, float]) -> Array:
    return np.clip((values - ends[0]) / np.float32(ends[1] - ends[0]), 0, 1)


def measure_roughness(nir: Array, is_sea: Array) -> Array:
    """How far the sea's pixels differ from their neighbours, as a mean over their surroundings."""
    nir = np.where(is_sea, nir, 0)
    detail = np.abs(nir - average_known(nir, is_sea, _GRAIN))
    # The mean of the roots, so that one sharp front does not make a plume rough.
    return average_known(np.sqrt(detail), is_sea, _TEXTURE) ** 2


def weigh_ice(rise: Mapping[str, Array], kelvin: Array | None, roughness: Array) -> Array:
    """How surely whatever makes a pixel brighter than clear water is ice."""
    red = np.maximum(rise["red"], _LEAST_RISE)
    is_bright = _ramp(red, _BRIGHTER_THAN_MUD)
    no_mud = np.maximum(is_bright, _ramp(roughness / red, _ROUGHNESS))
    if "blue" in rise:
        no_mud = np.fmax(no_mud, _ramp(rise["blue"] / red, _BLUE_RATIO))
    ice = np.minimum(no_mud, np.maximum(is_bright, _ramp(rise["nir"] / red, _NIR_RATIO)))
    if kelvin is not None:
        ice = np.fmin(np.fmax(ice, _ramp(kelvin, _FROZEN)), _ramp(kelvin, _UNTHAWED))
    if "swir16" in rise:
        ice = np.fmin(ice, _ramp(rise["swir16"] / red, _SWIR_RATIO))
    return ice


def find_glare(rise: Mapping[str, Array]) -> Array:
    """Where thin cloud or glint is as bright as ice, so that neither ice nor water can be seen."""
    red = rise["red"]
    is_flat = rise.get("swir16", np.zeros_like(red)) > np.mean(_SWIR_RATIO) * red
    return is_flat & (red > _GLARE)


def find_cold_cloud(kelvin: Array, surroundings: Array) -> Array:
    """Where something is well below freezing, though the clear ground around is far too warm."""
    return (kelvin < _FROZEN[1]) & (surroundings > _WARM)


def find_land(bands: Mapping[str, Array]) -> Array:
    """Where the spectrum is that of plants, soil or a mud flat. Snow on land looks like ice."""
    red, nir = bands["red"], bands["nir"]
    is_land = nir > np.maximum(_LAND_OVER_RED * red, _DARKEST_LAND)
    if "swir16" in bands:
        is_land |= bands["swir16"] > np.maximum(red, _DARKEST_LAND)
    return is_land
