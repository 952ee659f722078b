"""File-to-file workflows: the public Python API. It needs GDAL, and neither Qt nor QGIS."""

from __future__ import annotations

import importlib
from typing import Any

# Each name's module, which is imported on first use so that QGIS starts fast.
_HOMES = {
    "AccuracySettings": "..core.masks.accuracy",
    "Assessment": ".masks.accuracy",
    "Bulletin": ".ice.bulletin",
    "Calibration": ".detecting.calibrate",
    "Cancelled": "..core.base.errors",
    "CloudFree": ".fetching.cloud_free",
    "Comparison": ".masks.comparing",
    "CompositeResult": ".series.composite",
    "CompositeSettings": "..core.series.settings",
    "Cover": "..core.masks.codes",
    "DateResult": ".series.one_date",
    "DetectSettings": "..core.clouds.settings",
    "Feedback": "..core.base.feedback",
    "FetchedDate": ".fetching.download",
    "FillResult": ".filling.fill",
    "FillSettings": "..core.filling.settings",
    "HazeResult": ".filling.haze",
    "HsvSettings": "..core.published.hsv",
    "Image": "..rasters.sources.image",
    "MaskCodes": "..core.masks.coding",
    "MaskingSettings": "..core.masks.codes",
    "MultibandSettings": "..core.published.multiband",
    "PeriodMosaic": ".series.periods",
    "PeriodSettings": "..core.series.settings",
    "Polygons": "..rasters.grids.polygons",
    "RefineSettings": "..core.masks.refine",
    "RemovalSettings": "..core.filling.settings",
    "Restoration": ".filling.restore",
    "RestoreSettings": "..core.published.restore",
    "SampleFiles": ".sample",
    "SceneResult": ".archive.scene",
    "Scores": "..core.masks.accuracy",
    "SeriesResult": ".series.filling",
    "ShadowSettings": "..core.shadows.settings",
    "SingleDateResult": ".filling.single_date",
    "SingleDateSettings": "..core.filling.settings",
    "Sweep": ".archive.sweep",
    "ThresholdSettings": "..core.published.threshold",
    "UncloudedError": "..core.base.errors",
    "ZoneTable": ".tables.zones",
    "Zones": "..rasters.grids.zones",
    "add_shadows": ".detecting.shadows",
    "animate_dates": ".series.animation",
    "apply_mask": ".masks.masking",
    "assess_accuracy": ".masks.accuracy",
    "calibrate_thresholds": ".detecting.calibrate",
    "clean_single_date": ".filling.single_date",
    "compare_masks": ".masks.comparing",
    "composite_images": ".series.composite",
    "decode_quality": ".importing",
    "detect_clouds": ".detecting.clouds",
    "detect_hsv": ".detecting.clouds",
    "detect_multiband": ".detecting.clouds",
    "detect_threshold": ".detecting.clouds",
    "fetch_dates": ".fetching.fetch",
    "fill_image": ".filling.fill",
    "fill_series": ".series.filling",
    "find_references": ".fetching.references",
    "import_product": ".importing",
    "load_preset": ".detecting.presets",
    "make_bulletin": ".ice.bulletin",
    "make_cloud_free": ".fetching.cloud_free",
    "mosaic_periods": ".series.periods",
    "process_scenes": ".archive.sweep",
    "refine_mask": ".masks.refine",
    "remove_clouds": ".filling.fill",
    "remove_haze": ".filling.haze",
    "restore_image": ".filling.restore",
    "save_preset": ".detecting.presets",
    "segment_band": ".detecting.segment",
    "tabulate_zones": ".tables.zones",
    "trace_mask": ".masks.polygons",
    "widen_mask": ".filling.widening",
    "write_sample": ".sample",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(name)
    return getattr(importlib.import_module(_HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return __all__
