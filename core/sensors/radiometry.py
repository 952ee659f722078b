"""Between radiance and temperature."""

from __future__ import annotations

import numpy as np

from ..arrays.band import Array

_FIRST_RADIATION_CONSTANT = 1.191042972e8  # 2hc², in W µm⁴ / (m² sr)
_SECOND_RADIATION_CONSTANT = 14387.76877  # hc/k, in µm K
_SUNLIGHT_AT_MWIR = 3.5  # from a white surface under an overhead sun, in W / (m² sr µm)


def planck_constants(wavelength: float) -> tuple[float, float]:
    """(K1, K2) for a band centred on `wavelength` µm."""
    return _FIRST_RADIATION_CONSTANT / wavelength**5, _SECOND_RADIATION_CONSTANT / wavelength


def invert_planck(radiance: Array, k1: float, k2: float) -> Array:
    """Brightness temperature in kelvin from W / (m² sr µm), NaN where that is not positive."""
    return k2 / np.log1p(k1 / np.where(radiance > 0, radiance, np.float32(np.nan)))


def reflect_mwir(mwir: Array, lwir: Array, sun_height: Array | float) -> Array:
    """Reflectance at 3.7 µm: what is seen there beyond the glow that 11 µm predicts."""
    k1, k2 = planck_constants(3.75)
    seen, glow = (k1 / np.expm1(k2 / np.maximum(kelvin, 100)) for kelvin in (mwir, lwir))
    sunlight = _SUNLIGHT_AT_MWIR * sun_height
    # Under a low sun, warm ground glows nearly as brightly as a mirror would shine.
    return (seen - glow) / (sunlight - np.minimum(glow, 0.6 * sunlight))
