"""Fitting the regression to samples, so that missed cloud does not spoil it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.products import multiply
from ..base.lazy import ndimage
from .features import Basis
from .regression import GroundModel

_RIDGE = 0.01  # penalty for each pixel of a sample. More gives a steadier fit with less detail.
_RIDGE_PIXELS = 20  # a fixed penalty on top of that, which tells most on a small sample
_NEIGHBOUR_SHARE = 0.2  # what the pixels of the eight tiles around count for in a tile's fit
_SCENE_PIXELS = 300  # the scene counts as this many in each tile, which steadies a cloudy one
_HUBER = 3.0  # typical errors, beyond which a pixel counts for less
_REJECT = 12.0  # typical errors, beyond which it does not count at all
_REWEIGHTINGS = 4
_MAD_TO_SIGMA = 1.48  # for normal errors
_LEAST_SPREAD = 0.1  # of a band's standard deviation
_LEAST_ERROR = 0.02  # of a band's spread, or a near-perfect fit would reject good pixels
_HEADROOM = 0.25  # of a band's range: holes may hide brighter or darker ground than was seen
_MAX_SCENE_SAMPLE = 10_000  # pixels


class TrainingSample(NamedTuple):
    """Pixels of one tile that are clear on both dates. The last axis runs over them."""

    features: Array
    values: Array
    weights: Array
    is_hidden: Array  # from the model that the error is estimated with. Those pixels come last.

    def take(self, chosen: Array | slice) -> TrainingSample:
        return TrainingSample(*(part[..., chosen] for part in self))


def fit_models(
    basis: Basis, tiles: Sequence[TrainingSample], shape: tuple[int, int], tile: int
) -> tuple[GroundModel, GroundModel]:
    """A ridge regression for each tile: from all the samples, and without the hidden ones."""
    overall = _fit_scene(basis, tiles)
    # Normal equations add, so the hidden samples' sums are simply added to the others'.
    shown, hidden = [], []
    for part in tiles:
        terms = basis.expand(part.features)
        errors = part.values - multiply(overall.coefficients, terms)
        weights = part.weights * weigh_errors(errors, overall.typical_errors)
        rows = _weigh_rows(terms, part.values - overall.centre, weights)
        first_hidden = np.count_nonzero(~part.is_hidden)
        shown.append(_sum_products(rows[:, :first_hidden], len(terms)))
        hidden.append(_sum_products(rows[:, first_hidden:], len(terms)))

    def solve(sums: Array) -> GroundModel:
        coefficients = _solve_tiles(sums.reshape(*shape, *sums.shape[1:]))
        coefficients[..., -1] += overall.centre[:, 0]
        return GroundModel(
            basis, coefficients, tile, *overall.bounds, overall.typical_errors, overall.misfit
        )

    return solve(np.add(shown, hidden)), solve(np.array(shown))


class _SceneFit(NamedTuple):
    coefficients: Array  # (bands, terms)
    centre: Array  # (bands, 1). It is taken off the values, so that single precision is enough.
    typical_errors: Array
    misfit: float
    bounds: tuple[Array, Array]


def _fit_scene(basis: Basis, tiles: Sequence[TrainingSample]) -> _SceneFit:
    """One iteratively reweighted regression, which tells missed cloud from ground."""
    stride = sum(part.weights.size for part in tiles) // _MAX_SCENE_SAMPLE + 1
    thinned = [part.take(np.s_[::stride]) for part in tiles]
    scene = TrainingSample(*(np.concatenate(parts, -1) for parts in zip(*thinned)))
    terms = basis.expand(scene.features)
    centre = np.median(scene.values, axis=1, keepdims=True)
    spread = _measure_spread(scene.values, centre)
    robust: Array = np.ones(scene.weights.size, np.float32)
    for _ in range(_REWEIGHTINGS):
        rows = _weigh_rows(terms, scene.values - centre, scene.weights * robust)
        coefficients = _solve_ridge(_sum_products(rows, len(terms)))
        coefficients[:, -1:] += centre
        errors: Array = scene.values - multiply(coefficients, terms)
        sigma = _MAD_TO_SIGMA * np.median(np.abs(errors), axis=1)
        typical = np.maximum(sigma, _LEAST_ERROR * spread).astype(np.float32)
        robust = weigh_errors(errors, typical)
    misfit = float(np.average(((errors / spread[:, None]) ** 2).mean(axis=0), weights=robust))
    return _SceneFit(
        coefficients, centre, typical, misfit, _find_bounds(scene.values[:, robust > 0])
    )


def _find_bounds(inliers: Array) -> tuple[Array, Array]:
    low, high = inliers.min(axis=1), inliers.max(axis=1)
    headroom = _HEADROOM * (high - low)
    lowest = np.where(low >= 0, np.maximum(low - headroom, low / 2), low)
    return lowest.astype(np.float32), (high + headroom).astype(np.float32)


def _solve_tiles(own: Array) -> Array:
    """Each tile's ridge coefficients, from its normal equations.

    A tile borrows pixels from its neighbours and from the scene, by adding their sums.
    """
    around = 9 * ndimage.uniform_filter(own, (3, 3, 1, 1), mode="constant")
    whole = own.sum(axis=(0, 1))
    total_weight = whole[whole.shape[1] - 1, -1]  # the constant term times itself
    prior = whole * min(_SCENE_PIXELS / max(total_weight, 1), 1)
    return _solve_ridge((1 - _NEIGHBOUR_SHARE) * own + _NEIGHBOUR_SHARE * around + prior)


def _measure_spread(values: Array, medians: Array) -> Array:
    """Each band's median absolute deviation, with a floor for one that is mostly a single value."""
    deviations = np.abs(values - medians)
    floor = _LEAST_SPREAD * values.std(axis=1) + 1e-4 * np.abs(values).mean(axis=1) + 1e-12
    return np.maximum(np.median(deviations, axis=1), floor)


def weigh_errors(errors: Array, typical: Array) -> Array:
    """Each pixel's Huber weight, given its (bands, ...) errors. Missed cloud gets none."""
    squares = ((band / np.float32(usual)) ** 2 for band, usual in zip(errors, typical))
    size = np.sqrt(sum(squares, np.float32(0)) / len(errors))
    return _HUBER / np.maximum(size, _HUBER) * (size < _REJECT)


def _weigh_rows(terms: Array, values: Array, weights: Array) -> Array:
    rows = np.vstack([terms, values])
    rows *= np.sqrt(weights)
    return rows


def _sum_products(rows: Array, terms: int) -> Array:
    """The normal equations. A product with its own transpose is half the work of any other."""
    return (rows @ rows.T)[:, :terms].astype(np.float64)


def _solve_ridge(sums: Array) -> Array:
    """(..., bands, terms) coefficients from the normal equations, XᵀWX stacked on YᵀWX."""
    count = sums.shape[-1]
    gram, cross = sums[..., :count, :], sums[..., count:, :]
    # The constant comes last, so the Gram matrix ends in the total weight. It is all but free.
    penalty = np.diag(np.append(np.ones(count - 1), 1e-9))
    ridge = (_RIDGE * gram[..., -1:, -1:] + _RIDGE_PIXELS) * penalty
    return np.linalg.solve(gram + ridge, cross.swapaxes(-1, -2)).swapaxes(-1, -2).astype(np.float32)
