"""Short distances on the ground."""

from __future__ import annotations

import math

import numpy as np

from ..arrays.band import Array

_METRES_PER_DEGREE = 111_195.0


def measure_offsets(longitudes: Array, latitudes: Array) -> Array:
    """The metres [east, north] from the first of some close points to each of the others."""
    degrees_east = (longitudes[1:] - longitudes[0] + 180) % 360 - 180
    east = degrees_east * math.cos(math.radians(latitudes[0]))
    return np.array([east, latitudes[1:] - latitudes[0]]) * _METRES_PER_DEGREE
