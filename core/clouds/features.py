"""What the detector's network sees of a scene. Training makes its inputs with these functions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ..arrays.band import Array, Band, clip_in_place
from ..arrays.filters import sum_box
from ..sensors.indices import measure_hot
from .proxy_bands import with_swir16

# Besides the bands' means, a cell keeps these extremes. Haze lifts the darkest pixel of a cell,
# and a town has both darker and brighter ones than any cloud of its mean.
EXTREMES = ("least red", "most red", "least nir")
_OPTIONAL = ("blue", "green", "swir16", "swir22", "cirrus")
CELL_FEATURES, PIXEL_FEATURES = 32, 5
_SURROUNDINGS, _GRAIN = 21, 3  # cells
# Ground under a clear sky has less HOT than this, with the atmosphere and without it.
_PLAIN_HOT, _PLAIN_SURFACE_HOT = 0.115, 0.06
_CLOUDY_WEIGHT = 0.03  # of other cells in the surroundings, so that an overcast has some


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
    """Map reflectance to a feature from about −1 to 3, with more room for the dark end."""
    light = clip_in_place(values + np.float32(0.01), 0, 1.3)
    np.sqrt(light, out=light)
    light *= 4
    light -= np.float32(1.5)
    return light


def _scale_hot(blue: Array, red: Array) -> Array:
    return clip_in_place((measure_hot(blue, red) - np.float32(0.05)) * 20, -3, 3)


def _contrast(first: Array, second: Array) -> Array:
    return 2 * (first - second) / np.maximum(first + second, np.float32(0.04))


def _take_log(band: Array) -> Array:
    """The log of a band, so that differences are ratios.

    A shadow on water takes a fifth of very little light.
    """
    return np.log(np.maximum(band, 0) + np.float32(0.004))


def _compare_with_surroundings(logs: Sequence[Array], is_plain: Array) -> list[Array]:
    """How much brighter each cell is than the cloudless ones around it."""
    weights = np.where(is_plain, np.float32(1), np.float32(_CLOUDY_WEIGHT))
    total = sum_box(weights, _SURROUNDINGS)
    ratios = []
    for level in logs:
        weighted = np.where(np.isnan(level), np.float32(0), level * weights)
        ratios.append(2 * np.tanh(3 * (level - sum_box(weighted, _SURROUNDINGS) / total)))
    return ratios


def _measure_grain(level: Array) -> Array:
    """How far a cell is from its neighbours. Waves and fields have more grain than a veil."""
    detail = level - sum_box(level, _GRAIN) / np.float32(_GRAIN**2)
    return 5 * np.sqrt(np.abs(detail)) - 1


def describe_cells(cells: Mapping[str, Array], is_surface: Array | bool) -> Array:
    """The network's input for cells, as (CELL_FEATURES, ..., rows, columns).

    What needs an absent band is 0, and a flag says so.
    """
    red, nir = cells["red"], cells["nir"]
    absent = np.full(red.shape, np.nan, np.float32)
    blue, green, swir16, swir22, cirrus = (cells.get(role, absent) for role in _OPTIONAL)
    swir = with_swir16(cells).get("swir16", absent)
    least_red, most_red, least_nir = (_lighten(cells[name]) for name in EXTREMES)
    light_red, light_nir = _lighten(red), _lighten(nir)
    logs = [_take_log(band) for band in (blue, red, nir, swir)]
    is_plain = measure_hot(cells.get("blue", red), red) < np.where(
        is_surface, _PLAIN_SURFACE_HOT, _PLAIN_HOT
    )
    planes = [
        light_red,
        light_nir,
        *(_lighten(band) for band in (blue, green, swir, swir22)),
        np.minimum(12 * np.sqrt(np.maximum(cirrus, 0)), 3),
        _scale_hot(blue, red),
        clip_in_place((green - (blue + red) / 2) * 40, -3, 3),
        2 * _contrast(blue, red),
        _contrast(nir, red),
        _contrast(red, swir),
        _contrast(nir, swir),
        2 * _contrast(swir16, swir22),
        6 * (light_red - least_red),
        6 * (most_red - light_red),
        4 * (light_nir - least_nir),
        *_compare_with_surroundings(logs, is_plain),
        *map(_measure_grain, logs[1:]),
        # Unlike the differences above, this still tells faint ripples on dark water from none.
        4 * np.sqrt(np.maximum(light_nir - least_nir, 0)),
        *(np.isfinite(band) for band in (blue, green, swir16, swir22, cirrus)),
        np.broadcast_to(is_surface, red.shape),
        np.isfinite(swir),
    ]
    stacked = np.array(planes, np.float32)
    stacked[np.isnan(stacked) | np.isnan(red + nir)] = 0
    return clip_in_place(stacked, -4, 4)


def describe_pixels(bands: Mapping[str, Array]) -> list[Array]:
    """The network's input for pixels: PIXEL_FEATURES arrays.

    The first two are NaN where red and near infrared are. Gaps in the others are 0.
    """
    bands = with_swir16(bands)
    red, nir = bands["red"], bands["nir"]
    planes = [_lighten(red), _lighten(nir)]
    for role in ("blue", "swir16"):
        planes.append(_lighten(bands[role]) if role in bands else np.zeros_like(red))
    planes.append(_scale_hot(bands["blue"], red) if "blue" in bands else np.zeros_like(red))
    for plane in planes[2:]:
        np.copyto(plane, 0, where=np.isnan(plane))
    return planes
