"""Cutting a series into months, seasons, years or runs of days."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from ..arrays.filters import grow_flags
from ..dates.screening import NEIGHBOURS, Screened
from .settings import Period, PeriodSettings

_MONTHS = {Period.MONTH: 1, Period.SEASON: 3, Period.YEAR: 12}
# By their months, which hold in both hemispheres.
_SEASONS = {12: "DJF", 3: "MAM", 6: "JJA", 9: "SON"}


class Span(NamedTuple):
    """One named period of a series."""

    name: str
    start: date
    until: date  # the first day after it

    def holds(self, day: date) -> bool:
        return self.start <= day < self.until

    def cut_to(self, first: date, last: date) -> Span:
        until = self.until if self.until <= last else last + timedelta(1)
        return Span(self.name, max(self.start, first), until)

    def measure_gap(self, day: date) -> int:
        return max((self.start - day).days, (day - self.until).days + 1, 0)


def list_spans(first: date, last: date, settings: PeriodSettings) -> list[Span]:
    """The periods that cover `first` to `last`. Runs of days start on `first`."""
    spans = [_find_span(first, settings)]
    while spans[-1].until <= last:
        spans.append(_find_span(spans[-1].until, settings))
    return spans


def _find_span(day: date, settings: PeriodSettings) -> Span:
    if settings.period is Period.DAYS:
        return Span(f"{day}_{settings.days}d", day, day + timedelta(settings.days))
    length, month = _MONTHS[settings.period], 12 * day.year + day.month - 1
    # A season starts in December, and not in January.
    month -= (month + (settings.period is Period.SEASON)) % length
    start, until = (date(m // 12, m % 12 + 1, 1) for m in (month, month + length))
    names = {
        Period.MONTH: f"{start:%Y-%m}",
        Period.SEASON: f"{start:%Y-%m}_{_SEASONS.get(start.month)}",
        Period.YEAR: f"{start:%Y}",
    }
    return Span(names[settings.period], start, until)


def choose_donor_dates(dates: Sequence[Screened], days: Sequence[date], span: Span) -> list[int]:
    """The places of the nearest other dates that show ground which the period never does."""
    holes = np.any([each.seen for each in dates], axis=0)
    for own in (each for each, day in zip(dates, days) if span.holds(day)):
        holes &= ~own.clear
    # A mask's outline is finer than its cells.
    holes = grow_flags(holes, 1.5)
    others = (place for place, day in enumerate(days) if not span.holds(day))
    donors: list[int] = []
    for place in sorted(others, key=lambda place: span.measure_gap(days[place])):
        if len(donors) < NEIGHBOURS and (holes & dates[place].clear).any():
            donors.append(place)
            holes = holes & grow_flags(~dates[place].clear, 1.5)
    return donors


def choose_day(dates: Sequence[Screened], days: Sequence[date], span: Span) -> int:
    """The day that a period's mosaic shows: its clearest near the middle, or else the middle."""
    middle = (span.start.toordinal() + span.until.toordinal() - 1) / 2
    half = (span.until - span.start).days / 2
    worth = {
        day.toordinal(): np.count_nonzero(each.clear)
        / (1 + ((day.toordinal() - middle) / half) ** 2)
        for each, day in sorted(zip(dates, days), key=lambda pair: (pair[1], pair[0].clear.sum()))
        if span.holds(day) and each.clear.any()
    }
    return max(worth, key=worth.__getitem__, default=int(middle))
