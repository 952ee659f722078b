"""Telling the gaps in an image from the empty border around it."""

from __future__ import annotations

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import sum_box
from ..base.lazy import ndimage

_STRIPED_SHARE = 0.005  # of an image: fewer narrow gaps are only its ragged outline
_LEAST_WHOLE = 0.3  # share of cells: with fewer whole ones, stripes are finer than the cells


def find_footprint(valid: Array, widest_stripe: int) -> Array:
    """The cells that lie inside an image, given the share of each that is `valid`.

    A gap at the edge could be a bay in the image's outline or a hole cut out of it. It is taken
    for a hole if the image is striped or has no border, unless it takes in a corner.
    In a striped image, a thin strip along the edge is one more stripe.
    """
    whole, some = valid >= 1, valid > 0
    # A cell that is partly border must not count, unless fine stripes leave no other kind.
    solid = whole if whole.sum() > _LEAST_WHOLE * some.sum() else some
    size = widest_stripe // 2 * 2 + 3
    # Morphological closing, by a square of odd size that bridges the widest stripe.
    dilated = sum_box(np.pad(solid, size).astype(np.int32), size) > 0
    closed = _erode(dilated, size)[size:-size, size:-size]
    inside = ndimage.binary_fill_holes(solid)
    is_striped = np.count_nonzero(closed & ~inside) > _STRIPED_SHARE * inside.sum()
    if is_striped:
        inside = ndimage.binary_fill_holes(closed)
    labels, count = ndimage.label(~inside)
    is_border = np.zeros(count + 1, bool)
    corners = labels[[0, 0, -1, -1], [0, -1, 0, -1]]
    is_border[corners] = corners > 0
    if is_striped:
        is_border &= np.bincount(labels[_erode(~inside, size)], minlength=count + 1) > 0
    elif is_border.any():
        is_border[1:] = True
    return ~is_border.take(labels)


def _erode(flags: Array, size: int) -> Array:
    return sum_box((~flags).astype(np.int32), size) == 0
