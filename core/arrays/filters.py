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
    sums = sum_flat_squares(padded.ravel(), size, padded.shape[-1])
    return _unflatten(sums, padded.shape, size - 1)


def _unflatten(flat: Array, shape: tuple[int, ...], lost: int) -> Array:
    """Planes that were of `shape`, without their last `lost` rows and columns."""
    strides = [flat.itemsize * math.prod(shape[axis + 1 :]) for axis in range(len(shape))]
    kept = *shape[:-2], shape[-2] - lost, shape[-1] - lost
    return np.ndarray(kept, flat.dtype, flat, strides=strides).copy()


def sum_flat_squares(flat: Array, size: int, width: int) -> Array:
    """The sum of the square that starts at each place, in rows of `width` laid end to end.

    numpy adds those three times as fast as slices of a plane. Squares wrap round at a row's end.
    """
    return _sum_runs(_sum_runs(flat, size, 1), size, width)


def _sum_runs(values: Array, size: int, stride: int) -> Array:
    """Sums of `size` values that lie `stride` apart, built from runs of 1, 2, 4, …"""
    length = values.size - (size - 1) * stride
    runs, run, start = values, 1, size % 2 * stride
    total: Any = values[:length] if start else 0
    while 2 * run <= size:
        runs = runs[: -run * stride] + runs[run * stride :]
        run *= 2
        if size & run:
            total = total + runs[start : start + length]
            start += run * stride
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
    # Rows are laid end to end for speed, with enough between them that none grows into the next.
    height, width = flags.shape
    stride = width + min(int(distance / spacing[1] + 1e-9), width)
    spaced = np.zeros((height, stride), bool)
    spaced[:, :width] = flags
    # A disc is a stack of runs, and each run is the one before it made a little longer.
    run, grown, half = spaced.ravel(), spaced.flatten(), 0
    for row in range(min(rows, height - 1), -1, -1):
        reach = math.sqrt(max(distance**2 - (row * spacing[0]) ** 2, 0)) / spacing[1]
        while half < min(int(reach + 1e-9), width):
            before = run.copy()
            run[1:] |= before[:-1]
            run[:-1] |= before[1:]
            half += 1
        grown[row * stride :] |= run[: run.size - row * stride]
        grown[: run.size - row * stride] |= run[row * stride :]
    return grown.reshape(height, stride)[:, :width].copy()


def blur_binomially(values: Array, reach: int) -> Array:
    """A nearly Gaussian blur of the last two axes, mirrored at the edges.

    Its variance is half the `reach`.
    """
    padded = np.pad(values, [(0, 0)] * (values.ndim - 2) + [(reach, reach)] * 2, "symmetric")
    sums = padded.ravel() / np.float32(16.0**reach)
    for stride in (1, padded.shape[-1]) * (2 * reach):
        sums = sums[:-stride] + sums[stride:]
    return _unflatten(sums, padded.shape, 2 * reach)


def blur_boxes(values: Array, size: int) -> Array:
    """A quick, roughly Gaussian blur of (rows, columns) values, with zeros outside."""
    blurred, short, long = values.astype(np.float32), (size - 1) // 2, size // 2
    # A box of even size is off centre, so the second one leans the other way.
    for padding in ((long, short), (short, long)):
        blurred = _sum_over_zeros(blurred, padding)
    return blurred / np.float32(size**4)


def _sum_over_zeros(values: Array, padding: tuple[int, int]) -> Array:
    """Box sums of (rows, columns) values, with zeros outside.

    Each axis is padded in its turn, as the box may be far wider than a small scene.
    """
    size, (height, width) = sum(padding) + 1, values.shape
    wide = np.pad(values, ((0, 0), padding))
    runs = np.pad(_sum_runs(wide.ravel(), size, 1), (0, size - 1))
    tall = np.pad(runs.reshape(wide.shape)[:, :width], (padding, (0, 0)))
    return _sum_runs(tall.ravel(), size, width).reshape(height, width)


def average_known(values: Array, known: Array, size: int) -> Array:
    """The mean of the `known` cells in a square of odd `size`, and 0 where there is none."""
    count = sum_box(known.astype(np.float32), size)
    return sum_box(values * known, size) / np.maximum(count, 1)


def high_pass(values: Array, known: Array, size: int) -> Array:
    return values - average_known(np.where(known, values, 0), known, size)
