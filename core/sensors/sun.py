"""Where the sun is. Directions are unit vectors with a last axis of east, north and up."""

from __future__ import annotations

import math
from collections.abc import Mapping
from datetime import date, datetime
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array

# Degrees. Below this, dividing by the cosine mostly magnifies noise and twilight.
MIN_ELEVATION = 5.0


class Sun(NamedTuple):
    """The sun's position in degrees, with the azimuth clockwise from north."""

    azimuth: float
    elevation: float


def read_sun(metadata: Mapping[str, str]) -> Sun | None:
    try:
        sun = Sun(float(metadata["SUN_AZIMUTH"]), float(metadata["SUN_ELEVATION"]))
    except (KeyError, ValueError):
        return None
    return sun if math.isfinite(sun.azimuth) and 0 < sun.elevation <= 90 else None


def earth_sun_distance(day: str) -> float:
    """The distance from the Earth to the sun in astronomical units, on an ISO date.

    The orbit's eccentricity is 0.01672.
    """
    since_perihelion = date.fromisoformat(day).timetuple().tm_yday - 4
    return 1 - 0.01672 * math.cos(2 * math.pi * since_perihelion / 365.25)


def point_to_sun(zenith: Array, azimuth: Array) -> Array:
    tilt, bearing = np.radians(zenith), np.radians(azimuth)
    level = np.sin(tilt)
    return np.stack([level * np.sin(bearing), level * np.cos(bearing), np.cos(tilt)], axis=-1)


def locate_sun(time: datetime, longitude: Array, latitude: Array) -> Array:
    """The direction of the sun at a UTC time, by the Astronomical Almanac's short formulas."""
    days = (time - datetime(2000, 1, 1, 12)).total_seconds() / 86400
    anomaly = math.radians(357.528 + 0.9856003 * days)
    along_orbit = math.radians(
        280.460 + 0.9856474 * days + 1.915 * math.sin(anomaly) + 0.020 * math.sin(2 * anomaly)
    )
    tilt = math.radians(23.439)
    ascension = math.atan2(math.cos(tilt) * math.sin(along_orbit), math.cos(along_orbit))
    declination = math.asin(math.sin(tilt) * math.sin(along_orbit))
    hour = np.radians((280.4606 + 360.98564737 * days) % 360 + longitude) - ascension
    sine, cosine = np.sin(np.radians(latitude)), np.cos(np.radians(latitude))
    poleward, outward = math.sin(declination), math.cos(declination) * np.cos(hour)
    east = -math.cos(declination) * np.sin(hour)
    return np.stack(
        [east, poleward * cosine - outward * sine, poleward * sine + outward * cosine], -1
    )


def carry_sun(sun: Sun, start: tuple[float, float], end: tuple[float, float]) -> Sun:
    """The sun at the same moment at another longitude and latitude."""

    def axes(place: tuple[float, float]) -> Array:
        lon, lat = np.radians(place)
        east = np.array([-np.sin(lon), np.cos(lon), 0])
        up = np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
        return np.array([east, np.cross(up, east), up])

    direction = point_to_sun(np.array(90 - sun.elevation), np.array(sun.azimuth))
    east, north, up = axes(end) @ axes(start).T @ direction
    elevation = math.degrees(math.asin(min(max(up, -1), 1)))
    return Sun(math.degrees(math.atan2(east, north)) % 360, max(elevation, MIN_ELEVATION))
