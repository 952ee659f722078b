"""The mean, median and spread of one quantity in each zone, gathered block by block."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays.band import Array

MOST_FOR_MEDIAN = 4_000_000  # pixels of a zone. A larger one's median is of an even sample.
_SIGN = np.uint32(1 << 31)


class Part(NamedTuple):
    """What one block adds to the zones' statistics."""

    sums: Array  # (3, zones): the count, the values and their squares
    keys: Array  # the values for the median, each joined with its zone


class Summary(NamedTuple):
    """The mean, median and standard deviation of each zone, with NaN where it has no value."""

    mean: Array
    median: Array
    spread: Array  # the standard deviation


def _join_keys(zones: Array, values: Array) -> Array:
    """Whole numbers that sort by zone and then by value, which is far quicker than two sorts."""
    bits = values.astype(np.float32).view(np.uint32)
    ordered = np.where(bits & _SIGN, ~bits, bits | _SIGN)
    return zones.astype(np.uint64) << np.uint64(32) | ordered


def _split_values(keys: Array) -> Array:
    ordered = keys.astype(np.uint32)
    return np.where(ordered & _SIGN, ordered ^ _SIGN, ~ordered).view(np.float32).astype(float)


class Gatherer:
    """Accumulates one quantity's statistics by zone, block by block.

    A zone's values are held only until it is finished, so that memory stays bounded.
    """

    def __init__(self, sizes: Array) -> None:
        """Start with no values, for zones of `sizes` pixels."""
        # Odd, so that a sample does not fall into step with the columns.
        self._strides = (sizes // (MOST_FOR_MEDIAN + 1)).astype(np.int64) * 2 + 1
        self._sums = np.zeros((3, sizes.size))
        self._medians = np.full(sizes.size, np.nan)
        self._held: list[Array] = []

    def measure(self, zones: Array, values: Array) -> Part:
        """Reduce a block's finite values to a `Part` for `add`. Any thread may call this."""
        known = np.isfinite(values)
        if not known.all():
            zones, values = zones[known], values[known]
        exact, count = values.astype(float), self._strides.size
        sums = np.array([np.bincount(zones, each, count) for each in (None, exact, exact**2)])
        if self._strides.max() > 1:
            sampled = np.arange(zones.size) % self._strides[zones] == 0
            zones, values = zones[sampled], values[sampled]
        return Part(sums, np.sort(_join_keys(zones, values)))

    def add(self, part: Part) -> None:
        self._sums += part.sums
        self._held.append(part.keys)

    def finish_zones(self, is_finished: Array) -> None:
        """Take the medians of the zones to which no later block will add, and drop their values."""
        if not (self._held and is_finished.any()):
            return
        # The parts are in order already, which a stable sort makes use of.
        keys = np.sort(np.concatenate(self._held), kind="stable")
        bounds = np.searchsorted(
            keys, np.arange(is_finished.size + 1, dtype=np.uint64) << np.uint64(32)
        )
        firsts, counts = bounds[:-1], np.diff(bounds)
        done = is_finished & (counts > 0)
        middles = (firsts[done] + (counts[done] - odd) // 2 for odd in (0, 1))
        self._medians[done] = sum(_split_values(keys[middle]) for middle in middles) / 2
        self._held = [keys[np.repeat(~is_finished, counts)]]

    def summarise(self) -> Summary:
        self.finish_zones(np.ones(self._medians.size, bool))
        count, total, squares = self._sums
        count = np.where(count > 0, count, np.nan)
        mean = total / count
        return Summary(mean, self._medians, np.sqrt(np.maximum(squares / count - mean**2, 0)))
