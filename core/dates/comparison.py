"""How one date differs from what another date leads us to expect of it. Arrays are of cells."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, thin_out
from ..arrays.filters import blur_boxes
from ..masks.codes import SNOW
from ..sensors.indices import measure_hot
from .overview import Overview, pack_plane

_ROLES = ("blue", "red", "nir", "swir16")
_LEAST_TRAINING, _MOST_TRAINING = 30, 20_000  # cells: enough for five terms, and few for speed
_SAME_PICTURE = 1e-4  # reflectance: one count of a usual product
_TONES, _FLAT = (10, 50, 90), 0.01  # percentiles, and a range of reflectance that is only noise
_RIDGE = 1e-5  # reflectance squared, since bands are nearly collinear
_TRIMMING_ROUNDS = 8  # more would shed more haze, and take longer
# Trimming harder than these sheds more missed cloud and shadow, but also more clear ground.
_TRIMMED_HAZE = 1.5  # standard deviations of the HOT residual, above its median
_TRIMMED_SHADE = 0.15  # the share of the expected infrared light that is missing
_DARKEST_INFRARED = 0.05  # reflectance: a floor, or noise on water would pass for shade
_DRIFT_WIDTH = 6000  # metres over which clear air varies smoothly
_DRIFT_CELLS = 15, 101  # limits on that width: less would follow cloud, and more is slow
_MOST_DRIFT = 0.006  # reflectance: allowing more would hide thin cloud
_CLEAR_RESIDUAL = 1.5 * _MOST_DRIFT  # cells beyond this do not count towards the drift
_DRIFT_DAMPING = 0.05  # where the share of clear cells falls to this, the drift is halved


class Change(NamedTuple):
    """A date's reflectance as another date predicts it, and the residual, by role.

    `excess` is seen less `expected`. Both are 0 where not `known`.
    """

    known: Array
    expected: dict[str, Array]
    excess: dict[str, Array]
    comparable: Array  # where both dates have snow or neither has
    noise: float  # the standard deviation of `haze` on clear ground

    @property
    def haze(self) -> Array:
        """The residual of the haze-optimised transform, HOT."""
        return measure_hot(self.excess["blue"], self.excess["red"])


def is_same_picture(ours: Overview, theirs: Overview) -> bool:
    """Whether two overviews are of the same image.

    Two real dates differ from cell to cell, if only by their noise, in over a tenth of cells.
    """
    difference = ours.plane("blue") - theirs.plane("blue")
    steps = np.abs(np.diff(difference[np.isfinite(difference)]))
    return bool(steps.size) and np.percentile(steps, 90) < _SAME_PICTURE


def match_stretch(theirs: Overview, ours: Overview, shared: Array) -> Overview:
    """`theirs` with the level and contrast of `ours` in some cells, if either is a picture."""
    shared = shared & np.isfinite(ours.plane("blue") + theirs.plane("blue"))
    cells = thin_out(np.flatnonzero(shared), _MOST_TRAINING)
    is_picture = ours.white is not None or theirs.white is not None
    if not is_picture or cells.size < _LEAST_TRAINING or theirs.detail is None:
        return theirs
    planes, gains = dict(theirs.planes), {}
    for role in ("blue", "red", "nir"):
        wanted, had = (np.percentile(o.plane(role).take(cells), _TONES) for o in (ours, theirs))
        gains[role] = (np.ptp(wanted) + _FLAT) / (np.ptp(had) + _FLAT)
        planes[role] = pack_plane((theirs.plane(role) - had[1]) * gains[role] + wanted[1])
    contrast = np.array([gains[role] for role in ("blue", "nir", "blue")], np.float16)
    return theirs._replace(planes=planes, detail=theirs.detail * contrast[:, None, None])


def compare_dates(
    ours: Overview, theirs: Overview, known: Array, training: Array, cell_size: float
) -> Change | None:
    """Regress each of our bands on all of theirs. None if there is too little to learn from.

    `theirs` shows the ground where `known`, and `ours` seems to where `training`.
    """
    seen = {role: ours.plane(role) for role in _ROLES if role in ours.planes}
    others = [theirs.plane(role) for role in _ROLES if role in theirs.planes]
    known = known & np.isfinite(sum([*seen.values(), *others], np.float32(0)))
    cells = np.flatnonzero(training & known)
    if cells.size < _LEAST_TRAINING:
        return None
    cells = thin_out(cells, _MOST_TRAINING)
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
    """Iteratively trimmed ridge regression, since a mask misses some haze and shade."""
    kept = np.ones(values.shape[1], bool)
    for _ in range(_TRIMMING_ROUNDS):
        chosen = terms[:, kept]
        ridge = np.diag([_RIDGE * kept.sum()] * (len(terms) - 1) + [0])
        # With `@`, OpenBLAS starts threads for these thin arrays, and waits long if a core is busy.
        gram, cross = (np.einsum("ip,jp->ij", chosen, part) for part in (chosen, values[:, kept]))
        coefficients = np.linalg.solve(gram + ridge, cross).T
        errors: Array = values - np.einsum("vt,tp->vp", coefficients, terms)
        haze = measure_hot(errors[0], errors[1])
        # Haze only adds, so σ is taken from the lower side: the 16th percentile is 1σ down.
        low, median = np.percentile(haze[kept], [16, 50])
        noise = float(median - low)
        expected_infrared = np.maximum((values - errors)[2:].sum(axis=0), _DARKEST_INFRARED)
        shade = -errors[2:].sum(axis=0) / expected_infrared
        better = (haze < median + _TRIMMED_HAZE * noise) & (shade < _TRIMMED_SHADE)
        if better.sum() < _LEAST_TRAINING:
            break
        kept = better
    return coefficients, noise


def _measure_drift(haze: Array, training: Array, cell_size: float) -> Array:
    """The low-pass part of the HOT residual on clear ground, in a scene that is wide enough."""
    width = int(np.clip(_DRIFT_WIDTH / cell_size, *_DRIFT_CELLS))
    clear = training & (np.abs(haze) < _CLEAR_RESIDUAL)
    if min(haze.shape) < 2 * width:
        return np.zeros_like(haze)
    drift = blur_boxes(haze * clear, width) / (
        blur_boxes(clear, width) + np.float32(_DRIFT_DAMPING)
    )
    return np.clip(drift, -_MOST_DRIFT, _MOST_DRIFT)
