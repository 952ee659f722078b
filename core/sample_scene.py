"""A synthetic winter coast, for trying things out. It supports no claim of accuracy."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .arrays.band import Array
from .base.lazy import ndimage
from .masks.codes import compose_mask

SIZE = 512
PIXEL_SIZE = 60.0
SUN_AZIMUTH, SUN_ELEVATION = 150.0, 40.0
ROLES = ("coastal", "blue", "green", "red", "nir", "cirrus", "swir16", "swir22", "lwir11")

# Typical top-of-atmosphere reflectance, and kelvin, in the order of ROLES.
_SEA = (0.125, 0.100, 0.068, 0.042, 0.022, 0.001, 0.008, 0.005, 276)
_SHALLOWS = (0.135, 0.118, 0.105, 0.075, 0.030, 0.001, 0.010, 0.006, 276)
_ICE = (0.620, 0.610, 0.590, 0.570, 0.480, 0.003, 0.045, 0.030, 268)
_FOREST = (0.110, 0.085, 0.072, 0.045, 0.270, 0.002, 0.125, 0.055, 281)
_CROPS = (0.118, 0.098, 0.100, 0.070, 0.380, 0.002, 0.190, 0.095, 283)
_SOIL = (0.135, 0.122, 0.130, 0.150, 0.250, 0.002, 0.290, 0.210, 285)
_LOW_CLOUD = (0.800, 0.800, 0.790, 0.800, 0.850, 0.006, 0.560, 0.380, 265)
_CIRRUS = (0.500, 0.490, 0.470, 0.460, 0.480, 0.200, 0.200, 0.180, 225)
# What is left in shadow: skylight is blue.
_SHADE = (0.80, 0.72, 0.58, 0.48, 0.30, 0.90, 0.22, 0.22, 0.995)
# The other date has a higher sun and clearer air, and is a little warmer.
_OTHER_DATE = (0.94, 0.96, 1.06, 1.12, 1.25, 1.00, 1.18, 1.15, 1.01)
_CLOUD_HEIGHT = 1300.0


class SampleScene(NamedTuple):
    cloudy: Array
    clear: Array
    mask: Array


def make_sample_scene() -> SampleScene:
    """Two (bands, rows, columns) dates and the true mask of the cloudy one."""
    dice = np.random.default_rng(7)
    ground, ice = _make_ground(dice)
    y, x = np.mgrid[:SIZE, :SIZE] / SIZE

    low = _ramp(_noise(dice, 13) - 6 * np.maximum(0.3 - y, 0), 1.05, 1.5)
    reach = _CLOUD_HEIGHT / np.tan(np.radians(SUN_ELEVATION)) / PIXEL_SIZE
    azimuth = np.radians(SUN_AZIMUTH)
    shade = ndimage.shift(low, (reach * np.cos(azimuth), -reach * np.sin(azimuth)), order=1)
    streaks = ndimage.gaussian_filter(dice.standard_normal((SIZE, SIZE)), (3, 30))
    veil = np.exp(-(((y - 0.13) / 0.08) ** 2) - ((x - 0.3) / 0.28) ** 2)
    cirrus = 0.35 * _ramp(veil * (1 + 0.25 * streaks / streaks.std()), 0.3, 1.0)

    cloudy = _mix(ground, ground * _spectrum(_SHADE), shade)
    tops = _spectrum(_LOW_CLOUD) * np.ones((1, SIZE, SIZE))
    tops[:-1] *= 1 + 0.04 * _noise(dice, 3)
    cloudy = _mix(_mix(cloudy, tops, low), _spectrum(_CIRRUS), cirrus)
    clear = ground * _spectrum(_OTHER_DATE)
    for date in (cloudy, clear):
        date[:-1] *= 1 + 0.01 * dice.standard_normal(date[:-1].shape)
    mask = compose_mask((low > 0.05) | (cirrus > 0.035), shadow=shade > 0.2, snow=ice > 0.5)
    return SampleScene(cloudy, clear, mask)


def _make_ground(dice: np.random.Generator) -> tuple[Array, Array]:
    y, x = np.mgrid[:SIZE, :SIZE] / SIZE
    inland = 0.62 - x + 0.25 * (y - 0.5) + 0.045 * _noise(dice, 30)
    fields = dice.random((SIZE // 12 + 30, SIZE // 18 + 30))
    plots = fields[
        ((y + 0.2 * x) * SIZE / 12).astype(int), ((x - 0.2 * y + 0.2) * SIZE / 18).astype(int)
    ]
    land = _mix(_spectrum(_CROPS), _spectrum(_SOIL), plots**2)
    land = _mix(land, _spectrum(_FOREST), _ramp(_noise(dice, 22), 0.1, 0.3))
    land[:-1] *= 1 + 0.03 * _noise(dice, 2)
    # Trees and hedges. Real land is never as smooth as a veil is.
    land = _mix(land, _spectrum(_FOREST), np.random.default_rng(8).random(x.shape) ** 3)
    sea = _mix(_spectrum(_SEA), _spectrum(_SHALLOWS), _ramp(inland, -0.12, 0))
    ice = _ramp(0.5 * _noise(dice, 6) + 6 * (0.36 - y), 0.3, 0.4) * (inland < 0)
    return _mix(_mix(sea, _spectrum(_ICE), ice), land, _ramp(inland, 0, 0.003)), ice


def _noise(dice: np.random.Generator, size: float) -> Array:
    """Unit-variance noise with features of about `size` pixels and finer detail."""
    total = np.zeros((SIZE, SIZE))
    for octave in range(4):
        layer = ndimage.gaussian_filter(dice.standard_normal((SIZE, SIZE)), size / 2**octave)
        total += layer / layer.std() / 2.2**octave
    return total / total.std()


def _ramp(values: Array, start: float, end: float) -> Array:
    return np.clip((values - start) / (end - start), 0, 1)


def _spectrum(values: tuple[float, ...]) -> Array:
    return np.array(values)[:, None, None]


def _mix(under: Array, over: Array, share: Array) -> Array:
    return under + (over - under) * share
