"""What the detector's network sees of a scene. Training makes its inputs with these functions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ..arrays.band import Array, Band, clip_in_place
from ..arrays.filters import sum_box
from ..sensors.indices import measure_hot
from .spectral import Margins

# Besides the bands' means, a cell keeps these extremes. Haze lifts the darkest pixel of a cell,
# and a town has both darker and brighter ones than any cloud of its mean.
EXTREMES = ("least red", "most red", "least nir")
_TESTS = ("haze", "water", "cirrus", "ice")
_OPTIONAL = ("blue", "green", "swir16", "cirrus")
CELL_FEATURES, PIXEL_FEATURES = 28, 5
_SURROUNDINGS = 21  # cells


def _pool(values: Array, step: int, join: np.ufunc, dtype: type | None = None) -> Array:
    down = join.reduce(values.reshape(-1, step, values.shape[1]), axis=1, dtype=dtype)
    across = down[:, ::step].copy()
    for first in range(1, step):
        join(across, down[:, first::step], out=across)
    return across


def summarise_cells(bands: Mapping[str, Band], step: int) -> dict[str, Array]:
    """Each band's mean over squares of `step` pixels, and the EXTREMES. NaN is no data."""
    cells = {}
    for role, band in bands.items():
        raw, gaps = band.raw, band.missing
        if gaps is not None and not gaps.any():
            gaps = None
        padding = [(0, -size % step) for size in raw.shape]
        if np.any(padding):
            raw = np.pad(raw, padding, "edge")
            gaps = None if gaps is None else np.pad(gaps, padding, "edge")
        if gaps is None:
            pooled = {role: _pool(raw, step, np.add, np.float32) / np.float32(step**2)}
        else:
            count = _pool(~gaps, step, np.add, np.float32)
            total = _pool(np.where(gaps, 0, raw), step, np.add, np.float32)
            pooled = {role: total / np.where(count > 0, count, np.float32(np.nan))}
        for name, join in ((f"least {role}", np.fmin), (f"most {role}", np.fmax)):
            if name in EXTREMES:
                values = raw if gaps is None else np.where(gaps, np.float32(np.nan), raw)
                pooled[name] = _pool(values, step, join).astype(np.float32)
        for name, values in pooled.items():
            cells[name] = values * np.float32(band.scale) + np.float32(band.offset)
    return cells


def _lighten(values: Array) -> Array:
    """Reflectance from about −1 to 3, with more room for the dark end."""
    light = clip_in_place(values + np.float32(0.01), 0, 1.3)
    np.sqrt(light, out=light)
    light *= 4
    light -= np.float32(1.5)
    return light


def _scale_hot(blue: Array, red: Array) -> Array:
    return clip_in_place((measure_hot(blue, red) - np.float32(0.05)) * 20, -3, 3)


def _contrast(first: Array, second: Array) -> Array:
    return 2 * (first - second) / np.maximum(first + second, np.float32(0.04))


def _compare_with_surroundings(bands: Sequence[Array], is_plain: Array) -> list[Array]:
    """Ratios, since a shadow on water takes a fifth of very little light."""
    weights = np.where(is_plain, np.float32(1), np.float32(0.03)) * np.isfinite(bands[1])
    total = np.maximum(sum_box(weights, _SURROUNDINGS), np.float32(1e-3))
    ratios = []
    for band in bands:
        level = np.log(np.maximum(band, 0) + np.float32(0.004))
        weighted = np.where(np.isnan(level), np.float32(0), level * weights)
        usual = sum_box(weighted, _SURROUNDINGS) / total
        ratios.append(2 * np.tanh(3 * (level - usual)))
    return ratios


def describe_cells(cells: Mapping[str, Array], found: Margins, is_surface: bool) -> Array:
    """(CELL_FEATURES, rows, columns). What needs an absent band is 0, and a flag says so."""
    absent = np.full(cells["red"].shape, np.nan, np.float32)
    blue, green, swir, cirrus = (cells.get(role, absent) for role in _OPTIONAL)
    red, nir = cells["red"], cells["nir"]
    least, most, least_nir = (_lighten(cells[name]) for name in EXTREMES)
    light = [_lighten(band) for band in (blue, green, red, nir, swir)]
    planes = [
        *light,
        np.minimum(8 * np.sqrt(np.maximum(cirrus, 0)), 3),
        _scale_hot(blue, red),
        clip_in_place((green - (blue + red) / 2) * 40, -3, 3),
        _contrast(nir, red),
        _contrast(red, swir),
        3 * (light[2] - least),
        3 * (most - light[2]),
        2 * (light[3] - least_nir),
        *(clip_in_place(found.tests.get(name, absent) / 2, -1.5, 1.5) for name in _TESTS),
        clip_in_place(found.snow / 2, -1.5, 1.5),
        *_compare_with_surroundings([blue, red, nir, swir], found.tests["haze"] < 0),
        *(np.isfinite(band) for band in (blue, green, swir, cirrus)),
        np.full(red.shape, is_surface),
        np.ones(red.shape, bool),
    ]
    stacked = np.array(planes, np.float32)
    stacked[np.isnan(stacked) | np.isnan(red + nir)] = 0
    return clip_in_place(stacked, -4, 4)


def describe_pixels(bands: Mapping[str, Array]) -> list[Array]:
    """PIXEL_FEATURES arrays, which are NaN where red or near infrared is."""
    red, nir = bands["red"], bands["nir"]
    planes = [_lighten(red), _lighten(nir)]
    for role in ("blue", "swir16"):
        planes.append(_lighten(bands[role]) if role in bands else np.zeros_like(red))
    planes.append(_scale_hot(bands["blue"], red) if "blue" in bands else np.zeros_like(red))
    for plane in planes[2:]:
        np.copyto(plane, 0, where=np.isnan(plane))
    return planes
