"""Cleaning a mask: median filter, specks, holes, and growth."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import filter_median, grow_flags
from ..base.lazy import ndimage
from ..base.settings import Choice, Settings, require_odd, setting
from ..base.text import tr_later
from .codes import CLOUD, NO_DATA, SHADOW, SNOW, compose_mask

_EIGHT_NEIGHBOURS = np.ones((3, 3), bool)
_GROW_HELP = tr_later("Pixels within this distance join the class. It covers soft edges.")


class Distance(Choice):
    """The unit in which cloud and shadow are grown."""

    PIXELS = tr_later("Pixels")
    METRES = tr_later("Metres")


@dataclass(frozen=True)
class RefineSettings(Settings):
    median_size: int = setting(
        3,
        tr_later("Median filter size"),
        tr_later("The odd width, in pixels, of the filter that smooths outlines. 1 is off."),
        0,
        51,
    )
    min_size: int = setting(
        4,
        tr_later("Drop specks smaller than"),
        tr_later("Cloud and shadow patches of fewer pixels become clear. 0 is off."),
        0,
        500,
    )
    hole_size: int = setting(
        4,
        tr_later("Fill holes smaller than"),
        tr_later("Gaps of fewer pixels inside cloud or shadow are closed. 0 is off."),
        0,
        500,
    )
    grow_cloud: float = setting(0.0, tr_later("Grow cloud by"), _GROW_HELP, 0, 1e6)
    grow_shadow: float = setting(0.0, tr_later("Grow shadow by"), _GROW_HELP, 0, 1e6)
    distance_unit: Distance = setting(
        Distance.PIXELS,
        tr_later("Unit of growth"),
        tr_later("Metres need a mask that has a CRS."),
    )

    def check(self) -> None:
        require_odd(self.median_size, "median_size")

    def growth(self, spacing: tuple[float, float]) -> int:
        return math.ceil(max(self.grow_cloud, self.grow_shadow) / min(spacing))

    def reach(self, spacing: tuple[float, float]) -> int:
        """How far away a pixel can affect another. A patch of n pixels is at most n long."""
        return self.median_size // 2 + self.min_size + self.hole_size + self.growth(spacing)


def refine_codes(
    mask: Array, settings: RefineSettings, *, spacing: tuple[float, float] = (1, 1)
) -> Array:
    """Clean a mask's cloud and shadow: median filter, drop specks, fill holes, and grow.

    `spacing` is between rows and between columns, in the unit of growth. No data stays.
    """
    missing = mask == NO_DATA
    layers = []
    for code, distance in ((CLOUD, settings.grow_cloud), (SHADOW, settings.grow_shadow)):
        flags = filter_median(mask == code, settings.median_size, missing) & ~missing
        flags &= ~find_small_patches(flags, settings.min_size, corners_join=True)
        flags |= find_small_patches(~flags, settings.hole_size, enclosed=True) & ~missing
        layers.append(grow_flags(flags, distance, spacing))
    return compose_mask(layers[0], shadow=layers[1], snow=mask == SNOW, missing=missing)


def find_small_patches(
    flags: Array, size: int, *, corners_join: bool = False, enclosed: bool = False
) -> Array:
    """The connected patches of fewer than `size` pixels. `enclosed` spares those on the edge."""
    if size <= 1 or not flags.any():
        return np.zeros(flags.shape, bool)
    labels, _ = ndimage.label(flags, _EIGHT_NEIGHBOURS if corners_join else None)
    small = np.bincount(labels.ravel()) < size
    small[0] = False
    if enclosed:
        for edge in (labels[0], labels[-1], labels[:, 0], labels[:, -1]):
            small[edge] = False
    return small.take(labels)


def follow_patches(seeds: Array, within: Array, reach: float) -> Array:
    """The patches of `within` that hold a seed, as far as `reach` cells from one."""
    labels, count = ndimage.label(within & grow_flags(seeds, max(reach, 3)))
    chosen = np.bincount(labels[seeds], minlength=count + 1) > 0
    chosen[0] = False
    return chosen.take(labels)


def average_patches(values: Array, patches: Array, counted: Array | None = None) -> Array:
    """At each cell of a patch, the mean over those that are `counted`, or 0 if none is."""
    if not patches.any():
        return np.zeros(patches.shape, np.float32)
    labels, count = ndimage.label(patches, _EIGHT_NEIGHBOURS)
    counted = patches if counted is None else patches & counted
    owners = labels[counted]
    sums, sizes = (np.bincount(owners, w, count + 1) for w in (values[counted], None))
    return (sums / np.maximum(sizes, 1)).astype(np.float32).take(labels)
