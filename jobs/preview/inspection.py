"""Why one pixel got its class."""

from __future__ import annotations

from typing import NamedTuple

from ...core.arrays.windows import Window
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.detectors.detector import MASK, Check, Detector
from ...core.detectors.hsv import find_scene_ranges
from ...core.masks.codes import LEGEND, NO_DATA
from ...core.published import hsv
from ...core.published.multiband import gather_quantities
from ...core.scenes.scene import Scene
from ...core.sensors.bands import ROLES


class Inspection(NamedTuple):
    """One pixel's class, its values, and the checks that led to that class."""

    column: int
    row: int
    verdict: str
    values: dict[str, float]  # by label, NaN where there is none
    checks: list[Check]


def inspect_pixel(
    detector: Detector, settings: object, whole: Scene, column: int, row: int, feedback: Feedback
) -> Inspection:
    """Explain how a detector classed one pixel.

    `whole` is the same image with all its bands, since a method opens only its own.
    """
    pixel = Window(column, row, 1, 1)
    own, layers = detector.scene.read(pixel), detector.read(pixel)
    bands = {**whole.select(list(ROLES)).read(pixel), **own}
    values = {
        tr(ROLES[name].label) if name in ROLES else "Cd": band.values().item()
        for name, band in gather_quantities(bands).items()
    }
    if set(hsv.ROLES) <= set(bands):
        colours = settings if isinstance(settings, hsv.HsvSettings) else hsv.HsvSettings()
        ranges = find_scene_ranges(detector.scene, colours, feedback)
        composite = hsv.make_composite([bands[role] for role in hsv.ROLES], ranges)
        if not composite.gaps().any():
            hue, value = hsv.measure_hue_value(composite.values)
            values.update({tr("Hue"): hue.item(), tr("Value (V)"): value.item()})
    code = layers[MASK].values.item()
    if code == NO_DATA:
        return Inspection(column, row, tr("No data"), values, [])
    return Inspection(
        column, row, tr(LEGEND[code].name), values, detector.explain(own, layers, pixel)
    )
