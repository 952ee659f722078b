"""The first pass over one date of a fill: its masks, and a coarse copy to compare with others."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, Band
from ..arrays.coarse import CoarseGrid
from ..arrays.held_mask import HeldMask
from ..arrays.windows import ReadMask, Window
from ..base.feedback import Feedback
from ..clouds import rules
from ..clouds.settings import DetectSettings
from ..masks.codes import compose_mask
from .date import Date
from .survey import (
    KEPT_ROLES,
    Survey,
    add_cast_shadows,
    average_cells,
    find_fragments,
    shrink_mask,
    survey_unknown,
)

# Large cells need only some of their pixels to tell whether they hold cloud.
_SAMPLES_ACROSS, _LONGEST_STRIDE = 4, 3


class Surveyed(NamedTuple):
    survey: Survey
    valid: Array  # the share of each cell that has data
    # The mask that was given, or else the detector's, pixel by pixel.
    held: HeldMask
    given: Array | None  # the given mask, in cells


def survey_date(
    date: Date,
    cells: CoarseGrid,
    pixel_size: float,
    detection: DetectSettings | None,
    read_given: ReadMask | None,
    feedback: Feedback,
) -> Surveyed:
    """Read the date once. With no `detection`, or unknown bands, it has no cloud of its own."""
    step, held, reflectance = cells.step, HeldMask(), date.reflectance
    key = step, detection
    if not read_given and key in date.surveys:
        return date.surveys[key]
    roles = [role for role in KEPT_ROLES if reflectance and role in (*reflectance.roles, "blue")]
    stride = min(step // _SAMPLES_ACROSS + 1, _LONGEST_STRIDE)
    reach = rules.measure_reach(pixel_size, stride) if detection and reflectance else 0

    def read(piece: Window) -> list[Array]:
        window = piece._replace(step=1)
        padded = window.grow(reach).clip(cells.pixels)
        inner = window.within(padded)
        if reflectance:
            named = rules.add_blue(reflectance.read(padded))
            bands = [named[role][inner] for role in roles]
        else:
            bands = date.read_bands(date.places_with_data, window)
        gaps = np.any([band.gaps() for band in bands[:3]], axis=0)
        codes = compose_mask(np.zeros(window.shape, bool), missing=gaps)
        if reflectance and detection:
            evidence = rules.weigh_evidence(named, reflectance.levels, pixel_size, stride)
            cloud = evidence.cloud(detection.sensitivity)
            codes = compose_mask(cloud, snow=evidence.snow, missing=evidence.missing)[inner]
        given = read_given(window) if read_given else codes
        held.add(window, given)
        if not reflectance:
            bands = [bands[0], bands[len(bands) // 2], bands[-1]]
        means = np.array([average_cells(band, step) for band in (Band(~gaps), *bands)])
        own = shrink_mask(codes, step)
        return [means, own, shrink_mask(given, step) if read_given else own]

    means, codes, given = cells.gather(read, feedback, heavy=stride == 1)
    means[1:, find_fragments(means[0])] = np.nan
    if reflectance:
        planes = {role: np.clip(m, -1, 10).astype(np.float16) for role, m in zip(roles, means[1:])}
        shadow_offset = (
            None if reflectance.shadow_offset is None else reflectance.shadow_offset / step
        )
        survey = Survey(planes, codes, reflectance.levels, shadow_offset)
        if detection and detection.shadows:
            survey = add_cast_shadows(survey, pixel_size * step)
    else:
        survey = survey_unknown(means[1:])
    surveyed = Surveyed(survey, means[0].astype(np.float16), held, given if read_given else None)
    if not read_given:
        date.surveys[key] = surveyed
    return surveyed
