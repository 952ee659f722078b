"""The first pass over one date of a fill: its masks, and a coarse copy to compare with others."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...core.arrays.band import Array, Band
from ...core.arrays.coarse import CoarseGrid
from ...core.arrays.held_mask import HeldMask
from ...core.arrays.windows import Window
from ...core.base.feedback import Feedback
from ...core.clouds import automatic as clouds
from ...core.clouds.automatic import DetectSettings
from ...core.dates.survey import (
    KEPT_ROLES,
    Survey,
    add_cast_shadows,
    average_cells,
    find_fragments,
    shrink_mask,
    survey_unknown,
)
from ...core.masks.codes import compose_mask
from ...rasters.grids.grid import Grid
from ...rasters.reading.scene import Scene
from ..detecting.automatic import find_levels
from ..detecting.shadows import offset_per_metre
from .dates import Date
from .fill_sources import ReadMask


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
    grid, step, held = date.stack.channels[0].view.grid, cells.step, HeldMask()
    levels = find_levels(date.scene, feedback) if date.scene else None
    scene = date.scene.on(grid) if date.scene else None
    roles = [role for role in KEPT_ROLES if scene and role in scene.channels]
    reach = clouds.measure_reach(pixel_size) if detection and scene else 0

    def read(piece: Window) -> list[Array]:
        window = piece._replace(step=1)
        padded = window.grow(reach).clip(grid.whole)
        inner = window.within(padded)
        if scene:
            named = scene.read(padded)
            bands = [named[role][inner] for role in roles]
        else:
            bands = date.stack.without_empty().read(window)
        gaps = np.any([band.gaps() for band in bands[:3]], axis=0)
        codes = compose_mask(np.zeros(window.shape, bool), missing=gaps)
        if scene and levels and detection:
            evidence = clouds.weigh_evidence(named, levels, pixel_size)
            cloud = evidence.cloud(detection.sensitivity)
            codes = compose_mask(cloud, snow=evidence.snow, missing=evidence.missing)[inner]
        given = read_given(window) if read_given else codes
        held.add(window, given)
        if not scene:
            bands = [bands[0], bands[len(bands) // 2], bands[-1]]
        means = np.array([average_cells(band, step) for band in (Band(~gaps), *bands)])
        own = shrink_mask(codes, step)
        return [means, own, shrink_mask(given, step) if read_given else own]

    means, codes, given = cells.gather(read, feedback, heavy=True)
    means[1:, find_fragments(means[0])] = np.nan
    if scene:
        planes = {role: np.clip(m, -1, 10).astype(np.float16) for role, m in zip(roles, means[1:])}
        survey = Survey(planes, codes, levels, _offset_per_metre(scene, grid, cells))
        if detection and detection.shadows:
            survey = add_cast_shadows(survey, pixel_size * step)
    else:
        survey = survey_unknown(means[1:])
    return Surveyed(survey, means[0].astype(np.float16), held, given if read_given else None)


def _offset_per_metre(scene: Scene, grid: Grid, cells: CoarseGrid) -> Array | None:
    offset = offset_per_metre(grid, scene.sun)
    return None if offset is None else offset / cells.step
