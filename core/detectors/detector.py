"""What all detectors share: the same object serves the file-to-file run and the preview."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Callable, NamedTuple

import numpy as np

from ..arrays.band import Array, Band, Pixels
from ..arrays.windows import Window, crop_layer
from ..base.feedback import Feedback
from ..base.text import tr
from ..masks.codes import Cover
from ..scenes.scene import Scene
from ..sensors.bands import UNVALIDATED, VIIRS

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
    # Gives the layer MASK, and any others of the method's own.
    classify: Callable[[Mapping[str, Band], Window], Mapping[str, Any]]
    # Takes the bands and layers of a single pixel, and its place.
    explain: Callable[[Mapping[str, Band], Mapping[str, Pixels], Window], list[Check]]
    overlap: int = 0
    # Further whole numbers to add up over the scene, and what to do with their totals.
    tally: Callable[[Mapping[str, Pixels]], Array] = field(default=lambda layers: np.zeros(0, int))
    report: Callable[[Array, Cover, Feedback], None] = field(default=lambda *totals: None)
    # Layers that are made from the others, and only if they are asked for.
    derived: Mapping[str, Callable[[Mapping[str, Any]], Pixels]] = field(default_factory=dict)

    def read(self, window: Window) -> dict[str, Pixels]:
        """The layers of one window, as a whole run would give them."""
        padded = window.grow(self.overlap).clip(self.scene.site.pixels)
        layers = self.classify(self.scene.read(padded), padded)
        return {key: crop_layer(layer, window, padded) for key, layer in layers.items()}

    def read_mask(self, window: Window) -> Array:
        return self.read(window)[MASK].values


def warn_if_unvalidated(scene: Scene, feedback: Feedback) -> None:
    """Warn if a published method that was made for MODIS is given VIIRS bands."""
    if any(VIIRS.name in band.description for band in scene.roles.values()):
        feedback.warn(tr(UNVALIDATED))
