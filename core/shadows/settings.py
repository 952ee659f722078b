"""The bands and settings for finding shadows."""

from __future__ import annotations

from dataclasses import dataclass

from ..base.settings import Settings, setting
from ..base.text import tr_later

REQUIRED_ROLES, OPTIONAL_ROLES = ("nir",), ("red", "swir16")


@dataclass(frozen=True)
class ShadowSettings(Settings):
    sun_azimuth: float | None = setting(
        None,
        tr_later("Sun azimuth"),
        tr_later(
            "Degrees clockwise from north. Left blank, it is the file's, or the direction is "
            "estimated from the image."
        ),
        -360,
        360,
    )
    sun_elevation: float | None = setting(
        None,
        tr_later("Sun elevation"),
        tr_later("Degrees above the horizon. Left blank, it is the file's."),
        1,
        90,
    )
