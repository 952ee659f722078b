"""The HSV method, fitted to a scene."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..arrays.band import Band, Pixels
from ..arrays.windows import Window
from ..base.feedback import Feedback
from ..base.text import tr
from ..published import hsv
from ..published.hsv import HsvSettings, Stretch
from ..scenes.needs import Needs
from ..scenes.scene import Scene
from ..sensors.bands import name_roles
from .detector import MASK, Check, Detector, warn_if_unvalidated

COMPOSITE = "composite"


def list_needs(settings: HsvSettings) -> Needs:
    return Needs(hsv.ROLES, unnamed=hsv.ROLES, black_is_value=True)


def find_scene_ranges(scene: Scene, settings: HsvSettings, feedback: Feedback) -> list[hsv.Range]:
    if settings.stretch is not Stretch.PERCENTILE:
        return hsv.find_ranges(settings)
    return scene.remember(
        f"ranges at {settings.percentile}",
        lambda: hsv.find_ranges(settings, [scene.sample(feedback)[role] for role in hsv.ROLES]),
    )


def prepare(scene: Scene, settings: HsvSettings, feedback: Feedback) -> Detector:
    warn_if_unvalidated(scene, feedback)
    ranges = find_scene_ranges(scene, settings, feedback)
    corner = scene.remember("corner", lambda: scene.read(Window(0, 0, 1, 1)))
    for role, (low, high) in zip(hsv.ROLES, ranges):
        if hsv.is_picture_channel(corner[role]):
            feedback.info(tr("{role} is 8-bit, so it is not stretched.", role=name_roles([role])))
        else:
            text = tr("{role} is stretched from {low:.4g} to {high:.4g}.")
            feedback.info(text.format(role=name_roles([role]), low=low, high=high))

    def classify(bands: Mapping[str, Band], window: Window) -> dict[str, Any]:
        composite = hsv.make_composite([bands[role] for role in hsv.ROLES], ranges)
        return {MASK: hsv.classify_composite(composite, settings), COMPOSITE: composite}

    def explain(
        bands: Mapping[str, Band], layers: Mapping[str, Pixels], pixel: Window
    ) -> list[Check]:
        low, high = hsv.find_cloud_types(layers[COMPOSITE].values, settings)
        rule = tr("hue {0:g} to {1:g}, value above {2:g}")
        low_rule = rule.format(settings.low_hue_min, settings.low_hue_max, settings.low_value)
        high_rule = rule.format(settings.high_hue_min, settings.high_hue_max, settings.high_value)
        return [
            Check(tr("Low cloud"), low.item(), low_rule),
            Check(tr("High cloud"), high.item(), high_rule),
        ]

    return Detector(scene, classify, explain)
