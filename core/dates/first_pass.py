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
from ..clouds.fitting import find_levels, has_reflectance, view_reflectance
from ..clouds.settings import DetectSettings
from ..masks.codes import compose_mask
from ..scenes.scene import Scene
from .survey import (
    KEPT_ROLES,
    Survey,
    add_cast_shadows,
    average_cells,
    find_fragments,
    pack_plane,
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
    scene: Scene,
    cells: CoarseGrid,
    detection: DetectSettings | None,
    read_given: ReadMask | None,
    feedback: Feedback,
) -> Surveyed:
    """Read the date once. With no `detection`, or unknown bands, it has no cloud of its own."""
    if read_given:
        return _survey(scene, cells, detection, read_given, feedback)
    # A preview screens the same references again at every change of a setting.
    key = "survey", cells.step, detection
    return scene.remember(key, lambda: _survey(scene, cells, detection, None, feedback))


def _survey(
    scene: Scene,
    cells: CoarseGrid,
    detection: DetectSettings | None,
    read_given: ReadMask | None,
    feedback: Feedback,
) -> Surveyed:
    step = cells.step
    pixel_size = scene.site.pixel_size
    levels = None
    if has_reflectance(scene):
        scene = view_reflectance(scene, feedback)
        levels = find_levels(scene, feedback)
    roles = [role for role in KEPT_ROLES if role in (*scene.roles, "blue")]
    stride = min(step // _SAMPLES_ACROSS + 1, _LONGEST_STRIDE)
    reach = rules.measure_reach(pixel_size, stride) if detection and levels else 0
    held = HeldMask()

    def read(piece: Window) -> list[Array]:
        window = piece._replace(step=1)
        padded = window.grow(reach).clip(cells.pixels)
        inner = window.within(padded)
        if levels:
            named = rules.add_blue(scene.read(padded))
            bands = [named[role][inner] for role in roles]
        else:
            measured = [band for band in scene.bands if band.is_measured]
            bands = scene.read_bands([measured[i] for i in (0, len(measured) // 2, -1)], window)
        gaps = np.any([band.gaps() for band in bands[:3]], axis=0)
        codes = compose_mask(np.zeros(window.shape, bool), missing=gaps)
        if levels and detection:
            evidence = rules.weigh_evidence(named, levels, pixel_size, stride)
            cloud = evidence.cloud(detection.sensitivity)
            codes = compose_mask(cloud, snow=evidence.snow, missing=evidence.missing)[inner]
        given = read_given(window) if read_given else codes
        held.add(window, given)
        means = np.array([average_cells(band, step) for band in (Band(~gaps), *bands)])
        own = shrink_mask(codes, step)
        return [means, own, shrink_mask(given, step) if read_given else own]

    means, codes, given = cells.gather(read, feedback, heavy=stride == 1)
    valid, means = means[0], means[1:]
    means[:, find_fragments(valid)] = np.nan
    if levels:
        offset = scene.find_shadow_offset(cells.pixels)
        planes = dict(zip(roles, map(pack_plane, means)))
        survey = Survey(planes, codes, levels, None if offset is None else offset / step)
        if detection and detection.shadows:
            survey = add_cast_shadows(survey, pixel_size * step)
    else:
        survey = survey_unknown(means)
    return Surveyed(survey, valid.astype(np.float16), held, given if read_given else None)
