"""What physics and the surroundings add to the network's verdict. Arrays are of cells."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import sum_box
from .limits import Levels
from .spectral import Margins, weigh_ice_sheet, weigh_ice_top

# These are log odds.
_FOR_MARGIN = 0.15  # for each unit of the tests' margin
_OVERRULING = 7  # for ice, of which the network has seen too little
_SURE_CLOUD = 2.3
_BESIDE_CLOUD, _GLINTING_COAST = 0.4, -2.0

_FULL_MARGIN = 2  # beyond which a test is no surer
_SURROUNDINGS, _SPECK = 31, 0.04  # cells, and a share of them
_LEAST_GLINT = 0.035  # in the near infrared
_LEAST_RIPPLE = 0.075  # as a share of that
_SHORE_WINDOW, _SNOW_WINDOW = 9, 21  # cells
_LEAST_SHORE = 0.1  # the share of water, and of land
_MOST_FOAM = 0.3  # the share that looks like snow
_DARKEST_LAND = 0.12  # in the near infrared


def _measure_share(flags: Array, size: int) -> Array:
    return sum_box(flags.astype(np.int16), size) / np.float32(size**2)


def adjust_by_tests(bands: Mapping[str, Array], found: Margins, levels: Levels) -> Array:
    """What the spectral tests add to the log odds of cloud.

    They know the whole scene's levels, and the thermal bands.
    """
    margin = np.clip(np.nan_to_num(found.cloud), -_FULL_MARGIN, _FULL_MARGIN)
    ice_top = np.clip(weigh_ice_top(bands, found, levels), 0, 1)
    ice_sheet = np.clip(weigh_ice_sheet(bands, found, levels), 0, 1)
    return _FOR_MARGIN * margin + _OVERRULING * np.where(ice_top > 0, ice_top, -ice_sheet)


def adjust_by_surroundings(
    bands: Mapping[str, Array], cloud_odds: Array, shadow_odds: Array
) -> Array:
    """What a cell's surroundings add to the log odds of cloud.

    Doubt beside sure cloud is its fringe, and on a glinting coast is not.
    """
    beside_cloud = _measure_presence(cloud_odds > _SURE_CLOUD)
    clear_land = (bands["nir"] > _DARKEST_LAND) & (cloud_odds < 0)
    glinting_coast = _measure_presence(_find_glint(bands)) * _measure_presence(clear_land)
    fringe = beside_cloud * (shadow_odds < 0)
    return fringe * _BESIDE_CLOUD + (1 - beside_cloud) * glinting_coast * _GLINTING_COAST


def _measure_presence(flags: Array) -> Array:
    """How much is flagged around each cell, from 0 for nothing to 1 for more than a speck."""
    return np.minimum(_measure_share(flags, _SURROUNDINGS) / _SPECK, 1)


def _find_glint(bands: Mapping[str, Array]) -> Array:
    """Bright water that varies within a cell, as waves do and a veil does not."""
    nir = bands["nir"]
    is_rippled = sum_box(nir - bands["least nir"], 3) > _LEAST_RIPPLE * sum_box(nir, 3)
    return is_rippled & (nir > _LEAST_GLINT) & (nir < np.minimum(bands["blue"], _DARKEST_LAND))


def find_surf_zone(bands: Mapping[str, Array], found: Margins, levels: Levels) -> Array:
    """Shores with no ice or snow to speak of. Foam has the spectrum of both."""
    is_white = found.snow > 0
    if levels.is_coarse or not levels.is_mild:
        return np.zeros_like(is_white)
    is_water = bands["nir"] < _DARKEST_LAND
    water, land = (_measure_share(f, _SHORE_WINDOW) for f in (is_water, ~(is_water | is_white)))
    is_shore = np.minimum(water, land) > _LEAST_SHORE
    return is_shore & (_measure_share(is_white, _SNOW_WINDOW) < _MOST_FOAM)
