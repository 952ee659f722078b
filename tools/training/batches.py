"""Batches of samples, each seen anew: by another sensor, through other air, and turned."""

from typing import NamedTuple

import numpy as np
from atmosphere import draw_light
from samples import PLANES
from sources import ROLES

from unclouded.core.arrays.band import Array
from unclouded.core.clouds.features import describe_cells, describe_pixels
from unclouded.core.clouds.limits import DARKEST_AIR

_GROUPS, _GROUP_SIZE = 4, 4
# The bands that a group's sensor lacks, and how often.
_BAND_SETS = {
    (): 0.26,
    ("cirrus",): 0.26,
    ("cirrus", "swir16", "swir22"): 0.26,
    ("cirrus", "swir22"): 0.09,
    ("cirrus", "swir16"): 0.06,
    ("cirrus", "blue", "swir22"): 0.025,
    ("cirrus", "blue", "green", "swir22"): 0.02,
    ("cirrus", "blue", "swir16", "swir22"): 0.02,
    ("cirrus", "blue", "green", "swir16", "swir22"): 0.005,
}
_SURFACE_SHARE = 0.45
_TAGGED_SHARE = 0.4  # of that. The rest is known for it only where it has dark ground.


class Batch(NamedTuple):
    cells: Array  # (samples, features, rows, columns)
    pixels: Array  # (samples, features, points)
    places: Array  # (samples, points, 2), from −1 to 1
    labels: Array  # (samples, 2, points)


def turn(cells: Array, places: Array, random: np.random.Generator) -> tuple[Array, Array]:
    """The cells and the places of their pixels, flipped and turned at random."""
    for axis in np.flatnonzero(random.random(2) < 0.5):
        cells, places[..., axis] = np.flip(cells, 3 - axis), -places[..., axis]
    if random.random() < 0.5:
        cells, places = cells.swapaxes(2, 3), places[..., ::-1]
    return cells, places


class Batches:
    def __init__(self, samples: dict[str, Array], kept: Array, seed: int) -> None:
        self._samples, self._random = samples, np.random.default_rng(seed)
        has_swir = np.isfinite(samples["pixels"][:, ROLES.index("swir16"), 0])
        self._with_swir = np.flatnonzero(kept & has_swir)
        self._without_swir = np.flatnonzero(kept & ~samples["has_snow"])

    def draw(self) -> Batch:
        groups = [self._draw_group() for _ in range(_GROUPS)]
        return Batch(*map(np.concatenate, zip(*groups)))

    def _draw_group(self) -> Batch:
        random = self._random
        lacking = list(_BAND_SETS)[random.choice(len(_BAND_SETS), p=list(_BAND_SETS.values()))]
        has_no_swir = {"swir16", "swir22"} <= set(lacking)
        chosen = random.choice(self._without_swir if has_no_swir else self._with_swir, _GROUP_SIZE)
        is_surface = random.random() < _SURFACE_SHARE
        light = draw_light(random, _GROUP_SIZE, is_surface=is_surface)

        def relight(key: str, names: tuple[str, ...]) -> dict[str, Array]:
            planes = {}
            for name, values in zip(names, self._samples[key][chosen].swapaxes(0, 1)):
                if name not in lacking:
                    gain, offset = (part.astype(np.float32) for part in light[name.split()[-1]])
                    planes[name] = (values.T * gain + offset).T
            return planes

        planes = relight("cells", PLANES)
        is_dark = planes.get("blue", planes["red"] + 0.04).min(axis=(1, 2)) < DARKEST_AIR
        is_noticed = is_surface & (is_dark | (random.random(_GROUP_SIZE) < _TAGGED_SHARE))
        cells = describe_cells(planes, is_noticed[:, None, None]).swapaxes(0, 1)
        pixels = np.stack(describe_pixels(relight("pixels", ROLES)), axis=1)
        cells, places = turn(cells, self._samples["places"][chosen], random)
        return Batch(cells, pixels, places, self._samples["labels"][chosen].astype(np.float32))
