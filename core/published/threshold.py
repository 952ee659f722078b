"""Cloud and shadow by grey level (Tian et al. 2007, equations 3 and 4)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays.band import Array, BandLike, as_band
from ..arrays.filters import filter_median
from ..base.errors import UncloudedError
from ..base.settings import Settings, require_odd, setting
from ..base.text import tr, tr_later
from ..masks.codes import NO_DATA, compose_mask


@dataclass(frozen=True)
class ThresholdSettings(Settings):
    TITLE = tr_later("Cloud and shadow by grey level")

    cloud_threshold: float = setting(
        0.72,
        tr_later("Cloud above"),
        tr_later(
            "Brighter pixels are cloud. Grey level is reflectance, or DN / 255 for 8-bit data. "
            "Read it off the band's histogram."
        ),
        0,
        2,
    )
    shadow_threshold: float = setting(
        0.15,
        tr_later("Shadow at or below"),
        tr_later("Pixels this dark or darker are shadow. Water usually is too."),
        0,
        2,
    )
    median_size: int = setting(
        3,
        tr_later("Median filter size"),
        tr_later("The odd width, in pixels, of the filter that cleans the shadows. 1 is off."),
        0,
        51,
    )
    filter_cloud: bool = setting(
        False,
        tr_later("Filter the cloud too"),
        tr_later("The paper filters only the shadows. This also drops single cloud pixels."),
    )

    def check(self) -> None:
        require_odd(self.median_size, "median_size")


def classify_grey(grey: BandLike, settings: ThresholdSettings) -> Array:
    """The mask of a band of grey levels from 0 to 1. Cloud wins where both rules hold."""
    band = as_band(grey)
    cloud = band.above(settings.cloud_threshold)
    shadow = filter_median(
        ~band.above(settings.shadow_threshold), settings.median_size, band.missing
    )
    if settings.filter_cloud:
        cloud = filter_median(cloud, settings.median_size, band.missing)
    return compose_mask(cloud, shadow=shadow, missing=band.missing)


def order_thresholds(thresholds: Sequence[float]) -> list[float]:
    """The distinct thresholds in rising order, checked to fit a byte of classes."""
    ordered = sorted(set(map(float, thresholds)))
    if not 0 < len(ordered) < NO_DATA or not all(map(math.isfinite, ordered)):
        raise UncloudedError(
            tr("The thresholds cannot be used: give 1 to 254 numbers, such as 0.15, 0.72."),
            "thresholds",
        )
    return ordered


def segment_grey(grey: BandLike, thresholds: Sequence[float]) -> Array:
    """Equation 4: class k where T(k−1) < grey ≤ T(k), counted from 0, and 255 for no data."""
    band = as_band(grey)
    classes = np.zeros(band.raw.shape, np.uint8)
    for threshold in order_thresholds(thresholds):
        classes += band.above(threshold)
    if band.missing is not None:
        classes[band.missing] = NO_DATA
    return classes
