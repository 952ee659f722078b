"""File-to-file workflows: the public Python API. It needs GDAL, and neither Qt nor QGIS."""

from __future__ import annotations

import importlib
from typing import Any

# Each name's module, which is imported on first use so that QGIS starts fast.
_HOMES = {
    "AccuracySettings": "..core.masks.accuracy",
    "Cancelled": "..core.base.errors",
    "DetectSettings": "..core.clouds.automatic",
    "Feedback": "..core.base.feedback",
    "FillSettings": "..core.filling.blend",
    "HsvSettings": "..core.published.hsv",
    "Image": "..rasters.reading.image",
    "MaskingSettings": "..core.masks.codes",
    "MultibandSettings": "..core.published.multiband",
    "Polygons": "..rasters.grids.polygons",
    "RefineSettings": "..core.masks.refine",
    "RestoreSettings": "..core.published.restore",
    "ShadowSettings": "..core.shadows.shade",
    "ThresholdSettings": "..core.published.threshold",
    "UncloudedError": "..core.base.errors",
    "add_shadows": ".shadows",
    "apply_mask": ".masking",
    "assess_accuracy": ".accuracy",
    "calibrate_thresholds": ".calibrate",
    "decode_quality": ".importing",
    "detect_clouds": ".automatic",
    "detect_hsv": ".hsv",
    "detect_multiband": ".multiband",
    "detect_threshold": ".threshold",
    "fill_image": ".fill",
    "import_product": ".importing",
    "load_preset": ".presets",
    "process_scenes": ".archive",
    "refine_mask": ".refine",
    "remove_clouds": ".fill",
    "restore_image": ".restore",
    "save_preset": ".presets",
    "segment_band": ".segment",
    "widen_mask": ".widening",
    "write_sample": ".sample",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(name)
    return getattr(importlib.import_module(_HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return __all__
