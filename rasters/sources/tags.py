"""The metadata items that we write, and read back. docs/user/formats.md describes them."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from ...core.arrays.band import Array
from ...core.base.feedback import Feedback
from ...core.base.settings import Settings
from ...core.base.text import tr
from ...core.sensors.bands import LEVEL_KEY, SURFACE, is_thermal

DATE_KEY, TIME_KEY = "ACQUISITION_DATE", "ACQUISITION_TIME"
# Of a date from a catalogue.
CREDIT_KEY, ITEMS_KEY = "CREDIT", "CATALOGUE_ITEMS"
METHOD_KEY, SETTINGS_KEY = "UNCLOUDED_METHOD", "UNCLOUDED_SETTINGS"
MOSAIC_METHODS = "composite", "periodmosaics"
LAYERS_KEY = "UNCLOUDED_LAYERS"  # those that we wrote in a GeoPackage, in order of name
LOW_SUN_KEY = "LOW_SUN_PERCENT"
_WORTH_TELLING = 0.5  # percent
# The band metadata by which our imports say what they hold.
UNITS_KEY, REFLECTANCE, KELVIN = "UNITS", "reflectance", "K"


def record_method(method: str, /, *settings: Settings, **more: object) -> dict[str, str]:
    """Metadata that says how a file was made."""
    values = {name: value for group in settings for name, value in group.to_dict().items()}
    return {METHOD_KEY: method, SETTINGS_KEY: json.dumps({**values, **more})}


def record_sun(azimuth: float, elevation: float) -> dict[str, str]:
    return {"SUN_AZIMUTH": f"{azimuth % 360:.8g}", "SUN_ELEVATION": f"{elevation:.8g}"}


def record_mean_sun(directions: Array) -> dict[str, str]:
    """The sun's mean position as metadata.

    `directions` are (n, 3) unit vectors, since angles cannot be averaged across north.
    """
    if not directions.size:
        return {}
    east, north, up = directions.mean(axis=0, dtype=np.float64)
    return record_sun(math.degrees(math.atan2(east, north)), math.degrees(math.asin(min(up, 1))))


def record_units(description: str) -> dict[str, str]:
    return {UNITS_KEY: KELVIN if is_thermal(description.split()[0]) else REFLECTANCE}


def record_level(is_surface: bool) -> dict[str, str]:
    return {LEVEL_KEY: SURFACE if is_surface else "top of atmosphere"}


def record_time(day: str, clock: str) -> dict[str, str]:
    return {TIME_KEY: f"{day}T{clock[:8]}Z"} if day and clock else {}


def record_low_sun(is_lit: Array) -> dict[str, str]:
    """Metadata for the share of a scene where the sun is too low, if that is worth telling.

    `is_lit` are flags that are spread evenly over the scene.
    """
    percent = 100 * (1 - float(is_lit.mean())) if is_lit.size else 0
    return {LOW_SUN_KEY: f"{percent:.1f}"} if percent >= _WORTH_TELLING else {}


def read_low_sun(metadata: Mapping[str, str]) -> float:
    with suppress(ValueError):
        return float(metadata.get(LOW_SUN_KEY, 0))
    return 0


def warn_of_low_sun(metadata: Mapping[str, str], feedback: Feedback) -> None:
    if percent := read_low_sun(metadata):
        text = tr(
            "The sun is too low in {percent:.0f}% of the pass, which is no data. Shares of cloud "
            "are of the rest."
        )
        feedback.warn(text.format(percent=percent))
