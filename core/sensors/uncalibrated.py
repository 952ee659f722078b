"""Rough reflectance from 8-bit digital numbers that have lost their calibration."""

from __future__ import annotations

import numpy as np

from ..arrays.band import Array
from ..base.text import tr
from .units import Units

# TM and ETM+ saturate at about this reflectance.
_GAIN = 0.5 / 255
# What air alone gives the darkest ground.
_DARKEST = {"blue": 0.07, "green": 0.045, "red": 0.025}
_DARK_PERCENTILE = 0.5


def guess_units(role: str, sample: Array) -> Units:
    """A rough scale and offset to reflectance, from a sample of a band's valid 8-bit numbers."""
    offset = 0.0
    if role in _DARKEST and sample.size:
        offset = _DARKEST[role] - _GAIN * float(np.percentile(sample, _DARK_PERCENTILE))
    note = tr("8-bit numbers, scaled to rough reflectance by the darkest ground")
    warning = tr("The image is 8-bit with no calibration, so its reflectance is a guess.")
    return Units(_GAIN, offset, note, warning)
