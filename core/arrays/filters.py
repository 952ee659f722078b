"""Neighbourhood filters whose result at a pixel does not depend on where the array starts."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .band import Array


def sum_box(values: Array, size: int) -> Array:
    """Sum over a square of odd `size` in the last two axes, mirrored at the edges.

    Shifted copies are added in a fixed order. A running sum would round differently in each
    block.
    """
    reach = size // 2
    padding = [(0, 0)] * (values.ndim - 2) + [(reach, reach)] * 2
    padded = np.pad(values, padding, mode="symmetric")
    return _sum_runs(_sum_runs(padded, size).swapaxes(-1, -2), size).swapaxes(-1, -2)


def _sum_runs(values: Array, size: int) -> Array:
    """Sums of `size` neighbours along the last axis, built from runs of 1, 2, 4, …"""
    length = values.shape[-1] - size + 1
    runs, run, start = values, 1, size % 2
    total: Any = values[..., :length] if start else 0
    while 2 * run <= size:
        runs = runs[..., :-run] + runs[..., run:]
        run *= 2
        if size & run:
            total = total + runs[..., start : start + length]
            start += run
    return total


def filter_median(flags: Array, size: int, missing: Array | None = None) -> Array:
    """The median of a boolean image. Missing pixels have no vote, and a tie changes nothing."""
    if size <= 1:
        return flags
    votes = flags.astype(np.int16) * 2 - 1
    if missing is not None:
        votes[missing] = 0
    total = sum_box(votes, size)
    return (total > 0) | ((total == 0) & flags)


def grow_flags(flags: Array, distance: float, spacing: tuple[float, float] = (1, 1)) -> Array:
    """Add the pixels whose centres lie within `distance`. `spacing` is of rows, then columns."""
    rows = int(distance / spacing[0] + 1e-9)
    if distance < min(spacing) or not flags.any():
        return flags
    # A disc is a stack of runs, and each run is the one before it made a little longer.
    grown, run, half = flags.copy(), flags.copy(), 0
    for row in range(rows, -1, -1):
        width = math.sqrt(max(distance**2 - (row * spacing[0]) ** 2, 0)) / spacing[1]
        while half < int(width + 1e-9):
            run[:, 1:] |= run[:, :-1].copy()
            run[:, :-1] |= run[:, 1:].copy()
            half += 1
        if row < len(flags):
            grown[row:] |= run[: len(flags) - row]
            grown[: len(flags) - row] |= run[row:]
    return grown


def blur_boxes(values: Array, size: int) -> Array:
    """A quick, roughly Gaussian blur of (rows, columns) values, with zeros outside."""
    blurred, short, long = values.astype(np.float32), (size - 1) // 2, size // 2
    # A box of even size is off centre, so the second one leans the other way.
    for padding in ((long, short), (short, long)):
        blurred = _sum_runs(_sum_runs(np.pad(blurred, padding), size).T, size).T
    return blurred / np.float32(size**4)
