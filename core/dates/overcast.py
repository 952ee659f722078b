"""A sheet of cloud over a whole scene. It leaves no clear ground to measure its excess against."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..arrays.band import Array, thin_out, to_float32
from ..arrays.filters import high_pass
from ..masks.codes import CLEAR, CLOUD, NO_DATA, shows_ground
from .overview import Overview

_DARK_PERCENTILE = 5  # of a band: its dark objects, whose light is mostly from the air
# A sheet brightens dark ground and flattens texture. Laxer limits would catch hazy clear days.
_VEIL_BLUE = 0.03  # reflectance added
_VEIL_RED = 0.6  # as a share of that: a low sun adds blue too, but cloud is white
_VEIL_CONTRAST = 0.65  # the share that is left
_CONTRAST_WINDOW = 5  # cells: wide enough for the ground's texture, and not for the sheet's
_CLOUDY = 0.1  # with this share of cloud, shadows add contrast, so it is no guide
_BLUE_AMID_CLOUD = 0.045  # reflectance added that is then proof enough
_AIR = {"blue": 0.06, "red": 0.025}  # what clear air adds to surface reflectance
_LEAST_CELLS, _MOST_CELLS = 30, 20_000  # enough for a steady percentile, and few for speed


def mask_overcast(overview: Overview, others: Iterable[Overview]) -> Overview:
    """The overview with all its ground as cloud, if another date shows it to be under a sheet."""
    if not any(_is_overcast(overview, other) for other in others):
        return overview
    return overview._replace(
        codes=np.where(overview.codes == NO_DATA, overview.codes, np.uint8(CLOUD))
    )


def _is_overcast(ours: Overview, theirs: Overview) -> bool:
    if ours.levels is None or theirs.levels is None:
        return False
    ground = shows_ground(ours.codes)
    both = ground & (theirs.codes == CLEAR)
    both &= np.isfinite(ours.plane("blue") + theirs.plane("blue"))
    cells = np.flatnonzero(both)
    if cells.size < _LEAST_CELLS:
        return False
    cells = thin_out(cells, _MOST_CELLS)
    # 1 if only our date is at the top of the atmosphere, and −1 if only theirs is.
    extra_air = theirs.levels.is_surface - ours.levels.is_surface
    blue, red = (
        _measure_dark(ours, role, cells) - _measure_dark(theirs, role, cells) - extra_air * air
        for role, air in _AIR.items()
    )
    if blue < _VEIL_BLUE or red < _VEIL_RED * blue:
        return False
    cloud = np.count_nonzero(ours.codes == CLOUD)
    if blue > _BLUE_AMID_CLOUD and cloud > _CLOUDY * (cloud + ground.sum()):
        return True
    return all(
        _measure_contrast(ours, role, both) < _VEIL_CONTRAST * _measure_contrast(theirs, role, both)
        for role in ("red", "nir")
    )


def _measure_dark(overview: Overview, role: str, cells: Array) -> float:
    return float(np.percentile(to_float32(overview.planes[role].take(cells)), _DARK_PERCENTILE))


def _measure_contrast(overview: Overview, role: str, where: Array) -> float:
    return float(np.abs(high_pass(overview.plane(role), where, _CONTRAST_WINDOW))[where].mean())
