"""The codes of an ice map, and the one map of a day from those of its passes."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import grow_flags
from ..masks.codes import NO_DATA

# Codes up to FULL are the concentration in percent. The greater a code, the less it says.
FULL, LAND, HIDDEN = 100, 251, 252
EXTENT_FROM = 15  # percent, by the custom of ice services


def choose_views(maps: Sequence[Array], fringe: float) -> tuple[Array, Array]:
    """Each pixel's code from one of the maps, and which that is, counted from 1.

    The maps come best first. Within `fringe` pixels of its cloud, one yields to any that is clear
    there. Views are never averaged, since the ice drifts between them.
    """
    ranks = [
        np.where(codes <= FULL, grow_flags(codes == HIDDEN, fringe), codes).astype(np.uint8)
        for codes in maps
    ]
    best = np.argmin(ranks, axis=0)
    codes = np.take_along_axis(np.array(maps), best[None], axis=0)[0]
    return codes, np.where(codes <= FULL, best + 1, codes).astype(np.uint8)


def keep_concentration(codes: Array) -> Array:
    """The codes, with no data wherever no sea was seen."""
    return np.where(codes <= FULL, codes, np.uint8(NO_DATA))
