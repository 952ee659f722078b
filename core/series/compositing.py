"""Choosing among a mosaic's observations in a window: the best few, or that nearest the median."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable, NamedTuple

import numpy as np

from ..arrays.band import Array
from .surfaces import Surfaces

NONE = -1  # in place of a look's index
# Looks that weigh nearly as much as the best are averaged with it, which evens out each day's
# angle of view. One fades out as its weight falls to this share of the best's.
_LEAST_BLENDED, _MOST_BLENDED = 0.3, 4
_TIE_BREAK = 1e-4  # for each day: two looks are equally far from their median, and the nearer wins


class Values(NamedTuple):
    """What one date shows of a window, in the mosaic's units."""

    planes: Array
    valid: Array
    is_adjusted: Array  # so that they are no longer what was measured


class Choice(NamedTuple):
    """The values chosen for a window, the observation that leads each, and which are estimates."""

    planes: Array
    looks: Array  # the index of the one that weighs most, or NONE
    is_estimate: Array


def _weigh(costs: Array) -> Array:
    """(dates, rows, columns) weights, which are all 0 where every cost is infinite."""
    least = costs.min(axis=0)
    shares = np.exp(np.where(np.isfinite(least), least, 0) - costs)
    floor = np.float32(_LEAST_BLENDED)
    if len(costs) > _MOST_BLENDED:
        runner_up = -np.partition(-shares, _MOST_BLENDED, axis=0)[_MOST_BLENDED]
        # Just under 1, so that a tie of many leaves some weight.
        floor = np.clip(runner_up, _LEAST_BLENDED, 0.99)
    return np.maximum(shares - floor, 0)


def blend_best(
    costs: Array, read: Callable[[int], Values], surfaces: Surfaces, blank: Array
) -> Choice:
    """The weighted mean of the cheapest observations, as far as they show one kind of surface.

    `blank` has the shape and the type of an observation's planes.
    """
    shape, is_whole = costs.shape[1:], False
    # A band can have a gap that the mask does not know of, and then all is weighed anew.
    while not is_whole:
        weights, is_whole = _weigh(costs), True
        mean = Choice(blank.copy(), np.full(shape, NONE), np.zeros(shape, bool))
        total, greatest = np.zeros((2, *shape), np.float32)
        for index in np.flatnonzero(weights.any(axis=(1, 2))):
            look, weight = read(index), weights[index]
            is_whole &= not weight[~look.valid].any()
            costs[index][~look.valid] = np.inf
            joins = (weight > 0) & (total > 0)
            if joins.any():
                joins &= surfaces.are_alike(mean.planes, look.planes)
            # Of two surfaces, the one with more weight stands alone.
            takes_over = ~joins & (weight > total)
            leads = takes_over | (joins & (weight > greatest))
            total = np.where(takes_over, weight, total + weight * joins)
            if joins.any():
                share = weight * joins / np.maximum(total, np.float32(1e-20))
                np.add(mean.planes, share * (look.planes - mean.planes), out=mean.planes)
            np.copyto(mean.planes, look.planes, where=takes_over)
            np.copyto(mean.is_estimate, joins | look.is_adjusted, where=joins | takes_over)
            np.copyto(greatest, weight, where=leads)
            mean.looks[leads] = index
    return mean


def pick_median(
    usable: Array, read: Callable[[int], Values], days_off: Sequence[int], blank: Array
) -> Choice:
    """The observation that is nearest to the median of the `usable` ones, in all its bands."""
    stack = np.full((len(usable), *blank.shape), np.inf, blank.dtype)
    adjusted = np.zeros_like(usable)
    for index in np.flatnonzero(usable.any(axis=(1, 2))):
        planes, valid, adjusted[index] = read(index)
        np.copyto(stack[index], planes, where=usable[index] & valid)
    count = np.isfinite(stack[:, 0]).sum(axis=0)
    middle = np.array([np.maximum(count - 1, 0) // 2, np.minimum(count // 2, len(stack) - 1)])
    distance = np.zeros(usable.shape, np.float32)
    for planes in stack.swapaxes(0, 1):
        median = np.take_along_axis(np.sort(planes, axis=0), middle, 0).mean(axis=0)
        median[count == 0] = 0
        distance += np.abs(planes - median) / (np.abs(median) + np.float32(1e-3))
    distance *= 1 + np.float32(_TIE_BREAK) * np.abs(np.array(days_off, np.float32))[:, None, None]
    best = distance.argmin(axis=0)
    return Choice(
        np.where(count > 0, np.take_along_axis(stack, best[None, None], 0)[0], 0),
        np.where(count > 0, best, NONE),
        np.take_along_axis(adjusted, best[None], 0)[0],
    )
