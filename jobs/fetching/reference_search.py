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
from .order import OVERVIEW_CELLS, Order, QualityOverview

NEAR = datetime.timedelta(45)
_SAME_SEASON, _HALF_YEAR = datetime.timedelta(30), datetime.timedelta(183)
_OTHER_YEARS = (-1, 1, -2, 2)
_AT_ONCE = 4  # dates that are looked at, before asking whether that is enough
_MOST_DATES = 40  # in each ring of the search
# Of an area. A roof that every quality layer calls cloud must not send the search on for years.
_NEGLIGIBLE = 0.001
_RIM = 2.5  # cells along the edge of a pass, which are partly empty

Period = tuple[datetime.date, datetime.date]


def find_holes(read_mask: ReadMask, area: Area, feedback: Feedback) -> Holes:
    """Where a mask hides the ground, on the cells of a `QualityOverview`.

    A cell is hidden if any of its pixels is.
    """
    cells = CoarseGrid(area.grid.whole, area.grid.whole.thin_to(OVERVIEW_CELLS).step)

    def read(window: Window) -> list[Array]:
        pixels = window._replace(step=1)
        codes = area.blank_outside(read_mask(pixels), pixels)
        hidden = sum_cells(Classes.BOTH.select(codes), cells.step) > 0
        return [codes[:: cells.step, :: cells.step], hidden]

    return Holes.of(*cells.gather(read, feedback))


class ReferenceSearch:
    """A search of a catalogue for references near a day, by their quality overviews.

    It reads the nearest dates first, and each only once.
    """

    def __init__(self, order: Order, area: Area, day: datetime.date) -> None:
        self._order, self._area, self._day = order, area, day
        self._overviews: dict[
            str, list[QualityOverview]
        ] = {}  # none for a date that fails or has no data

    def around(self, day: datetime.date) -> ReferenceSearch:
        """The same search around another day, sharing the overviews that were read."""
        other = ReferenceSearch(self._order, self._area, day)
        other._overviews = self._overviews
        return other

    def walk(self, *, same_year: bool = False) -> Iterator[list[QualityOverview]]:
        """Quality overviews of a few dates at a time, going outwards in time and season.

        An empty list ends a ring.
        """
        seen: set[str] = set()
        for periods in _list_rings(self._day, same_year):
            found = (date for period in periods for date in self._order.search(*period))
            dates = [date for date in found if date.name not in seen]
            dates = sorted(dates, key=self.measure_distance)[:_MOST_DATES]
            seen.update(date.name for date in dates)
            for first in range(0, len(dates), _AT_ONCE):
                if overviews := self._read_overviews(dates[first : first + _AT_ONCE]):
                    yield overviews
            yield []

    def measure_distance(self, date: CatalogueDate) -> float:
        return measure_distance(self._day, date.day)

    def choose(self, holes: Holes, spared: Collection[str]) -> tuple[list[QualityOverview], float]:
        """The fewest dates that show the holes, and the share of the area that they leave.

        Dates whose names are `spared` are not chosen.
        """
        overviews: list[QualityOverview] = []
        shown: list[Array] = []
        cells = max(np.count_nonzero(holes.hidden | holes.ground), 1)
        chosen: list[int] = []
        left = holes.hidden
        for more in self.walk():
            usable = [overview for overview in more if overview.date.name not in spared]
            overviews += usable
            shown += [holes.find_shown(overview.codes) for overview in usable]
            if more and not any(map(holes.are_filled_by, shown)):
                continue
            distances = [self.measure_distance(overview.date) for overview in overviews]
            chosen, left = choose_fewest(holes, shown, distances)
            if overviews and np.sum(left & ~_find_unreached(overviews)) <= _NEGLIGIBLE * cells:
                break
        return [overviews[place] for place in chosen], float(left.sum() / cells)

    def refuse_without_ground(self) -> UncloudedError:
        if not self._overviews:
            return self._order.refuse_empty(self._day - _HALF_YEAR, self._day + _HALF_YEAR)
        if self._order.faults and not self.overviews:
            return self._order.faults[0]
        message = tr(
            "No date near {day}, or of that season, shows the ground there: try another "
            "collection or day.",
            day=self._day,
        )
        return UncloudedError(message, "date")

    @property
    def overviews(self) -> list[QualityOverview]:
        """All the quality overviews that have been read so far."""
        return [overview for overviews in self._overviews.values() for overview in overviews]

    def _read_overviews(self, dates: Sequence[CatalogueDate]) -> list[QualityOverview]:
        new = [date for date in dates if date.name not in self._overviews]
        self._overviews.update({date.name: [] for date in new})
        for overview in self._order.read_quality_overviews(new, self._area):
            self._overviews[overview.date.name].append(overview)
        return [overview for date in dates for overview in self._overviews[date.name]]


def _find_unreached(overviews: Sequence[QualityOverview]) -> Array:
    """The cells where none of several passes has data, and a rim around them.

    There, as on the open sea, no pass of another year will have any either.
    """
    is_empty = np.all([overview.codes == NO_DATA for overview in overviews], axis=0)
    return grow_flags(is_empty & (len(overviews) >= _AT_ONCE), _RIM)


def _list_rings(day: datetime.date, same_year: bool) -> list[list[Period]]:
    """The weeks around a day, the same season of other years, and the rest of the year."""
    anniversaries = (day + datetime.timedelta(round(365.25 * years)) for years in _OTHER_YEARS)
    seasons = [(other - _SAME_SEASON, other + _SAME_SEASON) for other in anniversaries]
    past = [season for season in seasons if season[0] <= datetime.date.today()]
    near, year = [(day - NEAR, day + NEAR)], [(day - _HALF_YEAR, day + _HALF_YEAR)]
    return [near, year] if same_year else [near, past, year]
