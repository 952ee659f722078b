"""Cloud and shadow by grey level, fitted to a scene."""

from __future__ import annotations

from collections.abc import Mapping

from ..arrays.band import Array, Band, Pixels
from ..arrays.windows import Window
from ..base.feedback import Feedback
from ..base.text import tr
from ..published.threshold import ThresholdSettings, classify_grey
from ..scenes.needs import Needs
from ..scenes.scene import Scene
from .detector import MASK, Check, Detector


def list_needs(settings: ThresholdSettings) -> Needs:
    return Needs(["nir"], unnamed=["nir"])


def prepare(scene: Scene, settings: ThresholdSettings, feedback: Feedback) -> Detector:
    def explain(
        bands: Mapping[str, Band], layers: Mapping[str, Pixels], pixel: Window
    ) -> list[Check]:
        cloud, shadow = settings.cloud_threshold, settings.shadow_threshold
        grey = bands["nir"]
        return [
            Check(tr("Brighter than {limit:g}", limit=cloud), bool(grey.above(cloud).all())),
            Check(tr("No brighter than {limit:g}", limit=shadow), not grey.above(shadow).all()),
        ]

    def classify(bands: Mapping[str, Band], window: Window) -> dict[str, Array]:
        return {MASK: classify_grey(bands["nir"], settings)}

    return Detector(scene, classify, explain, overlap=settings.median_size // 2)
