"""The first pass over one date of a fill: its masks, and a coarse copy to compare with others."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, Band
from ..arrays.cells import average_cells
from ..arrays.coarse import CoarseGrid
from ..arrays.held_mask import HeldMask
from ..arrays.windows import ReadMask, Window
from ..base.feedback import Feedback
from ..clouds import rules
from ..clouds.fitting import find_levels, has_reflectance, view_reflectance
from ..clouds.settings import DetectSettings
from ..detectors.automatic import fit_detector
from ..detectors.detector import MASK
from ..masks.codes import compose_mask
from ..scenes.scene import Scene
from .survey import KEPT_ROLES, Survey, find_fragments, pack_plane, shrink_mask, survey_unknown

_FITTING = 0.5  # of the time, for the detector's first pass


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
    """With no `detection`, or unknown bands, it has no cloud of its own."""
    # A preview screens the same dates again at every change of a setting.
    key = "survey", cells.step, detection
    own = scene.remember(key, lambda: _survey(scene, cells, detection, feedback))
    if read_given is None:
        return own
    held = HeldMask()

    def read(piece: Window) -> list[Array]:
        window = piece._replace(step=1)
        codes = read_given(window)
        held.add(window, codes)
        return [shrink_mask(codes, cells.step)]

    (given,) = cells.gather(read, feedback.part(1, 1), heavy=True)
    return own._replace(held=held, given=given)


def _survey(
    scene: Scene, cells: CoarseGrid, detection: DetectSettings | None, feedback: Feedback
) -> Surveyed:
    step = cells.step
    levels = detector = None
    if has_reflectance(scene):
        scene = view_reflectance(scene, feedback)
        levels = find_levels(scene, feedback)
        if detection:
            # On a copy, or each date would keep the network's planes in memory.
            detector = fit_detector(scene.borrow(), detection, feedback.part(0, _FITTING).terse())
    roles = [role for role in KEPT_ROLES if role in (*scene.roles, "blue")]
    held = HeldMask()

    def read(piece: Window) -> list[Array]:
        window = piece._replace(step=1)
        padded = window.grow(detector.overlap if detector else 0).clip(cells.pixels)
        inner = window.within(padded)
        if levels:
            named = scene.read(padded)
            complete = rules.add_blue(named)
            bands = [complete[role][inner] for role in roles]
        else:
            measured = [band for band in scene.bands if band.is_measured]
            bands = scene.read_bands([measured[i] for i in (0, len(measured) // 2, -1)], window)
        gaps = np.any([band.gaps() for band in bands[:3]], axis=0)
        if detector:
            codes = detector.classify(named, padded)[MASK][inner]
        else:
            codes = compose_mask(np.zeros(window.shape, bool), missing=gaps)
        held.add(window, codes)
        means = np.array([average_cells(band, step) for band in (Band(~gaps), *bands)])
        return [means, shrink_mask(codes, step)]

    means, codes = cells.gather(read, feedback.part(_FITTING, 1), heavy=True)
    valid, means = means[0], means[1:]
    means[:, find_fragments(valid)] = np.nan
    if levels:
        offset = scene.find_shadow_offset(cells.pixels)
        planes = dict(zip(roles, map(pack_plane, means)))
        survey = Survey(planes, codes, levels, None if offset is None else offset / step)
    else:
        survey = survey_unknown(means)
    return Surveyed(survey, valid.astype(np.float16), held, None)
