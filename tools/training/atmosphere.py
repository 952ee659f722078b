"""Clear air, and how light and sensors vary. Bands are reflectance by role."""

import numpy as np

from unclouded.core.arrays.band import Array

Bands = dict[str, Array]
# What clear air adds, and what it lets through.
PATH = {"blue": 0.066, "green": 0.038, "red": 0.022, "nir": 0.009, "swir16": 0.001}
_THROUGH = {"blue": 0.78, "green": 0.84, "red": 0.89, "nir": 0.9, "swir16": 0.95, "swir22": 0.92}
_OZONE = {"green": 0.12, "red": 0.06}
_WAVELENGTHS = dict(zip(_THROUGH, (0.49, 0.56, 0.66, 0.85, 1.6, 2.2)))  # µm
_THICKEST_HAZE = 0.035  # in blue
_DARKEST_GROUND = 0.003


def add_air(bands: Bands) -> Bands:
    return {r: values * _THROUGH.get(r, 1) + PATH.get(r, 0) for r, values in bands.items()}


def remove_air(bands: Bands) -> Bands:
    surface = {}
    for role, values in bands.items():
        path = min(PATH.get(role, 0), np.nanpercentile(values, 0.5) + _DARKEST_GROUND)
        surface[role] = (values - np.float32(path)) / _THROUGH.get(role, 1)
    return surface


def draw_light(
    random: np.random.Generator, count: int, *, is_surface: bool
) -> dict[str, tuple[Array, Array]]:
    """For each role, `count` gains and offsets: another sensor, sun and load of dust."""
    brightness = random.uniform(0.85, 1.18, count)
    # A low sun has a long path: the air adds up to twice as much, and ozone takes more.
    low_sun = random.random(count) ** 4
    if is_surface:
        air = random.uniform(-0.15, 0.2, count)
    else:
        air = random.uniform(0.8, 1.15, count) + 0.9 * low_sun
    # Correction for the atmosphere makes too much of what is bright, and most in the blue.
    excess = is_surface * random.uniform(-0.6, 0.6, count)
    # An even haze of dust or sea salt is no cloud.
    haze = _THICKEST_HAZE * random.random(count) ** 2.5 * (0.2 if is_surface else 1)
    angstrom = random.uniform(0.3, 1.6, count)
    light = {}
    for role, through in _THROUGH.items():
        gain = brightness * random.normal(1, 0.07 if role == "swir22" else 0.025, count)
        gain *= through**-excess if is_surface else through * (1 - _OZONE.get(role, 0) * low_sun)
        added = haze * (_WAVELENGTHS[role] / _WAVELENGTHS["blue"]) ** -angstrom
        light[role] = gain * (1 - 3 * added), air * PATH.get(role, 0) + added
    light["cirrus"] = random.uniform(0.7, 1.4, count), random.uniform(-0.0005, 0.001, count)
    return light
