"""Repair of the rows that a scanner's dead detectors leave."""

from __future__ import annotations

import numpy as np

from ..arrays.band import Array, require_same_shape

# About the noise of a dark pixel. It keeps the ratio of two dark pixels near 1.
_DARK = np.float32(0.01)


def interpolate_rows(values: Array, dead: Array, *, scan_rows: int = 10) -> Array:
    """Fill `dead` pixels from the nearest finite ones above and below in the same scan.

    Scans overlap towards the edge of a swath, so the next scan's first row is no neighbour.
    """
    require_same_shape(values, dead)
    scans = np.where(dead, np.float32(np.nan), values).reshape(-1, scan_rows, values.shape[1])
    above, up = _carry(scans)
    below, down = (array[:, ::-1] for array in _carry(scans[:, ::-1]))
    blend = above + (below - above) * up / np.maximum(up + down, 1)
    blend = np.where(np.isnan(above), below, np.where(np.isnan(below), above, blend))
    return np.where(dead, blend.reshape(values.shape), values)


def _carry(scans: Array) -> tuple[Array, Array]:
    """The last finite value at or before each row, and how many rows back it is."""
    carried, distance = scans.copy(), np.zeros(scans.shape, np.uint8)
    for row in range(1, scans.shape[1]):
        gap = np.isnan(carried[:, row])
        carried[:, row] = np.where(gap, carried[:, row - 1], carried[:, row])
        distance[:, row] = gap * (distance[:, row - 1] + 1)
    return carried, distance


def repair_rows(values: Array, dead: Array, guide: Array, *, scan_rows: int = 10) -> Array:
    """Fill `dead` pixels with the detail of `guide`, an intact band that follows this one.

    The ratio of two close bands changes more slowly than either, so it is the ratio that is
    interpolated. Where the guide has no value, the rows are plainly interpolated.
    """
    require_same_shape(values, dead, guide)
    lifted = np.maximum(guide, 0) + _DARK
    plain = interpolate_rows(values, dead, scan_rows=scan_rows)
    expected = interpolate_rows(lifted, dead | np.isnan(values), scan_rows=scan_rows)
    guided = (plain + _DARK) * (lifted / expected) - _DARK
    return np.where(dead & np.isfinite(guided), guided, plain)
