"""What physics and the surroundings add to the network's verdict. Arrays are of cells."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import sum_box
from .limits import Levels
from .spectral import Margins, weigh_ice_sheet, weigh_ice_top

# These are log odds.
_FOR_PASSING, _FOR_FAILING = 0.3, 0.2  # for each unit of the tests' margin
_OVERRULING = 12  # for ice, of which the network has seen too little
_SURE_CLOUD = 4
_BESIDE_CLOUD = 1.5

_FULL_MARGIN = 2  # beyond which a test is no surer
_CLOUD_WINDOW, _ENOUGH_CLOUD = 15, 0.1  # cells, and the share of them
_SHORE_WINDOW, _SNOW_WINDOW = 9, 21  # cells
_LEAST_SHORE = 0.1  # the share of water, and of land
_MOST_FOAM = 0.3  # the share that looks like snow
_DARKEST_LAND = 0.12  # in the near infrared


def _measure_share(flags: Array, size: int) -> Array:
    return sum_box(flags.astype(np.int16), size) / np.float32(size**2)


def lean_by_tests(bands: Mapping[str, Array], found: Margins, levels: Levels) -> Array:
    """Log odds of cloud. The tests know the whole scene's levels, and the thermal bands."""
    margin = np.clip(np.nan_to_num(found.cloud), -_FULL_MARGIN, _FULL_MARGIN)
    lean = margin * np.where(margin > 0, np.float32(_FOR_PASSING), np.float32(_FOR_FAILING))
    ice_top = np.clip(weigh_ice_top(bands, found, levels), 0, 1)
    ice_sheet = np.clip(weigh_ice_sheet(bands, found, levels), 0, 1)
    return lean + _OVERRULING * np.where(ice_top > 0, ice_top, -ice_sheet)


def lean_near_cloud(cloud_odds: Array) -> Array:
    """Log odds of cloud. A doubtful pixel beside sure cloud is likelier to be its fringe."""
    share = _measure_share(cloud_odds > _SURE_CLOUD, _CLOUD_WINDOW)
    return _BESIDE_CLOUD * np.minimum(share / _ENOUGH_CLOUD, 1)


def find_surf_zone(bands: Mapping[str, Array], found: Margins, levels: Levels) -> Array:
    """Shores with no ice or snow to speak of. Foam has the spectrum of both."""
    is_white = found.snow > 0
    if levels.is_coarse or not levels.is_mild:
        return np.zeros_like(is_white)
    is_water = bands["nir"] < _DARKEST_LAND
    water, land = (_measure_share(f, _SHORE_WINDOW) for f in (is_water, ~(is_water | is_white)))
    is_shore = np.minimum(water, land) > _LEAST_SHORE
    return is_shore & (_measure_share(is_white, _SNOW_WINDOW) < _MOST_FOAM)
