"""Simulated ground that is hard to tell from cloud, laid into cloudless surface reflectance."""

import numpy as np
from atmosphere import Bands
from patterns import Patterns
from scipy import ndimage

from unclouded.core.arrays.band import Array

# The least and the most, of open sea, coastal water and floods. Open sea is the commonest.
_SILT_LOADS = (0.2, 3), (0.2, 3), (3, 80), (80, 1500)

_ICE_SHEET = {"blue": 0.96, "green": 0.88, "red": 0.88, "nir": 0.87}


def _cover(bands: Bands, spectrum: dict[str, Array], share: Array) -> Bands:
    return {r: v + (spectrum[r] - v) * share if r in spectrum else v for r, v in bands.items()}


def _measure_detail(bands: Bands) -> Array:
    """The real ground's texture, from −1 to 1."""
    return np.clip(bands["nir"] / max(bands["nir"].mean(), 0.02) - 1, -1, 1)


def tint(bands: Bands, patterns: Patterns) -> Bands:
    """Other soils and other plants, with the same texture."""
    random = patterns.random
    visible, redness = patterns.draw_between(0.55, 1.5), random.normal(0, 0.1)
    dryness = visible**0.5 * patterns.draw_between(0.75, 1.3)
    gains = {
        "blue": visible * (1 - redness),
        "green": visible,
        "red": visible * (1 + redness),
        "nir": visible**0.4 * patterns.draw_between(0.8, 1.25),
        "swir16": dryness,
        "swir22": dryness * visible**0.2,
    }
    return {role: values * gains.get(role, 1) for role, values in bands.items()}


def dry_out(bands: Bands, patterns: Patterns) -> Bands:
    """Bare soil, from grey to brick red, with the texture of the real ground."""
    random, side = patterns.random, len(bands["red"])
    level = patterns.draw_between(0.1, 0.42) * np.exp(
        random.uniform(0.1, 0.5) * _measure_detail(bands)
    )
    redness = random.uniform(0.2, 1.1) * (1 + random.uniform(0, 0.12) * patterns.draw_grain(side))
    spectrum = {"blue": level * np.exp(-redness), "green": level * np.exp(-0.55 * redness)}
    nir = level * random.uniform(1.1, 1.5)
    swir = nir * random.uniform(1.05, 1.5)
    spectrum.update(red=level, nir=nir, swir16=swir, swir22=swir * random.uniform(0.65, 1))
    return _cover(bands, spectrum, np.float32(random.uniform(0.6, 1)))


def add_suburb(bands: Bands, patterns: Patterns, pixel_size: float) -> Bands:
    """Grey roofs and roads amid gardens. From afar that is as blue as haze, but it is grainy."""
    side, random = len(bands["red"]), patterns.random
    coarseness = min(15 / pixel_size, 1)
    built = random.uniform(0.25, 0.8) + 0.45 * coarseness * patterns.draw_grain(side)
    built += random.uniform(0, 0.2) * patterns.draw_field(side)
    level = random.uniform(0.07, 0.2) * np.exp(0.45 * coarseness * patterns.draw_grain(side))
    redness = random.uniform(-0.1, 0.2) + 0.1 * coarseness * patterns.draw_grain(side)
    dryness = random.uniform(1, 1.5)
    spectrum = {"blue": level * (1 - redness), "green": level * (1 - redness / 2), "red": level}
    spectrum.update(nir=level * 1.15, swir16=level * dryness, swir22=level * dryness * 0.9)
    return _cover(bands, spectrum, np.clip(built, 0, 1) * patterns.draw_region(side))


def add_patchwork(bands: Bands, patterns: Patterns) -> Bands:
    """Woods and bare fields, with sharp edges and a grain of their own."""
    side, random = len(bands["red"]), patterns.random
    for _ in range(random.integers(1, 3)):
        where = patterns.draw_region(side) & patterns.draw_region(side)
        shift = random.integers(side, size=2)
        moved = {role: np.roll(values, shift, (0, 1)) for role, values in bands.items()}
        bands = _cover(bands, tint(moved, patterns), where)
    return bands


def add_bright_ground(bands: Bands, patterns: Patterns, pixel_size: float) -> Bands:
    """Roofs with straight edges, or the ragged shapes of quarries, beaches and salt."""
    side, random = len(bands["red"]), patterns.random
    bands = {role: values.copy() for role, values in bands.items()}
    detail = _measure_detail(bands)
    is_roof = random.random() < 0.6 and pixel_size < 50
    for _ in range(random.integers(3, 25) if is_roof else 1):
        if is_roof:
            height, width = np.maximum(random.uniform(20, 260, 2) / pixel_size, 1).astype(int)
            top, left = random.integers(side, size=2)
            where = np.s_[top : top + height, left : left + width]
            redness = random.uniform(-0.12, 0.2)
        else:
            field = patterns.draw_field(side)
            where = field > np.percentile(field[::4, ::4], random.uniform(60, 98))
            redness = random.uniform(0.14, 0.4)
        level, dryness = random.uniform(0.18, 0.6), random.uniform(0, 2)
        slopes = {"blue": -1, "green": -0.4, "red": 0, "nir": 0.5, "swir16": dryness}
        slopes["swir22"] = dryness - random.uniform(0, 1)
        grain = 1 + random.uniform(0.1, 0.4) * detail[where]
        for role in sorted(set(slopes) & set(bands)):
            bands[role][where] = level * (1 + redness * slopes[role]) * grain
    return bands


def _draw_water_colour(side: int, patterns: Patterns) -> Bands:
    """From open ocean to a muddy flood. Each band saturates at its own load of silt."""
    random = patterns.random
    plumes = random.uniform(0.1, 1.3) * ndimage.uniform_filter(patterns.draw_field(side), 3)
    load = patterns.draw_between(*_SILT_LOADS[random.integers(len(_SILT_LOADS))])
    silt = load * np.exp(plumes)
    # Sand gives more blue than mud.
    tops = np.array([random.uniform(0.06, 0.15), 0.16, 0.2, 0.24]) * random.uniform(0.6, 1.35)
    halves = 25, 25, random.uniform(50, 200), random.uniform(300, 900)
    blue, green, red, nir = (top * silt / (silt + half) for top, half in zip(tops, halves))
    swir = random.uniform(0, 0.2) * nir
    return {
        "blue": blue + random.uniform(0, 0.025),
        "green": green + random.uniform(0, 0.008),
        "red": red,
        "nir": nir,
        "swir16": swir,
        "swir22": 0.6 * swir,
        "cirrus": np.zeros_like(swir),
    }


def _draw_glint(side: int, patterns: Patterns, *, has_shore: bool) -> Array:
    """Sunlight off the waves. It is as white as a veil, but rippled, and it ends at the shore."""
    random = patterns.random
    level = patterns.draw_between(0.003, 0.02)
    roughness = random.uniform(0, 0.35) * random.random()
    if random.random() < (0.55 if has_shore else 0.2):
        level = patterns.draw_between(0.025, 0.12)
        roughness = patterns.draw_between(0.03 if has_shore else 0.08, 0.3)
    slicks = random.uniform(0, 0.1) * patterns.draw_field(side)
    return level * np.exp(slicks + roughness * patterns.draw_grain(side))


def _add_foam(bands: Bands, patterns: Patterns, is_water: Array) -> Bands:
    """Surf along a shore. Like snow, it is white and yet dark at 1.6 µm."""
    side, random = len(is_water), patterns.random
    inshore = ndimage.uniform_filter((~is_water).astype(np.float32), random.integers(5, 25))
    breaking = 3 * inshore + 0.25 * patterns.draw_grain(side) * (inshore > 0.01)
    level, swir = random.uniform(0.2, 0.65), random.uniform(0.1, 0.45)
    shares = {"blue": 1, "green": 1.03, "red": 0.98, "nir": random.uniform(0.7, 0.95)}
    shares.update(swir16=swir, swir22=0.65 * swir)
    spectrum = {role: level * share for role, share in shares.items()}
    return _cover(bands, spectrum, np.clip(breaking, 0, 1) * is_water)


def add_water(bands: Bands, patterns: Patterns, is_water: Array) -> Bands:
    side, random = len(bands["red"]), patterns.random
    colour = _draw_water_colour(side, patterns)
    glint = _draw_glint(side, patterns, has_shore=not is_water.all())
    # Faint light is mostly from the air, and so falls off towards the infrared.
    swir = random.uniform(0.65, 1) if glint.mean() > 0.02 else random.uniform(0.3, 0.95)
    shares = {"blue": random.uniform(0.85, 1.2), "green": 1.03, "red": 1, "nir": 0.97}
    shares.update(swir16=swir, swir22=swir * random.uniform(0.75, 0.95), cirrus=0)
    depth = is_water.astype(np.float32)
    if random.random() < 0.3:
        # A flood leaves banks, hedges and the tops of crops standing.
        standing = random.uniform(0.5, 3) * (_measure_detail(bands) - random.uniform(0, 0.4))
        depth *= np.clip(1 - standing, 0, 1)
    spectrum = {role: colour[role] + share * glint for role, share in shares.items()}
    bands = _cover(bands, spectrum, ndimage.uniform_filter(depth, random.integers(1, 3)))
    return _add_foam(bands, patterns, is_water) if random.random() < 0.3 else bands


def add_snow(bands: Bands, patterns: Patterns, spectra: Array) -> Bands:
    """From an ice sheet to a dusting between trees. `spectra` are of real snow and ice."""
    side, random = len(bands["red"]), patterns.random
    blue, green, red, nir, swir16, swir22 = spectra[random.integers(len(spectra))]
    if random.random() < 0.5:
        # Those glaciers were thawing. Cold snow is whiter, and its fine grains reflect more.
        red = random.uniform(0.6, 1.05)
        blue, green, nir = red * random.uniform([0.98, 0.97, 0.8], [1.12, 1.04, 1.0])
        swir16 = red * random.uniform(0.02, 0.18)
        swir22 = swir16 * random.uniform(0.6, 1.25)
    slopes = random.uniform(0.005, 0.15) * patterns.draw_field(side)
    light = 1 + slopes + random.uniform(0, 0.04) * patterns.draw_grain(side)
    spectrum = {"blue": blue, "green": green, "red": red, "nir": nir}
    spectrum.update(swir16=swir16, swir22=swir22)
    if random.random() < 0.25:
        # An ice sheet is high and dry, so that it shows at 1.38 µm. Its grains are the finest.
        swir16 = random.uniform(0.08, 0.23)
        spectrum = {role: random.uniform(0.97, 1.03) * share for role, share in _ICE_SHEET.items()}
        spectrum.update(swir16=swir16, swir22=swir16 * random.uniform(0.8, 1.25))
        spectrum["cirrus"] = swir16 * random.uniform(0.2, 1.05)
    showing = random.random() ** 2 * 0.9 * (1 + _measure_detail(bands))
    cover = patterns.draw_region(side) * np.clip(1 - showing, 0, 1)
    return _cover(bands, {role: value * light for role, value in spectrum.items()}, cover)
