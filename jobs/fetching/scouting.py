"""Looking through a catalogue for the dates that show the ground under an image's cloud."""

from __future__ import annotations

import datetime
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.cells import sum_cells
from ...core.arrays.coarse import CoarseGrid
from ...core.arrays.filters import grow_flags
from ...core.arrays.windows import ReadMask, Window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.masks.codes import NO_DATA, Classes
from ...core.series.choosing import Holes, choose_fewest, measure_distance
from ...rasters.grids.area import Area
from ...rasters.sources.catalogue.date import CatalogueDate
from .order import SURVEY_CELLS, Look, Order

NEAR = datetime.timedelta(45)
_SAME_SEASON, _HALF_YEAR = datetime.timedelta(30), datetime.timedelta(183)
_OTHER_YEARS = (-1, 1, -2, 2)
_AT_ONCE = 4  # dates that are looked at, before asking whether that is enough
_MOST_LOOKS = 40  # in each ring of the search
# Of an area. A roof that every quality layer calls cloud must not send the search on for years.
_NEGLIGIBLE = 0.001
_RIM = 2.5  # cells along the edge of a pass, which are partly empty

Period = tuple[datetime.date, datetime.date]


def find_holes(read_mask: ReadMask, area: Area, feedback: Feedback) -> Holes:
    """On the cells of a `Look`. A cell is hidden if any of its pixels is."""
    cells = CoarseGrid(area.grid.whole, area.grid.whole.thin_to(SURVEY_CELLS).step)

    def read(window: Window) -> list[Array]:
        pixels = window._replace(step=1)
        codes = area.blank_outside(read_mask(pixels), pixels)
        hidden = sum_cells(Classes.BOTH.select(codes), cells.step) > 0
        return [codes[:: cells.step, :: cells.step], hidden]

    return Holes.of(*cells.gather(read, feedback))


class Scout:
    """It looks at the nearest dates first, and at each only once."""

    def __init__(self, order: Order, area: Area, day: datetime.date) -> None:
        self._order, self._area, self._day = order, area, day
        self._looks: dict[str, list[Look]] = {}  # none for a date that fails or has no data

    def around(self, day: datetime.date) -> Scout:
        """For another day. It keeps what this one has seen."""
        other = Scout(self._order, self._area, day)
        other._looks = self._looks
        return other

    def walk(self, *, same_year: bool = False) -> Iterator[list[Look]]:
        """A few dates at a time, going outwards in time and season. An empty list ends a ring."""
        seen: set[str] = set()
        for periods in _list_rings(self._day, same_year):
            found = (date for period in periods for date in self._order.search(*period))
            dates = [date for date in found if date.name not in seen]
            dates = sorted(dates, key=self.measure_distance)[:_MOST_LOOKS]
            seen.update(date.name for date in dates)
            for first in range(0, len(dates), _AT_ONCE):
                if looks := self._look_at(dates[first : first + _AT_ONCE]):
                    yield looks
            yield []

    def measure_distance(self, date: CatalogueDate) -> float:
        return measure_distance(self._day, date.day)

    def choose(self, holes: Holes, spared: Collection[str]) -> tuple[list[Look], float]:
        """The fewest dates that show the holes, and the share of the area that they leave.

        Dates whose names are `spared` are not chosen.
        """
        looks: list[Look] = []
        shown: list[Array] = []
        cells = max(np.count_nonzero(holes.hidden | holes.ground), 1)
        chosen: list[int] = []
        left = holes.hidden
        for more in self.walk():
            usable = [look for look in more if look.date.name not in spared]
            looks += usable
            shown += [holes.find_shown(look.codes) for look in usable]
            if more and not any(map(holes.are_filled_by, shown)):
                continue
            distances = [self.measure_distance(look.date) for look in looks]
            chosen, left = choose_fewest(holes, shown, distances)
            if looks and np.sum(left & ~_find_unreached(looks)) <= _NEGLIGIBLE * cells:
                break
        return [looks[place] for place in chosen], float(left.sum() / cells)

    def refuse_without_ground(self) -> UncloudedError:
        if not self._looks:
            return self._order.refuse_empty(self._day - _HALF_YEAR, self._day + _HALF_YEAR)
        if self._order.faults and not self.looks:
            return self._order.faults[0]
        message = tr(
            "No date near {day}, or of that season, shows the ground there: try another "
            "collection or day.",
            day=self._day,
        )
        return UncloudedError(message, "date")

    @property
    def looks(self) -> list[Look]:
        """All that have been taken so far."""
        return [look for looks in self._looks.values() for look in looks]

    def _look_at(self, dates: Sequence[CatalogueDate]) -> list[Look]:
        new = [date for date in dates if date.name not in self._looks]
        self._looks.update({date.name: [] for date in new})
        for look in self._order.read_quality_overviews(new, self._area):
            self._looks[look.date.name].append(look)
        return [look for date in dates for look in self._looks[date.name]]


def _find_unreached(looks: Sequence[Look]) -> Array:
    """Where no pass of several has had data, as on the open sea, none of another year will."""
    is_empty = np.all([look.codes == NO_DATA for look in looks], axis=0)
    return grow_flags(is_empty & (len(looks) >= _AT_ONCE), _RIM)


def _list_rings(day: datetime.date, same_year: bool) -> list[list[Period]]:
    """The weeks around a day, the same season of other years, and the rest of the year."""
    anniversaries = (day + datetime.timedelta(round(365.25 * years)) for years in _OTHER_YEARS)
    seasons = [(other - _SAME_SEASON, other + _SAME_SEASON) for other in anniversaries]
    past = [season for season in seasons if season[0] <= datetime.date.today()]
    near, year = [(day - NEAR, day + NEAR)], [(day - _HALF_YEAR, day + _HALF_YEAR)]
    return [near, year] if same_year else [near, past, year]
