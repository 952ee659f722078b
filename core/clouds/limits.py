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
    """The fixed thresholds and margins from which a scene's `Levels` are worked out."""

    # Haze is HOT (`measure_hot`). This is a few times its spread over clear land.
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
    # Fields and woods that show through snow stay under this there.
    mwir_over_winter_land: float = 0.055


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
# Ratios of 1.38 µm to 1.6 µm. Snow passes the first only on the highest, driest ice sheets, and
# only cloud far above them passes the second.
ABOVE_SNOW, ABOVE_ICE_SHEET = 1.05, 1.2
# Haze over water, where air alone gives up to this.
WATER_HAZE = 0.1
# Coarse pixels over dark water have little noise, so thinner cirrus can be seen.
CIRRUS_OVER_WATER = 0.007
# Kelvin. Mixed pixels of snow and sunlit trees get a little warmer than melting.
THAWED = 283.0
# Kelvin. Cloud that is warmer is mostly droplets, and so is bright at 3.7 µm.
WARMEST_ICE_CLOUD = 258.0
COARSE_PIXEL = 200.0  # metres

DARKEST_AIR = 0.045  # air alone is brighter in blue, so a darker scene has had it taken out
TYPICAL_HAZE = {False: 0.075, True: 0.025}  # of clear land, by `is_surface`
_SURFACE_RELIEF = 0.02  # off `least_haze`, where the air has been taken out
_SURFACE_WATER_HAZE = 0.03  # `WATER_HAZE` there
_LEAST_HAZE_NEAR = 0.04  # less would find more of a cloud's fringe, and more clear ground with it
_MOST_HAZE = 0.15  # beyond which the "clear land" of a scene is itself under cloud
_TYPICAL_WATER_SWIR = 0.01
_LOW_SUN_GLINT = 0.3  # of `water_swir`, with the sun on the horizon. Glint grows as it climbs.
# High, dry ground and snow show at 1.38 µm. Cirrus must pass their level by a gain and a margin.
_DRY_GROUND_GAIN, _DRY_GROUND_MARGIN = 1.5, 0.004
_DRY_SNOW_GAIN, _DRY_SNOW_MARGIN = 2, 0.005
_OPEN_WATER = 274  # kelvin. Ice is unlikely on warmer water, so less is allowed for it.
_ICE_SWIR_SHARE = {False: 0.45, True: 0.25}  # by whether the water is that warm
_LEAST_LAND = 0.02  # share of a scene that is enough to set a level. Less is more often wrong.
_LEAST_WATER = 0.005
_LEAST_SNOW = 0.01
_WIDESPREAD = 0.05  # share that makes a scene arid, or green
_TYPICAL_SUN = 35.0  # degrees
_HIGH_SUN = 0.77  # the sine of 50°. Such a sun never shines on an ice sheet, and ages snow in days.
_ICE_SHEET_LATITUDE = 58  # degrees
_SEA_ICE_LATITUDE = 35  # degrees: a little south of the Bohai Sea
_COLDEST_SUNLIT_GROUND = 240.0  # kelvin
# These switch a test off. They are finite because regions' levels are interpolated.
_BRIGHTER_THAN_ANY = 9
_COLDER_THAN_ANY = 150  # kelvin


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
    is_mild: bool  # so that no ice lies along its shores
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
    """A scene's limits, from the clear land, water and snow in a sample of it.

    A cover that is absent keeps its default.
    """
    limits = limits or Limits()
    valid = np.isfinite(sample["blue"] + sample["red"] + sample["nir"])
    bands = {role: values[valid] for role, values in sample.items()}
    blue, red, nir = bands["blue"], bands["red"], bands["nir"]
    swir, cirrus, kelvin = (bands.get(role) for role in ("swir16", "cirrus", "lwir11"))

    def level(values: Array | None, where: Array, percentile: float, share: float) -> float | None:
        """A percentile of one cover, if it has more than this share of the scene."""
        if values is None:
            return None
        chosen = values[where & np.isfinite(values)]
        return float(np.percentile(chosen, percentile)) if chosen.size > share * red.size else None

    # Rough covers, which need only be pure enough for a percentile.
    haze = measure_hot(blue, red)
    everywhere = np.ones(red.shape, bool)
    green, brown = nir > 1.6 * red, red > 1.05 * blue
    land = (green | brown) & (nir > 0.12) & (blue < 0.25)
    lush = (nir > 2 * red) & (nir > 0.15)
    arid = brown & (haze < 0.06)
    water = (nir < red) & (red < blue) & (nir < 0.12)
    snow = everywhere if swir is None else (red > 0.3) & (swir < 0.14 * red)

    is_surface = is_surface or (level(blue, everywhere, 1, 0) or 1) < DARKEST_AIR
    clear = level(haze, land, 30, _LEAST_LAND)
    if clear is None:
        clear = TYPICAL_HAZE[is_surface]
    least = limits.least_haze - (_SURFACE_RELIEF if is_surface else 0)
    haze_limit = min(max(clear + limits.haze_margin, least), _MOST_HAZE)
    sun_height = math.sin(math.radians(sun_elevation or _TYPICAL_SUN))
    clear_water = level(swir, water, 20, _LEAST_WATER) or _TYPICAL_WATER_SWIR
    dry_ground = level(cirrus, arid, 50, _WIDESPREAD) or 0
    dry_snow = level(cirrus, snow, 50, _LEAST_SNOW) or 0
    is_open_water = (level(kelvin, water, 50, _LEAST_WATER) or 0) > _OPEN_WATER
    is_thawed = (level(kelvin, everywhere, 98, 0) or 0) > THAWED
    is_green = np.count_nonzero(lush) > _WIDESPREAD * red.size
    is_summery = is_green or sun_height > _HIGH_SUN
    is_polar = latitude is None or abs(latitude) > _ICE_SHEET_LATITUDE
    may_be_ice_sheet = is_polar and not (is_thawed or is_summery)
    snow_swir = _BRIGHTEST_OLD_SNOW_SWIR if is_summery else _BRIGHTEST_SNOW_SWIR
    return Levels(
        haze=haze_limit,
        haze_near=min(max(clear + limits.haze_margin_near, _LEAST_HAZE_NEAR), haze_limit),
        water_haze=_SURFACE_WATER_HAZE if is_surface else WATER_HAZE,
        water_swir=clear_water + limits.water_swir * (_LOW_SUN_GLINT + sun_height),
        cirrus=max(limits.cirrus, _DRY_GROUND_GAIN * dry_ground + _DRY_GROUND_MARGIN),
        cirrus_over_snow=max(limits.cirrus_over_snow, _DRY_SNOW_GAIN * dry_snow + _DRY_SNOW_MARGIN),
        snow_swir=snow_swir,
        snow_swir_near=_DARKEST_CLOUD_SWIR if is_green and cirrus is None else snow_swir,
        land_temperature=level(kelvin, land & (haze < haze_limit), 50, _LEAST_LAND) or math.nan,
        sun_height=sun_height,
        ice_swir_share=_ICE_SWIR_SHARE[is_open_water],
        ice_sheet_blue=ICE_SHEET_BLUE if may_be_ice_sheet else _BRIGHTER_THAN_ANY,
        coldest_ground=_COLDEST_SUNLIT_GROUND if is_summery else _COLDER_THAN_ANY,
        is_coarse=pixel_size > COARSE_PIXEL,
        is_mild=bool(is_summery or (latitude is not None and abs(latitude) < _SEA_ICE_LATITUDE)),
        is_surface=is_surface,
        limits=limits,
    )
