"""How the ground of one date follows from that of another: a regression that varies by place."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, clip_in_place, take_points
from ..arrays.products import multiply
from ..arrays.windows import Window
from ..base.lazy import ndimage
from .features import MAIN_COMPONENTS, Basis

_RIDGE, _RIDGE_PIXELS = 0.01, 20
# A tile counts its neighbours' pixels at this share, and the whole scene as this many pixels.
_NEIGHBOUR_SHARE, _SCENE_PIXELS = 0.2, 300
# In typical errors: beyond the first a pixel counts for less, and beyond the second not at all.
_DOWNWEIGHT, _REJECT = 3.0, 12.0
_STRIP, _CHUNK = 128, 4000  # rows whose features, and pixels whose terms, fit the processor's cache
# Down a tile, coefficients change in this many steps. Too small to show, they halve the sums.
_LEVELS = 16
_MAX_SCENE_SAMPLE = 40_000


class TrainingSample(NamedTuple):
    """Pixels of one tile that are clear on both dates. The last axis runs over them."""

    features: Array
    values: Array
    weights: Array

    def take(self, chosen: Array | slice) -> TrainingSample:
        return TrainingSample(*(part[..., chosen] for part in self))


class GroundModel(NamedTuple):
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
        """From a reference's window: (bands, points) values, and their main components."""
        count, width = self.coefficients.shape[2], window.shape[1]
        (lefts, across), (tops, down) = self._place(window)
        rows = points // width
        columns = points - rows * width
        # Points that share their coefficients go together, and then in strips that fit the cache.
        _, first_rows, levels = np.unique(tops + down, return_index=True, return_inverse=True)
        ends = self._find_ends(tops[first_rows], down[first_rows], lefts[0], lefts[-1])
        groups = (levels << 5).astype(np.uint16).take(rows) | lefts.astype(np.uint16).take(columns)
        order = np.argsort(groups, kind="stable")
        groups, rows, columns = (part.take(order) for part in (groups, rows, columns))
        main = min(MAIN_COMPONENTS, len(self.basis.to_components))
        result: Array = np.empty((count + main, points.size), np.float32)
        for strip in _find_runs((first_rows[levels] // _STRIP).astype(np.uint16).take(rows)):
            y, x, out = rows[strip], columns[strip], result[:, strip]
            features = self.basis.describe(bands, valid, y, x)
            out[count:] = features[:main]
            for run in _find_runs(groups[strip], _CHUNK):
                own = ends[levels[y[run.start]], lefts[x[run.start]] - lefts[0]]
                values = multiply(own, self.basis.expand(features[:, run]))
                values[count:] *= across.take(x[run])
                np.add(values[:count], values[count:], out=out[:count, run])
        back = np.empty_like(order)
        back[order] = np.arange(order.size)
        result = take_points(result, back)
        return self.keep_in_range(result[:count]), result[count:]

    def _place(self, window: Window) -> list[tuple[Array, Array]]:
        """For columns and for rows: the tile centre before each, and the share of the next."""
        (x, y), height = window.centres(), self.tile / _LEVELS
        places = (
            np.clip(centres / self.tile - 0.5, 0, count - 1)
            for centres, count in zip(
                (x, (y // height + 0.5) * height), self.coefficients.shape[1::-1]
            )
        )
        return [(place.astype(np.intp), (place % 1).astype(np.float32)) for place in places]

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


def _find_runs(keys: Array, longest: int | None = None) -> Iterator[slice]:
    """Of equal keys."""
    edges = [0, *np.flatnonzero(keys[1:] != keys[:-1]) + 1, keys.size]
    for start, stop in zip(edges, edges[1:]):
        for begin in range(start, stop, longest or keys.size):
            yield slice(begin, min(begin + (longest or keys.size), stop))


def fit_model(
    basis: Basis, tiles: Sequence[TrainingSample], shape: tuple[int, int], tile: int
) -> GroundModel:
    """A robust ridge regression for each tile. One with no sample follows those around it."""
    stride = sum(part.weights.size for part in tiles) // _MAX_SCENE_SAMPLE + 1
    scene = TrainingSample(
        *(np.concatenate(parts, -1) for parts in zip(*(c.take(np.s_[::stride]) for c in tiles)))
    )
    terms = basis.expand(scene.features)
    robust: Array = np.ones(scene.weights.size)
    middle = np.median(scene.values, axis=1, keepdims=True)
    spread = np.maximum(
        np.median(np.abs(scene.values - middle), axis=1), _least_error(scene.values)
    )
    for _ in range(4):
        overall = _solve(_sum_products(terms, scene.values, scene.weights * robust))
        errors: Array = scene.values - overall @ terms
        typical = np.maximum(1.48 * np.median(np.abs(errors), axis=1), 0.02 * spread)
        robust = weigh_errors(errors, typical)
    sums = []
    for part in tiles:
        local = basis.expand(part.features)
        weights = part.weights * weigh_errors(part.values - overall @ local, typical)
        sums.append(_sum_products(local, part.values, weights).astype(np.float64))
    own = np.array(sums).reshape(*shape, *sums[0].shape)
    whole = own.sum(axis=(0, 1))
    around = 9 * ndimage.uniform_filter(own, (3, 3, 1, 1), mode="constant")
    prior = whole * min(_SCENE_PIXELS / max(whole[len(terms) - 1, -1], 1), 1)
    coefficients = _solve((1 - _NEIGHBOUR_SHARE) * own + _NEIGHBOUR_SHARE * around + prior)
    inliers = scene.values[:, robust > 0]
    low, high = inliers.min(axis=1), inliers.max(axis=1)
    # The holes may hide ground that is somewhat brighter or darker than any that was seen.
    lowest = np.where(low >= 0, np.maximum(low - (high - low) / 4, low / 2), low)
    relative_error = float(
        np.average(((errors / spread[:, None]) ** 2).mean(axis=0), weights=robust)
    )
    bounds = lowest.astype(np.float32), (high + (high - low) / 4).astype(np.float32)
    return GroundModel(
        basis, coefficients, tile, *bounds, typical.astype(np.float32), relative_error
    )


def _least_error(values: Array) -> Array:
    return 0.1 * values.std(axis=1) + 1e-4 * np.abs(values).mean(axis=1) + 1e-12


def weigh_errors(errors: Array, typical: Array) -> Array:
    """Each pixel's weight, from 0 to 1, given its (bands, ...) errors. Missed cloud gets none."""
    squares = ((band / np.float32(usual)) ** 2 for band, usual in zip(errors, typical))
    size = np.sqrt(sum(squares, np.float32(0)) / len(errors))
    return _DOWNWEIGHT / np.maximum(size, _DOWNWEIGHT) * (size < _REJECT)


def _sum_products(terms: Array, values: Array, weights: Array) -> Array:
    return np.vstack([terms, values]).astype(np.float64) @ (terms * weights).T.astype(np.float64)


def _solve(sums: Array) -> Array:
    """(..., bands, terms) coefficients from (..., terms + bands, terms) sums."""
    count = sums.shape[-1]
    gram, cross = sums[..., :count, :], sums[..., count:, :]
    # The constant, which comes last, is all but free.
    penalty = np.diag(np.append(np.ones(count - 1), 1e-9))
    ridge = (_RIDGE * gram[..., -1:, -1:] + _RIDGE_PIXELS) * penalty
    return np.linalg.solve(gram + ridge, cross.swapaxes(-1, -2)).swapaxes(-1, -2).astype(np.float32)
