"""Rough reflectance from numbers that have no calibration: grey levels, colours and counts."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ..arrays.band import Array
from ..base.text import tr
from .units import Units

# TM and ETM+ saturate at about this reflectance, under a sun of middling height.
_GAIN = 0.6 / 255
# The reflectance that a picture's range usually spans. Near infrared is given more.
_SPAN, _NIR_SPAN = 0.3, 0.5
# What air alone gives the darkest ground.
_DARKEST = {"blue": 0.07, "green": 0.045, "red": 0.025}
_DARK_PERCENTILE = 0.5
_PALEST_DARK = 0.4  # of white. A picture with nothing darker is overcast, and shows no dark ground.
_DARKEST_LAND, _MOST_OVER_RED = 0.04, 0.2  # in the near infrared


def guess_units(role: str, sample: Array) -> Units:
    """A rough scale and offset to reflectance, from a sample of a band's valid 8-bit numbers."""
    note = tr("8-bit numbers, scaled to rough reflectance by the darkest ground")
    warning = tr("The image is 8-bit with no calibration, so its reflectance is a guess.")
    return Units(_GAIN, _find_offset(role, sample, _GAIN), note, warning)


def guess_picture_units(role: str, sample: Array, white: float) -> Units:
    """The same for a band of any stretch, in which the stored number `white` is white."""
    gain = (_SPAN if role in _DARKEST else _NIR_SPAN) / white
    offset = _find_offset(role, np.minimum(sample, _PALEST_DARK * white), gain)
    return Units(gain, offset, tr("rough reflectance"))


def _find_offset(role: str, sample: Array, gain: float) -> float:
    if role not in _DARKEST or not sample.size:
        return 0
    return _DARKEST[role] - gain * float(np.percentile(sample, _DARK_PERCENTILE))


def relate_to_range(top: float) -> Units:
    """Units that map counts to 0 to 1, by the number of bits that the largest takes."""
    warning = tr(
        "The image has no scale to reflectance, so its cloud is found by colour and texture, and "
        "the result is not reflectance. For that, import it with its metadata file or its gains, "
        "or set its scale and offset."
    )
    scale = 2 ** -float(np.ceil(np.log2(top)))
    return Units(scale, 0, tr("numbers of no known unit"), warning, is_relative=True)


def estimate_nir(bands: Mapping[str, Array]) -> Array:
    """A proxy for near infrared, from rough reflectance: all is land, and a shadow dims it."""
    ground = np.maximum(bands["green"] + bands["red"] - (_DARKEST["green"] + _DARKEST["red"]), 0)
    return _DARKEST_LAND + np.minimum(2 * ground, _MOST_OVER_RED + ground / 2)
