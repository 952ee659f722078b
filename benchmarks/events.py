"""Events on the ground, such as a flood or new roofs, to lay into real dates.

Water, snow, sand and roofs are real pixels of other scenes. The rest are simulated.
"""

from __future__ import annotations

from functools import cache
from typing import Callable

import numpy as np
from datasets import DATA, read
from scipy import ndimage

from unclouded.core.arrays.band import Array

ROLES = ("blue", "green", "red", "nir", "swir16", "swir22")
SENTINEL_BANDS = [1, 2, 3, 7, 11, 12]  # the places of those among Sentinel-2's thirteen
# Reflectance, by role.
_AIR = 0.06, 0.04, 0.025, 0.01, 0, 0  # that a clear sky adds
_PLASTIC = 0.2, 0.22, 0.23, 0.36, 0.28, 0.18
_CHAR = 0.03, 0.04, 0.05, 0.07, 0.14, 0.16
_WATERS = "14-9-18_16PCC_29", "27-1-19_16PCC_5", "14-9-18_16PCC_22", "12-12-20_16PCC_5"
_CHIP, _ROOF_CHIPS = 64, 16

# From the surface reflectance of the ground before, (bands, rows, columns), to that after.
Event = Callable[[Array, np.random.Generator], Array]


def _column(spectrum: tuple[float, ...], like: Array) -> Array:
    return np.array(spectrum)[: len(like), None, None]


@cache
def _read_surface(name: str, *, has_air: bool = False) -> Array:
    values = read(DATA / f"{name}.tif") / 1e4
    values = values[SENTINEL_BANDS] if len(values) == 13 else values[: len(ROLES)]
    return values - has_air * _column(_AIR, values)


def _cover(source: Array, like: Array, random: np.random.Generator) -> Array:
    """A random part of `source`, mirrored as often as it takes to be as large as `like`."""
    bands, rows, columns = like.shape
    top, left = random.integers(0, source.shape[1:])
    mirrored = np.pad(source[:bands], ((0, 0), (0, rows), (0, columns)), "symmetric")
    return mirrored[:, top : top + rows, left : left + columns]


def _make_noise(shape: tuple[int, ...], width: float, random: np.random.Generator) -> Array:
    noise = ndimage.gaussian_filter(random.normal(size=shape), width)
    return noise / noise.std()


@cache
def _read_roofs() -> Array:
    """The chips of `clear-land` that are brightest in blue, which are of industry, side by side."""
    sheets = [_read_surface(f"clear-land/{p.stem}") for p in sorted(DATA.glob("clear-land/*.tif"))]
    starts = range(0, sheets[0].shape[1], _CHIP)
    chips = [s[:, y : y + _CHIP, x : x + _CHIP] for s in sheets for y in starts for x in starts]
    chips = sorted(chips, key=lambda chip: -np.median(chip[0]))[:_ROOF_CHIPS]
    return np.block([chips[start : start + 4] for start in range(0, _ROOF_CHIPS, 4)])


def flood(ground: Array, random: np.random.Generator) -> Array:
    return _cover(_read_surface(f"sea/{random.choice(_WATERS)}"), ground, random)


def snow(ground: Array, random: np.random.Generator) -> Array:
    name = random.choice(["hard-ground/snow", "pairs/spring_26_p500_clear"])
    return _cover(_read_surface(name, has_air=True), ground, random)


def dusting(ground: Array, random: np.random.Generator) -> Array:
    """Snow over a fifth of each pixel or so, with the old ground between."""
    share = np.clip(0.2 + 0.06 * _make_noise(ground.shape[1:], 1, random), 0, 1)
    return ground + share * (snow(ground, random) - ground)


def earthworks(ground: Array, random: np.random.Generator) -> Array:
    name = random.choice(["sahara", "dry-river"])
    return _cover(_read_surface(f"hard-ground/{name}", has_air=name != "sahara"), ground, random)


def roofs(ground: Array, random: np.random.Generator) -> Array:
    return _cover(_read_roofs(), ground, random)


def greenhouses(ground: Array, random: np.random.Generator) -> Array:
    """Blocks of plastic, each of its own age, with tracks between."""
    rows, columns = np.indices(ground.shape[1:])
    length, width = random.integers(6, 14), random.integers(4, 8)
    age = random.uniform(0.8, 1.2, ground.shape[1:])[rows // length, columns // width]
    share = np.where((rows % length == 0) | (columns % width == 0), 0.5, 0.95)
    return ground + share * (age * _column(_PLASTIC, ground) - ground)


def burn(ground: Array, random: np.random.Generator) -> Array:
    """Char over most of each pixel, so that some of the old texture is left."""
    share = np.clip(0.75 + 0.12 * _make_noise(ground.shape[1:], 2, random), 0, 1)
    return ground + share * (_column(_CHAR, ground) - ground)


EVENTS: dict[str, Event] = {
    event.__name__: event for event in (flood, snow, dusting, earthworks, roofs, greenhouses, burn)
}


def draw_outline(
    shape: tuple[int, ...], middle: tuple[int, ...], width: float, random: np.random.Generator
) -> Array:
    """A ragged patch of about `width` pixels across."""
    rows, columns = np.indices(shape)
    ragged = 1 + 0.2 * _make_noise(shape, max(width / 10, 1), random)
    return np.hypot(rows - middle[0], columns - middle[1]) < ragged * width / 2


def lay_event(
    stored: Array, event: Event, outline: Array, random: np.random.Generator, *, has_air: bool
) -> Array:
    """A copy of some bands of reflectance × 10000, with the event inside the outline."""
    air = has_air * _column(_AIR, stored)
    after = np.rint(1e4 * (event(stored / 1e4 - air, random) + air))
    return np.where(outline, np.maximum(after, 1), stored).astype(stored.dtype)
