"""Whether two dates show the same kind of surface. Snow and soil must make no third colour."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..scenes.scene import BandFacts

_ROLES = ("blue", "red", "nir", "swir16")  # that tell snow, water, soil, plants and ash apart
# Looks are alike if no band is over so many times as bright in one, once both have a floor added.
# The floor, in reflectance, allows for the air and for the noise of dark ground.
_MOST_RATIO, _FLOOR = 2, 0.05
_FLOOR_SHARE = 0.4  # of its usual value, in a band of unknown units


class Surfaces(NamedTuple):
    """A test of whether two observations show one kind of surface, by the ratios of a few bands."""

    places: list[int]  # of the bands that are compared
    blacks: list[float]  # in stored units
    floors: list[float]

    @classmethod
    def of(cls, bands: Sequence[BandFacts], sample: Array) -> Surfaces:
        """The test for these bands. `sample` is (bands, pixels) of stored values."""
        places = [p for p, band in enumerate(bands) if band.is_reflectance and band.role in _ROLES]
        if places:
            units = [bands[place].units for place in places]
            return cls(
                places, [-u.offset / u.scale for u in units], [_FLOOR / u.scale for u in units]
            )
        places = list(range(0, len(bands), -(-len(bands) // len(_ROLES))))
        usual = np.median(np.abs(sample[places]), axis=1) if sample.size else np.ones(len(places))
        return cls(places, [0] * len(places), list(map(float, _FLOOR_SHARE * usual)))

    def are_alike(self, first: Array, second: Array) -> Array:
        """Where two (bands, …) arrays of stored values show the same kind of surface."""
        alike = np.ones(first.shape[1:], bool)
        for place, black, floor in zip(*self):
            darker = np.maximum(np.minimum(first[place], second[place]), np.float32(black))
            darker *= _MOST_RATIO
            darker += (_MOST_RATIO - 1) * (floor - black)
            alike &= np.maximum(first[place], second[place]) <= darker
        return alike
