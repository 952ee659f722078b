"""Joining the patches of several references, and recording which gave each pixel."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import sum_box
from ..masks.codes import NO_DATA

# Codes of the source layer. References count from 1, and from VEILED + 1 where they are veiled.
ORIGINAL, VEILED, CORRECTED, KEPT, INTERPOLATED = 0, 100, 252, 253, 254
MAX_REFERENCES = 50
# Times this, a patch's weight is below that of any clear one.
LAST_RESORT = 1e-14
_FEATHER = 15  # pixels


class Patch(NamedTuple):
    values: Array  # (bands, rows, columns)
    usable: Array
    weight: float


class Blend:
    """The weighted mean of patches. Each fades out towards its own gaps, so they leave no seam."""

    def __init__(self, shape: Sequence[int]) -> None:
        self._sum, self._weights = np.zeros(shape, np.float32), np.zeros(shape[1:], np.float32)
        self._greatest = np.zeros(shape[1:], np.float32)
        self.sources = np.full(shape[1:], NO_DATA, np.uint8)

    def add(self, patch: Patch, number: int) -> None:
        weights = patch.usable * np.float32(patch.weight)
        if not patch.usable.all():
            share = sum_box(patch.usable.astype(np.int16), _FEATHER) / np.float32(_FEATHER**2)
            weights *= np.maximum(2 * share - 1, 0.03) ** 2
        for total, values in zip(self._sum, patch.values):
            total += values * weights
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
