"""A square's labels: those of its scene, with what is known of the simulated weather over it."""

from typing import NamedTuple

import numpy as np
from sources import Scene

from unclouded.core.arrays.band import Array

# Added light and depth of shade: under the first is clear, and over the second is not.
_CLOUDY, _SHADED = (0.006, 0.032), (0.15, 0.4)


class Square(NamedTuple):
    scene: Scene  # cut to it
    zoom: int  # half the pixels across a cell
    light: Array | float = 0  # of simulated cloud
    depth: Array | float = 0  # of its shade


def _ramp(values: Array | float, ends: tuple[float, float]) -> Array:
    return np.clip((values - ends[0]) / (ends[1] - ends[0]), 0, 1)


def join_labels(square: Square) -> Array:
    """(2, rows, columns) of cloud and shadow, NaN where nobody can say."""
    cloud, shadow = (
        np.where(simulated == 1, 1, np.maximum(real, simulated))
        for real, simulated in (
            (square.scene.cloud, _ramp(square.light, _CLOUDY)),
            (square.scene.shadow, _ramp(square.depth, _SHADED)),
        )
    )
    # Shade under a veil is rightly called either.
    shadow = np.where(cloud > 0.5, np.where(shadow > 0.1, np.nan, 0), shadow)
    return np.array([cloud, shadow], np.float32)
