"""Whether numbers can be reflectance, going by physics alone.

Samples are by role. A band of no known role has any other key.
"""

from __future__ import annotations

from collections.abc import Mapping
from enum import Enum, auto

import numpy as np

from ..arrays.band import Array

_VISIBLE_AND_NIR = ("coastal", "blue", "green", "red", "nir", "nir08")
# Snow and cloud are both well under 1 in these.
_ABSORBED = ("swir16", "swir22", "cirrus")
# Atmospheric correction often overshoots in these, and leaves real files below zero.
_OFTEN_NEGATIVE = ("coastal", "blue")
SENTINEL_OFFSET, LANDSAT_OFFSET = 0.1, 0.2
_WATER_TAIL = 0.6  # of its brightest colour, that open water has at most in its longest band
_WATER_RANGE = 2  # times its usual brightness, that waves and silt reach
_BRIGHTEST = 1.6  # reflectance, which only a few pixels exceed
# These are in Landsat's Level-2 counts over 10000, where black is 0.73.
DARKEST_COUNT, _BRIGHTEST_WATER = 0.65, 0.96
_WATER_FLOOR = 0.04  # over which the darkest quarter of water spreads in the near infrared
_GREEN_OVER_RED = 0.005  # of water. Ozone leaves cloud darker in green.
_LAND_NIR = 1.12  # times red, which cloud stays under
# Sunlight has 0.8 of its blue in red, and 0.55 in the near infrared. Radiance × 100 over 10000 is
# also two to five times the reflectance. No real reflectance passes these.
_MOST_AIR, _AIR_GREEN, _AIR_RED = 0.13, 0.75, 0.6  # dark blue less red, and shares of blue
_LUSHEST = 0.65  # near infrared less red
_BRIGHT_CLOUD, _CLOUD_RED, _CLOUD_NIR = 0.9, 0.85, 0.65  # blue, and the others' shares of it
_UNDER_ZERO, _BLUE_UNDER_ZERO = 0.025, 0.045  # that atmospheric correction can overshoot by
_NEAR_ZERO = 0.001  # reflectance, down to which values run before they are cut off
_MOST_CUT_OFF = 0.15  # share of both green and red. Only deep shadow is black in them.
_FLOOR = 1  # the stored number that some tools cut off at, as 0 is no data
_WRAPPED, _UNREACHED = (64_536, 65_535), 30_000  # 16-bit numbers: of -1000 to -1, and of no ground
_MOST_WRAPPED = 0.01  # share of a band
# A veil that lifts dark ground by 0.1 is never so even, nor leaves plants so far above their red.
_EVEN_FLOOR, _NEAR_FLOOR = 0.006, 0.035  # the spread of the darkest quarter, and its height
_BELOW_BLACK = 0.02  # further than a correction for the air takes green or red
_PLANTS, _DARK_BLUE = 0.12, 0.05  # near infrared less red, and the blue of ground with no air


class Fault(Enum):
    """A way in which values fail to look like reflectance."""

    TOO_DARK = auto()
    TOO_BRIGHT = auto()
    NEGATIVE = auto()
    NO_DARK_BAND = auto()  # as in counts, which start far above zero
    SOLAR_SPECTRUM = auto()  # as in radiance, which falls from blue to infrared like sunlight
    RAISED_CIRRUS = auto()


def find_fault(samples: Mapping[str, Array], *, brightest: float = _BRIGHTEST) -> Fault | None:
    """The first reason why the samples cannot be reflectance, or None if they can be.

    `brightest` is the most that a band's median can be.
    """
    levels = {role: np.percentile(v, [1, 10, 50, 99]) for role, v in samples.items() if v.size}
    if not levels:
        return None
    low, dark, middle, high = ({r: float(q[i]) for r, q in levels.items()} for i in range(4))
    if any(middle[r] > brightest * (0.6 if r in _ABSORBED else 1) for r in levels):
        return Fault.TOO_BRIGHT
    if any(dark[r] < (-0.12 if r in _OFTEN_NEGATIVE else -0.03) for r in levels):
        return Fault.NEGATIVE
    if _is_too_dark(high):
        return Fault.TOO_DARK
    if _has_no_dark_band(low, middle):
        return Fault.NO_DARK_BAND
    # What is bright everywhere is cloud or snow, and those are white.
    if low.get("blue", 0) > 0.3 and middle.get("red", 1e9) < 0.7 * middle["blue"]:
        return Fault.SOLAR_SPECTRUM
    if low.get("cirrus", 0) > SENTINEL_OFFSET - 0.003:
        # Real cloud that high is uneven, and brighter still in blue.
        is_level = low["cirrus"] < SENTINEL_OFFSET + 0.008 and dark["cirrus"] < 0.112
        if is_level or low.get("blue", 1) < 0.08 + 1.9 * low["cirrus"] < 0.4:
            return Fault.RAISED_CIRRUS
    return None


def _is_too_dark(high: Mapping[str, float]) -> bool:
    lit = [high[role] for role in _VISIBLE_AND_NIR if role in high]
    if not {"blue", "green"} & set(high):
        # Clear water is all but black in the other bands.
        return max(high.values()) < 0.0003 and set(high) != {"cirrus"}
    return max(lit) < 0.008


def _has_no_dark_band(low: Mapping[str, float], middle: Mapping[str, float]) -> bool:
    """Whether no band has dark pixels, as in counts that start far above zero.

    Landsat's counts over 10000 are 0.5 or 0.73 at zero reflectance.
    """
    if min(low.values()) < 0.45:
        return False
    if any(role in low for role in _ABSORBED):
        return True
    if len(low) == 1:
        return min(low.values()) < 0.8
    # Without one, an overcast is told by being grey.
    return max(middle.values()) > 1.3 * min(middle.values())


def may_be_landsat_counts(samples: Mapping[str, Array]) -> bool:
    """Whether what passes for an overcast has the water, land or cloud of Level-2 counts."""
    levels = {role: np.percentile(v, [1, 25, 50, 99]) for role, v in samples.items() if v.size}
    if not {"green", "red"} <= set(levels) or min(q[0] for q in levels.values()) < DARKEST_COUNT:
        return False
    green, red, longest = levels["green"], levels["red"], levels.get("nir", levels["red"])
    is_level = longest[0] < _BRIGHTEST_WATER and longest[1] - longest[0] < _WATER_FLOOR
    is_water = is_level and green[0] > red[0] + _GREEN_OVER_RED
    return bool(is_water or longest[2] > _LAND_NIR * red[2] or red[3] > _BRIGHTEST)


def is_bright_radiance(samples: Mapping[str, Array]) -> bool:
    """Whether the samples look like radiance × 100 over 10000, by their air, plants or cloud."""
    if not all(role in samples and samples[role].size for role in ("blue", "red", "nir")):
        return False
    blue, red, nir = (np.percentile(samples[r], [1, 50, 99]) for r in ("blue", "red", "nir"))
    if min(blue[0], red[0], nir[0]) > DARKEST_COUNT:
        return False
    # Shallow water can be as blue, but is also green.
    is_deep = np.percentile(samples.get("green", samples["blue"]), 1) < _AIR_GREEN * blue[0]
    has_air = blue[0] - red[0] > _MOST_AIR and red[0] < _AIR_RED * blue[0]
    has_blue_cloud = red[2] < _CLOUD_RED * blue[2] and nir[2] < _CLOUD_NIR * blue[2]
    return bool(
        (has_air and (is_deep or nir[1] > red[1]))
        or nir[1] - red[1] > _LUSHEST
        or (has_blue_cloud and blue[2] > _BRIGHT_CLOUD)
    )


def is_dim_radiance(samples: Mapping[str, Array]) -> bool:
    """Whether the samples look like radiance over 10000.

    That is as dim as open water, but is not black in the near infrared.
    """
    high = {role: float(np.percentile(v, 99)) for role, v in samples.items() if v.size}
    visible = high.get("blue", high.get("red"))
    if visible is None or "nir" not in high or max(high.values()) > 0.09:
        return False
    return high["nir"] > 0.35 * visible and high.get("swir16", 0) < 0.3 * high["nir"]


def may_be_open_water(samples: Mapping[str, Array]) -> bool:
    """Whether it fades towards the infrared, unlike land, and has nothing as bright as cloud."""
    colours = [samples[role] for role in ("blue", "green") if role in samples]
    longest = samples.get("nir", samples.get("red"))
    if longest is None or not colours:
        return False
    middle, high = np.max([np.percentile(values, [50, 99]) for values in colours], axis=0)
    return bool(np.median(longest) < _WATER_TAIL * middle and high < _WATER_RANGE * middle)


def is_dim_land(samples: Mapping[str, Array]) -> bool:
    """Whether the samples have the spectrum of land, but are too dark for it.

    Only water is so dark all over, and water is darker still in the near infrared.
    """
    if not ({"red", "nir"} <= set(samples) and all(v.size for v in samples.values())):
        return False
    red, nir = (float(np.median(samples[role])) for role in ("red", "nir"))
    return (
        nir > 1.3 * red
        and nir < 0.055
        and all(np.percentile(v, 99) < 0.12 for v in samples.values())
    )


def lies_above(samples: Mapping[str, Array], level: float) -> bool:
    """Whether even the darkest pixels are above `level`, in a scene that is no overcast."""
    dark = {role: float(np.percentile(v, 1)) for role, v in samples.items() if v.size}
    return len(dark) > 1 and level - 0.03 < min(dark.values()) and dark.get("red", 1) < level + 0.15


def is_cut_off(stored: Mapping[str, Array]) -> bool:
    """Whether much of green and red was cut off at zero. Samples are × 10000, with no zeros."""
    if not all(role in stored and stored[role].size for role in ("green", "red", "nir")):
        return False
    whole = np.count_nonzero(stored["nir"] > _FLOOR)
    return all(
        0 < values.min() < _NEAR_ZERO * 10_000
        and np.count_nonzero(values > _FLOOR) < (1 - _MOST_CUT_OFF) * whole
        for values in (stored["green"], stored["red"])
    )


def has_wrapped(stored: Mapping[str, Array]) -> bool:
    """Whether values a little under zero have come out at the top of 16 bits, far from the rest."""
    first, last = _WRAPPED
    is_found = False
    for values in stored.values():
        high = values[(values > _UNREACHED) & (values != last)]
        if high.size and not first <= high.min() <= high.max() < last:
            return False
        is_found |= high.size > _MOST_WRAPPED * values.size and np.unique(high).size > 1
    return is_found


def has_room_for(samples: Mapping[str, Array], level: float) -> bool:
    """Whether the samples could still be reflectance with `level` taken off."""
    return all(
        np.percentile(v, 1) > level - (_BLUE_UNDER_ZERO if r in _OFTEN_NEGATIVE else _UNDER_ZERO)
        for r, v in samples.items()
        if v.size
    )


def rests_on(samples: Mapping[str, Array], level: float) -> bool:
    """Whether the darkest pixels pile up just above `level`, as they do above zero.

    An even veil of haze can do that too, so it is only a suspicion.
    """
    bands = {role: values - level for role, values in samples.items() if values.size}
    if len(bands) < 2 or ("cirrus" in bands and np.percentile(bands["cirrus"], 5) < -0.01):
        return False
    # A few pixels lie far below, where a picture was resampled or compressed beside its border.
    under = max(float(np.mean((v < -0.013) & (v > -0.05))) for v in bands.values())
    if under > 0.025 or any(np.mean(v < -0.013) > 0.04 for v in bands.values()):
        return False
    on = max(float(np.mean((v >= -0.013) & (v < 0.045))) for v in bands.values())
    dark = {role: float(np.percentile(v, 2)) for role, v in bands.items()}
    if dark.get("blue", 0) > 0.14 or not (
        on > max(0.03, 10 * under) or (under < 0.005 and _is_clear_green(bands))
    ):
        return False
    infrared = min((dark[r] for r in ("nir", "swir16", "swir22") if r in dark), default=0)
    # Clear air alone lifts blue this far over dry land, and green less.
    is_air = "blue" in dark and dark.get("green", 1) < min(dark["blue"] + 0.002, 0.02)
    return not (is_air and infrared > 0.025)


def is_unlike_haze(samples: Mapping[str, Array], level: float) -> bool:
    """Whether what `rests_on` a level has the level water or the vivid plants of a clear day."""
    dark = {r: np.percentile(v, [1, 10, 25, 50]) - level for r, v in samples.items() if v.size}
    infrared = (dark[role] for role in ("nir", "swir16", "swir22") if role in dark)
    if any(q[2] - q[0] < _EVEN_FLOOR and -_EVEN_FLOOR < q[0] < _NEAR_FLOOR for q in infrared):
        return True
    if not {"blue", "green", "red", "nir"} <= set(dark):
        return False
    if min(samples[role].min() for role in ("green", "red")) < level - _BELOW_BLACK:
        return False
    is_vivid = dark["nir"][3] - dark["red"][3] > _PLANTS
    # Haze adds more to blue than to green.
    has_no_air = dark["blue"][1] < min(dark["green"][1], _DARK_BLUE)
    return bool(is_vivid and (has_no_air or _is_clear_green({r: samples[r] - level for r in dark})))


def _is_clear_green(bands: Mapping[str, Array]) -> bool:
    """Whether the bands show plants through clear air, which keeps them off zero.

    Haze would be less even in blue.
    """
    if not {"blue", "red", "nir"} <= set(bands):
        return False
    least, usual = np.percentile(bands["blue"], [2, 20])
    red, nir = np.percentile(bands["red"], 10), np.percentile(bands["nir"], 50)
    return bool(0.06 < least < 0.11 and usual - least < 0.015 and red < usual and nir > 2 * red)
