"""The few dates that best show the ground under an image's cloud."""

from __future__ import annotations

import datetime
import os

import numpy as np

from ...core.arrays.windows import ReadMask
from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.clouds.settings import DetectSettings
from ...core.detectors.methods import method_of
from ...core.sensors.catalogues import EARTH_SEARCH, SENTINEL_2
from ...rasters.files import PathLike
from ...rasters.grids.area import Area, Region, Shapes
from ...rasters.grids.polygons import Polygons
from ...rasters.intake.shapes import read_region
from ...rasters.reading.scene import open_scene
from ...rasters.sources.catalogue.collections import find_collection
from ...rasters.sources.catalogue.search import name_collections
from ...rasters.sources.describe import describe_scene
from ...rasters.sources.image import ImageLike
from ...rasters.sources.spec import SceneSpec
from ...rasters.writing.staging import require_apart
from .download import FetchedDate, download_some, keep_grid
from .order import Day, Names, Order, QualityOverview, Supplier, add_needed_bands, read_day
from .reference_search import NEAR, ReferenceSearch, find_holes

_MUCH_COARSER = 2.5  # times the catalogue's pixels, from which an image's references are thinned
_WORTH_A_WARNING = 0.005  # share of an image that no date shows


def find_references(
    image: ImageLike,
    output: PathLike,
    *,
    date: Day = "",
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    bands: Names = (),
    resolution: float | None = None,
    url: str = EARTH_SEARCH,
    collection: str = SENTINEL_2,
    login: str = "",
    feedback: Feedback = LOGGED,
) -> list[FetchedDate]:
    """Download the fewest dates that show the ground under an image's cloud.

    Parameters
    ----------
    image : path or Image
        A raster, or a product as it was downloaded, of any sensor and level.
    output : path
        The folder for the dates.
    date : str or date, optional
        The image's day, if neither its metadata nor its name tells.
    extent, clip : Polygons, optional
        The study area. Only the cloud inside it counts.
    bands : list of str, optional
        As for `fetch_dates`.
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
        The best first.
    """
    supplier, region = Supplier(url, collection, login), read_region(extent, clip, feedback)
    search = ReferenceChooser(image, date, region, supplier, bands, resolution, feedback)
    folder, spared = os.path.abspath(output), set(search.spared)
    while True:
        dates = [overview.date for overview in search.choose(spared)]
        require_apart(search.files, [os.path.join(folder, f"{each.name}.tif") for each in dates])
        grid = keep_grid(search.order, dates, folder)
        fetched = download_some(search.order, dates, Area.within(grid), folder, feedback)
        if len(fetched) == len(dates):
            return fetched
        spared |= {each.name for each in dates} - {each.name for each in fetched}


def detect_cloud(spec: SceneSpec, feedback: Feedback) -> ReadMask:
    """The automatic detector's mask, on the scene's study area and its margin."""
    settings = DetectSettings()
    scene = open_scene(spec, spec.area.grid)
    return method_of(settings).prepare(scene, settings, feedback.warnings_only()).read_mask


class ReferenceChooser:
    """An image's holes, and the catalogue's dates of its place."""

    def __init__(
        self,
        image: ImageLike,
        day: Day,
        region: Region,
        supplier: Supplier,
        bands: Names,
        resolution: float | None,
        feedback: Feedback,
    ) -> None:
        needs = method_of(DetectSettings()).list_needs(DetectSettings())
        spec = describe_scene(image, feedback, needs, region=region)
        self.files, self._feedback = spec.files, feedback
        self.day = read_day(day) if day else _require_day(spec)
        self.bounds = _outline(spec)
        self.resolution = resolution or _choose_resolution(spec, supplier)
        self.order = Order(
            supplier, Region(self.bounds), add_needed_bands(bands), self.resolution, feedback
        )
        self._platform = spec.metadata.get("PLATFORM", "")
        try:
            holes = find_holes(detect_cloud(spec, feedback), spec.area, feedback.part(0, 0.3))
        finally:
            spec.close()
        if not holes.hidden.any():
            feedback.info(tr("The image has no cloud, so the nearest clear date is taken."))
            holes = holes._replace(hidden=holes.ground)
        self.holes, self.reference_search = holes, ReferenceSearch(self.order, spec.area, self.day)

    @property
    def spared(self) -> list[str]:
        """The names of the image's own pass, which must not be chosen as a reference.

        Its quality layer may miss the very cloud that is to go.
        """
        dates = self.order.search(self.day - NEAR, self.day + NEAR)
        same_day = [date for date in dates if date.day == self.day]
        return [date.name for date in same_day if self._platform in ("", date.platform)]

    def choose(self, spared: set[str]) -> list[QualityOverview]:
        overviews, left = self.reference_search.choose(self.holes, spared)
        if not overviews:
            raise self.reference_search.refuse_without_ground()
        if left > _WORTH_A_WARNING:
            self._feedback.warn(
                tr("{share:.1%} of the image is hidden on every date that was found.", share=left)
            )
        return overviews


def _require_day(spec: SceneSpec) -> datetime.date:
    try:
        return spec.day
    except UncloudedError:
        text = tr("The day of “{name}” is not known: give it as the date (DATE), like 2018-07-05.")
        raise UncloudedError(text.format(name=spec.name), "date") from None


def _outline(spec: SceneSpec) -> Polygons:
    grid = spec.area.grid
    if not (grid.transform and grid.crs):
        text = tr("“{name}” has no place on the map: georeference it, or set its CRS.")
        raise UncloudedError(text.format(name=spec.name), "image")
    x, y = grid.outline(2)
    return Polygons.from_bounds((x.min(), y.min(), x.max(), y.max()), grid.crs)


def _choose_resolution(spec: SceneSpec, supplier: Supplier) -> float | None:
    own = find_collection(name_collections(supplier.collection)[0]).pixel_size
    return float(np.round(spec.pixel_size)) if 0 < _MUCH_COARSER * own < spec.pixel_size else None
