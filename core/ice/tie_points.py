"""Tie points: the reflectance of clear water and of unbroken ice, near each place of a pass."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.coarse import CoarseGrid
from ..arrays.windows import Window
from ..sensors.sun import Sun

_SPACING, _MOST_NODES = 20_000, 2500  # metres between tie points, and their number in one pass
_DARKEST, _BRIGHTEST, _WARMER = 1, 90, 75  # percentiles of the sea, its ice, and all that is clear
# The optical depth of air, by role. Over water it reflects a quarter of that under a high sun.
_AIR = {"blue": 0.19, "red": 0.05, "nir": 0.016, "swir16": 0}
_USUAL, _BRIGHTEST_CLEAR = 0.015, 0.04  # what haze and clear water itself add to that
_TYPICAL_SUN, _LOWEST_SUN = 35.0, 12.0  # degrees. Under the second, air grows no brighter.
# Bohai's thin, muddy ice has an albedo from 9% (Shi and Wang 2010), and clear water to 3%.
DIMMEST_ICE = 0.06
# Unbroken ice varies, so all within this share of the brightest nearby counts as unbroken.
_UNBROKEN = 0.88
_LEAST_ICE = 0.002  # of the sea nearby. Less is whitecaps, ships or noise.


class TiePoints(NamedTuple):
    """Values at the nodes of a lattice, between which they are interpolated."""

    nodes: CoarseGrid
    water: Mapping[str, Array]  # by role
    ice: Array  # its rise in red above the water's
    has_ice: Array  # 1 where there is some nearby, and otherwise 0
    warmth: Array  # the kelvin of the warmer part of the clear sea and land, or 0

    def read(self, values: Array, window: Window) -> Array:
        return self.nodes.interpolate(values, *window.centres())


def lay_nodes(sample: CoarseGrid, pixel_size: float) -> CoarseGrid:
    """The lattice of tie points, whose cells hold whole cells of the sample."""
    least = CoarseGrid.within_budget(sample.pixels, _MOST_NODES).step
    step = max(_SPACING / pixel_size, least)
    return CoarseGrid(sample.pixels, math.ceil(step / sample.step) * sample.step)


def _surround(nodes: CoarseGrid, sample: CoarseGrid) -> Iterator[tuple[Any, Any]]:
    """Each node, and the index of the samples in its own cell and the eight around."""
    size = nodes.step // sample.step
    for node in np.ndindex(nodes.whole.shape):
        yield node, tuple(slice(max(n - 1, 0) * size, (n + 2) * size) for n in node)


def estimate_air(sun: Sun | None, *, is_surface: bool) -> dict[str, float]:
    """The reflectance that air alone gives black water, by role."""
    height = math.sin(math.radians(max(sun.elevation if sun else _TYPICAL_SUN, _LOWEST_SUN)))
    return {role: 0 if is_surface else depth / (4 * height) for role, depth in _AIR.items()}


def tie_water(
    nodes: CoarseGrid, sample: CoarseGrid, sea: Mapping[str, Array], air: Mapping[str, float]
) -> dict[str, Array]:
    """The darkest of the `sea` near each node, unless that is too bright for clear water."""
    roles = [role for role in air if role in sea]
    water: dict[str, Array] = {
        role: np.full(nodes.whole.shape, air[role] + _USUAL, np.float32) for role in roles
    }
    for node, around in _surround(nodes, sample):
        known = {role: sea[role][around][np.isfinite(sea[role][around])] for role in roles}
        darkest = {role: _pick(values, _DARKEST) for role, values in known.items() if values.size}
        is_clear = darkest.get("red", 1) < air["red"] + _BRIGHTEST_CLEAR
        for role, value in darkest.items():
            water[role][node] = value if is_clear else min(value, water[role][node])
    return water


def tie_ice(
    nodes: CoarseGrid, sample: CoarseGrid, rise: Array, is_ice: Array
) -> tuple[Array, Array]:
    """The rise of unbroken ice near each node, and whether there is any. `rise` is NaN off sea."""
    ice, has_ice = np.zeros((2, *nodes.whole.shape), np.float32)
    is_ice, is_sea = is_ice & (rise >= DIMMEST_ICE), np.isfinite(rise)
    for node, around in _surround(nodes, sample):
        values = rise[around][is_ice[around]]
        if values.size > _LEAST_ICE * np.count_nonzero(is_sea[around]):
            ice[node], has_ice[node] = _UNBROKEN * _pick(values, _BRIGHTEST), 1
    # A node with no ice must not pull its neighbour's tie point down.
    usual = np.median(ice[has_ice > 0]) if has_ice.any() else 1
    return np.where(has_ice, np.maximum(ice, DIMMEST_ICE), np.float32(usual)), has_ice


def measure_warmth(nodes: CoarseGrid, sample: CoarseGrid, kelvin: Array) -> Array:
    warmth = np.zeros(nodes.whole.shape, np.float32)
    for node, around in _surround(nodes, sample):
        if (values := kelvin[around][np.isfinite(kelvin[around])]).size:
            warmth[node] = _pick(values, _WARMER)
    return warmth


def _pick(values: Array, percentile: int) -> float:
    place = (values.size - 1) * percentile // 100
    return float(np.partition(values, place)[place])
