"""The dates that the dialog lists, each with its picture, its cloud and its size."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays.band import Array, Band
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.masks.codes import CLOUD, NO_DATA, Classes
from ...core.series.choosing import Holes, choose_fewest, measure_distance
from ...rasters.grids.area import Area, Region
from ...rasters.grids.grid import Grid
from ...rasters.grids.polygons import Polygons
from ...rasters.intake.shapes import read_region
from ...rasters.sources.catalogue.date import CatalogueDate
from ...rasters.sources.image import ImageLike
from ..preview.painting import paint_bands
from .cloud_free import SOME_GROUND
from .fetch import read_period
from .order import MOST_GLANCE_BYTES, Day, Order, QualityOverview, Supplier
from .references import ReferenceChooser

MOST_LISTED = 24
_MOST_ALTERNATIVES = 8  # that are listed beside the references that were chosen
_AROUND_A_DAY = datetime.timedelta(45)
_THUMBNAIL = 64  # pixels across
_PLAIN_GROUND = 0.06  # reflectance
_WHITE, _GAMMA = 0.4, 0.6  # reflectance, and the power that brightens dark ground


class ListedDate(NamedTuple):
    """One date in the dialog's list, with its cloud, its download size and its thumbnail."""

    name: str
    day: datetime.date
    codes: Array  # by cell, from its quality layer
    cloud: float  # percent of its data in the area
    ground: float  # share of the area that it shows
    size: int  # bytes to download
    thumbnail: Array  # of 0xAARRGGBB


class Listing(NamedTuple):
    """The dates to list in the dialog, and which of them are chosen at first."""

    listed: list[ListedDate]
    chosen: list[int]  # places in `listed`. In a period's listing, the first is the image.
    extent: Polygons  # and the resolution, that `fetch_dates` needs to get these very files
    resolution: float | None = None


def list_period(
    supplier: Supplier, extent: Polygons, start: Day, end: Day, feedback: Feedback
) -> Listing:
    """List the dates of a period, choosing the latest that shows some ground and its references.

    For a single day, it lists the dates around it, and chooses the nearest that shows some ground.
    """
    first, last = read_period(start, end)
    order = Order(supplier, Region(extent), (), None, feedback)
    day = first if first == last else None
    if day:
        first, last = first - _AROUND_A_DAY, last + _AROUND_A_DAY
    dates = order.search(first, last)
    if day:
        nearest = sorted(dates, key=lambda date: abs(date.day - day))[:MOST_LISTED]
        dates = [date for date in dates if date in nearest]
    if len(dates) > MOST_LISTED:
        text = tr("Of {count} dates, the last {most} are listed.")
        feedback.warn(text.format(count=len(dates), most=MOST_LISTED))
    dates = dates[::-1][:MOST_LISTED]
    if not dates:
        raise order.refuse_empty(first, last)
    grid = order.choose_grid(dates)
    listed = _list_dates(order, order.read_quality_overviews(dates, Area.within(grid)), grid)
    if not listed:
        raise order.faults[0] if order.faults else order.refuse_empty(first, last)
    places = sorted(range(len(listed)), key=lambda place: abs(listed[place].day - (day or last)))
    image = next((place for place in places if listed[place].ground >= SOME_GROUND), places[0])
    return Listing(listed, [image, *choose_references(listed, image)], extent)


def choose_references(listed: Sequence[ListedDate], image: int) -> list[int]:
    """The places of the fewest listed dates that show the ground under the one at `image`.

    A date that its provider calls clear gets one too, for the thin cloud that was missed.
    """
    codes = listed[image].codes
    holes = Holes.of(codes, Classes.BOTH.select(codes))
    if not holes.hidden.any():
        holes = holes._replace(hidden=codes != NO_DATA)
    others = [place for place in range(len(listed)) if place != image]
    shown = [holes.find_shown(listed[place].codes) for place in others]
    distances = [measure_distance(listed[image].day, listed[place].day) for place in others]
    return [others[index] for index in choose_fewest(holes, shown, distances)[0]]


def list_references(
    supplier: Supplier, image: ImageLike, day: Day, area: dict[str, Any], feedback: Feedback
) -> Listing:
    """List the dates that `find_references` would take, and the next best.

    `area` holds that function's `extent` and `clip`.
    """
    search = ReferenceChooser(
        image, day, read_region(**area, feedback=feedback), supplier, (), None, feedback
    )
    spared = set(search.spared)
    best = search.choose(spared)
    taken = spared | {overview.date.name for overview in best}
    others = [
        overview
        for overview in search.reference_search.overviews
        if overview.date.name not in taken
    ]
    holes = search.holes
    others.sort(
        key=lambda overview: np.count_nonzero(holes.hidden & ~holes.find_shown(overview.codes))
    )
    grid = search.order.choose_grid([overview.date for overview in best])
    listed = _list_dates(search.order, [*best, *others[:_MOST_ALTERNATIVES]], grid)
    chosen = [place for place, listed_date in enumerate(listed) if listed_date.name in taken]
    return Listing(listed, chosen, search.bounds, search.resolution)


def _list_dates(order: Order, overviews: Sequence[QualityOverview], grid: Grid) -> list[ListedDate]:
    by_name = {overview.date.name: overview for overview in overviews}

    def list_date(date: CatalogueDate) -> ListedDate:
        overview, size = by_name[date.name], date.measure_download(grid)
        picture = _paint_thumbnail(date, grid, overview.codes)
        return ListedDate(
            date.name,
            date.day,
            overview.codes,
            overview.cover.cloud,
            overview.ground,
            size,
            picture,
        )

    return order.try_each(list_date, [overview.date for overview in overviews])


def _paint_thumbnail(date: CatalogueDate, grid: Grid, codes: Array) -> Array:
    """A date's thumbnail. All have one stretch, so that haze shows.

    If that would take whole files of some size, it is a drawing of the cloud in `codes`.
    """
    coarse = grid.crop(grid.whole.thin_to(_THUMBNAIL))
    colours = [role for role in ("red", "green", "blue") if role in date.roles]
    roles = colours if len(colours) == 3 else date.roles[:1] or ["red"]
    if date.measure_whole_files([*roles, date.cloud_role]) > MOST_GLANCE_BYTES:
        thinned = codes[:: -(-len(codes) // _THUMBNAIL), :: -(-len(codes) // _THUMBNAIL)]
        grey = np.where(thinned == CLOUD, _WHITE, _PLAIN_GROUND)
        planes = [np.where(thinned == NO_DATA, np.nan, grey).astype(np.float32)]
    else:
        planes = date.read_layers(roles, coarse, coarse.whole)
    bands = [
        Band(np.fmax(plane / _WHITE, 0) ** _GAMMA, missing=np.isnan(plane)) for plane in planes
    ]
    return paint_bands(bands, [(0, 1)] * len(bands))
