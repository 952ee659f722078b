"""The automatic detector's bands and settings, apart so that QGIS starts without the detector."""

from __future__ import annotations

from dataclasses import dataclass

from ..base.settings import Settings, setting
from ..base.switches import second_opinion_setting
from ..base.text import tr_later
from ..scenes.needs import Needs

REQUIRED_ROLES = ("red", "nir")
ROLES = ("blue", "green", "red", "nir", "cirrus", "swir16", "swir22", "mwir37", "lwir11")
NEEDS = Needs(REQUIRED_ROLES, ROLES, takes_pictures=True)


@dataclass(frozen=True)
class DetectSettings(Settings):
    TITLE = tr_later("Automatic")

    sensitivity: float = setting(
        0.5,
        tr_later("Sensitivity"),
        tr_later(
            "Raise it to catch thinner cloud, or lower it if bright ground is flagged. A pixel "
            "is cloud where its score is above 1 − sensitivity."
        ),
        0,
        1,
    )
    shadows: bool = setting(
        True,
        tr_later("Find shadows"),
        tr_later("Match the clouds to their shadows."),
        advanced=True,
    )
    second_opinion: bool = second_opinion_setting()
