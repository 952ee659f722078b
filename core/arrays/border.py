"""Telling a border of one constant value from imagery, and from cloud that saturates."""

from __future__ import annotations

import numpy as np

from ..base.lazy import ndimage
from .band import Array

# Fewer distinct values than this are classes or a drawing, in which flat areas are real.
_LEAST_LEVELS = 32


def find_constant(run: Array) -> float | None:
    """The value of a (bands, pixels) run that is the same in every pixel and in most bands."""
    if not (run == run[:, :1]).all():
        return None
    values, counts = np.unique(run[:, 0], return_counts=True)
    return float(values[counts.argmax()]) if 3 * counts.max() > 2 * len(run) else None


def is_border(value: float, others: Array, *, in_corner: bool) -> bool:
    """`others` are (bands, pixels) values from the rest of the image."""
    if np.unique(others).size < _LEAST_LEVELS:
        return False
    is_outlier = bool(value < others.min() or value > others.max())
    return is_outlier or (
        len(others) > 1 and (in_corner or bool(value <= np.percentile(others, 0.5)))
    )


def drop_saturated(flat: Array, values: Array, ceiling: float) -> Array:
    """The patches of `flat` that are border. It marks where (bands, ...) values are at their top.

    Cloud brightens towards its saturated core, band by band, and a border begins at a stroke.
    """
    labels, count = ndimage.label(flat)
    around = np.where(flat, 0, ndimage.maximum_filter(labels, 3))
    rim, brightest = around > 0, values.max(axis=0).astype(np.float64)
    if not rim.any():
        return flat
    usual = float(np.median(brightest[~flat]))
    names = np.arange(count + 1)
    size = np.maximum(np.bincount(around[rim], minlength=count + 1), 1)
    clipped = np.bincount(around[rim], brightest[rim] >= ceiling, count + 1) / size
    is_bright = brightest[rim] > usual + 0.25 * (ceiling - usual)
    bright = np.bincount(around[rim], is_bright, count + 1) / size
    at_edge = np.isin(names, np.concatenate([*labels[[0, -1]], *labels.T[[0, -1]]])) & (names > 0)
    overall = np.mean(brightest[~flat] >= ceiling)
    return (at_edge & (clipped < max(0.4, 2 * min(overall, 0.4))) & (bright < 0.6)).take(labels)
