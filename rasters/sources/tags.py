"""The metadata items that we write, and read back. docs/user/formats.md describes them."""

from __future__ import annotations

import json
import math

import numpy as np

from ...core.arrays.band import Array
from ...core.base.settings import Settings
from ...core.sensors.bands import LEVEL_KEY, SURFACE, is_thermal

DATE_KEY, TIME_KEY = "ACQUISITION_DATE", "ACQUISITION_TIME"
# Of a date from a catalogue.
CREDIT_KEY, ITEMS_KEY = "CREDIT", "CATALOGUE_ITEMS"
METHOD_KEY, SETTINGS_KEY = "UNCLOUDED_METHOD", "UNCLOUDED_SETTINGS"
# The band metadata by which our imports say what they hold.
UNITS_KEY, REFLECTANCE, KELVIN = "UNITS", "reflectance", "K"


def record_method(method: str, /, *settings: Settings, **more: object) -> dict[str, str]:
    """Metadata that says how a file was made."""
    values = {name: value for group in settings for name, value in group.to_dict().items()}
    return {METHOD_KEY: method, SETTINGS_KEY: json.dumps({**values, **more})}


def record_sun(azimuth: float, elevation: float) -> dict[str, str]:
    return {"SUN_AZIMUTH": f"{azimuth % 360:.8g}", "SUN_ELEVATION": f"{elevation:.8g}"}


def record_mean_sun(directions: Array) -> dict[str, str]:
    """From (n, 3) unit vectors, since angles cannot be averaged across north."""
    if not directions.size:
        return {}
    east, north, up = directions.mean(axis=0, dtype=np.float64)
    return record_sun(math.degrees(math.atan2(east, north)), math.degrees(math.asin(min(up, 1))))


def record_units(description: str) -> dict[str, str]:
    return {UNITS_KEY: KELVIN if is_thermal(description.split()[0]) else REFLECTANCE}


def record_level(is_surface: bool) -> dict[str, str]:
    return {LEVEL_KEY: SURFACE if is_surface else "top of atmosphere"}
