"""Wisps and faint shadows that only a comparison with another date shows."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from .band import Array
from .filters import grow_flags, sum_box
from .masks import CLOUD, NO_DATA, SHADOW, SNOW, compose_mask

ROLES = ("blue", "red", "nir")
# A crop that ripens or is cut moves along the clear line, and changes haze by less than this.
_MORE_HAZE = 0.007
# Shade dims red and near infrared together, where a change in plants moves them apart.
_DIMMER_NIR, _DIMMER_RED = 0.88, 0.97
# In pixels: the width that is averaged, and the width around known cloud or shadow to search.
_AVERAGED, _SEARCHED, _GROWTH = 7, 81, 5
REACH = _SEARCHED // 2 + _GROWTH


def add_leftovers(
    mask: Array, seen: Mapping[str, Array], expected: Mapping[str, Array], known: Array
) -> Array:
    """`seen` and `expected` are reflectance by role, which count where `known`."""
    # A pond is dark in any light, and one that the prediction missed is no shadow.
    known = known & ((seen["nir"] > seen["red"]) | (seen["nir"] > 0.1))
    count = sum_box(known.astype(np.float32), _AVERAGED)

    def average(values: Array) -> Array:
        return sum_box(values * known, _AVERAGED) / np.maximum(count, 1)

    ours, theirs = ({role: average(bands[role]) for role in ROLES} for bands in (seen, expected))
    bluer, redder = (ours[role] - theirs[role] for role in ("blue", "red"))
    hazy = (bluer - redder / 2 > _MORE_HAZE) & (bluer > _MORE_HAZE)
    dim = (ours["nir"] < _DIMMER_NIR * theirs["nir"]) & (ours["red"] < _DIMMER_RED * theirs["red"])
    # Far from any cloud, a difference is more likely a real change, which must be kept.
    near = known & (sum_box(((mask == CLOUD) | (mask == SHADOW)).astype(np.int16), _SEARCHED) > 0)
    cloud, shadow = (
        (mask == code) | grow_flags(flags & near, _GROWTH)
        for code, flags in ((CLOUD, hazy), (SHADOW, dim))
    )
    return compose_mask(cloud, shadow=shadow, snow=mask == SNOW, missing=mask == NO_DATA)
