"""Hiding a patch's edge, by carrying the errors seen around a hole into it."""

from __future__ import annotations

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import grow_flags
from ..arrays.resample import double_planes, halve_planes
from ..base.lazy import ndimage, sparse

# An array must start on a multiple of this, and errors are felt about REACH pixels away.
ALIGNMENT, REACH = 8, 64
# (pixels in a cell, blur in cells), from broad haze down to single fields.
_SCALES = ((8, 2), (4, 2), (2, 2), (2, 1))
# Errors run along fields for this many pixels and steps. Momentum makes each step count for three.
_FRINGE, _STEPS, _MOMENTUM = 12, 24, 0.6
# The squared difference in the guide that makes an edge, and what still leaks across one.
_EDGE, _LEAK = 0.3, 0.02


def spread_errors(errors: Array, weights: Array, holes: Array, guide: Array | None = None) -> Array:
    """Estimate (bands, rows, columns) errors in `holes` from those whose `weights` are above 0.

    They pass between pixels that are alike in `guide`, so a changed field keeps its outline.
    `errors` is overwritten.
    """
    estimate = _spread_broadly(errors, weights)
    known = weights > 0
    fringe = holes & grow_flags(known, _FRINGE)
    if fringe.any():
        for error, broad in zip(errors, estimate):
            error += (broad - error) * (1 - weights)
        estimate[:, fringe] = _diffuse(errors, fringe, holes | known, guide)
    return estimate


def _spread_broadly(errors: Array, weights: Array) -> Array:
    rows, columns = weights.shape
    padding = (0, -rows % ALIGNMENT), (0, -columns % ALIGNMENT)
    levels = {
        2: np.stack([halve_planes(np.pad(plane * weights, padding)) for plane in (*errors, 1)])
    }
    for size in (4, 8):
        levels[size] = halve_planes(levels[size // 2])
    estimate = np.zeros_like(levels[ALIGNMENT][:-1])
    for size, blur in _SCALES:
        left = levels[size].copy()
        if left.shape[1] > estimate.shape[1]:
            estimate = double_planes(estimate)
        left[:-1] -= estimate * left[-1]
        left = ndimage.gaussian_filter(left, (0, blur, blur), truncate=3)
        # With few known pixels near, the estimate fades to nothing rather than trusting them.
        estimate += left[:-1] / (left[-1] + 0.02 * size * blur)
    return double_planes(estimate)[:, :rows, :columns]


def _diffuse(start: Array, free: Array, open_: Array, guide: Array | None) -> Array:
    """Let the `free` pixels settle towards those of their four neighbours that are `open_`."""
    height, width = free.shape
    cells = np.flatnonzero(free)
    rows, columns = np.divmod(cells, width)
    steps = (
        -width * (rows > 0),
        width * (rows < height - 1),
        -1 * (columns > 0),
        columns < width - 1,
    )
    others = cells[:, None] + np.column_stack(steps)
    links = np.ones(others.shape, np.float32)
    if guide is not None:
        difference = np.zeros_like(links)
        for plane in guide.reshape(len(guide), -1):
            difference += (plane.take(others) - plane.take(cells)[:, None]) ** 2
        links = np.exp(-difference / _EDGE) + _LEAK
    others = np.where(open_.take(others), others, cells[:, None])
    links /= links.sum(axis=1, keepdims=True)
    values, is_free = start.reshape(len(start), -1), free.take(others)
    fixed = np.einsum("bnk,nk->nb", values.take(others, axis=1), links * ~is_free, order="C")
    numbers = np.cumsum(free.ravel(), dtype=np.int32).take(others[is_free]) - 1
    starts = np.append(0, np.cumsum(is_free.sum(axis=1)))
    moves = sparse.csr_matrix(
        (links[is_free] * (1 + _MOMENTUM), numbers, starts), (cells.size, cells.size)
    )
    state = np.ascontiguousarray(values.take(cells, axis=1).T)
    before, fixed = state.copy(), fixed * (1 + _MOMENTUM)
    for _ in range(_STEPS):
        before *= -_MOMENTUM
        before += fixed
        before += moves @ state
        before, state = state, before
    return state.T


def fill_smoothly(values: Array, known: Array) -> Array:
    """Give every pixel of (bands, rows, columns) values the mean of the nearest known ones."""
    weights = known.astype(np.float32)
    return _pull_and_push(np.concatenate([np.where(known, values, 0) * weights, weights[None]]))


def _pull_and_push(sums: Array) -> Array:
    if max(sums.shape[1:]) == 1:
        return sums[:-1] / np.maximum(sums[-1], 1e-30)
    rows, columns = sums.shape[1:]
    coarser = halve_planes(np.pad(sums, ((0, 0), (0, rows % 2), (0, columns % 2))))
    broad = double_planes(_pull_and_push(coarser))[:, :rows, :columns]
    sure = np.minimum(2 * sums[-1], 1)
    return broad + sure * (sums[:-1] / np.maximum(sums[-1], 1e-30) - broad)
