"""A mosaic's settings."""

from __future__ import annotations

from dataclasses import dataclass

from ..base.settings import Choice, Settings, setting
from ..base.switches import register_setting, second_opinion_setting
from ..base.text import tr_later
from ..clouds.settings import DetectSettings

# The source of an estimate is its date's number plus the first of these that no date has.
ESTIMATE_OFFSETS = 100, 1000


class Compositing(Choice):
    """How a mosaic chooses among the clear observations of a pixel."""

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

    @property
    def detection(self) -> DetectSettings:
        """The settings by which the dates' cloud is detected."""
        return DetectSettings(second_opinion=self.second_opinion)


class Period(Choice):
    MONTH = tr_later("Month")
    SEASON = tr_later("Season of three months")
    YEAR = tr_later("Year")
    DAYS = tr_later("A number of days")


@dataclass(frozen=True)
class PeriodSettings(Settings):
    """How a series is cut into periods."""

    period: Period = setting(
        Period.MONTH,
        tr_later("Period"),
        tr_later("Seasons start in December, March, June and September."),
    )
    days: int = setting(
        10,
        tr_later("Number of days"),
        tr_later("For that kind of period. The first starts on the first day."),
        1,
        3660,
    )
    borrow: bool = setting(
        True,
        tr_later("Borrow ground that a period never shows"),
        tr_later("It comes from the nearest other dates, and is marked. Otherwise it is no data."),
    )
