"""Ground that has changed, and could pass for cloud or shadow. Arrays are of cells.

Cloud thins out over many pixels, and so does its shadow, which dims every band alike. New ground
ends within a pixel or two, and has a texture and a spectrum of its own.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import blur_boxes, grow_flags
from ..clouds.limits import Limits
from ..masks.codes import CLOUD, Classes
from ..masks.refine import average_patches, find_small_patches
from .bright import BRIGHTER, CLEAR_GAIN, find_bright_ground, measure_surroundings
from .dark import find_lakes, sort_dark_patches
from .outlines import Scale
from .pictures import CoarseDate, pair_with_past

_RIM = 1.5  # cells around a patch, which may be partly inside it
_ENGULFED, _AROUND = 0.7, 2  # the share of the cells within so many of a patch
_TUFT = 150  # metres across: the outermost tufts of a cloud can be as small, and as sharp
_VEIL, _WHITE, _STRIKING = 0.02, 0.04, 0.1  # blue reflectance gained
_EXPLAINED = 0.3  # share of one of the detector's patches, that accounts for all of it
_SPILL, _SPILL_SHARE = 600, 0.02  # metres, and the share of that square that can mislead it
_MISTAKABLE, _SMALLEST_DOUBT = 0.5, 100  # a share of a patch, and metres across


class NewGround(NamedTuple):
    """The cells of a date in which the ground has changed, as several sets of flags."""

    found: Array  # with its rim
    broad: Array  # the patches of it that are too large to be part of a cloud beside them
    unveiled: Array  # the patches of it that have no haze around them
    doubtful: Array  # the part that has the colour of cloud or shadow
    striking: Array  # the cells of it that no thin veil or shadow could account for
    acquitted: Array  # the detector's cloud that is this ground, or that it spilt around it
    penumbral: Array  # dark patches that are none, and end as softly as a shadow does

    @classmethod
    def nowhere(cls, shape: tuple[int, ...]) -> NewGround:
        return cls(*np.zeros((len(cls._fields), *shape), bool))

    def find_engulfed(self, cover: Array) -> Array:
        """The patches that have cloud or shadow nearly all around, and so lie under it too."""
        if not (self.found.any() and cover.any()):
            return np.zeros_like(cover)
        share = average_patches(cover, grow_flags(self.found, _AROUND), ~self.found)
        return self.found & (share > _ENGULFED)


def find_new_ground(
    date: CoarseDate, others: Iterable[CoarseDate], scale: Scale, *, is_surface: bool
) -> NewGround:
    """Where the date differs from the `others` as no cloud or shadow would make it."""
    if not scale.shows_edges:
        return NewGround.nowhere(date.codes.shape)
    pair, detected = pair_with_past(date, others, is_surface=is_surface), date.codes == CLOUD
    gain = pair.gain
    bright = find_bright_ground(pair, gain, detected, scale)
    dark = sort_dark_patches(pair, pair.known & ~bright, scale, is_surface=is_surface)
    ground = bright | ((dark.sharp | dark.unshaded) & ~(detected & (gain > CLEAR_GAIN)))
    ground |= find_lakes(pair, date.codes, scale)
    # Only what is white or dark misleads the detector. A bare field under its cloud is veiled.
    whiter = pair.whiter
    misleading = ground & (~bright | (average_patches(whiter, bright) > _WHITE))
    unveiled = misleading & (measure_surroundings(misleading, gain, pair.valid) < _VEIL)
    spill = _find_spill(detected, unveiled, bright, scale)
    spill &= whiter < np.where(pair.known, BRIGHTER, CLEAR_GAIN)
    if "cirrus" in date.planes:
        spill &= ~(date.planes["cirrus"] > Limits.cirrus)
    mistakable = Classes.BOTH.select(date.codes) | (whiter > BRIGHTER)
    doubtful = average_patches(mistakable | (dark.sharp & ~dark.unshaded), ground) > _MISTAKABLE
    doubtful &= ~find_small_patches(doubtful, scale.count_cells(_SMALLEST_DOUBT))
    acquitted = spill | (detected & grow_flags(bright & misleading, _RIM))
    striking = ground & ((whiter > _STRIKING) | dark.unshaded)
    broad = ground & ~find_small_patches(ground, scale.count_cells(_TUFT), corners_join=True)
    found, broad, unveiled = (grow_flags(flags, _RIM) for flags in (ground, broad, unveiled))
    return NewGround(found, broad, unveiled, doubtful, striking, acquitted, dark.penumbral)


def _find_spill(detected: Array, ground: Array, bright: Array, scale: Scale) -> Array:
    """The detector's cloud that lies on new ground, or has spilt from it.

    The detector carries its verdict onto the ground around, and further for a large patch.
    """
    if not (detected & ground).any():
        return np.zeros_like(detected)
    is_explained = average_patches(grow_flags(ground, _RIM), detected) > _EXPLAINED
    is_near = (
        blur_boxes(detected & ground & bright, max(round(_SPILL / scale.cell_size), 3))
        > _SPILL_SHARE
    )
    return detected & (ground | is_explained | is_near)
