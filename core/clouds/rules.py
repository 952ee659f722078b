"""The physical rules: the tests of single pixels, weighed with their neighbours."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, Band, BandLike, any_of, as_band, require_same_shape
from ..arrays.filters import sum_box
from .limits import COARSE_PIXEL, Levels
from .proxy_bands import with_blue, with_swir16
from .spectral import find_snow, run_tests

# Margins are kept as whole 32nds from −2 to 2, so that their sums are exact in any block.
_UNIT, _FULL = 32, 64
_CHUNK = 40_000  # pixels whose working arrays fit the processor's cache
_NEAR_SHARE = 0.05  # this much sure cloud around a pixel gives it the full benefit of the doubt
_MAY_SATURATE = {"green", "swir16", "swir22"}
_BRIGHTEST_CLOUD = 2  # reflectance


class Evidence(NamedTuple):
    """The physical rules' result: each pixel's margin for cloud, pooled with its neighbours'."""

    total: Array  # the sum of the margins around each pixel
    full: int  # its value for sure cloud
    snow: Array
    missing: Array | None

    def cloud(self, sensitivity: float) -> Array:
        return self.total > int(np.floor((1 - 2 * sensitivity) * self.full))

    def margin(self) -> Array:
        """The mean margin around each pixel, from −2 for surely clear to 2 for sure cloud."""
        return self.total * np.float32(2 / self.full)


def add_blue(bands: Mapping[str, Band]) -> Mapping[str, Band]:
    """The bands with a proxy for blue, if the sensor has none."""
    if "blue" in bands:
        return bands
    values = {role: bands[role].values() for role in ("green", "red") if role in bands}
    return {**bands, "blue": as_band(with_blue(values)["blue"])}


def find_gaps(bands: Mapping[str, Band]) -> Array | None:
    """Where blue, red or near infrared is missing. A gap in another band only drops that band."""
    return any_of(bands[role].missing for role in ("blue", "red", "nir") if role in bands)


def read_values(bands: Mapping[str, Band]) -> Mapping[str, Array]:
    values = {role: band.values() for role, band in bands.items()}
    for role in _MAY_SATURATE.intersection(values):
        # A ceiling far above any cloud is only a flag, and would spoil the tests of colour.
        if bands[role].ceiling > _BRIGHTEST_CLOUD:
            values[role][bands[role].saturated()] = np.nan
    return with_swir16(values)


def choose_windows(pixel_size: float) -> tuple[int, int]:
    """Two window widths in pixels: about 100 m, to outvote a roof, and 1 km, a cloud's fringe."""
    if pixel_size > COARSE_PIXEL:
        return 1, 1
    smooth = 7 if pixel_size < 15 else 5 if pixel_size < 45 else 3
    return smooth, min(int(465 / pixel_size), 30) * 2 + 1


def measure_reach(pixel_size: float) -> int:
    return sum(size // 2 for size in choose_windows(pixel_size))


def weigh_evidence(bands: Mapping[str, BandLike], levels: Levels, pixel_size: float) -> Evidence:
    """Run the tests on (rows, columns) bands, and pool each pixel's margin with its neighbours'."""
    stored = add_blue({role: as_band(band) for role, band in bands.items()})
    require_same_shape(*(band.raw for band in stored.values()))
    smooth, fringe = choose_windows(pixel_size)
    shape = stored["red"].raw.shape
    margin, lenient = np.empty((2, *shape), np.int16)
    snow = np.empty(shape, bool)
    rows = max(_CHUNK // shape[1], 1)
    for top in range(0, shape[0], rows):
        part = np.s_[top : top + rows]
        values = read_values({role: band[part] for role, band in stored.items()})
        found = run_tests(values, levels.crop(part))
        margin[part] = _to_whole(found.cloud)
        lenient[part] = _to_whole(found.haze_near)
        snow[part] = find_snow(values, found.snow)
    missing = find_gaps(stored)
    if missing is not None:
        margin *= ~missing
        lenient *= ~missing
    if fringe > 1:
        enough = max(round(_NEAR_SHARE * fringe**2), 1)
        near = np.minimum(sum_box((margin > _UNIT).astype(np.int16), fringe), np.int16(enough))
        margin += np.maximum(lenient - margin, 0) * near // np.int16(enough)
    total = sum_box(margin, smooth)
    full = _FULL * smooth**2
    # Saturation flattens the top of a spectrum, so cloud would fail the tests of its shape.
    np.copyto(total, np.int16(full), where=stored["blue"].saturated() & ~snow)
    return Evidence(total, full, snow, missing)


def _to_whole(margin: Array) -> Array:
    return np.ceil(np.fmin(np.fmax(margin * _UNIT, -_FULL), _FULL))
