"""Rough reflectance from 8-bit digital numbers that have lost their calibration."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ..arrays.band import Band

# TM and ETM+ saturate at about this reflectance.
_GAIN = 0.5 / 255
# What air alone gives the darkest ground.
_DARKEST = {"blue": 0.07, "green": 0.045, "red": 0.025}


def guess_calibration(sample: Mapping[str, Band]) -> dict[str, tuple[float, float]]:
    """(scale, offset) by role, for the bands that are plain grey levels."""
    lines = {}
    for role, band in sample.items():
        if band.scale == 1 / 255 and band.offset == 0:
            levels = band.values() * 255
            levels = levels[np.isfinite(levels)]
            offset = 0.0
            if role in _DARKEST and levels.size:
                offset = _DARKEST[role] - _GAIN * float(np.percentile(levels, 0.5))
            lines[role] = _GAIN, offset
    return lines
