"""What a user wants from a catalogue for one area: its dates, its grid, and their cloud there."""

from __future__ import annotations

import datetime
import itertools
import math
from collections.abc import Iterable, Sequence
from typing import Callable, NamedTuple, TypeVar, Union

import numpy as np

from ...core.arrays.band import Array
from ...core.base.addresses import find_origin
from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import list_names, tr
from ...core.clouds.settings import REQUIRED_ROLES
from ...core.masks.codes import CLEAR, CLOUD, Cover, count_classes, shows_ground
from ...core.sensors.band_names import parse_code, role_of_name
from ...core.sensors.bands import ROLES
from ...core.sensors.dates import parse_day
from ...rasters.grids.area import Area, Region
from ...rasters.grids.grid import Grid
from ...rasters.sources.catalogue.collections import find_collection
from ...rasters.sources.catalogue.date import CatalogueDate
from ...rasters.sources.catalogue.items import Item
from ...rasters.sources.catalogue.overpasses import group_overpasses, rank_item
from ...rasters.sources.catalogue.search import Catalogue, name_collections
from ...rasters.web.session import map_requests
from .coverage import find_bounds, lay_grid, require_fitting_pixels, require_small_area

USUAL_ROLES = ("blue", "green", "red", "nir", "cirrus", "swir16", "swir22")
OVERVIEW_CELLS = 200  # across an area, by which its cloud is judged
_FINEST_ROLES = ("red", "nir", "blue", "green")  # the first of these gives the grid
MOST_GLANCE_BYTES = 4_500_000  # of whole files, for judging a date and for its thumbnail
MOST_FAULTS = 6  # dates that fail, before a catalogue is given up

Day = Union[str, datetime.date]
Names = Union[str, Iterable[str]]
Result = TypeVar("Result")


class Supplier(NamedTuple):
    """Where imagery comes from: a STAC catalogue, a collection in it, and any login."""

    url: str
    collection: str
    login: str = ""


class QualityOverview(NamedTuple):
    """A date's quality layer, coarsely, over the area."""

    date: CatalogueDate
    codes: Array
    cells: int  # that are inside the area

    @property
    def cover(self) -> Cover:
        return Cover.from_counts(count_classes(self.codes))

    @property
    def ground(self) -> float:
        """The share of the area that it shows."""
        return np.count_nonzero(shows_ground(self.codes)) / max(self.cells, 1)


def read_day(day: Day) -> datetime.date:
    return parse_day(str(day))


def add_needed_bands(bands: Names) -> list[str]:
    """A choice of bands, with those that no cloud can be found without."""
    names = list_names(bands)
    return names and [*names, *REQUIRED_ROLES]


class Order:
    """A request for one area's imagery from a catalogue, which finds its dates and its grid.

    Making it asks for the catalogue's landing page, and nothing else.
    """

    def __init__(
        self,
        supplier: Supplier,
        region: Region,
        bands: Names,
        resolution: float | None,
        feedback: Feedback,
    ) -> None:
        if resolution is not None and not 0 < resolution < math.inf:
            message = tr("The resolution must be above 0: give a pixel size, or leave it blank.")
            raise UncloudedError(message, "resolution")
        self.region, self.resolution, self.feedback = region, resolution, feedback
        self.bounds = find_bounds(region)
        self.collection_ids = name_collections(supplier.collection)
        finest = find_collection(self.collection_ids[0]).pixel_size
        if resolution:
            require_fitting_pixels(self.bounds, resolution, finest)
        if pixel_size := resolution or finest:
            require_small_area(self.bounds, pixel_size)
        self._bands = list_names(bands)
        self.roles: list[str] = []
        self.faults: list[UncloudedError] = []  # of the dates that were passed over
        self._passed_over: set[str] = set()
        self._has_read, self._estimates = False, itertools.count()
        self._searched: list[tuple[datetime.date, datetime.date]] = []
        self._dates: dict[str, CatalogueDate] = {}
        self.catalogue = Catalogue(supplier.url, self.collection_ids, supplier.login, feedback)
        text = tr("Searching {collection} at {address}. The area and the dates are sent there.")
        names, origin = ", ".join(self.collection_ids), find_origin(self.catalogue.url)
        feedback.info(text.format(collection=names, address=origin))

    def search(self, start: datetime.date, end: datetime.date) -> list[CatalogueDate]:
        """The dates from `start` to `end`, in order of time.

        A date that was found before keeps what has been read of it.
        """
        if not any(first <= start and end <= last for first, last in self._searched):
            self._add_dates(start, end)
            self._searched.append((start, end))
        found = [date for date in self._dates.values() if start <= date.day <= end]
        return sorted(found, key=lambda date: (date.day, date.name))

    def _add_dates(self, start: datetime.date, end: datetime.date) -> None:
        items = self.catalogue.search(self.bounds, start, end)
        west, _, east, _ = self.bounds
        longitude = ((west + east) / 2 + 180) % 360 - 180
        overpasses = [o for o in group_overpasses(items, longitude) if start <= o.day <= end]
        if overpasses and not self.roles:
            self.roles = _choose_roles(self._bands, items)
        for overpass in overpasses:
            date = CatalogueDate(overpass, self.roles, self.catalogue.file_session)
            self._dates.setdefault(overpass.name, date)

    def choose_grid(self, dates: Sequence[CatalogueDate]) -> Grid:
        """The grid of the area, in the pixels of the tile that covers most of it."""
        roles = [role for role in (*_FINEST_ROLES, *self.roles) if role in self.roles]
        # Each date's first tile has its turn before any date's second.
        ranked = [(n, rank_item(t.item)[:2], t) for date in dates for n, t in enumerate(date.tiles)]
        faults, far = [], set()
        for *_, tile in sorted(ranked, key=lambda entry: entry[:2]):
            if tile.item.tile in far:
                continue
            try:
                native = tile.find_grid(next(filter(tile.has, roles), roles[0]), self.region)
            except UncloudedError as error:
                faults.append(error)
                if len(faults) == MOST_FAULTS:
                    break
                continue
            if native:
                return lay_grid(native, self.region, self.resolution)
            # A wrong footprint brings in a tile from the far side of the world.
            far.add(tile.item.tile or None)
        raise faults[0] if faults else _refuse_far_tiles()

    def overview(self, date: CatalogueDate, area: Area) -> QualityOverview:
        cells = area.grid.whole.thin_to(OVERVIEW_CELLS)
        coarse = area.grid.crop(cells)
        cloud = date.stated_cloud
        if cloud is None or date.measure_whole_files([date.cloud_role]) <= MOST_GLANCE_BYTES:
            codes = date.open_quality(coarse, self.feedback)(coarse.whole)
        else:
            codes = self._scatter_cloud(date, cloud, coarse)
        return QualityOverview(
            date, area.blank_outside(codes, cells), int(area.read_inside(cells).sum())
        )

    def _scatter_cloud(self, date: CatalogueDate, percent: float, grid: Grid) -> Array:
        """A mask with so much cloud at random, for a date whose own is too large to look at."""
        if next(self._estimates) == 0:
            text = tr(
                "This catalogue's files are too large to look into, so the cloud of some dates is "
                "its own figure for the whole tile, and not that of your area."
            )
            self.feedback.warn(text)
        random = np.random.default_rng(date.day.toordinal())
        ranks = random.permutation(grid.width * grid.height).reshape(grid.whole.shape)
        return np.where(ranks < percent / 100 * ranks.size, np.uint8(CLOUD), np.uint8(CLEAR))

    def read_quality_overviews(
        self, dates: Sequence[CatalogueDate], area: Area
    ) -> list[QualityOverview]:
        """The quality overviews of those dates that can be read and reach the area."""
        overviews = self.try_each(lambda date: self.overview(date, area), dates)
        return [overview for overview in overviews if overview.cover.pixels]

    def try_each(
        self, work: Callable[[CatalogueDate], Result], dates: Sequence[CatalogueDate]
    ) -> list[Result]:
        """Run `work` on each date in parallel, and return the results of those that succeed.

        A date that fails is passed over with a warning, unless many have failed and none was read.
        """

        def attempt(date: CatalogueDate) -> list[Result]:
            try:
                result = work(date)
            except UncloudedError as error:
                self.pass_over(date, error)
                return []
            self._has_read = True
            return [result]

        results = [result for found in map_requests(attempt, dates) for result in found]
        if len(self.faults) > MOST_FAULTS and not self._has_read:
            raise self.faults[0]
        return results

    def pass_over(self, date: CatalogueDate, error: UncloudedError) -> None:
        if date.name not in self._passed_over:
            self._passed_over.add(date.name)
            self.faults.append(error)
            self.feedback.warn(
                tr("“{name}” is passed over. {reason}", name=date.name, reason=error)
            )

    def refuse_empty(self, start: datetime.date, end: datetime.date) -> UncloudedError:
        self.catalogue.require_collections()
        message = tr(
            "The catalogue has no date of this area from {start} to {end}: check the place, or "
            "choose another period or collection.",
            start=start,
            end=end,
        )
        return UncloudedError(message, "date")


def _refuse_far_tiles() -> UncloudedError:
    text = tr("None of the scenes that the catalogue gives reaches the area: try another period.")
    return UncloudedError(text, "date")


def _choose_roles(names: Sequence[str], items: Sequence[Item]) -> list[str]:
    """The roles that `names` ask for, in the usual order.

    `names` are roles, band codes such as B04, or "all".
    """
    offered = [role for role in ROLES if any(role in item.bands for item in items)]
    if not offered:
        message = tr(
            "This collection has no GeoTIFF or JPEG 2000 files of known bands: choose one of "
            "optical imagery."
        )
        raise UncloudedError(message, "collection")
    if "all" in map(str.lower, names):
        return offered
    if not names:
        return [role for role in offered if role in USUAL_ROLES] or offered
    codes = next((item.sensor.bands for item in items if item.sensor), {})
    chosen = []
    for name in names:
        code = parse_code(name)
        role = role_of_name(name) or (code and codes.get(code.code))
        if role not in offered:
            text = tr("This collection has no band “{name}”: choose among {roles}.")
            raise UncloudedError(text.format(name=name[:40], roles=", ".join(offered)), "bands")
        chosen.append(role)
    return [role for role in offered if role in chosen]
