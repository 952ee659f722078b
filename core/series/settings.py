"""A mosaic's settings."""

from __future__ import annotations

from dataclasses import dataclass

from ..base.settings import Choice, Settings, setting
from ..base.switches import register_setting, second_opinion_setting
from ..base.text import tr_later


class Compositing(Choice):
    BEST = tr_later("Best observation near the date, matched")
    MEDIAN = tr_later("Median")


@dataclass(frozen=True)
class CompositeSettings(Settings):
    method: Compositing = setting(
        Compositing.BEST,
        tr_later("Method"),
        tr_later(
            "The best observation is matched in brightness, so that no seam shows. The median is "
            "the observation nearest to the median of all clear ones, and is left as measured."
        ),
    )

    register: bool = register_setting(True)
    second_opinion: bool = second_opinion_setting()
