"""How the ground of one date follows from that of another: a regression that varies by place."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, clip_in_place, take_points
from ..arrays.products import multiply
from ..arrays.windows import Window
from .features import MAIN_COMPONENTS, Basis

_STRIP = 128  # rows whose features fit the processor's cache
_CHUNK = 4000  # pixels whose terms do
_LEVELS = 16  # steps of the coefficients down a tile. Too small to show, they halve the sums.


class GroundModel(NamedTuple):
    """A regression of the image on one reference, with coefficients for each tile."""

    basis: Basis
    coefficients: Array  # (tile rows, tile columns, bands, terms)
    tile: int  # pixels
    low: Array
    high: Array
    typical_errors: Array  # by band
    relative_error: float  # the mean squared error, in units of each band's spread

    def predict(
        self, bands: Array, valid: Array, window: Window, points: Array
    ) -> tuple[Array, Array]:
        """The image's (bands, points) values, and their main components, from a reference's window.

        Coefficients are bilinear between the tiles' centres. For speed, points of one level and
        between the same two centres share one matrix product.
        """
        _, tiles_across, count, _ = self.coefficients.shape
        rows = points // window.shape[1]
        columns = points - rows * window.shape[1]
        (lefts, across), (tops, down) = self._place(window)
        _, first_rows, levels = np.unique(tops + down, return_index=True, return_inverse=True)
        ends = self._find_ends(tops[first_rows], down[first_rows], lefts[0], lefts[-1])
        # 16-bit keys get numpy's radix sort.
        groups: Array = (levels * tiles_across).astype(np.uint16).take(rows)
        groups += lefts.astype(np.uint16).take(columns)
        order = np.argsort(groups, kind="stable")
        groups, rows, columns = (part.take(order) for part in (groups, rows, columns))
        strips = (first_rows[levels] // _STRIP).astype(np.uint16).take(rows)
        main = min(MAIN_COMPONENTS, len(self.basis.to_components))
        result: Array = np.empty((count + main, points.size), np.float32)
        for strip in _find_runs(strips, points.size):
            y, x = rows[strip], columns[strip]
            features = self.basis.describe(bands, valid, y, x)
            result[count:, strip] = features[:main]
            for run in _find_runs(groups[strip], _CHUNK):
                own = ends[levels[y[run.start]], lefts[x[run.start]] - lefts[0]]
                values = multiply(own, self.basis.expand(features[:, run]))
                at_left, change = values[:count], values[count:]
                change *= across.take(x[run])
                np.add(at_left, change, out=result[:count, strip][:, run])
        unsort = np.empty_like(order)
        unsort[order] = np.arange(order.size)
        result = take_points(result, unsort)
        return self.keep_in_range(result[:count]), result[count:]

    def _place(self, window: Window) -> list[tuple[Array, Array]]:
        """The tile centre before each column and each row, and the share of the next centre."""
        x, y = window.centres()
        level_height = self.tile / _LEVELS
        y = (y // level_height + 0.5) * level_height
        across = np.clip(x / self.tile - 0.5, 0, self.coefficients.shape[1] - 1)
        down = np.clip(y / self.tile - 0.5, 0, self.coefficients.shape[0] - 1)
        return [(place.astype(np.intp), (place % 1).astype(np.float32)) for place in (across, down)]

    def _find_ends(self, tops: Array, down: Array, first: int, last: int) -> Array:
        """(levels, tiles, 2 × bands, terms): coefficients at a centre, and their change across."""
        tiles = self.coefficients.take(np.arange(first, last + 2), axis=1, mode="clip")
        upper, lower = (tiles.take(rows, axis=0, mode="clip") for rows in (tops, tops + 1))
        centres = upper + down[:, None, None, None] * (lower - upper)
        return np.concatenate([centres[:, :-1], np.diff(centres, axis=1)], axis=2)

    def keep_in_range(self, values: Array) -> Array:
        for band, low, high in zip(values, self.low, self.high):
            clip_in_place(band, low, high)
        return values


def _find_runs(keys: Array, longest: int) -> Iterator[slice]:
    """Slices over the runs of equal keys, none longer than `longest`."""
    edges = [0, *np.flatnonzero(keys[1:] != keys[:-1]) + 1, keys.size]
    for start, stop in zip(edges, edges[1:]):
        for begin in range(start, stop, longest):
            yield slice(begin, min(begin + longest, stop))
