"""Cloud and shadow by grey level, from file to file."""

from __future__ import annotations

from collections.abc import Mapping

from ...core.arrays.band import Band, Pixels
from ...core.arrays.windows import Window
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.masks.codes import Cover, MaskingSettings
from ...core.published.threshold import ThresholdSettings, classify_grey
from ...rasters.files import PathLike
from ...rasters.reading.scene import Scene, open_scene
from ...rasters.sources.image import ImageLike
from ...rasters.sources.tags import record_method
from .detector import MASK, Check, Detector, run_detector


def open_threshold_scene(
    image: ImageLike, settings: ThresholdSettings, feedback: Feedback
) -> Scene:
    return open_scene(image, ["nir"], (), feedback, unnamed=["nir"])


def prepare_threshold(scene: Scene, settings: ThresholdSettings, feedback: Feedback) -> Detector:
    def explain(
        bands: Mapping[str, Band], layers: Mapping[str, Pixels], pixel: Window
    ) -> list[Check]:
        cloud, shadow = settings.cloud_threshold, settings.shadow_threshold
        grey = bands["nir"]
        return [
            Check(tr("Brighter than {limit:g}", limit=cloud), bool(grey.above(cloud).all())),
            Check(tr("No brighter than {limit:g}", limit=shadow), not grey.above(shadow).all()),
        ]

    return Detector(
        scene,
        record_method("threshold", settings),
        lambda bands, window: {MASK: classify_grey(bands["nir"], settings)},
        explain,
        overlap=settings.median_size // 2,
    )


def detect_threshold(
    image: ImageLike,
    output: PathLike,
    settings: ThresholdSettings | None = None,
    *,
    masked: PathLike | None = None,
    masking: MaskingSettings | None = None,
    feedback: Feedback = LOGGED,
) -> Cover:
    """Write the mask of cloud and shadow by Tian et al. (2007), from the near-infrared band."""
    settings = settings or ThresholdSettings()
    scene = open_threshold_scene(image, settings, feedback)
    detector = prepare_threshold(scene, settings, feedback)
    return run_detector(detector, output, masked, masking, {}, feedback)
