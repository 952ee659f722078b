"""The first pass over one date of a fill: its masks, and a coarse copy to compare with others."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, Band
from ..arrays.cells import average_cells
from ..arrays.coarse import CoarseGrid
from ..arrays.memory_mask import MemoryMask
from ..arrays.windows import ReadMask, Window
from ..base.feedback import Feedback
from ..changes.detail import measure_detail
from ..clouds import rules
from ..clouds.fitting import find_levels, has_reflectance, view_reflectance
from ..clouds.settings import DetectSettings
from ..detectors.automatic import fit_detector
from ..detectors.detector import MASK, Detector
from ..masks.codes import compose_mask
from ..scenes.scene import Scene
from .overview import (
    KEPT_ROLES,
    Overview,
    find_fragments,
    make_unitless_overview,
    pack_plane,
    shrink_mask,
)

_FITTING = 0.5  # of the time, for the detector's first pass
# A rough overview is for cells of this many pixels or more. It classifies every third pixel, which
# still finds a cloud of 3 × 3, and gives the detector the cells that it has in a Landsat scene.
_ROUGH_FROM, _ROUGH_STEP, _ROUGH_CELL = 4, 3, 8


class FirstPass(NamedTuple):
    """What one read of a date gives: its overview, its valid share by cell, and its masks."""

    overview: Overview
    valid: Array  # the share of each cell that has data
    # The mask that was given, or else the detector's, pixel by pixel.
    full_mask: MemoryMask
    given: Array | None  # the given mask, in cells


def is_large(cells: CoarseGrid) -> bool:
    """Whether an overview's cells are so wide that the detector need not look at every pixel."""
    return cells.step >= _ROUGH_FROM


def run_first_pass(
    scene: Scene,
    cells: CoarseGrid,
    detection: DetectSettings | None,
    read_given: ReadMask | None,
    feedback: Feedback,
    *,
    every_pixel: bool = True,
) -> FirstPass:
    """Read a date into an overview, and keep its mask: the given one, or else the detector's.

    With no `detection`, or unknown bands, the date has no cloud of its own. Where only its cells
    will count, the detector need not look at `every_pixel`.
    """
    is_rough = not every_pixel and is_large(cells)
    # A preview screens the same dates again at every change of a setting.
    key = "overview", cells.step, detection, is_rough
    own = scene.remember(
        key, lambda: _read_overview(scene, cells, detection, feedback, is_rough=is_rough)
    )
    if read_given is None:
        return own
    full_mask = MemoryMask()

    def read(piece: Window) -> list[Array]:
        window = piece._replace(step=1)
        codes = read_given(window)
        full_mask.add(window, codes)
        return [shrink_mask(codes, cells.step)]

    (given,) = cells.gather(read, feedback.part(1, 1), heavy=True)
    return own._replace(full_mask=full_mask, given=given)


def _read_overview(
    scene: Scene,
    cells: CoarseGrid,
    detection: DetectSettings | None,
    feedback: Feedback,
    *,
    is_rough: bool,
) -> FirstPass:
    if is_rough:
        site = scene.site._replace(smallest_cell=_ROUGH_CELL)
        scene = replace(scene.to_nearest_pixel(), site=site)
    step, thinning = cells.step, _ROUGH_STEP if is_large(cells) else 1
    levels = detector = None
    if has_reflectance(scene):
        scene = view_reflectance(scene, feedback)
        # On a copy, or each date would keep its sample and the network's planes in memory.
        copy = scene.borrow()
        if detection:
            detector = fit_detector(copy, detection, feedback.part(0, _FITTING).without_info())
        levels = find_levels(scene, feedback, copy)
    roles = [role for role in KEPT_ROLES if role in (*scene.roles, "blue")]
    full_mask = MemoryMask()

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
            codes = _classify(detector, named, padded, thinning)[inner]
            # Where that finds nothing, a look at every pixel could add only specks.
            if thinning > 1 and not is_rough and (codes.any() or gaps.any()):
                codes = _classify(detector, named, padded, 1)[inner]
        else:
            codes = compose_mask(np.zeros(window.shape, bool), missing=gaps)
        full_mask.add(window, codes)
        means = np.array([average_cells(band, step) for band in (Band(~gaps), *bands)])
        detail = [measure_detail(bands[0], bands[2], step)] if levels else []
        return [means, shrink_mask(codes, step), *detail]

    means, codes, *detail = cells.gather(read, feedback.part(_FITTING, 1), heavy=True)
    valid, means = means[0], means[1:]
    means[:, find_fragments(valid)] = np.nan
    if levels:
        offset = scene.find_shadow_offset(cells.pixels)
        planes = dict(zip(roles, map(pack_plane, means)))
        offset = None if offset is None else offset / step
        white = scene.display["blue"][1] if scene.display else None
        overview = Overview(planes, codes, levels, offset, detail[0], step, white)
    else:
        overview = make_unitless_overview(means)
    return FirstPass(overview, valid.astype(np.float16), full_mask, None)


def _classify(
    detector: Detector, bands: Mapping[str, Band], window: Window, thinning: int
) -> Array:
    """A code for each pixel, though only every `thinning`-th is looked at."""
    if thinning == 1:
        return detector.classify(bands, window)[MASK]
    thinned = {role: band[::thinning, ::thinning] for role, band in bands.items()}
    codes = detector.classify(thinned, window._replace(step=thinning))[MASK]
    return codes.repeat(thinning, 1).repeat(thinning, 0)[: window.height, : window.width]
