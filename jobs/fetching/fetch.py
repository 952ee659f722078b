"""Every date of a period."""

from __future__ import annotations

import datetime
import os
from collections.abc import Sequence

from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import list_names, tr
from ...core.sensors.catalogues import EARTH_SEARCH, SENTINEL_2
from ...rasters.files import PathLike
from ...rasters.grids.area import Area, Shapes
from ...rasters.intake.shapes import read_region
from ...rasters.sources.catalogue.date import CatalogueDate
from .download import FetchedDate, download_dates, keep_grid
from .order import Day, Names, Order, Supplier, read_day

_USUAL_PERIOD = datetime.timedelta(30)
_LONGEST_GAP = datetime.timedelta(60)  # between listed dates that share one search


def fetch_dates(
    output: PathLike,
    *,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    start: Day = "",
    end: Day = "",
    max_cloud: float = 100,
    dates: Names = (),
    bands: Names = (),
    resolution: float | None = None,
    url: str = EARTH_SEARCH,
    collection: str = SENTINEL_2,
    login: str = "",
    feedback: Feedback = LOGGED,
) -> list[FetchedDate]:
    """Download an area from a catalogue, as one file of reflectance for each date.

    Parameters
    ----------
    output : path
        The folder. Dates that it holds already are not downloaded again.
    extent, clip : Polygons, optional
        The area. The files cover the bounds of both, and have no data outside `clip`.
    start, end : str or date, optional
        The first and last day, such as "2018-07-05". By default they are the last 30 days.
    max_cloud : float, optional
        Dates with more cloud over the area, in percent, are left out.
    dates : list of str, optional
        Days, or names such as "Sentinel-2A_2018-07-05", to fetch in place of a period.
    bands : list of str, optional
        Roles such as "red", codes such as "B04", or "all". By default, those that cloud
        detection uses.
    resolution : float, optional
        The pixel size in metres, for an area that is too large at the collection's own.
    url : str, optional
        A STAC API, or "Planetary Computer". By default it is Earth Search.
    collection : str, optional
        Its id in the catalogue, or "Landsat", "HLS" or "MODIS".
    login : str, optional
        In QGIS, the id of one of its logins. Elsewhere, a bearer token.
    feedback : Feedback, optional

    Returns
    -------
    list of FetchedDate
        In order of time, with those that were in the folder already.
    """
    if not 0 <= max_cloud <= 100:
        message = tr("The most cloud must be from 0 to 100 percent.")
        raise UncloudedError(message, "max_cloud")
    names, folder = list_names(dates), os.path.abspath(output)
    periods = _span_days(sorted(map(read_day, names))) or [read_period(start, end)]
    supplier = Supplier(url, collection, login)
    order = Order(supplier, read_region(extent, clip, feedback), bands, resolution, feedback)
    found = [date for period in periods for date in order.search(*period)]
    found = _keep_named(found, names, feedback) if names else found
    if not found:
        # For a daily job, a period with no pass is no fault.
        feedback.warn(str(order.refuse_empty(periods[0][0], periods[-1][1])))
        return []
    grid = keep_grid(order, found, folder)
    area = Area(grid, grid.whole, order.region.clip)
    fetched = download_dates(order, found, area, folder, feedback, max_cloud)
    if not fetched:
        text = tr("No date shows the area with at most {cloud:g}% cloud: try a longer period.")
        feedback.warn(text.format(cloud=max_cloud))
    return fetched


def read_period(start: Day, end: Day) -> tuple[datetime.date, datetime.date]:
    last = read_day(end) if end else datetime.date.today()
    first = read_day(start) if start else last - _USUAL_PERIOD
    if first > last:
        text = tr("The period starts on {start}, after its end on {end}: swap them.")
        raise UncloudedError(text.format(start=first, end=last), "date")
    return first, last


def _span_days(days: Sequence[datetime.date]) -> list[tuple[datetime.date, datetime.date]]:
    periods: list[tuple[datetime.date, datetime.date]] = []
    for day in days:
        is_near = periods and day - periods[-1][1] <= _LONGEST_GAP
        periods.append((periods.pop()[0] if is_near else day, day))
    return periods


def _keep_named(
    dates: Sequence[CatalogueDate], names: Sequence[str], feedback: Feedback
) -> list[CatalogueDate]:
    if absent := [n for n in names if not any(n in (date.name, date.date) for date in dates)]:
        feedback.warn(
            tr("The catalogue has none of these dates: {names}.", names=", ".join(absent))
        )
    return [date for date in dates if date.name in names or date.date in names]
