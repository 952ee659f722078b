"""Simulated cloud and shadow, laid over surface reflectance."""

from typing import Callable, NamedTuple

import numpy as np
from atmosphere import Bands
from patterns import Patterns
from scipy import ndimage

from unclouded.core.arrays.band import Array

# The share of each band's light that comes straight from the sun, and that a full shadow takes.
_DIRECT = {"blue": 0.66, "green": 0.74, "red": 0.8, "nir": 0.86, "swir16": 0.93, "swir22": 0.94}
_WATER_NIR = 0.06
_CAST_FROM_OUTSIDE = 0.14  # how often the cloud that casts a shadow lies outside the square


class Clouded(NamedTuple):
    bands: Bands
    light: Array  # that the cloud adds over black ground
    depth: Array  # of its shade, from 0 to 1


def draw_opacity(side: int, patterns: Patterns, real: Array) -> Array:
    """A veil, an overcast, the shapes of `real` cloud, or heaps."""
    random, kind = patterns.random, patterns.random.random()
    if kind < 0.33:
        waves = patterns.draw_between(0.1, 0.8) * patterns.draw_field(side)
        waves += random.uniform(-0.3, 1.8)
        thickness = patterns.draw_between(0.025, 0.5) * np.maximum(waves, 0)
    elif kind < 0.39:
        thickness = patterns.draw_between(1.5, 8) * np.exp(0.3 * patterns.draw_field(side))
    elif kind < 0.7:
        thinned = real[:: random.integers(1, 3)]
        places = patterns.draw_places(thinned.shape, side, random.integers(thinned.shape))
        return np.clip(thinned.take(places) * patterns.draw_between(0.15, 1.2), 0, 1)
    else:
        heaps = np.maximum(patterns.draw_field(side) - random.uniform(-1.5, 1.6), 0)
        thickness = patterns.draw_between(0.3, 5) * heaps
    return 1 - np.exp(-thickness)


def draw_faint_opacity(side: int, patterns: Patterns) -> Array:
    """A broad veil of streaks, a rippled sheet, or cumulus of a few pixels."""
    random, kind = patterns.random, patterns.random.random()
    broad = ndimage.uniform_filter(patterns.draw_field(side), 3)
    if kind < 0.65:
        waves = np.maximum(random.uniform(0.2, 1.6) + random.uniform(0.3, 0.8) * broad, 0)
        thickness = patterns.draw_between(0.03, 0.22) * waves
    elif kind < 0.85:
        ripples = ndimage.gaussian_filter(patterns.draw_grain(side), random.uniform(1, 4, 2))
        sheet = np.clip(broad + random.uniform(-0.5, 1.5), 0, 1)
        thickness = (
            patterns.draw_between(0.04, 0.3) * sheet * np.exp(0.45 * ripples / ripples.std())
        )
    else:
        puffs = ndimage.gaussian_filter(
            random.standard_normal((side, side), np.float32), random.uniform(1.5, 4)
        )
        heaps = puffs / puffs.std() + 0.4 * broad - random.uniform(1.4, 2.6)
        thickness = patterns.draw_between(0.4, 2.5) * np.maximum(heaps, 0)
    return 1 - np.exp(-thickness)


def _draw_colour(patterns: Patterns, *, is_thin: bool) -> dict[str, float]:
    random = patterns.random
    is_ice = random.random() < 0.35
    # Small droplets scatter more blue.
    tilt = random.uniform(-0.03, 0.2 if is_thin else 0.05)
    swir = (
        random.uniform(0.28, 0.6) if is_ice else random.uniform(0.6, 1.2 if is_thin else 1) - tilt
    )
    return {
        "blue": 1 + tilt,
        "green": 0.98 + tilt / 2,
        "red": 1,
        "nir": random.uniform(0.97, 1.1) - tilt / 2,
        "swir16": swir,
        "swir22": swir * (random.uniform(0.7, 1.15) if is_ice else random.uniform(0.6, 0.98)),
        "cirrus": patterns.draw_between(0.06, 0.6) if is_ice else random.uniform(0, 0.015),
    }


def _shade(bands: Bands, depth: Array, patterns: Patterns) -> Bands:
    """Much of what water shows is light from the air above it, which a shadow partly leaves."""
    on_water = patterns.random.uniform(0.25, 0.7)
    lost = depth * np.where(bands["nir"] < _WATER_NIR, np.float32(on_water), np.float32(1))
    return {r: v - np.maximum(v, 0) * lost * _DIRECT.get(r, 0) for r, v in bands.items()}


def add_cloud(bands: Bands, patterns: Patterns, draw: Callable[[int], Array]) -> Clouded:
    """`draw` gives the opacity of a square of some side."""
    side, random = len(bands["red"]), patterns.random
    reach = side // 3
    wide = draw(side + 2 * reach)
    down, across = random.integers(2 * reach + 1, size=2)
    opacity = wide[reach : reach + side, reach : reach + side]
    cast = ndimage.uniform_filter(wide[down : down + side, across : across + side], 3)
    if random.random() < _CAST_FROM_OUTSIDE:
        opacity = np.zeros_like(opacity)
        outline = patterns.draw_field(side) - random.uniform(-0.5, 1)
        cast = ndimage.uniform_filter(np.clip(random.uniform(1, 3) * outline, 0, 1), 5)
    depth = np.minimum(cast * random.uniform(1, 2.5), random.uniform(0.6, 1))
    top = random.uniform(0.4, 1.05) * (
        1 + patterns.draw_between(0.01, 0.15) * patterns.draw_field(side)
    )
    colour = _draw_colour(patterns, is_thin=wide.max() < 0.5)
    clouded = {}
    for role, ground in _shade(bands, depth, patterns).items():
        # Light that the ground sends back up keeps it from being hidden in proportion.
        seen = ground * (1 - opacity) * (1 - 0.3 * opacity * np.clip(ground, 0, 1))
        clouded[role] = seen + top * colour[role] * opacity
    return Clouded(clouded, top * opacity, depth)
