"""Joining the patches of several references, and recording which gave each pixel."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import sum_box
from ..masks.codes import NO_DATA

# Codes of the source layer. References count from 1, and from VEILED + 1 where they are veiled.
ORIGINAL, VEILED, CORRECTED, KEPT, INTERPOLATED = 0, 100, 252, 253, 254
MAX_REFERENCES = 50
# Times this, a patch's weight is below that of any clear one.
LAST_RESORT = 1e-14
_FEATHER = 15  # pixels, whose square fits a byte
_NEGLIGIBLE = 0.01


def feather(usable: Array, weight: float) -> Array:
    """A patch's weights. It fades out towards its own gaps, so that they leave no seam."""
    weights = usable * np.float32(weight)
    if usable.any() and not usable.all():
        fading = np.maximum(np.linspace(-1, 1, _FEATHER**2 + 1, dtype=np.float32), 0.03) ** 2
        weights *= fading.take(sum_box(usable.astype(np.uint8), _FEATHER))
    return weights


class Blend:
    """The weighted mean of patches, at some points."""

    def __init__(self, bands: int, count: int) -> None:
        self._sum = np.zeros((bands, count), np.float32)
        self._weights, self._greatest = np.zeros((2, count), np.float32)
        self.sources = np.full(count, NO_DATA, np.uint8)

    def would_show(self, weights: Array | float) -> Array:
        """Where a patch of this weight is worth working out, after those that are in."""
        return weights > _NEGLIGIBLE * self._weights

    def add(self, values: Array, weights: Array, number: int) -> None:
        self._sum += values * weights
        self._weights += weights
        self.sources[weights > self._greatest] = number
        np.maximum(self._greatest, weights, out=self._greatest)

    def finish(self) -> Array:
        self._sum /= np.maximum(self._weights, 1e-37)
        return self._sum


def weigh_references(relative_errors: Sequence[float | None]) -> list[float]:
    """Their errors are partly shared, so a worse one gets far less than its inverse variance.

    Otherwise many poor ones would outweigh a good one. None stands for a reference that
    could not be learnt from, which comes after all the others.
    """
    best = max(
        min(
            (relative_error for relative_error in relative_errors if relative_error is not None),
            default=1,
        ),
        1e-9,
    )
    return [1e-9 if m is None else max((best / max(m, best)) ** 5, 1e-5) for m in relative_errors]
