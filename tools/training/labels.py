"""A square's labels. People's, and the simulation's own knowledge, come before the teacher's."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage
from sources import Scene

from unclouded.core.arrays.band import Array

# Added light and depth of shade: under the first is clear, and over the second is not.
_CLOUDY, _SHADED = (0.006, 0.032), (0.15, 0.4)
_MOST_DISAGREEMENT = 0.25  # with people, beyond which the teacher is not believed in that square


class Square(NamedTuple):
    scene: Scene  # cut to it
    zoom: int  # pixels for each of the teacher's
    light: Array | float = 0  # of simulated cloud
    depth: Array | float = 0  # of its shade


def needs_teacher(square: Square) -> bool:
    return bool(np.any(square.light) or np.isnan(square.scene.cloud + square.scene.shadow).any())


def _ramp(values: Array | float, ends: tuple[float, float]) -> Array:
    return np.clip((values - ends[0]) / (ends[1] - ends[0]), 0, 1)


def _is_believed(taught: Array, known: Array) -> bool:
    """Whether the teacher agrees with people both on their cloud and on their clear pixels."""
    errors = (np.abs(taught[known == label] - label) for label in (0, 1))
    return all(error.mean() < _MOST_DISAGREEMENT for error in errors if error.size)


def join_labels(square: Square, taught: Array) -> tuple[Array, Array]:
    """(2, rows, columns) of cloud and shadow, NaN if nobody can say, and where people have said."""
    scene = square.scene
    if square.zoom > 1:
        enlarged = taught.repeat(square.zoom, 1).repeat(square.zoom, 2)
        taught = ndimage.uniform_filter(enlarged, (1, 3, 3))
    taught_cloud, taught_shadow = taught
    is_known = np.isfinite(scene.cloud)
    veil = _ramp(square.light, _CLOUDY)
    is_believed = _is_believed(taught_cloud, np.maximum(scene.cloud, veil))
    cloud = np.where(is_known, scene.cloud, taught_cloud if is_believed else np.nan)
    # How thick a veil must be to count is a convention, so there the teacher has a say.
    say = 2 * veil * (1 - veil)
    cloud = np.where(veil == 1, 1, np.maximum(cloud, veil + say * (taught_cloud - veil)))
    # It misses shadows on water.
    on_land = np.where(scene.bands["nir"] < scene.bands["red"], np.nan, taught_shadow)
    shadow = np.where(np.isfinite(scene.shadow), scene.shadow, on_land)
    cast = _ramp(square.depth, _SHADED)
    shadow = np.where(cast == 1, 1, np.maximum(shadow, cast))
    # Shade under a veil is rightly called either.
    shadow = np.where(cloud > 0.5, np.where(shadow > 0.1, np.nan, 0), shadow)
    return np.array([cloud, shadow], np.float32), is_known
