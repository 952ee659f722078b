"""The HSV method, from file to file."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Callable

import numpy as np
from osgeo import gdal

from ..core import hsv
from ..core.band import Band
from ..core.feedback import LOGGED, Feedback
from ..core.hsv import HsvSettings, Stretch
from ..core.masks import Cover, MaskingSettings
from ..core.text import tr
from ..rasters.grid import Window
from ..rasters.image import ImageLike, PathLike
from ..rasters.output import Output, OutputBand, record_method
from ..rasters.scene import Scene, open_scene
from .detection import MASK, Detector, run_detector

COMPOSITE = "composite"


def open_hsv_scene(image: ImageLike, settings: HsvSettings, feedback: Feedback) -> Scene:
    return open_scene(image, hsv.ROLES, (), feedback, unnamed=hsv.ROLES, black_is_value=True)


def prepare_hsv(
    scene: Scene,
    settings: HsvSettings,
    sample: Callable[[], Mapping[str, Band]],
    feedback: Feedback,
) -> Detector:
    samples = (
        [sample()[role] for role in hsv.ROLES] if settings.stretch is Stretch.PERCENTILE else []
    )
    ranges = hsv.find_ranges(settings, samples)
    corner = scene.read(Window(0, 0, 1, 1))
    for role, (low, high) in zip(hsv.ROLES, ranges):
        if hsv.is_picture_channel(corner[role]):
            feedback.info(tr("{role} is 8-bit, so it is not stretched.", role=role))
        else:
            feedback.info(
                tr(
                    "{role} is stretched from {low:.4g} to {high:.4g}.",
                    role=role,
                    low=low,
                    high=high,
                )
            )

    def classify(bands: Mapping[str, Band], window: Window) -> dict[str, Any]:
        composite = hsv.make_composite([bands[role] for role in hsv.ROLES], ranges)
        return {MASK: hsv.classify_composite(composite, settings), COMPOSITE: composite}

    return Detector(scene, record_method("hsv", settings), classify)


def detect_hsv(
    image: ImageLike,
    output: PathLike,
    settings: HsvSettings | None = None,
    *,
    masked: PathLike | None = None,
    masking: MaskingSettings | None = None,
    composite: PathLike | None = None,
    feedback: Feedback = LOGGED,
) -> Cover:
    """Write the mask by Li and Li (2011), from red, 1.6 µm and cirrus bands or an 8-bit picture."""
    settings = settings or HsvSettings()
    scene = open_hsv_scene(image, settings, feedback)
    detector = prepare_hsv(scene, settings, lambda: scene.sample(feedback), feedback)
    extras = {}
    if composite:
        bands = [OutputBand(role, colour=gdal.GCI_RedBand + i) for i, role in enumerate(hsv.ROLES)]
        extras[COMPOSITE] = Output(composite, np.uint8, bands, metadata=detector.metadata)
    return run_detector(detector, output, masked, masking, extras, feedback)
