"""What a reference image says about each pixel, in a form that a regression can use."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import sum_box
from ..arrays.products import multiply

# The leading components carry the land cover, and the later ones mostly noise.
MAIN_COMPONENTS = 5
_SLOPED_COMPONENTS = 3
_MAX_COMPONENTS = 10
# Hinges let forest, crops and soil each change in their own way between the dates.
_HINGES = 48
# No ground is this many deviations from the mean, so an outlier can do no more than this.
_FURTHEST = 8


class Basis(NamedTuple):
    mean: Array
    to_components: Array
    hinge_weights: Array  # the last column is the offset

    def describe(self, bands: Array, valid: Array) -> Array:
        """From (bands, rows, columns) values: components, their local means, and their slopes.

        The means allow for sensors of different sharpness, and the slopes for a shift of part
        of a pixel between the dates.
        """
        centred = bands - self.mean[:, None, None]
        centred *= valid
        parts = multiply(self.to_components, centred.reshape(len(bands), -1)).reshape(
            -1, *valid.shape
        )
        del centred
        np.minimum(np.maximum(parts, -_FURTHEST, out=parts), _FURTHEST, out=parts)
        main = parts[:MAIN_COMPONENTS]
        if not valid.all():
            # So that a gap does not darken or tilt the pixels beside it.
            share = _average(valid[None].astype(np.float32), 7)
            main += ~valid * _average(main, 7) / np.maximum(share, 0.01)
        near = _average(main, 3)
        padded = np.pad(main[:_SLOPED_COMPONENTS], ((0, 0), (1, 1), (1, 1)), mode="edge")
        down = (padded[:, 2:, 1:-1] - padded[:, :-2, 1:-1]) / 2
        across = (padded[:, 1:-1, 2:] - padded[:, 1:-1, :-2]) / 2
        return np.concatenate([parts, near, _average(near, 9), down, across])

    def expand(self, features: Array) -> Array:
        """The regression's terms for (features, pixels): those, the hinges, and a constant."""
        count = len(self.to_components)
        terms = np.empty((len(features) + _HINGES + 1, features.shape[1]), np.float32)
        terms[: len(features)], terms[-1] = features, 1
        hinges = multiply(self.hinge_weights, np.vstack([features[:count], terms[-1]]))
        np.maximum(hinges, 0, out=terms[len(features) : -1])
        return terms


def _average(planes: Array, size: int) -> Array:
    # One plane at a time fits the processor's cache.
    return np.stack([sum_box(plane, size) for plane in planes]) / np.float32(size**2)


def find_basis(sample: Array) -> Basis:
    """From (bands, pixels) values of the reference's ground."""
    low, high = np.percentile(sample, [0.5, 99.5], axis=1, keepdims=True)
    sample = np.clip(sample, low, high).astype(np.float64)
    mean, spread = sample.mean(axis=1), sample.std(axis=1)
    spread = np.maximum(spread, 1e-3 * np.abs(mean) + 1e-12)
    standard = (sample - mean[:, None]) / spread[:, None]
    variances, axes = np.linalg.eigh(standard @ standard.T / standard.shape[1])
    order = np.argsort(-variances)[:_MAX_COMPONENTS]
    # Half whitened: the small components count, but their noise is not blown up.
    rotation = axes[:, order].T / np.maximum(variances[order, None], 1e-3) ** 0.25
    random = np.random.default_rng(0)
    weights = random.normal(size=(_HINGES, len(order))) / np.sqrt(len(order))
    # Each hinge has its knot at a real pixel, so that it lies where there is ground.
    knots = rotation @ standard[:, random.integers(standard.shape[1], size=_HINGES)]
    hinges = np.column_stack([weights, -(weights * knots.T).sum(axis=1)])
    return Basis(*(part.astype(np.float32) for part in (mean, rotation / spread, hinges)))
