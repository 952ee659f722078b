"""How one date differs from what another date leads us to expect of it. Arrays are of cells."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import blur_boxes, sum_box
from ..masks.codes import SNOW
from ..sensors.indices import measure_hot
from .survey import Survey

_ROLES = ("blue", "red", "nir", "swir16")
_LEAST_TRAINING, _MOST_TRAINING = 30, 20_000
# The air varies smoothly across a wide scene. This is over how many metres, and by how much.
_DRIFT_WIDTH, _MOST_DRIFT = 6000, 0.006


class Change(NamedTuple):
    """Seen less expected reflectance, by role. Both are 0 where not `known`."""

    known: Array
    expected: dict[str, Array]
    excess: dict[str, Array]
    comparable: Array  # where both dates have snow or neither has
    noise: float  # of `haze` on clear ground

    @property
    def haze(self) -> Array:
        return measure_hot(self.excess["blue"], self.excess["red"])


def average_known(values: Array, known: Array, size: int) -> Array:
    """The mean of the `known` cells in a square of odd `size`, and 0 where there is none."""
    count = sum_box(known.astype(np.float32), size)
    return sum_box(values * known, size) / np.maximum(count, 1)


def is_same_picture(ours: Survey, theirs: Survey) -> bool:
    """Two real dates differ from cell to cell, if only by their noise."""
    difference = ours.plane("blue") - theirs.plane("blue")
    steps = np.abs(np.diff(difference[np.isfinite(difference)]))
    return bool(steps.size) and np.percentile(steps, 90) < 1e-4


def compare_dates(
    ours: Survey, theirs: Survey, known: Array, training: Array, cell_size: float
) -> Change | None:
    """`theirs` shows the ground where `known`, and `ours` seems to where `training`.

    None if there is too little to learn from.
    """
    seen = {role: ours.plane(role) for role in _ROLES if role in ours.planes}
    others = [theirs.plane(role) for role in _ROLES if role in theirs.planes]
    known = known & np.isfinite(sum([*seen.values(), *others], np.float32(0)))
    cells = np.flatnonzero(training & known)
    if cells.size < _LEAST_TRAINING:
        return None
    cells = cells[:: cells.size // _MOST_TRAINING + 1]
    terms = np.array([*(plane.take(cells) for plane in others), np.ones(cells.size)])
    coefficients, noise = _fit_clearest(terms, np.array([p.take(cells) for p in seen.values()]))
    expected, excess = {}, {}
    for (role, plane), row in zip(seen.items(), coefficients.astype(np.float32)):
        estimate = sum((weight * other for weight, other in zip(row, others)), row[-1])
        expected[role] = np.where(known, estimate, np.float32(0))
        excess[role] = np.where(known, plane - estimate, np.float32(0))
    comparable = known & ((ours.codes == SNOW) == (theirs.codes == SNOW))
    change = Change(known, expected, excess, comparable, noise)
    drift = _measure_drift(change.haze, training & known, cell_size) * known
    expected["blue"] += drift
    excess["blue"] -= drift
    return change


def _fit_clearest(terms: Array, values: Array) -> tuple[Array, float]:
    """Regress on the cells with the least haze and shade, since a mask misses some of both."""
    kept = np.ones(values.shape[1], bool)
    for _ in range(8):
        chosen = terms[:, kept]
        ridge = np.diag([1e-5 * kept.sum()] * (len(terms) - 1) + [0])
        # With `@`, OpenBLAS starts threads for these thin arrays, and waits long if a core is busy.
        gram, cross = (np.einsum("ip,jp->ij", chosen, part) for part in (chosen, values[:, kept]))
        coefficients = np.linalg.solve(gram + ridge, cross).T
        errors: Array = values - np.einsum("vt,tp->vp", coefficients, terms)
        haze = measure_hot(errors[0], errors[1])
        # Haze only adds, so the lower side of the errors shows their true spread.
        low, middle = np.percentile(haze[kept], [16, 50])
        noise = float(middle - low)
        infrared = errors[2:].sum(axis=0) / np.maximum((values - errors)[2:].sum(axis=0), 0.05)
        better = (haze < middle + 1.5 * noise) & (infrared > -0.15)
        if better.sum() < _LEAST_TRAINING:
            break
        kept = better
    return coefficients, noise


def _measure_drift(haze: Array, training: Array, cell_size: float) -> Array:
    width = int(min(max(_DRIFT_WIDTH / cell_size, 15), 101))
    clear = training & (np.abs(haze) < 1.5 * _MOST_DRIFT)
    if min(haze.shape) < 2 * width:
        return np.zeros_like(haze)
    drift = blur_boxes(haze * clear, width) / (blur_boxes(clear, width) + np.float32(0.05))
    return np.clip(drift, -_MOST_DRIFT, _MOST_DRIFT)
