"""What all detectors share: the same object serves the file-to-file run and the preview."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Callable, NamedTuple

import numpy as np

from ...core.arrays.band import Array, Band, Pixels
from ...core.arrays.windows import Window
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.masks.codes import Cover, MaskingSettings, blank_pixels, count_classes
from ...rasters.files import PathLike
from ...rasters.reading.scene import Scene
from ...rasters.writing.blocks import Layers, crop_layer, write_blocks
from ...rasters.writing.output import Output, class_output, output_like

MASK = "mask"


class Check(NamedTuple):
    """One of a method's tests, at one pixel."""

    name: str
    passed: bool
    detail: str = ""


@dataclass(frozen=True)
class Detector:
    """A method that is ready to run on any window of one scene."""

    scene: Scene
    metadata: Mapping[str, str]
    # Gives the layer MASK, and any others of the method's own.
    classify: Callable[[Mapping[str, Band], Window], Mapping[str, Any]]
    # Takes the bands and layers of a single pixel, and its place.
    explain: Callable[[Mapping[str, Band], Mapping[str, Pixels], Window], list[Check]]
    overlap: int = 0
    # Further whole numbers to add up over the scene, and what to do with their totals.
    tally: Callable[[Mapping[str, Pixels]], Array] = field(default=lambda layers: np.zeros(0, int))
    report: Callable[[Array, Cover, Feedback], None] = field(default=lambda *totals: None)

    def read(self, window: Window) -> dict[str, Pixels]:
        """The layers of one window, as a whole run would give them."""
        padded = window.grow(self.overlap).clip(self.scene.grid.whole)
        layers = self.classify(self.scene.read(padded), padded)
        return {key: crop_layer(layer, window, padded) for key, layer in layers.items()}

    def read_mask(self, window: Window) -> Array:
        return self.read(window)[MASK].values


def run_detector(
    detector: Detector,
    output: PathLike,
    masked: PathLike | None,
    masking: MaskingSettings | None,
    extras: Mapping[str, Output],
    feedback: Feedback,
) -> Cover:
    scene, masking = detector.scene, masking or MaskingSettings()
    outputs = {MASK: class_output(output, detector.metadata), **extras}
    if masked:
        outputs["masked"] = output_like(
            masked, scene.raster, detector.metadata, protect_values=False
        )

    def work(window: Window) -> Layers:
        layers = dict(detector.classify(scene.read(window), window))
        if masked:
            image = scene.raster.read(list(scene.raster.bands), window)
            layers["masked"] = blank_pixels(image, layers[MASK], masking)
        return layers

    totals = write_blocks(
        scene.grid,
        outputs,
        work,
        feedback,
        inputs=scene.rasters,
        overlap=detector.overlap,
        tally=lambda layers: np.append(count_classes(layers[MASK].values), detector.tally(layers)),
    )
    cover = report_cover(totals[:4], feedback)
    detector.report(totals[4:], cover, feedback)
    return cover


def report_cover(counts: Array, feedback: Feedback) -> Cover:
    cover = Cover.from_counts(counts)
    if not cover.pixels:
        feedback.warn(tr("Every pixel is no data: check the bands and their no-data value."))
    feedback.info(
        tr(
            "Cloud {cloud:.2f}%, shadow {shadow:.2f}%, snow or ice {snow:.2f}% "
            "of {pixels:,} pixels.",
            **vars(cover),
        )
    )
    return cover
