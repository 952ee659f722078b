"""How much of each pixel lies in each of many polygons, which may overlap.

Edges are cut at every pixel's side, and their signed heights are summed along each row, as font
renderers do. All the polygons go through numpy together, so their number costs next to nothing.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.windows import Window

_NOISE = 1e-9  # share of a pixel


class Cut(NamedTuple):
    """The pixels of one window that zones cover. A pixel comes once for each of its zones."""

    zones: Array
    pixels: Array  # flat indexes into the window
    shares: Array
    is_member: Array  # whether it counts in its zone's statistics


class Coverage(NamedTuple):
    """Runs of pixels along a row that one zone covers by the same share, in order of row."""

    zones: Array
    rows: Array
    starts: Array
    ends: Array
    shares: Array
    is_member: Array

    @property
    def bounds(self) -> Window:
        left, top = int(self.starts.min()), int(self.rows[0])
        return Window(left, top, int(self.ends.max()) - left, int(self.rows[-1]) + 1 - top)

    def cut(self, window: Window) -> Cut:
        first, last = np.searchsorted(self.rows, [window.y, window.y + window.height])
        starts = np.maximum(self.starts[first:last] - window.x, 0)
        lengths = np.minimum(self.ends[first:last] - window.x, window.width) - starts
        inside = np.flatnonzero(lengths > 0)
        runs, lengths = first + inside, lengths[inside]
        firsts = (self.rows[runs] - window.y) * window.width + starts[inside]
        zones, shares, is_member = (
            np.repeat(part[runs], lengths) for part in (self.zones, self.shares, self.is_member)
        )
        return Cut(zones, count_on(firsts, lengths), shares, is_member)


def count_on(firsts: Array, lengths: Array) -> Array:
    """Ranges of whole numbers, end to end."""
    return np.repeat(firsts - (np.cumsum(lengths) - lengths), lengths) + np.arange(lengths.sum())


def cover_pixels(edges: Array, zones: Array, whole: Window) -> Coverage:
    """The share of each pixel that each zone covers, from the edges of the zones' polygons.

    `edges` are (x0, y0, x1, y1) in pixels. Holes must wind against their outlines.
    """
    edges, zones = _cut_edges(edges, zones, 1, whole.height)
    middle = (edges[1] + edges[3]) / 2
    kept = (middle > 0) & (middle < whole.height) & (edges[1] != edges[3])
    (x0, y0, x1, y1), zones = _cut_edges(edges[:, kept], zones[kept], 0, whole.width)
    # What lies left of the grid covers all of its first column, and what lies right of it none.
    x = np.clip((x0 + x1) / 2, 0, whole.width)
    columns, rows = x.astype(np.int64), np.minimum((y0 + y1) / 2, whole.height - 1).astype(np.int64)
    stride, count = whole.width + 2, int(zones.max(initial=0)) + 1
    keys = (rows * count + zones) * stride + columns
    beyond = (y1 - y0) * (x - columns)
    keys, places = np.unique(np.concatenate([keys, keys + 1]), return_inverse=True)
    # Each zone's steps add up to nothing in each row, so one running sum serves them all.
    shares = np.abs(np.cumsum(np.bincount(places, np.concatenate([y1 - y0 - beyond, beyond]))))
    lines, starts = np.divmod(keys, stride)
    is_run = (lines[1:] == lines[:-1]) & (shares[:-1] > _NOISE) & (starts[:-1] < whole.width)
    runs = np.flatnonzero(is_run)
    rows, zones = np.divmod(lines[runs], count)
    shares = np.minimum(shares[runs], 1).astype(np.float32)
    ends = np.minimum(starts[runs + 1], whole.width)
    return Coverage(zones, rows, starts[runs], ends, shares, _find_members(zones, shares))


def _cut_edges(edges: Array, zones: Array, axis: int, size: int) -> tuple[Array, Array]:
    """Cut edges into pieces that cross no whole number from 0 to `size`, along x (0) or y (1)."""
    start, end = edges[axis], edges[axis + 2]
    lowest = np.clip(np.floor(np.minimum(start, end)) + 1, 0, size + 1).astype(np.int64)
    highest = np.clip(np.ceil(np.maximum(start, end)) - 1, -1, size).astype(np.int64)
    pieces = np.maximum(highest - lowest + 1, 0) + 1
    owners = np.repeat(np.arange(pieces.size), pieces)
    steps = count_on(np.zeros_like(pieces), pieces)
    crossed = np.where((end > start)[owners], lowest[owners] + steps, highest[owners] - steps)
    is_last = steps == pieces[owners] - 1
    length = np.where(end == start, 1, end - start)[owners]
    along = (crossed - start[owners]) / length
    heads, tails = edges[:2, owners], edges[2:, owners]
    crossings = heads + along * (tails - heads)
    crossings[axis] = crossed
    tails = np.where(is_last, tails, crossings)
    heads = np.where(steps == 0, heads, np.roll(tails, 1, axis=1))
    return np.concatenate([heads, tails]), zones[owners]


def _find_members(zones: Array, shares: Array) -> Array:
    """Pixels that are at least half inside or, in a tiny zone, half as far in as its best."""
    greatest = np.zeros(int(zones.max(initial=0)) + 1, np.float32)
    greatest[zones[shares == 1]] = 1
    in_tiny = greatest[zones] < 1
    np.maximum.at(greatest, zones[in_tiny], shares[in_tiny])
    return shares >= greatest[zones] / 2
