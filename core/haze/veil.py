"""The one model of a veil: it adds light of its own, and dims the ground behind it as much.

With `added` for its light in a band, seen = ground × (1 − added) + added × (1 + path), where the
path reflectance is that of clear air. A veil's thickness is what it adds to blue.
"""

from __future__ import annotations

import numpy as np

from ..arrays.band import Array, Band

# By role: a band's share of what cirrus adds to blue, and of what low haze adds.
_SHARES = {
    "coastal": (1.0, 1.0),
    "blue": (1.0, 1.0),
    "green": (0.97, 0.92),
    "red": (0.97, 0.88),
    "swir12": (0.6, 0.5),
    "swir16": (0.6, 0.5),
    "swir22": (0.6, 0.4),
}
_NEAR_INFRARED_SHARES = 0.9, 0.7
# How much of a shadow's loss in the infrared each band has. Skylight and the air make up the rest.
_SHADE_SHARES = {"coastal": 0.15, "blue": 0.25, "green": 0.45, "red": 0.65}
_PATH = {False: 0.09, True: 0.02}  # in blue, by whether the reflectance is of the surface
_BLACK = 0.001  # reflectance, below which no ground is taken


def find_usual_shares(role: str) -> tuple[float, float]:
    return _SHARES.get(role, _NEAR_INFRARED_SHARES)


def lift_veil(seen: Array, added: Array, *, is_surface: bool) -> Array:
    """The ground's reflectance under a veil whose own light is `added`."""
    ground = (seen - added * (1 + _PATH[is_surface])) / (1 - added)
    return np.maximum(ground, np.minimum(seen, _BLACK))


def dehaze(band: Band, role: str, haze: Array, depth: Array, *, is_surface: bool) -> Band:
    """The band without `haze` as white as cirrus, or shadows that take `depth` of the infrared."""
    ground = lift_veil(band.values(), find_usual_shares(role)[0] * haze, is_surface=is_surface)
    ground /= 1 - _SHADE_SHARES.get(role, 1) * depth
    return band.with_values(ground, (haze > 0) | (depth > 0))
