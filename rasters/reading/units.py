"""Working out how a file's stored numbers become reflectance or kelvin."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.windows import sample_windows
from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...core.sensors.bands import MSI
from .band_names import find_sensors, parse_code
from .raster import Raster

# Landsat 8's counts are 5000 at zero reflectance. Even snow is darker than this in some band.
_COUNTS_FLOOR = 4500
_BRIGHTEST_SCALED = 16000
_COUNT_CEILINGS = (1023, 2047, 4095)
_OFFSET_FLOOR = 990
_KELVIN = (150, 400)


class Units(NamedTuple):
    scale: float
    offset: float
    note: str


def sample_values(raster: Raster, numbers: Sequence[int]) -> dict[int, Array]:
    """Some valid stored values of each band. Zeros are left out, as they may be fill."""
    samples: dict[int, list[Array]] = {number: [] for number in numbers}
    for patches in (5, 16):
        for window in sample_windows(raster.grid.whole, patches=patches, size=64):
            pixels = raster.read(numbers, window)
            for number, values, gaps in zip(numbers, pixels.values, pixels.gaps()):
                samples[number].append(values[~gaps & (values != 0)])
        if any(part.size for parts in samples.values() for part in parts):
            break
    return {number: np.concatenate(parts) for number, parts in samples.items()}


def find_reflectance_units(
    raster: Raster,
    roles: Mapping[int, str],
    scale: float | None,
    offset: float | None,
    siblings: Sequence[Raster] = (),
) -> dict[int, Units]:
    """Units for each reflective band. `roles` maps band numbers to roles, or to "".

    `siblings` are the files that hold the image's other bands.
    """
    if scale is not None and not scale > 0:
        message = tr("The scale must be above 0: use a value such as 0.0001, or leave it blank.")
        raise UncloudedError(message, "scale")
    units: dict[int, Units] = {}
    guessed: Units | None = None
    for number in roles:
        band = raster.bands[number]
        if scale is not None:
            found = Units(scale, band.offset, tr("as set"))
        elif band.has_units:
            found = _read_tags(raster, band.scale, band.offset)
        else:
            plain = {n: role for n, role in roles.items() if not raster.bands[n].has_units}
            found = guessed = guessed or _recognise(raster, plain, offset is not None, siblings)
        units[number] = found if offset is None else Units(found.scale, offset, tr("as set"))
    return units


def _read_tags(raster: Raster, scale: float, offset: float) -> Units:
    if not scale > 0:
        raise _ask_for_scale(raster, tr("has a scale that is not positive"))
    if scale == 10000:
        # MOD09 files store the number to divide by.
        return Units(0.0001, offset, tr("from the file's scale and offset"))
    return Units(scale, offset, tr("from the file's scale and offset"))


def _recognise(
    raster: Raster, roles: Mapping[int, str], offset_given: bool, siblings: Sequence[Raster]
) -> Units:
    if all(raster.bands[number].dtype == np.uint8 for number in roles):
        return Units(1 / 255, 0, tr("8-bit grey levels, taken as DN / 255"))
    samples = {n: s for n, s in sample_values(raster, list(roles)).items() if s.size}
    is_float = all(raster.bands[number].dtype.kind == "f" for number in roles)
    plain = Units(1, 0, tr("reflectance from 0 to 1"))
    scaled = Units(0.0001, 0, tr("reflectance × 10000"))
    if not samples:
        return plain if is_float else scaled
    levels = {n: np.percentile(s, [1, 50, 99]) for n, s in samples.items()}
    lows, medians, highs = np.array(list(levels.values())).T
    if is_float and medians.max() <= 2 and highs.max() <= 10:
        return plain
    top = max(float(sample.max()) for sample in samples.values())
    only_cirrus = {roles[number] for number in samples} == {"cirrus"}
    if top <= 255 and not only_cirrus:
        raise _ask_for_scale(raster, tr("has values up to {top:g}, of no known unit", top=top))
    # Sunlit snow and cloud pass the floor in visible light, but never in the SWIR.
    dark_band_seen = any(roles[n] in ("swir16", "swir22", "cirrus") for n in samples)
    floored = lows.min() >= _COUNTS_FLOOR and (
        dark_band_seen or len(samples) > 1 or lows.min() < 8000
    )
    saturated = any(np.mean(s == top) > 0.001 for s in samples.values()) and top in _COUNT_CEILINGS
    if floored or saturated or (highs.max() > _BRIGHTEST_SCALED and medians.max() > 7000):
        raise _ask_for_scale(raster, tr("looks like raw sensor counts, not reflectance"))
    darkest = {roles[n]: levels[n][0] for n in samples}
    if (
        not offset_given
        and _may_hold_offset(raster, darkest)
        and not any(map(_has_no_offset, siblings))
    ):
        raise UncloudedError(
            tr(
                "“{name}” may hold the offset of 1000 that Sentinel-2 has had since 2022: "
                "set the scale to 0.0001 and the offset to -0.1, or to 0 if it has none.",
                name=raster.name,
            ),
            "offset",
        )
    return scaled


def _has_no_offset(raster: Raster) -> bool:
    plain = [n for n, b in raster.bands.items() if b.dtype.itemsize == 2 and not b.has_units]
    samples = sample_values(raster, plain).values() if plain else []
    return any(sample.size and np.percentile(sample, 1) < _OFFSET_FLOOR for sample in samples)


def _may_hold_offset(raster: Raster, darkest: Mapping[str, float]) -> bool:
    """Whether the darkest values sit on a floor of 1000, in a band that should reach near 0."""
    if min(darkest.values()) < _OFFSET_FLOOR:
        return False
    if "cirrus" in darkest:
        return darkest["cirrus"] < 1150
    bands = raster.bands.values()
    if any(re.match(MSI.file_pattern, band.file_name) for band in bands):
        return True
    codes = [code for band in bands if (code := parse_code(band.description))]
    dark = [darkest[role] for role in ("red", "nir", "swir16", "swir22") if role in darkest]
    return find_sensors(codes, raster.name) == (MSI,) and min(dark, default=2000) < 1450


def _ask_for_scale(raster: Raster, cause: str) -> UncloudedError:
    message = tr(
        "“{name}” {cause}: import the product with its metadata file, or set the scale and "
        "offset that give reflectance from 0 to 1.",
        name=raster.name,
        cause=cause,
    )
    return UncloudedError(message, "scale")


def find_temperature_units(raster: Raster, number: int, *, may_be_counts: bool) -> Units | None:
    """Units that give kelvin, or None if the band does not seem to hold temperatures."""
    band = raster.bands[number]
    sample = sample_values(raster, [number])[number]
    if not sample.size or (band.dtype == np.uint8 and not band.has_units) or band.scale <= 0:
        return None
    middle = float(np.median(sample)) * band.scale + band.offset
    if _KELVIN[0] < middle < _KELVIN[1]:
        return Units(band.scale, band.offset, tr("kelvin"))
    if -100 < middle < 80 and (band.dtype.kind == "f" or band.has_units):
        return Units(band.scale, band.offset + 273.15, tr("degrees Celsius"))
    for factor in (10, 100):
        if not (band.has_units or may_be_counts) and 180 < middle / factor < 340:
            return Units(1 / factor, 0, tr("kelvin × {factor}", factor=factor))
    return None
