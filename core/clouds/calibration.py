"""Fitting T1-T10 to labelled pixels, and suggesting grey-level thresholds."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Callable

import numpy as np

from ..arrays.band import Array, Band
from ..masks.codes import CLOUD
from ..published.multiband import (
    SNOW_CONDITIONS,
    Condition,
    MultibandSettings,
    Rule,
    classify_bands,
    evaluate,
    gather_quantities,
)

_MAX_MOVES = 30
# A smaller gain in balanced accuracy is more likely the labels' noise than a better rule.
_LEAST_GAIN = 0.002
_CANDIDATES = 400


def score_thresholds(bands: Mapping[str, Band], cloud: Array, settings: MultibandSettings) -> float:
    """The balanced accuracy of the thresholds, on labelled pixels of both kinds."""
    found = classify_bands(bands, settings)[0] == CLOUD
    return float(found[cloud].mean() + (~found[~cloud]).mean()) / 2


def fit_thresholds(
    bands: Mapping[str, Band],
    cloud: Array,
    start: MultibandSettings,
    check: Callable[[], None] = lambda: None,
) -> MultibandSettings:
    """Fit the thresholds to labelled pixels, by moving whichever gains most until none gains.

    The others keep their values.
    """
    quantities, rules = gather_quantities(bands), start.rules(bands)
    worth = np.where(cloud, 0.5 / cloud.sum(), -0.5 / (~cloud).sum())
    if start.exclude_snow:
        worth = worth * ~evaluate(SNOW_CONDITIONS, quantities, start)
    values = {name: band.values() for name, band in quantities.items()}
    settings = start

    def try_threshold(rule: Rule, moved: Condition) -> tuple[float, str, float]:
        decisive = np.isfinite(values[moved.quantity])
        for other in rules:
            if other is not rule:
                decisive &= ~fired[other]
        rest = tuple(condition for condition in rule.conditions if condition is not moved)
        if rest:
            decisive &= evaluate(rest, quantities, settings)
        spec = settings.specs()[moved.threshold]
        low = settings.t7 if moved.threshold == "t8" else spec.minimum
        high = settings.t8 if moved.threshold == "t7" else spec.maximum
        limit, total = _best_cut(
            values[moved.quantity][decisive], worth[decisive], moved.above, low, high
        )
        return total - float(worth[decisive & fired[rule]].sum()), moved.threshold, limit

    for _ in range(_MAX_MOVES):
        check()
        fired = {rule: evaluate(rule.conditions, quantities, settings) for rule in rules}
        moves = [try_threshold(rule, condition) for rule in rules for condition in rule.conditions]
        gain, name, limit = max(moves, key=lambda move: move[0])
        if gain < _LEAST_GAIN:
            break
        settings = replace(settings, **{name: limit})  # type: ignore[arg-type]
    return settings


def _best_cut(
    values: Array, worth: Array, above: bool, low: float, high: float
) -> tuple[float, float]:
    """The limit that flags the most worth, and that worth. It lies midway in any gap."""
    if not values.size:
        return low, 0.0
    order = np.argsort(values)
    ordered, below = values[order], np.append(0, np.cumsum(worth[order]))
    cuts = np.unique(np.linspace(1, values.size - 1, _CANDIDATES).astype(int)).clip(
        0, values.size - 1
    )
    middles = (ordered[cuts - 1].astype(float) + ordered[cuts]) / 2
    ends = [float(ordered[0]) - 1e-3, float(ordered[-1]) + 1e-3]
    limits = np.clip(np.round(np.append(middles, ends), 4), low, high)
    under = below[np.searchsorted(ordered, limits, "right" if above else "left")]
    totals = below[-1] - under if above else under
    return float(limits[totals.argmax()]), float(totals.max())


def suggest_grey_thresholds(grey: Array) -> tuple[float, float] | None:
    """The (shadow, cloud) thresholds at the feet of the ground's peak, by the triangle method."""
    counts, edges = np.histogram(grey[np.isfinite(grey)] + 1e-6, 85, (0, 1))
    if counts.sum() < 10:
        return None
    centres, heights = (edges[1:] + edges[:-1]) / 2, np.convolve(counts, [1, 2, 3, 2, 1], "same")
    # Water lies below this range and cloud above it, and either may be the tallest peak.
    peak = int(np.argmax(heights * (1 + 100 * ((centres > 0.12) & (centres < 0.55)))))
    used = np.flatnonzero(heights)

    def find_foot(end: int) -> float:
        bins = np.linspace(peak, end, abs(end - peak) + 1).round().astype(int)
        below_chord = np.linspace(heights[peak], 0, bins.size) - heights[bins]
        return round(float(centres[bins[below_chord.argmax()]]), 3)

    return find_foot(used[0]), find_foot(used[-1])
