"""Taking a broad, thin veil out of a fill's image, so that its ground need not be replaced."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Callable, NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import grow_flags
from ..arrays.windows import ReadMask, Window
from ..base.feedback import Feedback
from ..clouds.context import lay_cells
from ..clouds.pictures import is_picture
from ..clouds.settings import DetectSettings
from ..dates.screening import Screened
from ..dates.veil import find_veiled
from ..haze.lifting import Haze, measure_haze, without_haze
from ..masks.codes import CLOUD
from ..scenes.scene import Scene

# Thin cloud is only a fringe so near to thick cloud, and a wisp so near to clear sky. These are in
# the haze map's cells, by which `keep_thin` will judge it.
_FRINGE, _WISP = 8.3, 3.3
_THICK_RIM = 1.5  # of those cells, in which the correction fades out
_WORTH_LIFTING = 0.05  # share of the cloud
# Blue reflectance by which corrected dark ground may outshine a clear date's, at this percentile.
_MOST_LEFT, _NEARLY_ALL = 0.015, 95
_LEAST_CELLS = 30  # for a steady percentile
_LEAST_CLEAR = 0.1  # share of a scene: less is only a thinner part of the veil
# Of the usual sensitivity. Dehazed ground keeps a veil's soft texture, which the network has learnt
# to doubt. Whether haze is left there is for the clear dates to say.
_DEHAZED_SENSITIVITY = 0.5


class Lifted(NamedTuple):
    """The dates of a fill, screened again after the image was dehazed, and the haze taken out."""

    dates: list[Screened]  # the corrected image, and its references
    haze: Haze


def lift_thin_cloud(
    dates: Sequence[Screened],
    read_mask: ReadMask,
    screen_with: Callable[[Scene, DetectSettings, Feedback], list[Screened]],
    detection: DetectSettings,
    feedback: Feedback,
) -> Lifted | None:
    """Correct the first date under its mask. None if it has no such veil, or would stay hazy."""
    own, *others = dates
    # In a picture, there is no telling whether the corrected ground is as clear as another date's.
    if is_picture(own.scene) or not _has_broad_veil(own):
        return None
    references = [other.scene for other in others]
    haze = measure_haze(own.scene, references, detection, feedback.part(0, 0.5))
    if haze is None:
        return None
    haze = haze.keep_thin()._replace(read_mask=read_mask)
    lenient = replace(detection, sensitivity=detection.sensitivity * _DEHAZED_SENSITIVITY)
    again = screen_with(without_haze(own.scene, haze), lenient, feedback.part(0.5, 1))
    corrected = again[0].clear & ~own.clear
    measured = corrected & ~again[0].doubtful
    left = (_measure_excess(again[0], other, measured, own.clear) for other in again[1:])
    if not corrected.any() or min(filter(np.isfinite, left), default=0) > _MOST_LEFT:
        return None
    thick = haze.grid.read_flags(grow_flags(haze.found.thick, _THICK_RIM))

    def read_left(window: Window) -> Array:
        # Lifting the veil around thick cloud gives it the sharp edge of changed ground.
        before = read_mask(window)
        return np.where(thick(window) & (before == CLOUD), before, again[0].read_mask(window))

    return Lifted([again[0]._replace(read_mask=read_left), *again[1:]], haze)


def _has_broad_veil(date: Screened) -> bool:
    cell_size = date.cells.step / lay_cells(date.scene.site).step
    cloud = date.codes == CLOUD
    thin = cloud & ~grow_flags(cloud & ~find_veiled(date.first_pass.overview), _FRINGE / cell_size)
    broad = ~grow_flags(~thin, _WISP / cell_size)
    return np.count_nonzero(broad) > _WORTH_LIFTING * np.count_nonzero(cloud)


def _measure_excess(date: Screened, other: Screened, corrected: Array, clear: Array) -> float:
    """How much bluer than the other date corrected dark ground is, beyond what clear ground is.

    It is NaN if that date cannot tell.
    """
    ours, theirs = date.first_pass.overview, other.first_pass.overview
    if not ours.is_like(theirs):
        return np.nan
    before = theirs.plane("blue")
    bluer = ours.plane("blue") - before
    known = other.clear & np.isfinite(bluer)
    if np.count_nonzero(corrected & known) < _LEAST_CELLS:
        return np.nan
    lifted = bluer[corrected & known & (before <= np.median(before[corrected & known]))]
    usual = np.median(bluer[clear & known]) if np.mean(clear & known) > _LEAST_CLEAR else 0
    return float(np.percentile(lifted, _NEARLY_ALL) - usual)
