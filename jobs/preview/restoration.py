"""What the previews of α and of the seamless fill have in common."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ...core.arrays.band import Array
from ...core.arrays.windows import Window
from ...core.base.feedback import Feedback
from ...core.clouds.settings import DetectSettings
from ...core.detectors.detector import Detector
from ...core.filling.settings import FillSettings, SingleDateSettings
from ...core.published.restore import RestoreSettings
from ...rasters.grids.polygons import Polygons
from ...rasters.intake.dates import describe_references
from ...rasters.reading.scene import open_scene
from ...rasters.sources.image import Image
from ...rasters.sources.spec import SceneSpec
from .band_cache import BandCache
from .display import Display


class Restoring(NamedTuple):
    """The references and settings with which a preview restores the image."""

    references: tuple[Image, ...]
    settings: RestoreSettings | FillSettings | SingleDateSettings
    widen_first: bool = False  # for α, whose own settings are the published ones


class Scope(NamedTuple):
    """The part of the scene in view, and what has been worked out for it."""

    window: Window
    mask: Array
    detector: Detector
    detection: Any  # its settings, or the mask that it reads
    edits: Polygons | None
    display: Display | None
    cache: BandCache
    first_pass: Feedback  # for first passes, which a move of the view does not cancel

    @property
    def masking(self) -> object:
        """All that the mask depends on."""
        return self.detection, self.edits

    @property
    def automatic(self) -> DetectSettings:
        """How a tool that is handed the mask detects the cloud of its dates."""
        is_asked = isinstance(self.detection, DetectSettings) and self.detection.second_opinion
        return DetectSettings(second_opinion=is_asked)


class Painting(NamedTuple):
    """The restored picture of the part in view, and the mask that was filled."""

    picture: Array
    mask: Array  # as it is after widening
    note: str = ""
    alphas: Sequence[float] = ()
    corrected: Array | None = None  # 1 where haze is taken out


class RestorePreview:
    """The base of the previews that restore an image from its references."""

    def __init__(self, image: SceneSpec, restoring: Restoring, feedback: Feedback) -> None:
        self.spec = image
        others = restoring.references
        self.specs = [image, *(describe_references(others, (), image, feedback) if others else ())]
        self.image, *self.references = (open_scene(spec, image.grid) for spec in self.specs)

    def has_learnt(self, settings: Any, masking: object) -> bool:
        """Whether its first pass over the whole scene is done."""
        raise NotImplementedError

    def paint(self, settings: Any, scope: Scope, feedback: Feedback) -> Painting:
        raise NotImplementedError

    def wants_draft(self, view: Window) -> bool:
        """Whether `paint_draft` is much quicker than its first pass."""
        return False

    def paint_draft(self, settings: Any, scope: Scope, feedback: Feedback) -> Painting:
        """A quick painting, learnt from what is in view alone."""
        raise NotImplementedError
