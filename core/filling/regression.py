"""How the ground of one date follows from that of another: a regression that varies by place."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.products import multiply
from ..base.lazy import ndimage
from .features import Basis

_RIDGE, _RIDGE_PIXELS = 0.01, 20
# A tile counts its neighbours' pixels at this share, and the whole scene as this many pixels.
_NEIGHBOUR_SHARE, _SCENE_PIXELS = 0.2, 300
# In typical errors: beyond the first a pixel counts for less, and beyond the second not at all.
_DOWNWEIGHT, _REJECT = 3.0, 12.0
_CHUNK = 4096  # pixels whose terms fit the processor's cache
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

    def predict(self, features: Array, x: Array, y: Array) -> Array:
        """(bands, rows, columns) values at pixel centres, blending the four tiles around each."""
        tile_rows, tile_columns, count, _ = self.coefficients.shape
        result = np.empty((count, y.size, x.size), np.float32)
        for columns, lefts, across in _between_tiles(x / self.tile, tile_columns, x.size):
            height = max(_CHUNK // (columns.stop - columns.start), 1)
            for rows, tops, down in _between_tiles(y / self.tile, tile_rows, height):
                part = features[:, rows, columns]
                corners = self.coefficients[np.ix_(tops, lefts)].reshape(4 * count, -1)
                values = multiply(corners, self.basis.expand(part.reshape(len(part), -1)))
                values = values.reshape(2, 2, count, *part.shape[1:])
                upper, lower = values[:, 0] + (values[:, 1] - values[:, 0]) * across
                result[:, rows, columns] = upper + (lower - upper) * down[:, None]
        return self.keep_in_range(result)

    def keep_in_range(self, values: Array) -> Array:
        np.maximum(values, self.low[:, None, None], out=values)
        return np.minimum(values, self.high[:, None, None], out=values)


def _between_tiles(
    places: Array, count: int, longest: int
) -> Iterator[tuple[slice, list[int], Array]]:
    """Runs of positions between the same two tile centres, with the share of the second."""
    places = np.clip(places - 0.5, 0, count - 1)
    for first in np.unique(places.astype(int)).tolist():
        start, stop = map(int, np.searchsorted(places, [first, first + 1]))
        for begin in range(start, stop, longest):
            run = slice(begin, min(begin + longest, stop))
            yield run, [first, min(first + 1, count - 1)], (places[run] - first).astype(np.float32)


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
