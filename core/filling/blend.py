"""Joining the patches of several references, and recording which gave each pixel."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import sum_box
from ..masks.codes import NO_DATA

# Codes of the source layer. References count from 1, and from VEILED + 1 where they are veiled.
ORIGINAL, VEILED = 0, 100
IN_TIME, CHANGED, CORRECTED, KEPT, INTERPOLATED = range(250, 255)
MAX_REFERENCES = 50
LAST_RESORT = 1e-14  # times this, a patch's weight is below that of any clear one
_FEATHER = 15  # pixels, whose square fits a byte
_LEAST_FADE = 0.03  # above 0, so that a patch still fills where it is the only one
_NEGLIGIBLE = 0.01  # of the weight that is already in
_POWER = 5  # 1 would be inverse variance. More leans harder on the best reference.
_LEAST_WEIGHT = 1e-5  # of the best reference's
_UNLEARNT = 1e-9  # the weight of one with no regression, negligible beside even that


def feather(usable: Array, weight: float) -> Array:
    """A patch's weights. It fades out towards its own gaps, so that they leave no seam."""
    weights = usable * np.float32(weight)
    if usable.any() and not usable.all():
        # By the count of usable pixels around: 0 where it is half, as at a straight edge.
        ramp = np.linspace(-1, 1, _FEATHER**2 + 1, dtype=np.float32)
        fading = np.maximum(ramp, _LEAST_FADE) ** 2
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
    """Each reference's weight in the blend, from its regression's relative error.

    Their errors are partly shared, so a worse one gets far less than its inverse variance.
    Otherwise many poor ones would outweigh a good one. None stands for a reference that could not
    be learnt from, which comes after all the others.
    """
    best = max(min((error for error in relative_errors if error is not None), default=1), 1e-9)
    return [
        _UNLEARNT if error is None else max((best / max(error, best)) ** _POWER, _LEAST_WEIGHT)
        for error in relative_errors
    ]
