"""A sheet of cloud over a whole scene. It leaves no clear ground to measure its excess against."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..arrays.band import Array
from ..masks.codes import CLEAR, CLOUD, NO_DATA, shows_ground
from .comparison import average_known
from .survey import Survey

# A veil that lifts dark ground by this much blue also leaves less than this of its contrast.
_VEIL_BLUE, _VEIL_CONTRAST = 0.03, 0.65
# Between clouds, their shadows add contrast. There, this much blue is proof enough.
_BLUE_AMID_CLOUD, _CLOUDY = 0.045, 0.1
# What clear air adds to surface reflectance.
_AIR = {"blue": 0.06, "red": 0.025}
_LEAST_CELLS = 30


def mask_overcast(survey: Survey, others: Iterable[Survey]) -> Survey:
    """The survey with all of its ground as cloud, if another date shows it to be under a sheet."""
    if not any(_is_overcast(survey, other) for other in others):
        return survey
    return survey._replace(codes=np.where(survey.codes == NO_DATA, survey.codes, np.uint8(CLOUD)))


def _is_overcast(ours: Survey, theirs: Survey) -> bool:
    if ours.levels is None or theirs.levels is None:
        return False
    ground = shows_ground(ours.codes)
    both = (
        ground & (theirs.codes == CLEAR) & np.isfinite(ours.planes["blue"] + theirs.planes["blue"])
    )
    if both.sum() < _LEAST_CELLS:
        return False
    has_more_air = theirs.levels.is_surface - ours.levels.is_surface
    blue, red = (
        _measure_dark(ours, role, both) - _measure_dark(theirs, role, both) - has_more_air * air
        for role, air in _AIR.items()
    )
    # A low sun lifts blue too, but cloud is white.
    if blue < _VEIL_BLUE or red < 0.6 * blue:
        return False
    cloud = np.count_nonzero(ours.codes == CLOUD)
    if blue > _BLUE_AMID_CLOUD and cloud > _CLOUDY * (cloud + ground.sum()):
        return True
    return all(
        _measure_contrast(ours, role, both) < _VEIL_CONTRAST * _measure_contrast(theirs, role, both)
        for role in ("red", "nir")
    )


def _measure_dark(survey: Survey, role: str, where: Array) -> float:
    return float(np.percentile(survey.plane(role)[where], 5))


def _measure_contrast(survey: Survey, role: str, where: Array) -> float:
    values = np.where(where, survey.plane(role), 0)
    return float(np.abs(values - average_known(values, where, 5))[where].mean())
