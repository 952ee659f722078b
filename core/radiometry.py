"""From radiance to temperature."""

from __future__ import annotations

import numpy as np

from .band import Array

_FIRST_RADIATION_CONSTANT = 1.191042972e8  # 2hc², in W µm⁴ / (m² sr)
_SECOND_RADIATION_CONSTANT = 14387.76877  # hc/k, in µm K


def planck_constants(wavelength: float) -> tuple[float, float]:
    """(K1, K2) for a band centred on `wavelength` µm."""
    return _FIRST_RADIATION_CONSTANT / wavelength**5, _SECOND_RADIATION_CONSTANT / wavelength


def invert_planck(radiance: Array, k1: float, k2: float) -> Array:
    """Brightness temperature in kelvin from W / (m² sr µm), NaN where that is not positive."""
    return k2 / np.log1p(k1 / np.where(radiance > 0, radiance, np.float32(np.nan)))
