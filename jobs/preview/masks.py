"""A mask that exists, and corrections to any mask, in the form of a detector."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ...core.arrays.band import Band, Pixels
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.detectors.detector import MASK, Check, Detector
from ...core.masks.codes import CLEAR, CLOUD
from ...core.scenes.scene import Scene
from ...rasters.grids.grid import Grid
from ...rasters.reading.mask_file import MaskFile
from ...rasters.sources.image import Image
from ..masks.edits import Edits


def open_mask(mask: Image, grid: Grid, scene: Scene, feedback: Feedback) -> MaskFile:
    try:
        return MaskFile(mask, grid, scene, feedback)
    except UncloudedError as error:
        raise UncloudedError(str(error), "mask", error.answers) from None


def read_as_detector(file: MaskFile, scene: Scene) -> Detector:
    """A detector that only reads a mask file.

    The scene's bands only serve to trace objects, so it can do without them.
    """
    scene = scene.select(("blue", "red", "nir"))
    return Detector(scene, lambda bands, window: {MASK: file.read(window)}, lambda *pixel: [])


def with_edits(detector: Detector, edits: Edits) -> Detector:
    def classify(bands: Mapping[str, Band], window: Window) -> Mapping[str, Any]:
        layers = detector.classify(bands, window)
        return {**layers, MASK: edits.apply(layers[MASK], window)}

    def explain(
        bands: Mapping[str, Band], layers: Mapping[str, Pixels], pixel: Window
    ) -> list[Check]:
        one, other = (edits.apply(np.full((1, 1), c, np.uint8), pixel) for c in (CLEAR, CLOUD))
        drawn = [Check(tr("Corrected by hand"), True)] if one == other else []
        return [*drawn, *detector.explain(bands, detector.read(pixel), pixel)]

    return replace(detector, classify=classify, explain=explain)
