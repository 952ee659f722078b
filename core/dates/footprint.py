"""Telling the gaps in an image from the empty border around it."""

from __future__ import annotations

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import sum_box
from ..base.lazy import ndimage

# An image with this share of gaps well inside it has been striped or cut.
_CUT_SHARE = 0.005


def find_footprint(valid: Array, widest_stripe: int) -> Array:
    """The cells that lie inside an image, given the share of each that is `valid`.

    A gap at the edge could be a bay in the image's outline or a hole cut out of it. It is taken
    for a hole if the image is striped or has no border, unless it takes in a corner.
    In a striped image, a thin strip along the edge is one more stripe.
    """
    whole, some = valid >= 1, valid > 0
    # A cell that is partly border must not count, unless fine stripes leave no other kind.
    solid = whole if whole.sum() > 0.3 * some.sum() else some
    size = widest_stripe // 2 * 2 + 3
    grown = sum_box(np.pad(solid, size).astype(np.int32), size) > 0
    closed = _find_core(grown, size)[size:-size, size:-size]
    inside = ndimage.binary_fill_holes(solid)
    least = _CUT_SHARE * inside.sum()
    is_striped = np.count_nonzero(closed & ~inside) > least
    if is_striped:
        inside = ndimage.binary_fill_holes(closed)
    labels, count = ndimage.label(~inside)
    is_border = np.zeros(count + 1, bool)
    is_border[labels[[0, 0, -1, -1], [0, -1, 0, -1]]] = True
    is_border[0] = False
    if is_striped:
        is_border &= np.bincount(labels[_find_core(~inside, size)], minlength=count + 1) > 0
    elif is_border.any():
        is_border[1:] = True
    return ~is_border.take(labels)


def _find_core(flags: Array, size: int) -> Array:
    """The cells that are the middle of a square of `size` that is all flagged."""
    return sum_box((~flags).astype(np.int32), size) == 0
