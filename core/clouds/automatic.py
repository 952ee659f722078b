"""The automatic detector: the tests of single pixels, weighed with their neighbours."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, BandLike, any_of, as_band, require_same_shape
from ..arrays.filters import sum_box
from ..base.settings import Settings, setting
from ..base.text import tr_later
from .limits import COARSE_PIXEL, THAWED, Levels
from .spectral import run_tests

REQUIRED_ROLES = ("blue", "red", "nir")
OPTIONAL_ROLES = ("green", "cirrus", "swir16", "mwir37", "lwir11")
ROLES = ("blue", "green", "red", "nir", "cirrus", "swir16", "mwir37", "lwir11")

# Margins are kept as whole 32nds from −2 to 2, so that their sums are exact in any block.
_UNIT, _FULL = 32, 64
_CHUNK = 40_000  # pixels whose working arrays fit the processor's cache
# This share of sure cloud around a pixel gives it the full benefit of the doubt.
_NEAR_SHARE = 0.05
_MAY_SATURATE, _BRIGHTEST_CLOUD = {"green", "swir16"}, 2


@dataclass(frozen=True)
class DetectSettings(Settings):
    TITLE = tr_later("Automatic")

    sensitivity: float = setting(
        0.5,
        tr_later("Sensitivity"),
        tr_later(
            "Raise it to catch thinner cloud, or lower it if bright ground is flagged. A pixel "
            "is cloud where its score is above 1 − sensitivity."
        ),
        0,
        1,
    )
    shadows: bool = setting(
        True,
        tr_later("Find shadows"),
        tr_later("Match the clouds to their shadows. Without this it is about twice as fast."),
        advanced=True,
    )


class Evidence(NamedTuple):
    total: Array  # the sum of the margins around each pixel
    full: int  # its value for sure cloud
    snow: Array
    missing: Array | None

    def cloud(self, sensitivity: float) -> Array:
        return self.total > int(np.floor((1 - 2 * sensitivity) * self.full))

    def score(self) -> Array:
        """From 0 for surely clear to 1 for sure cloud."""
        return self.total * np.float32(0.5 / self.full) + np.float32(0.5)


def choose_windows(pixel_size: float) -> tuple[int, int]:
    """Widths in pixels of about 100 m, which outvotes a roof, and 1 km, a cloud's fringe."""
    if pixel_size > COARSE_PIXEL:
        return 1, 1
    smooth = 7 if pixel_size < 15 else 5 if pixel_size < 45 else 3
    return smooth, min(int(465 / pixel_size), 30) * 2 + 1


def measure_reach(pixel_size: float) -> int:
    return sum(size // 2 for size in choose_windows(pixel_size))


def weigh_evidence(bands: Mapping[str, BandLike], levels: Levels, pixel_size: float) -> Evidence:
    """Run the tests on (rows, columns) bands, and pool each pixel's margin with its neighbours'."""
    stored = {role: as_band(band) for role, band in bands.items()}
    require_same_shape(*(band.raw for band in stored.values()))
    shape = stored["red"].raw.shape
    margin, lenient, snow = (
        np.empty(shape, np.int16),
        np.empty(shape, np.int16),
        np.empty(shape, bool),
    )
    rows = max(_CHUNK // shape[1], 1)
    for top in range(0, shape[0], rows):
        part = np.s_[top : top + rows]
        values = {role: band[part].values() for role, band in stored.items()}
        for role in _MAY_SATURATE.intersection(values):
            # A ceiling far above any cloud is only a flag, and would spoil the tests of colour.
            if stored[role].ceiling > _BRIGHTEST_CLOUD:
                values[role][stored[role][part].saturated()] = np.nan
        found = run_tests(values, levels)
        margin[part] = _to_whole(reduce(np.fmax, found.tests.values()))
        lenient[part] = _to_whole(found.haze_near)
        snow[part] = found.snow > 0
        if "lwir11" in values:
            snow[part] &= ~(values["lwir11"] > THAWED)
    missing = any_of(stored[role].missing for role in REQUIRED_ROLES)
    if missing is not None:
        margin *= ~missing
        lenient *= ~missing
    smooth, fringe = choose_windows(pixel_size)
    if fringe > 1:
        enough = max(round(_NEAR_SHARE * fringe**2), 1)
        near = np.minimum(sum_box((margin > _UNIT).astype(np.int16), fringe), np.int16(enough))
        margin += np.maximum(lenient - margin, 0) * near // np.int16(enough)
    total, full = sum_box(margin, smooth), _FULL * smooth**2
    # Saturation flattens the top of a spectrum, so cloud would fail the tests of its shape.
    np.copyto(total, np.int16(full), where=stored["blue"].saturated() & ~snow)
    return Evidence(total, full, snow, missing)


def _to_whole(margin: Array) -> Array:
    return np.ceil(np.fmin(np.fmax(margin * _UNIT, -_FULL), _FULL))
