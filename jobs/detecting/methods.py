"""The detection methods, for callers that offer a choice of them."""

from __future__ import annotations

from typing import Any, Callable, NamedTuple

from ...core.base.feedback import Feedback
from ...core.base.settings import Settings
from ...core.clouds.settings import ROLES, DetectSettings
from ...core.published import hsv, multiband
from ...core.published.threshold import ThresholdSettings
from ...rasters.reading.scene import Scene
from ...rasters.sources.image import ImageLike
from .automatic import open_automatic_scene, prepare_automatic
from .detector import Detector
from .hsv import open_hsv_scene, prepare_hsv
from .multiband import open_multiband_scene, prepare_multiband
from .threshold import open_threshold_scene, prepare_threshold


class Method(NamedTuple):
    id: str  # also its algorithm's
    roles: tuple[str, ...]
    settings: type[Settings]
    open_scene: Callable[[ImageLike, Any, Feedback], Scene]
    prepare: Callable[[Scene, Any, Feedback], Detector]


METHODS = {
    method.id: method
    for method in (
        Method("detect", ROLES, DetectSettings, open_automatic_scene, prepare_automatic),
        Method(
            "multiband",
            multiband.ROLES,
            multiband.MultibandSettings,
            open_multiband_scene,
            prepare_multiband,
        ),
        Method(
            "hsv",
            hsv.ROLES,
            hsv.HsvSettings,
            open_hsv_scene,
            prepare_hsv,
        ),
        Method(
            "threshold",
            ("nir",),
            ThresholdSettings,
            open_threshold_scene,
            prepare_threshold,
        ),
    )
}


def method_of(settings: Settings) -> Method:
    return next(method for method in METHODS.values() if isinstance(settings, method.settings))
