"""Where on Earth each part of a scene is, and where its sun stands."""

from __future__ import annotations

import math

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.windows import Window
from ...core.sensors.sun import MIN_ELEVATION, carry_sun, point_to_sun
from ...rasters.grids.crs import transform_points
from ...rasters.grids.grid import Grid
from ...rasters.reading.scene import Sun


def locate_middle(grid: Grid, window: Window) -> tuple[float, float] | None:
    """Longitude and latitude."""
    if not (grid.crs and grid.transform):
        return None
    x, y = np.array([[window.x + window.width / 2], [window.y + window.height / 2]])
    place = np.ravel(transform_points(*grid.to_map(x, y), grid.crs, "EPSG:4326"))
    return (float(place[0]), float(place[1])) if np.isfinite(place).all() else None


def find_local_sun(grid: Grid, sun: Sun | None, window: Window) -> Sun | None:
    """From the sun at the middle of the scene."""
    if sun is None or window == grid.whole:
        return sun
    middle, place = locate_middle(grid, grid.whole), locate_middle(grid, window)
    if middle is None or place is None:
        return sun
    direction = point_to_sun(np.array(90 - sun.elevation), np.array(sun.azimuth))
    east, north, up = carry_sun(direction, middle, place)
    elevation = math.degrees(math.asin(min(max(up, -1), 1)))
    return Sun(math.degrees(math.atan2(east, north)) % 360, max(elevation, MIN_ELEVATION))


def offset_per_metre(grid: Grid, sun: Sun | None) -> Array | None:
    """How many (rows, columns) a shadow lies from its cloud, for each metre of height."""
    steps = grid.ground_steps()
    if sun is None or steps is None:
        return None
    azimuth, elevation = map(math.radians, sun)
    away = -np.array([math.sin(azimuth), math.cos(azimuth)]) / math.tan(elevation)
    return np.linalg.solve(steps, away)[::-1]
