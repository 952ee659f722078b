"""The seamless fill: its settings, and the joining of several references' patches."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .band import Array
from .filters import sum_box
from .masks import NO_DATA, Classes
from .settings import Settings, setting
from .text import tr_later

# Codes of the source layer. References count from 1.
ORIGINAL, INTERPOLATED = 0, 254
MAX_REFERENCES = 50
_FEATHER = 15  # pixels


@dataclass(frozen=True)
class FillSettings(Settings):
    replace: Classes = setting(
        Classes.BOTH, tr_later("Replace"), tr_later("Which classes of the mask are filled.")
    )
    interpolate: bool = setting(
        False,
        tr_later("Interpolate where no reference is clear"),
        tr_later("Otherwise those pixels become no data. Interpolated ground has no detail."),
    )
    screen_references: bool = setting(
        True,
        tr_later("Find cloud in the references"),
        tr_later("Switch this off to take a reference that has no mask as wholly clear."),
        advanced=True,
    )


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
        self._sum /= np.maximum(self._weights, 1e-30)
        return self._sum


def weigh_references(misfits: Sequence[float | None]) -> list[float]:
    """Their errors are partly shared, so a worse one gets less than its inverse variance.

    None stands for a reference that could not be learnt from, which is the last resort.
    """
    best = max(min((misfit for misfit in misfits if misfit is not None), default=1), 1e-9)
    return [1e-8 if m is None else max((best / max(m, best)) ** 3, 1e-3) for m in misfits]
