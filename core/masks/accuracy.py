"""Agreement between a mask and a reference mask."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays.band import Array, require_same_shape
from ..base.settings import Choice, Settings, setting
from ..base.text import tr_later
from . import codes as masks


class Target(Choice):
    """The mask class that is scored against the rest."""

    CLOUD = tr_later("Cloud")
    SHADOW = tr_later("Cloud shadow")
    SNOW = tr_later("Snow or ice")

    @property
    def code(self) -> int:
        return int(getattr(masks, self.name))


@dataclass(frozen=True)
class AccuracySettings(Settings):
    target: Target = setting(
        Target.CLOUD,
        tr_later("Class to score"),
        tr_later("The scores compare this class with all the others taken together."),
    )


def count_confusion(mask: Array, reference: Array) -> Array:
    """A 4 × 4 table of pixels, indexed [reference, mask], where both have data."""
    require_same_shape(mask, reference)
    size = len(masks.LEGEND)
    both = (mask != masks.NO_DATA) & (reference != masks.NO_DATA)
    pairs = reference[both].astype(np.intp) * size + mask[both]
    return np.bincount(pairs, minlength=size * size).reshape(size, size)


def _ratio(part: int, whole: int) -> float | None:
    return part / whole if whole else None


@dataclass(frozen=True)
class Scores:
    """The confusion counts and accuracy measures of one class against the rest.

    Measures are fractions, or None where they divide by zero.
    """

    true_positives: int
    false_positives: int
    false_negatives: int
    true_negatives: int

    @classmethod
    def from_confusion(cls, confusion: Array, code: int = masks.CLOUD) -> Scores:
        hits = int(confusion[code, code])
        false_alarms = int(confusion[:, code].sum()) - hits
        misses = int(confusion[code].sum()) - hits
        return cls(hits, false_alarms, misses, int(confusion.sum()) - hits - false_alarms - misses)

    @property
    def _found(self) -> int:
        return self.true_positives + self.false_positives

    @property
    def _present(self) -> int:
        return self.true_positives + self.false_negatives

    @property
    def pt(self) -> float | None:
        """Detected area over reference area (Xie et al. 2018). It can pass 1."""
        return _ratio(self._found, self._present)

    @property
    def pa(self) -> float | None:
        """The share of the reference that was found (Xie et al. 2018), also called recall."""
        return _ratio(self.true_positives, self._present)

    @property
    def precision(self) -> float | None:
        return _ratio(self.true_positives, self._found)

    @property
    def f1(self) -> float | None:
        return _ratio(2 * self.true_positives, self._found + self._present)

    @property
    def balanced_accuracy(self) -> float | None:
        rest = _ratio(self.true_negatives, self.true_negatives + self.false_positives)
        return None if self.pa is None or rest is None else (self.pa + rest) / 2

    @property
    def overall_accuracy(self) -> float | None:
        right = self.true_positives + self.true_negatives
        return _ratio(right, right + self.false_positives + self.false_negatives)


# Attribute of Scores: (name, meaning).
MEASURES = {
    "pt": (tr_later("Pt"), tr_later("Detected area over reference area. It can pass 100%.")),
    "pa": (tr_later("Pa"), tr_later("The share of the reference's pixels that were found.")),
    "precision": (tr_later("Precision"), tr_later("The share of detections that are right.")),
    "f1": (tr_later("F1"), tr_later("The harmonic mean of Pa and precision.")),
    "balanced_accuracy": (
        tr_later("Balanced accuracy"),
        tr_later("The mean of the hit rates on the class and on the rest. 50% is chance."),
    ),
    "overall_accuracy": (
        tr_later("Overall accuracy"),
        tr_later("The share of all pixels that are right."),
    ),
}
