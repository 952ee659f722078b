"""What a reference image says about each pixel, in a form that a regression can use."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, clip_in_place
from ..arrays.filters import sum_box, sum_flat_squares
from ..arrays.products import multiply

# The leading components carry the land cover, and the later ones mostly noise.
MAIN_COMPONENTS = 5
_SLOPED_COMPONENTS = 3
_MAX_COMPONENTS = 10
# Hinges let forest, crops and soil each change in their own way between the dates.
_HINGES = 48
# No ground is this many deviations from the mean, so an outlier can do no more than this.
_FURTHEST = 8
_REACH = 8  # pixels: five for the wider mean, and three to close a gap


class Basis(NamedTuple):
    mean: Array
    to_components: Array
    hinge_weights: Array  # the last column is the offset

    def describe(self, bands: Array, valid: Array, rows: Array, columns: Array) -> Array:
        """(features, pixels) of (bands, rows, columns): components, local means and slopes.

        The means allow for sensors of different sharpness, and the slopes for a shift of part
        of a pixel between the dates.
        """
        count = len(self.to_components)
        main, sloped = min(count, MAIN_COMPONENTS), min(count, _SLOPED_COMPONENTS)
        features = np.empty((count + 2 * main + 2 * sloped, rows.size), np.float32)
        if not rows.size:
            return features
        top, left = int(rows.min()), int(columns.min())
        box = (top, int(rows.max()) + 1), (left, int(columns.max()) + 1)
        parts = self._find_components(_cut_around(bands, box), _cut_around(valid, box))
        width = parts.shape[2]
        corners = (rows - top) * width + (columns - left)
        own, near, wide, down, across = np.split(features, np.cumsum([count, main, main, sloped]))

        def pick(flat: Array, reach: int, out: Array) -> None:
            flat[(_REACH - reach) * (width + 1) :].take(corners, out=out, mode="clip")

        for index, flat in enumerate(parts.reshape(count, -1)):
            pick(flat, 0, own[index])
            if index < main:
                sums = sum_flat_squares(flat, 3, width)
                pick(sums, 1, near[index])
                pick(sum_flat_squares(sums, 9, width), 5, wide[index])
            if index < sloped:
                pick(flat[2 * width + 1 :] - flat[1 : -2 * width], 1, down[index])
                pick(flat[width + 2 :] - flat[width:-2], 1, across[index])
        for block, divisor in ((near, 9), (wide, 9 * 81), (down, 2), (across, 2)):
            block *= np.float32(1 / divisor)
        return features

    def _find_components(self, bands: Array, valid: Array) -> Array:
        """`bands` may be overwritten."""
        centred, has_gaps = bands.astype(np.float32, copy=False), not valid.all()
        centred -= self.mean[:, None, None]
        if has_gaps:
            centred *= valid.astype(np.float32)
        parts = multiply(self.to_components, centred.reshape(len(bands), -1))
        for plane in parts:
            clip_in_place(plane, -_FURTHEST, _FURTHEST)
        parts = parts.reshape(-1, *valid.shape)
        if has_gaps:
            # So that a gap does not darken or tilt the pixels beside it.
            factor = ~valid / np.maximum(sum_box(valid.astype(np.float32), 7), 0.49)
            for plane in parts[:MAIN_COMPONENTS]:
                plane += factor * sum_box(plane, 7)
        return parts

    def expand(self, features: Array) -> Array:
        """The regression's terms for (features, pixels): those, the hinges, and a constant."""
        count = len(self.to_components)
        terms = np.empty((len(features) + _HINGES + 1, features.shape[1]), np.float32)
        terms[: len(features)], terms[-1] = features, 1
        own = np.vstack([features[:count], terms[-1]])
        clip_in_place(multiply(self.hinge_weights, own, terms[len(features) : -1]), 0)
        return terms


def _cut_around(planes: Array, box: Sequence[tuple[int, int]]) -> Array:
    """Some rows and columns with `_REACH` more on each side, mirrored at the edges."""
    cuts = [slice(max(start - _REACH, 0), stop + _REACH) for start, stop in box]
    padding = [
        (max(_REACH - start, 0), max(stop + _REACH - size, 0))
        for (start, stop), size in zip(box, planes.shape[-2:])
    ]
    return np.pad(
        planes[..., cuts[0], cuts[1]], [(0, 0)] * (planes.ndim - 2) + padding, "symmetric"
    )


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
