"""Sums and means over squares of pixels."""

from __future__ import annotations

import numpy as np

from .band import Array, Band


def sum_cells(values: Array, step: int, dtype: type = np.float32) -> Array:
    """Sums over squares of `step` pixels. Those on the far edges may be smaller."""
    rows, columns = values.shape
    if rows % step or columns % step:
        values = np.pad(values, ((0, -rows % step), (0, -columns % step)))
    stacked = values.reshape(-1, step, values.shape[1])
    if values.dtype == bool and step < 256:
        # Bytes add up several times as fast as flags that must first be converted.
        down: Array = stacked.view(np.uint8).sum(axis=1, dtype=np.uint8).astype(dtype)
    else:
        down = stacked.sum(axis=1, dtype=dtype)
    return sum((down[:, first::step] for first in range(1, step)), down[:, ::step])


def average_cells(band: Band, step: int) -> Array:
    """The mean of each cell's valid pixels, and NaN where it has none."""
    if band.missing is None:
        total = sum_cells(band.raw, step)
        sides = [np.minimum(size - np.arange(0, size, step), step) for size in band.raw.shape]
        count = np.outer(*sides).astype(np.float32)
    else:
        total = sum_cells(np.where(band.missing, 0, band.raw), step)
        count = sum_cells(~band.missing, step)
    means = total / np.where(count > 0, count, np.float32(np.nan))
    return means * np.float32(band.scale) + np.float32(band.offset)
