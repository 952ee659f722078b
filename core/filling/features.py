"""What a reference image says about each pixel, in a form that a regression can use."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, clip_in_place
from ..arrays.filters import sum_box, sum_flat_squares
from ..arrays.products import multiply

MAIN_COMPONENTS = 4  # the leading ones carry the land cover, and the later ones mostly noise
_SLOPED_COMPONENTS = 2
_MAX_COMPONENTS = 10
_RELUS = 48  # random ReLU features of the components, so that each cover can change in its own way
_FURTHEST = 8  # no ground has a component this large, so an outlier can do no more than this
_TAIL = 0.5  # per cent clipped from each end of a band, so that outliers do not turn the axes
_WIDE = 9  # pixels across the wider mean, which is taken of 3 × 3 means
_GAP = 7  # pixels across the mean that stands in for no data
_REACH = 1 + _WIDE // 2 + _GAP // 2


class Basis(NamedTuple):
    """A reference's principal components and random ReLUs, which make the regression's terms."""

    mean: Array
    to_components: Array
    relu_weights: Array  # the last column is the offset

    def describe(self, bands: Array, valid: Array, rows: Array, columns: Array) -> Array:
        """The (features, pixels) of chosen pixels: their components, local means and slopes.

        `bands` are (bands, rows, columns). The means allow for sensors of different sharpness, and
        the slopes for a shift of part of a pixel between the dates.
        """
        count = len(self.to_components)
        main, sloped = min(count, MAIN_COMPONENTS), min(count, _SLOPED_COMPONENTS)
        features = np.empty((count + 2 * main + 2 * sloped, rows.size), np.float32)
        if not rows.size:
            return features
        top, left = int(rows.min()), int(columns.min())
        box = (top, int(rows.max()) + 1), (left, int(columns.max()) + 1)
        parts = self._find_components(_cut_around(bands, box), _cut_around(valid, box))
        # For speed the rows lie end to end, where a filter's value is at its top left corner.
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
                pick(sum_flat_squares(sums, _WIDE, width), 1 + _WIDE // 2, wide[index])
            if index < sloped:
                pick(flat[2 * width + 1 :] - flat[1 : -2 * width], 1, down[index])
                pick(flat[width + 2 :] - flat[width:-2], 1, across[index])
        for block, divisor in ((near, 9), (wide, 9 * _WIDE**2), (down, 2), (across, 2)):
            block *= np.float32(1 / divisor)
        return features

    def _find_components(self, bands: Array, valid: Array) -> Array:
        """The principal components at each pixel. `bands` may be overwritten."""
        has_gaps = not valid.all()
        centred = bands.astype(np.float32, copy=False)
        centred -= self.mean[:, None, None]
        if has_gaps:
            centred *= valid.astype(np.float32)
        parts = multiply(self.to_components, centred.reshape(len(bands), -1))
        parts = clip_in_place(parts, -_FURTHEST, _FURTHEST).reshape(-1, *valid.shape)
        if has_gaps:
            # Normalised convolution, so that a gap does not darken or tilt the pixels beside it.
            factor = ~valid / np.maximum(sum_box(valid.astype(np.float32), _GAP), 1)
            for plane in parts[:MAIN_COMPONENTS]:
                plane += factor * sum_box(plane, _GAP)
        return parts

    def expand(self, features: Array) -> Array:
        """The regression's terms for (features, pixels): those, the ReLUs, and a constant."""
        count = len(self.to_components)
        terms = np.empty((len(features) + _RELUS + 1, features.shape[1]), np.float32)
        terms[: len(features)] = features
        terms[-1] = 1
        own = np.vstack([features[:count], terms[-1]])
        clip_in_place(multiply(self.relu_weights, own, terms[len(features) : -1]), 0)
        return terms


def _cut_around(planes: Array, box: Sequence[tuple[int, int]]) -> Array:
    """Some rows and columns with `_REACH` more on each side, mirrored at the edges."""
    rows, columns = (slice(max(start - _REACH, 0), stop + _REACH) for start, stop in box)
    padding = [(0, 0)] * (planes.ndim - 2)
    for (start, stop), size in zip(box, planes.shape[-2:]):
        padding.append((max(_REACH - start, 0), max(stop + _REACH - size, 0)))
    return np.pad(planes[..., rows, columns], padding, "symmetric")


def find_basis(sample: Array) -> Basis:
    """The principal components of (bands, pixels) values of the reference's ground."""
    low, high = np.percentile(sample, [_TAIL, 100 - _TAIL], axis=1, keepdims=True)
    sample = np.clip(sample, low, high).astype(np.float64)
    mean, spread = sample.mean(axis=1), sample.std(axis=1)
    spread = np.maximum(spread, 1e-3 * np.abs(mean) + 1e-12)
    standard = (sample - mean[:, None]) / spread[:, None]
    variances, axes = np.linalg.eigh(standard @ standard.T / standard.shape[1])
    order = np.argsort(-variances)[:_MAX_COMPONENTS]
    # Half whitened: the small components count, but their noise is not blown up.
    rotation = axes[:, order].T / np.maximum(variances[order, None], 1e-3) ** 0.25
    random = np.random.default_rng(0)
    weights = random.normal(size=(_RELUS, len(order))) / np.sqrt(len(order))
    # Each ReLU has its knot at a real pixel, so that it lies where there is ground.
    knots = rotation @ standard[:, random.integers(standard.shape[1], size=_RELUS)]
    relus = np.column_stack([weights, -(weights * knots.T).sum(axis=1)])
    return Basis(*(part.astype(np.float32) for part in (mean, rotation / spread, relus)))
