"""One date of a mosaic: where it shows the ground, and how well."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.windows import Window
from ..dates.screening import Screened
from ..haze.lifting import Haze
from ..masks.codes import CLOUD, NO_DATA, SHADOW, shows_ground
from ..scenes.scene import BandFacts

# A veiled look costs more than any clear one, and more again in shadow and for each step of haze.
_VEILED_COST, _SHADOW_COST, _HAZE_STEP = 100, 5, 0.01
_DOUBT_RELIEF = 30  # off the cost of a look that only the other dates have flagged
# What the detector calls cloud shows no clean ground under a denser veil than this, in blue, or
# with more than this share of thick cloud around, whose fringe it then is.
_DENSEST, _BROKEN = 0.075, 0.005


class Flags(NamedTuple):
    clear: Array
    veiled: Array  # where it shows the ground through a veil or in shadow


class Layer(NamedTuple):
    date: Screened
    number: int  # from 1, in the order given
    days_off: int
    twins: list[BandFacts]  # of the mosaic's bands
    haze: Haze | None

    def read_flags(self, window: Window) -> Flags:
        codes = self.date.read_mask(window)
        clear = shows_ground(codes)
        if self.haze is None or clear.all():
            return Flags(clear, np.zeros_like(clear))
        is_dense = self.haze.read(window).sum(axis=0) > _DENSEST
        is_fringe = self.haze.read_broken(window) > _BROKEN
        is_cloud = self.date.surveyed.held.read(window) == CLOUD
        hidden = self.haze.read_thick(window) | (is_cloud & (is_dense | is_fringe))
        return Flags(clear, ~clear & (codes != NO_DATA) & ~hidden)

    def read_first_clear(self, window: Window) -> Array:
        """Where its own mask shows ground, before the other dates added margins and haze."""
        return shows_ground(self.date.surveyed.held.read(window))

    def read_veil_cost(self, window: Window) -> Array:
        """Of the dates that are not clear, the one with the least haze and no shadow wins."""
        cost = _VEILED_COST + _SHADOW_COST * (self.date.read_mask(window) == SHADOW)
        cost -= _DOUBT_RELIEF * self.read_first_clear(window)
        if self.haze is None:
            return cost.astype(np.float32)
        veil = self.haze.read(window).sum(axis=0) + self.haze.read_broken(window)
        return (cost + (veil + self.haze.overall) / _HAZE_STEP).astype(np.float32)
