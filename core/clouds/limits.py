"""The automatic detector's constants, and how they move with the scene. Units are reflectance."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays.band import Array
from ..sensors.indices import measure_hot


@dataclass(frozen=True)
class Limits:
    # Haze is blue − red / 2 (Zhang et al. 2002). Clear land of any brightness keeps it near one
    # level, and white cloud raises it. This is a few times the spread of clear land.
    haze_margin: float = 0.035
    # Beside sure cloud, less proof is needed.
    haze_margin_near: float = 0.02
    # Air alone gives grey roofs and roads about this much, however arid the rest of the scene.
    least_haze: float = 0.08
    # Air scatters 0.3 times as much red as blue. Cloud has red beyond that, and a low sun has not.
    grey: float = 0.06
    # Ice absorbs at 1.6 µm. This allows for the trees and rock that show in snowy pixels.
    snow_swir: float = 0.06
    # Water vapour hides the ground at 1.38 µm, so more than this is from high up (Zhu et al. 2015).
    cirrus: float = 0.01
    # Snow lies under drier air, and more of it shows at 1.38 µm.
    cirrus_over_snow: float = 0.02
    # Water is black at 1.6 µm, even if it is turbid or thinly frozen. This is above its own level.
    water_swir: float = 0.03
    # Small droplets reflect 0.1 to 0.3 at 3.7 µm, and snow about 0.01.
    mwir_over_snow: float = 0.035
    # Water vapour and glint make warm sea look brighter there.
    mwir_over_water: float = 0.06


# The finest dry snow stays under this at 1.6 µm.
_BRIGHTEST_SNOW_SWIR = 0.25
# Snow within sight of green plants has thawed a little, and its coarser grains stay under this.
_BRIGHTEST_OLD_SNOW_SWIR = 0.14
# With no cirrus band to ask, "snow" beside cloud in a green scene is likelier to be its icy top.
_DARKEST_CLOUD_SWIR = 0.04
# Large ice crystals still reflect this at 1.6 µm, which snow on the ground seldom does.
DARKEST_ICE_CLOUD_SWIR = 0.09
# An unbroken ice sheet is at least this bright in blue. Cloud that is not very thick is dimmer.
ICE_SHEET_BLUE = 0.76
# Only cloud far above an ice sheet is this much brighter at 1.38 µm than at 1.6 µm.
ABOVE_ICE_SHEET = 1.05
# Haze over water, where air alone gives up to this.
WATER_HAZE = 0.1
# Coarse pixels over dark water have little noise, so thinner cirrus can be seen.
CIRRUS_OVER_WATER = 0.007
# Kelvin. Mixed pixels of snow and sunlit trees get a little warmer than melting.
THAWED = 283.0
COARSE_PIXEL = 200.0  # metres

_TYPICAL_HAZE = 0.075  # of clear land, through the atmosphere
_MOST_HAZE = 0.15  # beyond which the "clear land" of a scene is itself under cloud
_TYPICAL_SUN = 35.0  # degrees
# A sun 50° high never shines on an ice sheet, and ages snow within days.
_HIGH_SUN, _ICE_SHEET_LATITUDE = 0.77, 58
_COLDEST_SUNLIT_GROUND = 240.0  # kelvin


# One number, or one for each pixel where a scene is wide.
Level = Any


@dataclass(frozen=True)
class Levels:
    """The limits for one scene, or for a window of a wide one."""

    haze: Level
    haze_near: Level
    water_haze: Level
    water_swir: Level
    cirrus: Level
    cirrus_over_snow: Level
    snow_swir: Level
    snow_swir_near: Level
    land_temperature: Level  # NaN if no clear land is seen
    sun_height: Level  # the cosine of its zenith angle
    ice_swir_share: Level  # the most of its red that floating ice has at 1.6 µm
    ice_sheet_blue: Level  # beyond any real value where there can be no ice sheet
    coldest_ground: Level
    is_coarse: bool
    is_surface: bool
    limits: Limits

    def crop(self, part: Any) -> Levels:
        arrays = {name: v for name, v in vars(self).items() if isinstance(v, np.ndarray)}
        return replace(self, **{name: values[part] for name, values in arrays.items()})


def measure_levels(
    sample: Mapping[str, Array],
    *,
    sun_elevation: float | None = None,
    latitude: float | None = None,
    pixel_size: float = 30,
    is_surface: bool = False,
    limits: Limits | None = None,
) -> Levels:
    """Look for clear land, water and snow in a sample. A kind that is absent keeps its default."""
    limits = limits or Limits()
    valid = np.isfinite(sample["blue"] + sample["red"] + sample["nir"])
    bands = {role: values[valid] for role, values in sample.items()}
    blue, red, nir = bands["blue"], bands["red"], bands["nir"]
    swir, cirrus, kelvin = (bands.get(role) for role in ("swir16", "cirrus", "lwir11"))

    def level(values: Array | None, where: Array, percentile: float, share: float) -> float | None:
        if values is None:
            return None
        chosen = values[where & np.isfinite(values)]
        return float(np.percentile(chosen, percentile)) if chosen.size > share * red.size else None

    everywhere, haze = np.ones(red.shape, bool), measure_hot(blue, red)
    # Air alone is brighter than this in blue, so darker pixels have had it taken out.
    is_surface = is_surface or (level(blue, everywhere, 1, 0) or 1) < 0.045
    green, brown = nir > 1.6 * red, red > 1.05 * blue
    land = (green | brown) & (nir > 0.12) & (blue < 0.25)
    clear = level(haze, land, 30, 0.02)
    if clear is None:
        clear = 0.025 if is_surface else _TYPICAL_HAZE
    least = limits.least_haze - (0.02 if is_surface else 0)
    haze_limit = min(max(clear + limits.haze_margin, least), _MOST_HAZE)

    water = (nir < red) & (red < blue) & (nir < 0.12)
    sun_height = math.sin(math.radians(sun_elevation or _TYPICAL_SUN))
    # Glint off the waves grows as the sun climbs.
    water_margin = limits.water_swir * (0.3 + sun_height)
    # High, dry ground shows through at 1.38 µm, and sets its own level.
    dry_ground = level(cirrus, brown & (haze < 0.06), 50, 0.05) or 0
    snow = everywhere if swir is None else (red > 0.3) & (swir < 0.14 * red)
    dry_snow = level(cirrus, snow, 50, 0.01) or 0
    is_mild = (level(kelvin, everywhere, 98, 0) or 0) > THAWED or sun_height > _HIGH_SUN
    is_green = np.count_nonzero((nir > 2 * red) & (nir > 0.15)) > 0.05 * red.size
    is_summery = sun_height > _HIGH_SUN
    is_polar = latitude is None or abs(latitude) > _ICE_SHEET_LATITUDE
    snow_swir = _BRIGHTEST_OLD_SNOW_SWIR if is_green or is_summery else _BRIGHTEST_SNOW_SWIR
    return Levels(
        haze=haze_limit,
        haze_near=min(max(clear + limits.haze_margin_near, 0.04), haze_limit),
        water_haze=0.03 if is_surface else WATER_HAZE,
        water_swir=(level(swir, water, 20, 0.005) or 0.01) + water_margin,
        cirrus=max(limits.cirrus, 1.5 * dry_ground + 0.004),
        cirrus_over_snow=max(limits.cirrus_over_snow, 2 * dry_snow + 0.005),
        snow_swir=snow_swir,
        snow_swir_near=_DARKEST_CLOUD_SWIR if is_green and cirrus is None else snow_swir,
        land_temperature=level(kelvin, land & (haze < haze_limit), 50, 0.02) or math.nan,
        sun_height=sun_height,
        ice_swir_share=0.25 if (level(kelvin, water, 50, 0.005) or 0) > 274 else 0.45,
        ice_sheet_blue=ICE_SHEET_BLUE if is_polar and not (is_mild or is_green) else 9,
        coldest_ground=_COLDEST_SUNLIT_GROUND if is_summery or is_green else 150,
        is_coarse=pixel_size > COARSE_PIXEL,
        is_surface=is_surface,
        limits=limits,
    )
