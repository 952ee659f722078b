"""The automatic detector: physical rules, and a network that adds texture and surroundings."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Callable, NamedTuple

import numpy as np

from ..arrays.band import Array, Band
from ..arrays.windows import Window
from ..sensors.bands import COLOURS
from . import rules
from .context import Context
from .limits import COARSE_PIXEL
from .proxy_bands import with_blue
from .regions import LevelMap
from .spectral import find_snow

_PIXEL_ROLES = ("blue", "red", "nir", "swir16", "swir22", "lwir11")
_SURE = 8  # log odds
_ODDS_PER_MARGIN = 2  # log odds for each unit of the rules' margin, where they work alone
_CHUNK = 60_000  # pixels whose working arrays fit the processor's cache


class Odds(NamedTuple):
    """The detector's result for a window: log odds of cloud and shadow, snow and no data."""

    cloud: Array  # log odds
    shadow: Array | None  # the same, if the network has run
    snow: Array
    missing: Array | None

    def find_cloud(self, sensitivity: float) -> Array:
        share = min(max(sensitivity, 1e-9), 1 - 1e-9)
        return self.cloud > max(math.log((1 - share) / share), -_SURE)


def to_probability(log_odds: Array) -> Array:
    return 1 / (1 + np.exp(-log_odds))


def _average_odds(log_odds: Array, others: Array) -> Array:
    """The log odds of the mean probability. `others` are probabilities."""
    mean = (to_probability(np.clip(log_odds, -_SURE, _SURE)) + others) / 2
    return np.log(mean / (1 - mean))


def needs_network(sample: Mapping[str, Array], pixel_size: float) -> bool:
    """Whether to run the network on a scene, in place of the physical rules alone.

    The network has not learnt 3.7 µm, which says more of coarse pixels than texture does. Nor is
    there any texture in a drawing, or in a few pixels.
    """
    if "mwir37" in sample and "lwir11" in sample and pixel_size > COARSE_PIXEL:
        return False
    return np.unique(sample["nir"]).size > 16 and sample["nir"].size >= 32 * 32


class Model(NamedTuple):
    """The detector, fitted to one scene."""

    levels: LevelMap
    pixel_size: float
    context: Context | None
    # Gives another detector's probability of cloud.
    read_opinion: Callable[[Window], Array] | None = None

    @property
    def reach(self) -> int:
        return 0 if self.context else rules.measure_reach(self.pixel_size)

    def weigh(self, bands: Mapping[str, Band], window: Window) -> Odds:
        if self.context is None:
            size = self.pixel_size * window.step
            evidence = rules.weigh_evidence(bands, self.levels.at(window), size)
            return Odds(_ODDS_PER_MARGIN * evidence.margin(), None, evidence.snow, evidence.missing)
        odds = np.empty((2, *window.shape), np.float32)
        snow, is_picture = np.zeros(window.shape, bool), self.context.palette is not None
        used = {
            role: bands[role] for role in (COLOURS if is_picture else _PIXEL_ROLES) if role in bands
        }
        x, y = window.centres()
        rows = max(_CHUNK // window.shape[1], 1)
        for top in range(0, window.shape[0], rows):
            part = np.s_[top : top + rows]
            values = rules.read_values({role: band[part] for role, band in used.items()})
            odds[:, part] = self.context.weigh(values, x, y[part])
            if not is_picture:
                snow[part] = find_snow(with_blue(values))
        if self.read_opinion:
            odds[0] = _average_odds(odds[0], self.read_opinion(window))
        sure = np.full(x.size, _SURE, np.float32)  # numpy is slow with a single number
        # Whole steps, so that a score is never a rounding error away from its limit.
        cloud = np.fmin(np.fmax(np.rint(odds[0] * 64) / 64, -sure), sure)
        if not is_picture:
            # Saturation flattens the top of a spectrum, which is then unlike any cloud's.
            cloud[bands.get("blue", bands["red"]).saturated() & ~snow] = _SURE
        return Odds(cloud, odds[1], snow & ~self.context.find_surf(window), rules.find_gaps(bands))
