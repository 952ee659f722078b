"""Shadows that a comparison of dates shows: ground that is dimmer in every band."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import grow_flags
from ..base.lazy import ndimage
from ..masks.codes import CLOUD, SHADOW
from ..masks.refine import find_small_patches, follow_patches
from ..shadows.geometry import find_cast, project_clouds, sweep_flags
from .comparison import Change, average_known
from .survey import Survey

# Shares of the expected infrared light, at a shadow's edge and well inside it.
_FAINT, _PLAIN = 0.9, 0.78
_PENUMBRA, _BLIND_REACH = 300, 6000  # metres
_PIECE, _SMALLEST = 24, 4  # cells: the width of a piece of cloud, and the area of a shadow


def find_shadows(
    survey: Survey,
    changes: Sequence[Change],
    cloud: Array,
    fixed: Array,
    cell_size: float,
) -> Array:
    """`fixed` is all that a binding mask flags."""
    detected = survey.codes == SHADOW
    known = np.any([np.zeros_like(cloud), *(c.comparable for c in changes)], axis=0) & ~cloud
    if not known.any():
        return detected
    light = np.zeros(cloud.shape, np.float32)
    for change in changes:
        counted = change.comparable & ~cloud
        np.maximum(light, _measure_light(change, counted) * counted, out=light)
    nir, red = survey.plane("nir"), survey.plane("red")
    is_land = (nir > red) | (nir > 0.1)
    was_land = np.any([change.expected["nir"] > 0.1 for change in changes], axis=0)
    # A pond is dark in any light, so one that the other dates lack is no shadow, nor is its shore.
    pond = grow_flags(known & was_land & ~is_land, 1.5)
    dim = known & (light < _FAINT)
    faint, plain = dim & ~pond, known & (light < _PLAIN) & ~pond
    darkness = np.clip((0.95 - light) / 0.3, 0, 1)
    excess = (darkness - darkness[known].mean()) * known
    seeds = np.zeros_like(cloud)
    cast = find_cast(cloud, excess, known, survey.shadow_offset, _BLIND_REACH / cell_size)
    if cast and cast.is_matched:
        lower = cast.distances[cast.distances <= 2 * cast.usual]
        under = dim & grow_flags(project_clouds(cloud, excess, known, cast, _PIECE), 1.5)
        seeds = under | (plain & sweep_flags(cloud, cast.direction, lower, beyond=True))
        faint |= under
    sure = cloud & ~fixed & ((survey.codes == CLOUD) | (survey.levels is None))
    if sure.any() and not (cast and cast.is_matched):
        # A few small clouds prove no direction, but can still explain shadows of their own size.
        near = ndimage.distance_transform_edt(~sure) < _BLIND_REACH / 2 / cell_size
        seeds |= near & find_small_patches(plain & is_land, 3 * np.count_nonzero(cloud))
    seeds &= ~find_small_patches(seeds, _SMALLEST)
    return (detected & ~known) | follow_patches(seeds, faint, _PENUMBRA / cell_size)


def _measure_light(change: Change, counted: Array) -> Array:
    """The share of the expected light, in whichever band has lost least."""
    shares = []
    for role, weight in (("red", 2), ("nir", 1), ("swir16", 1)):
        if role in change.excess:
            lost, expected = (
                average_known(p[role], counted, 3) for p in (change.excess, change.expected)
            )
            shares.append(1 + weight * lost / np.maximum(expected, 0.02))
    return np.max(shares, axis=0)
