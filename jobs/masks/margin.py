"""A mask for the margin of a study area, which the user's own may not cover."""

from __future__ import annotations

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.memory_mask import MemoryMask
from ...core.arrays.threads import map_blocks
from ...core.arrays.windows import ReadMask, Window
from ...core.base.feedback import Feedback
from ...core.clouds.fitting import has_reflectance
from ...core.clouds.settings import DetectSettings
from ...core.detectors.methods import method_of
from ...core.masks.codes import NO_DATA
from ...core.scenes.scene import Scene
from ...rasters.grids.area import Area
from ...rasters.writing.blocks import plan_blocks

_OVERVIEW_SIDE = 128  # pixels across, of the copy that tells whether there is anything to add


def extend_mask(
    read_mask: ReadMask, scene: Scene, area: Area, detection: DetectSettings, feedback: Feedback
) -> ReadMask:
    """A reader of the mask, with the detector's codes in its gaps outside the study area.

    So a mask that an earlier step cut to the area still leaves ground to learn from.
    """
    if area.is_whole or not has_reflectance(scene):
        return read_mask

    def find_unknown(codes: Array, window: Window) -> Array:
        return (codes == NO_DATA) & ~area.read_inside(window)

    overview = area.grid.whole.thin_to(_OVERVIEW_SIDE)
    if not find_unknown(read_mask(overview), overview).any():
        return read_mask
    detector = method_of(detection).prepare(scene, detection, feedback.cancelling_only())
    detected = MemoryMask()
    blocks = plan_blocks(area.grid.whole)
    for block, codes in zip(
        blocks, map_blocks(blocks, detector.read_mask, feedback.warnings_only())
    ):
        detected.add(block, codes)

    def read(window: Window) -> Array:
        codes = read_mask(window)
        return np.where(find_unknown(codes, window), detected.read(window), codes)

    return read
