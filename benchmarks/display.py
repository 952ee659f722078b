"""Reflectance drawn as a plain colour picture, with the stretches that viewers use."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import numpy as np
from osgeo import gdal, gdal_array

from unclouded.core.arrays.band import Array


class Stretch(NamedTuple):
    """How reflectance becomes grey levels."""

    black: tuple[float, float, float]  # the reflectance of red, green and blue
    white: float
    gamma: float

    def apply(self, colours: Array) -> Array:
        black = np.reshape(self.black, (3, 1, 1))
        shares = np.clip((colours - black) / (self.white - black), 0, 1)
        return np.rint(255 * shares ** (1 / self.gamma)).astype(np.uint8)

    def undo(self, picture: Array) -> Array:
        black = np.reshape(self.black, (3, 1, 1))
        return black + (self.white - black) * (picture / 255) ** self.gamma


# A browser's "true colour", a bright export, one with the air's blue taken off, and a soft one.
STRETCHES = (
    Stretch((0, 0, 0), 0.4, 1),
    Stretch((0, 0, 0), 0.3, 1.3),
    Stretch((0.005, 0.015, 0.025), 0.35, 1.1),
    Stretch((0, 0, 0), 0.6, 1.8),
)


def save_picture(colours: Array, stretch: Stretch, path: Path) -> Path:
    """Write (3, rows, columns) of red, green and blue reflectance as a PNG with no place."""
    picture = stretch.apply(colours)
    gdal.Translate(str(path), gdal_array.OpenArray(picture))
    return path
