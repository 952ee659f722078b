"""The HSV method, from file to file."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from osgeo import gdal

from ...core.arrays.band import Band, Pixels
from ...core.arrays.windows import Window
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.masks.codes import Cover, MaskingSettings
from ...core.published import hsv
from ...core.published.hsv import HsvSettings, Stretch
from ...rasters.files import PathLike
from ...rasters.reading.scene import Scene, open_scene, warn_if_unvalidated
from ...rasters.sources.image import ImageLike
from ...rasters.sources.tags import record_method
from ...rasters.writing.output import Output, OutputBand
from .detector import MASK, Check, Detector, run_detector

COMPOSITE = "composite"


def open_hsv_scene(image: ImageLike, settings: HsvSettings, feedback: Feedback) -> Scene:
    scene = open_scene(image, hsv.ROLES, (), feedback, unnamed=hsv.ROLES, black_is_value=True)
    return warn_if_unvalidated(scene, feedback)


def find_scene_ranges(scene: Scene, settings: HsvSettings, feedback: Feedback) -> list[hsv.Range]:
    if settings.stretch is not Stretch.PERCENTILE:
        return hsv.find_ranges(settings)
    return scene.remember(
        f"ranges at {settings.percentile}",
        lambda: hsv.find_ranges(settings, [scene.sample(feedback)[role] for role in hsv.ROLES]),
    )


def prepare_hsv(scene: Scene, settings: HsvSettings, feedback: Feedback) -> Detector:
    ranges = find_scene_ranges(scene, settings, feedback)
    corner = scene.remember("corner", lambda: scene.read(Window(0, 0, 1, 1)))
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

    def explain(
        bands: Mapping[str, Band], layers: Mapping[str, Pixels], pixel: Window
    ) -> list[Check]:
        low, high = hsv.find_cloud_types(layers[COMPOSITE].values, settings)
        rule, s = tr("hue {0:g} to {1:g}, value above {2:g}"), settings
        return [
            Check(
                tr("Low cloud"), low.item(), rule.format(s.low_hue_min, s.low_hue_max, s.low_value)
            ),
            Check(
                tr("High cloud"),
                high.item(),
                rule.format(s.high_hue_min, s.high_hue_max, s.high_value),
            ),
        ]

    return Detector(scene, record_method("hsv", settings), classify, explain)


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
    detector = prepare_hsv(scene, settings, feedback)
    extras = {}
    if composite:
        bands = [OutputBand(role, colour=gdal.GCI_RedBand + i) for i, role in enumerate(hsv.ROLES)]
        extras[COMPOSITE] = Output(composite, np.uint8, bands, metadata=detector.metadata)
    return run_detector(detector, output, masked, masking, extras, feedback)
