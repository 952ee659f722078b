"""The one list of detection methods. The toolbox, the dialog and presets all read it."""

from __future__ import annotations

import importlib
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ..base.feedback import Feedback
from ..base.settings import Settings
from ..clouds import settings as automatic
from ..published import hsv, multiband, threshold

if TYPE_CHECKING:
    from ..scenes.needs import Needs
    from ..scenes.scene import Scene
    from .detector import Detector


class Method(NamedTuple):
    """A detection method: its id, settings class and band roles, and the module that runs it."""

    id: str  # also its algorithm's
    settings: type[Settings]
    roles: Sequence[str]  # all that it can use
    # The file beside this one that has its `list_needs` and `prepare`. It is imported on first
    # use, so that QGIS starts fast.
    module: str

    def list_needs(self, settings: Settings) -> Needs:
        return self._load().list_needs(settings)

    def prepare(self, scene: Scene, settings: Settings, feedback: Feedback) -> Detector:
        scene = scene.select(self.list_needs(settings).roles)
        return self._load().prepare(scene, settings, feedback)

    def _load(self) -> Any:
        return importlib.import_module(f".{self.module}", __package__)


# Saved models store positions, so only append.
METHODS = {
    method.id: method
    for method in (
        Method("detect", automatic.DetectSettings, automatic.ROLES, "automatic"),
        Method("multiband", multiband.MultibandSettings, multiband.ROLES, "multiband"),
        Method("hsv", hsv.HsvSettings, hsv.ROLES, "hsv"),
        Method("threshold", threshold.ThresholdSettings, ["nir"], "threshold"),
    )
}


def method_of(settings: Settings) -> Method:
    for method in METHODS.values():
        if isinstance(settings, method.settings):
            return method
    raise TypeError(f"{settings!r} is not the settings of a method, such as DetectSettings()")
