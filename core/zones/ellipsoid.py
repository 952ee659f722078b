"""Areas on the WGS 84 ellipsoid, by way of the sphere of equal area (Snyder 1987, chapter 3)."""

from __future__ import annotations

import math

import numpy as np

from ..arrays.band import Array

_SEMI_MAJOR_AXIS, _ECCENTRICITY = 6378.137, 0.081819190842622  # km
_CIRCLE_EDGES = 64


def _measure_q(sine: Array | float) -> Array:
    """The q of Snyder's equation 3-12, from the sine of the latitude."""
    e = _ECCENTRICITY
    return (1 - e**2) * (sine / (1 - (e * sine) ** 2) + np.arctanh(e * sine) / e)


_POLAR_Q = float(_measure_q(1))
_RADIUS = _SEMI_MAJOR_AXIS * math.sqrt(_POLAR_Q / 2)


def _to_authalic(latitudes: Array) -> Array:
    """Authalic latitudes in radians, from geodetic ones in degrees."""
    return np.arcsin(np.clip(_measure_q(np.sin(np.radians(latitudes))) / _POLAR_Q, -1, 1))


def measure_rings(longitudes: Array, latitudes: Array, rings: Array) -> Array:
    """The km² inside closed rings with geodesic edges. `rings` numbers each point's, from 0."""
    is_edge = rings[1:] == rings[:-1]
    turns = np.radians(np.diff(longitudes))
    turns = np.where(is_edge, (turns + np.pi) % (2 * np.pi) - np.pi, 0)
    heights = np.tan(_to_authalic(latitudes) / 2)
    first, second = heights[:-1], heights[1:]
    # The spherical excess between each edge and the equator.
    excess = 2 * np.arctan2(np.tan(turns / 2) * (first + second), 1 + first * second)
    angles = np.abs(np.bincount(rings[:-1], excess))
    holds_pole = np.abs(np.bincount(rings[:-1], turns)) > np.pi
    return np.where(holds_pole, 2 * np.pi - angles, angles) * _RADIUS**2


def draw_circles(longitudes: Array, latitudes: Array, metres: float) -> tuple[Array, Array]:
    """The (circles, corners) longitudes and latitudes of closed rings with a circle's area."""
    angles = np.linspace(0, 2 * np.pi, _CIRCLE_EDGES + 1) % (2 * np.pi)
    radius = metres / 1000 * math.sqrt(angles[1] / math.sin(angles[1]))
    latitudes = latitudes[:, None]
    squeeze = 1 - (_ECCENTRICITY * np.sin(np.radians(latitudes))) ** 2
    # The radii of curvature across the meridian and along it.
    across = _SEMI_MAJOR_AXIS / np.sqrt(squeeze)
    along = across * (1 - _ECCENTRICITY**2) / squeeze
    east = radius * np.cos(angles) / (across * np.cos(np.radians(latitudes)))
    return longitudes[:, None] + np.degrees(east), latitudes + np.degrees(
        radius * np.sin(angles) / along
    )


def measure_pixels(longitudes: Array, latitudes: Array) -> Array:
    """The km² of pixels, from (3, ...) corners: one, the next across, and the next down."""
    lon, lat = np.radians(longitudes), _to_authalic(latitudes)
    corner, across, down = np.stack(
        [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1
    )
    return np.linalg.norm(np.cross(across - corner, down - corner), axis=-1) * _RADIUS**2
