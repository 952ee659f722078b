"""Turning MODIS Level-1B numbers into reflectance and temperature.

The facts are from NASA's file specification, MOD021KM.fs.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ....core.arrays.band import Array
from ....core.base.errors import UncloudedError
from ....core.base.text import tr
from ....core.sensors.bands import MODIS, is_thermal
from ....core.sensors.radiometry import invert_planck, planck_constants
from ...files import short_name

LARGEST_COUNT = 32767
SATURATED, DEAD_DETECTOR, ABOVE_RANGE, NOT_AGGREGATED = 65533, 65531, 65529, 65528
# These saturate at 250 m or 500 m, which shows at 1 km as a failed aggregation.
_SATURATE_FINER = ("1", "2", "3", "4")


class ThermalBand(NamedTuple):
    """The effective wavenumber per cm, and a line that corrects for the band's width."""

    wavenumber: float
    slope: float
    intercept: float


# From the University of Wisconsin's MODIS brightness temperature routine.
THERMAL_BANDS = {
    ("Terra", "20"): ThermalBand(2641.775, 0.9993411, 0.4770522),
    ("Terra", "31"): ThermalBand(908.0884, 0.9995607, 0.1302885),
    ("Aqua", "20"): ThermalBand(2647.409, 0.9993363, 0.4818401),
    ("Aqua", "31"): ThermalBand(907.6813, 0.9995270, 0.1343433),
}
_PLATFORMS = {"Aqua": r"aqua|(MYD|MAC)\d\d", "Terra": r"terra|am-1|MOD\d\d"}


def name_platform(metadata: Mapping[str, str], path: str) -> str:
    """Terra or Aqua, by the metadata or else by NASA's file name, or "MODIS" if neither tells."""
    keys = "ASSOCIATEDPLATFORMSHORTNAME", "SHORTNAME", "LOCALGRANULEID"
    for text in (*(metadata.get(key, "") for key in keys), short_name(path)):
        for platform, pattern in _PLATFORMS.items():
            if re.match(pattern, text, re.IGNORECASE):
                return platform
    return MODIS.name


def find_dead(counts: Array, code: str, scan_rows: int = 10) -> Array:
    """Pixels of dead detectors. In bands made from finer ones they fill a row with 65528."""
    failed = counts == NOT_AGGREGATED
    dead_rows = failed.sum(axis=1) > 0.9 * np.maximum((counts < 65534).sum(axis=1), 1)
    if code in _SATURATE_FINER:
        # Bright cloud can saturate a whole row too, but only a fault does so in every scan.
        detectors = np.arange(len(counts)) % scan_rows
        always = np.bincount(detectors, dead_rows) > 0.9 * np.bincount(detectors)
        dead_rows &= always[detectors] & ~always.all()
    return (counts == DEAD_DETECTOR) | (failed & dead_rows[:, None])


def calibrate(counts: Array, code: str, scale: float, offset: float) -> Array:
    """scale × (count − offset), with saturation as the brightest value and other codes NaN."""
    saturated = (counts == SATURATED) | (counts == ABOVE_RANGE)
    if code in _SATURATE_FINER:
        saturated |= counts == NOT_AGGREGATED
    values = np.minimum(counts, LARGEST_COUNT).astype(np.float32)
    values[(counts > LARGEST_COUNT) & ~saturated] = np.nan
    return (values - np.float32(offset)) * np.float32(scale)


def tabulate(attributes: Mapping[str, Any], position: int, code: str, platform: str) -> Array:
    """The value of every count of one band. Raises LookupError or ValueError if it is not known."""
    thermal = is_thermal(MODIS.bands[code])
    values = calibrate(np.arange(2**16), code, *_read_calibration(attributes, position, thermal))
    return (to_temperature(values, platform, code) if thermal else values).astype(np.float32)


def _read_calibration(
    attributes: Mapping[str, Any], position: int, thermal: bool
) -> tuple[float, float]:
    kind = "radiance" if thermal else "reflectance"
    values = [attributes[f"{kind}_{name}"] for name in ("scales", "offsets")]
    lists = [v.split(",") if isinstance(v, str) else np.atleast_1d(v) for v in values]
    scale, offset = float(lists[0][position]), float(lists[1][position])
    if not (0 < scale < 1e3 and abs(offset) < 1e6):
        raise ValueError(scale, offset)
    return scale, offset


def list_codes(attributes: Mapping[str, Any]) -> list[str]:
    return [code.strip("\0 ") for code in str(attributes.get("band_names", "")).split(",")]


def to_temperature(radiance: Array, platform: str, code: str) -> Array:
    if platform not in _PLATFORMS:
        message = tr(
            "The file does not say whether it is from Terra or Aqua, so its temperatures are not "
            "known: download it again, or give it back its MOD… or MYD… name."
        )
        raise UncloudedError(message)
    band = THERMAL_BANDS[platform, code]
    planck = invert_planck(radiance, *planck_constants(1e4 / band.wavenumber))
    return (planck - band.intercept) / band.slope
