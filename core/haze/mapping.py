"""How much light a veil adds to each cell of one date. Everything is reflectance, by cell."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import blur_boxes, grow_flags
from ..arrays.resample import fill_smoothly
from ..base.lazy import ndimage
from ..sensors.indices import measure_hot

# Clear air and low ground stay under this at 1.38 µm.
_CLEAR_CIRRUS = 0.002
# Water vapour above cirrus takes some of its 1.38 µm, so other bands carry more (Gao and Li 2017).
_USUAL_SLOPE, _SLOPES = 1.2, (0.6, 4.0)
# Blue of the darkest ground under a clear sky, with the air and without it.
_DARKEST = {False: 0.1, True: 0.035}
_DARK_WINDOW = 300  # metres, in which there is some dark ground
THICKEST = 0.16  # in blue. Beyond it too little of the ground is left.
_PUFF = 0.025
# A band's share of blue's, where the image does not show it.
_CIRRUS_SHARES = {"green": 0.97, "red": 0.97, "nir": 0.9, "swir16": 0.6, "swir22": 0.6}
_HAZE_SHARES = {"green": 0.92, "red": 0.88, "nir": 0.7, "swir16": 0.5, "swir22": 0.4}
_LIKE = {"coastal": "blue", "swir12": "swir16", "": "red"}


class HazeMap(NamedTuple):
    cirrus: Array  # what high cloud adds to blue
    low: Array  # and what all other haze adds
    thick: Array  # flags


def _smooth(values: Array, known: Array, width: float) -> Array:
    size = max(round(width), 1)
    if size == 1 and known.all():
        return values
    weights = blur_boxes(known, size)
    mean = blur_boxes(np.where(known, values, 0), size) / np.maximum(weights, 1e-6)
    return np.where(weights > 0.05, mean, fill_smoothly(mean[None], weights > 0.05)[0])


def _detail(values: Array, known: Array, fine: float, broad: float) -> Array:
    return (_smooth(values, known, fine) - _smooth(values, known, broad))[known]


def find_slope(values: Array, veil: Array, known: Array, usual: float, doubt: float) -> float:
    """How much of `veil` the `values` carry. It stays near `usual` where the veil is too even."""
    if known.sum() < 100:
        return usual
    x, y = (_detail(plane, known, 2, 16) for plane in (veil, values))
    # Neighbouring cells repeat each other.
    noise = np.var(y - usual * x) * 30 / doubt**2
    return float((x @ y + usual * noise) / (x @ x + noise + 1e-12))


def _map_cirrus(cells: Mapping[str, Array], known: Array, snow: Array) -> Array:
    nothing = np.zeros(known.shape, np.float32)
    if "cirrus" not in cells:
        return nothing
    cirrus = cells["cirrus"]
    known = known & np.isfinite(cirrus) & ~grow_flags(snow, 1.5)
    if known.sum() < 0.1 * known.size or np.percentile(cirrus[known], 99) < 2 * _CLEAR_CIRRUS:
        return nothing
    ground = cells.get("swir16", cells["nir"])
    ours, theirs, blue = (_detail(p, known, 1, 3) for p in (cirrus, ground, cells["blue"]))
    # High, dry ground shows in this band with the same fine pattern as at 1.6 µm, and more faintly.
    is_faint = ours.std() < 0.12 * theirs.std() and blue.std() < theirs.std()
    if is_faint and ours @ theirs > 0.55 * np.sqrt((ours @ ours) * (theirs @ theirs)):
        return nothing
    signal = np.maximum(_smooth(cirrus, known, 2) - _CLEAR_CIRRUS, 0) * ~snow
    whiteness = measure_hot(cells["blue"], cells["red"])
    slope = 2 * find_slope(whiteness, signal, known, _USUAL_SLOPE / 2, 0.25)
    return signal * np.float32(np.clip(slope, *_SLOPES))


def map_haze(
    cells: Mapping[str, Array],
    cloud: Array,
    snow: Array,
    cell_size: float,
    *,
    is_surface: bool,
    expected: Array | None = None,
) -> HazeMap:
    """`cloud` is the detector's probability. `expected` is a clear date's blue, NaN if unseen."""
    blue, valid = cells["blue"], np.isfinite(cells["blue"] + cells["red"] + cells["nir"])
    whiteness = measure_hot(blue, cells["red"]) - _DARKEST[is_surface] * 0.7
    opaque = valid & (cloud > 0.5) & (whiteness > THICKEST / 2)
    known = valid & ~opaque
    if not known.any():
        nothing = np.zeros(valid.shape, np.float32)
        return HazeMap(nothing, nothing, opaque)
    cirrus = _map_cirrus(cells, known, snow)
    known &= ~snow
    veiled = np.clip(2 * _smooth(cloud, valid, _DARK_WINDOW / cell_size) - 0.2, 0, 1) * ~snow
    low = np.zeros_like(cirrus)
    if known.any() and (veiled[known] > 0.5).any():
        clear = known & (veiled == 0)
        low = veiled * _map_low_haze(blue - cirrus, known, clear, cell_size, is_surface, expected)
    # No veil adds more than it takes to make the darkest ground as bright as it is.
    room = np.maximum(_smooth(blue, valid, 2) - (0.005 if is_surface else 0.06), 0)
    cirrus = np.minimum(cirrus, room)
    low = np.minimum(low, room - cirrus)
    # A cloud that is smaller than the window of dark ground is no veil either.
    left = np.nan_to_num(_smooth(measure_hot(blue, cells["red"]), valid, 2)) - (cirrus + low) / 2
    puffs = (cloud > 0.9) & (left > np.median(left[valid & ~opaque]) + _PUFF) & ~snow
    thick = grow_flags(opaque, 1.5) | puffs | (cirrus + low > THICKEST)
    # Fading out towards thick cloud leaves no dark rim around it.
    fade = np.clip(1 - 1.8 * blur_boxes(thick, 3), 0, 1)
    return HazeMap(cirrus * fade, (low * fade).astype(np.float32), thick)


def _map_low_haze(
    blue: Array,
    known: Array,
    clear: Array,
    cell_size: float,
    is_surface: bool,
    expected: Array | None,
) -> Array:
    """From a clear date if there is one, or else from dark objects (Makarau et al. 2014)."""
    has_clear = clear.sum() > 0.05 * known.sum()
    width = max(round(_DARK_WINDOW / cell_size), 3)
    darkest = ndimage.grey_opening(np.where(known, blue, 1), width, mode="nearest")
    darkest = _smooth(darkest, known, width * 0.6)
    usual = (
        np.median(darkest[clear]) if has_clear else min(_DARKEST[is_surface], darkest[known].min())
    )
    haze = darkest - usual
    if expected is not None and (both := known & np.isfinite(expected)).sum() > 0.1 * known.sum():
        excess = _smooth(blue - expected, both, 2)
        excess -= np.median(excess[clear & both]) if has_clear and (clear & both).any() else 0
        haze = np.where(both, excess, haze)
    return np.maximum(haze, 0)


def find_shares(role: str, values: Array, haze: HazeMap) -> tuple[float, float]:
    """How much of the cirrus and of the low haze in blue another band carries."""
    role = _LIKE.get(role, role)
    if role == "blue":
        return 1, 1
    known = np.isfinite(values) & ~haze.thick
    shares = []
    for veil, table in ((haze.cirrus, _CIRRUS_SHARES), (haze.low, _HAZE_SHARES)):
        usual = table.get(role, table["nir"])
        found = (
            find_slope(values, veil, known, usual, 0.05)
            if veil is haze.cirrus and veil.any()
            else usual
        )
        shares.append(float(np.clip(found, 0, 1.3)))
    return shares[0], shares[1]
