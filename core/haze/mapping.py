"""How much light a veil adds to each cell of one date. Everything is reflectance, by cell."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import blur_boxes, grow_flags
from ..arrays.resample import fill_smoothly
from ..base.lazy import ndimage
from ..masks.refine import average_patches
from ..sensors.indices import measure_hot
from .veil import find_usual_shares

_CLEAR_CIRRUS = 0.002  # clear air and low ground stay under this at 1.38 µm
# Water vapour above cirrus takes some of its 1.38 µm, so other bands carry more (Gao and Li 2017).
_USUAL_SLOPE = 1.2
_SEEN_CIRRUS = 0.01  # in blue: enough for the detector to call it cloud
_SLOPES = 0.6, 4.0
_HOT_SLOPE_DOUBT = 0.25  # the prior's deviation. More lets the image overrule the usual slope.
_SLOPE_SCALES = 2, 16  # cells. A slope is fitted to the detail between these widths.
_LEAST_FOR_SLOPE = 100  # cells
_CELLS_PER_SAMPLE = 30  # neighbours repeat each other, so this many count as one
_LEAST_SEEN = 0.1  # share of the cells that the cirrus band, or a clear date, must show
_LEAST_CLEAR = 0.05  # share that must be clear to set the level of dark ground
_LEAST_SUPPORT = 0.05  # share of known cells under which a local mean is interpolated
_GROUND_CONTRAST = 0.12  # high, dry ground has under this share of its 1.6 µm detail at 1.38 µm
_GROUND_CORRELATION = 0.55  # and the two correlate by more than this
_DARKEST = {False: 0.1, True: 0.035}  # blue of dark ground under a clear sky, by `is_surface`
_BLACK = {False: 0.06, True: 0.005}  # blue that no ground is under, likewise
_DARK_HOT = 0.7  # dark ground's HOT, as a share of its blue
_DARK_WINDOW = 300  # metres, in which there is some dark ground
_DARK_SMOOTHING = 0.6  # of that window. More hides its square steps, and blurs the haze.
_FRINGE = 240  # metres beyond the detector's cloud, over which a correction fades out
_FAINTEST_VEIL = 0.008  # in blue
_CLEAR_SKY = 0.1  # mean probability of cloud, from which a veil is taken out more and more
THICKEST = 0.16  # in blue. Beyond it too little of the ground is left.
_PUFF = 0.025  # HOT left above the scene's median, where the veil is taken out of sure cloud
_SURE = 0.9  # probability of cloud
_FADE = 1.8  # times the share of thick cloud around: the correction is nearly gone at its edge
_SHARE_DOUBT, _MOST_SHARE = 0.05, 1.3  # how far a band's share of cirrus may stray, and its limit
# A veil is measured to about a fifth of itself, and that error then outweighs the ground's texture.
_MOST_OVER_TEXTURE = 4.5
_FAINTEST_SHEET = 0.03  # in blue. Under less, even ground with no texture is taken to show.
_TEXTURE_WINDOW = 9  # cells, so that a smooth field has some edges


class HazeMap(NamedTuple):
    """The blue reflectance that cirrus and low haze add to each cell, and where cloud is thick."""

    cirrus: Array  # what high cloud adds to blue
    low: Array  # and what all other haze adds
    thick: Array  # flags


def _smooth(values: Array, known: Array, width: float) -> Array:
    """Normalised convolution, and interpolation where too little is known."""
    size = max(round(width), 1)
    if size == 1 and known.all():
        return values
    weights = blur_boxes(known, size)
    mean = blur_boxes(np.where(known, values, 0), size) / np.maximum(weights, 1e-6)
    supported = weights > _LEAST_SUPPORT
    return np.where(supported, mean, fill_smoothly(mean[None], supported)[0])


def _detail(values: Array, known: Array, fine: float, broad: float) -> Array:
    return (_smooth(values, known, fine) - _smooth(values, known, broad))[known]


def find_slope(values: Array, veil: Array, known: Array, usual: float, doubt: float) -> float:
    """How much of `veil` the `values` carry: least squares, with a prior of `usual` ± `doubt`."""
    if known.sum() < _LEAST_FOR_SLOPE:
        return usual
    x, y = (_detail(plane, known, *_SLOPE_SCALES) for plane in (veil, values))
    noise = np.var(y - usual * x) * _CELLS_PER_SAMPLE / doubt**2
    return float((x @ y + usual * noise) / (x @ x + noise + 1e-12))


def _map_cirrus(cells: Mapping[str, Array], known: Array, snow: Array) -> Array:
    nothing = np.zeros(known.shape, np.float32)
    if "cirrus" not in cells:
        return nothing
    cirrus = cells["cirrus"]
    known = known & np.isfinite(cirrus) & ~grow_flags(snow, 1.5)
    is_seen = known.sum() >= _LEAST_SEEN * known.size
    if not is_seen or np.percentile(cirrus[known], 99) < 2 * _CLEAR_CIRRUS:
        return nothing
    ground = cells.get("swir16", cells["nir"])
    high, swir, blue = (_detail(p, known, 1, 3) for p in (cirrus, ground, cells["blue"]))
    is_faint = high.std() < _GROUND_CONTRAST * swir.std() and blue.std() < swir.std()
    if is_faint and high @ swir > _GROUND_CORRELATION * np.sqrt((high @ high) * (swir @ swir)):
        return nothing
    signal = np.maximum(_smooth(cirrus, known, 2) - _CLEAR_CIRRUS, 0) * ~snow
    # The ground shows less in HOT than in blue. A white veil adds half as much to it.
    hot = measure_hot(cells["blue"], cells["red"])
    slope = 2 * find_slope(hot, signal, known, _USUAL_SLOPE / 2, _HOT_SLOPE_DOUBT)
    return signal * np.float32(np.clip(slope, *_SLOPES))


def map_haze(
    cells: Mapping[str, Array],
    cloud: Array,
    snow: Array,
    cell_size: float,
    *,
    is_surface: bool,
    expected: Array | None = None,
    changed: Array | None = None,
) -> HazeMap:
    """Map the cirrus, the low haze and the thick cloud of one date.

    `cloud` is the detector's probability. `expected` is a clear date's blue, NaN if unseen. Ground
    that has `changed` is no measure of the haze over it.
    """
    blue = cells["blue"]
    valid = np.isfinite(blue + cells["red"] + cells["nir"])
    hot = measure_hot(blue, cells["red"])
    opaque = valid & (cloud > 0.5) & (hot - _DARKEST[is_surface] * _DARK_HOT > THICKEST / 2)
    known = valid & ~opaque
    if not known.any():
        nothing = np.zeros(valid.shape, np.float32)
        return HazeMap(nothing, nothing, opaque)
    cirrus = _map_cirrus(cells, known, snow)
    known &= ~snow
    low = np.zeros_like(cirrus)
    if changed is not None:
        known &= ~changed
    cloudiness = _smooth(cloud, valid, _DARK_WINDOW / cell_size)
    veiled = np.clip(2 * (cloudiness - _CLEAR_SKY), 0, 1) * ~snow
    if known.any() and (veiled[known] > 0.5).any():
        # Cirrus alone explains the detector's verdict, so there is no sign of low haze under it.
        clear = known & ((veiled == 0) | (cirrus > _SEEN_CIRRUS))
        low = veiled * _map_low_haze(blue - cirrus, known, clear, cell_size, is_surface, expected)
        low *= _weigh_proof(low + cirrus, cloud > 0.5, hot, known & (veiled == 0), cell_size)
    # No veil adds more than it takes to make the darkest ground as bright as it is.
    room = np.maximum(_smooth(blue, valid, 2) - _BLACK[is_surface], 0)
    cirrus = np.minimum(cirrus, room)
    low = np.minimum(low, room - cirrus)
    # A cloud that is smaller than the window of dark ground is no veil either.
    left = np.nan_to_num(_smooth(hot, valid, 2)) - (cirrus + low) / 2
    puffs = (cloud > _SURE) & (left > np.median(left[valid & ~opaque]) + _PUFF) & ~snow
    thick = grow_flags(opaque, 1.5) | puffs | (cirrus + low > THICKEST)
    # Fading out towards thick cloud leaves no dark rim around it.
    fade = np.clip(1 - _FADE * blur_boxes(thick, 3), 0, 1)
    return HazeMap(cirrus * fade, (low * fade).astype(np.float32), thick)


def find_dim_sheet(haze: HazeMap, detail: Array, cloud: Array) -> Array:
    """Where a veil hides the ground though it adds little light, as under a low sun.

    `detail` is as `measure_detail` gives it. A cloud's own texture is alike in blue and infrared.
    """
    known = (detail[1] > 0) & ~haze.thick
    if not known.any():
        return known
    blue, nir = (plane.astype(np.float32) for plane in detail[:2])
    texture = _smooth(np.sqrt(np.abs(nir**2 - blue**2)), known, _TEXTURE_WINDOW)
    veil = haze.cirrus + haze.low
    return (
        known & (cloud > 0.5) & (veil > np.maximum(_MOST_OVER_TEXTURE * texture, _FAINTEST_SHEET))
    )


def _weigh_proof(veil: Array, flagged: Array, hot: Array, clear: Array, cell_size: float) -> Array:
    """How sure it is, from 0 to 1, that there is a veil and not just a lack of dark ground."""
    reach = max(round(_FRINGE / cell_size), 1)
    near = grow_flags(flagged, reach)
    near &= average_patches(veil, near, flagged) > _FAINTEST_VEIL
    proof = np.clip(2 * blur_boxes(near, reach + 1) / blur_boxes(near | True, reach + 1) - 1, 0, 1)
    if clear.sum() > _LEAST_CLEAR * clear.size:
        whiter = 2 * (_smooth(hot, np.isfinite(hot), 3) - np.median(hot[clear]))
        proof *= np.clip(whiter / _FAINTEST_VEIL, 0, 1)
    return proof


def _map_low_haze(
    blue: Array,
    known: Array,
    clear: Array,
    cell_size: float,
    is_surface: bool,
    expected: Array | None,
) -> Array:
    """The blue that low haze adds to each cell.

    It comes from a clear date, or else by local dark-object subtraction (Makarau et al. 2014).
    """
    has_clear = clear.sum() > _LEAST_CLEAR * known.sum()
    width = max(round(_DARK_WINDOW / cell_size), 3)
    darkest = ndimage.grey_opening(np.where(known, blue, 1), width, mode="nearest")
    darkest = _smooth(darkest, known, width * _DARK_SMOOTHING)
    least = min(_DARKEST[is_surface], darkest[known].min())
    haze = darkest - (np.median(darkest[clear]) if has_clear else least)
    if expected is not None:
        both = known & np.isfinite(expected)
        if both.sum() > _LEAST_SEEN * known.sum():
            excess = _smooth(blue - expected, both, 2)
            if has_clear and (clear & both).any():
                excess -= np.median(excess[clear & both])
            haze = np.where(both, excess, haze)
    return np.maximum(haze, 0)


def find_shares(role: str, values: Array, haze: HazeMap) -> tuple[float, float]:
    """How much of the cirrus and of the low haze in blue another band carries."""
    cirrus, low = find_usual_shares(role)
    if cirrus < 1 and haze.cirrus.any():
        known = np.isfinite(values) & ~haze.thick
        slope = find_slope(values, haze.cirrus, known, cirrus, _SHARE_DOUBT)
        cirrus = float(np.clip(slope, 0, _MOST_SHARE))
    return cirrus, low
