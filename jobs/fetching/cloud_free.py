"""From a place and a date to a picture with no cloud."""

from __future__ import annotations

import datetime
import os
import tempfile
from typing import NamedTuple

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.windows import Window
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.masks.codes import CLEAR, CLOUD, NO_DATA, unite_masks
from ...core.sensors.catalogues import EARTH_SEARCH, SENTINEL_2
from ...core.series.choosing import MOST_REFERENCES, Holes
from ...rasters.files import PathLike, writing
from ...rasters.grids.area import Area, Shapes
from ...rasters.intake.shapes import read_region
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import open_scene
from ...rasters.sources.describe import describe_scene
from ...rasters.sources.tags import record_method
from ...rasters.writing.drivers import require_format
from ...rasters.writing.hidden import HiddenFolder
from ..guard import guard_outputs
from ..masks.writing import write_mask
from .download import LEAST_SIDE, FetchedDate, download_some
from .order import Day, Names, Order, Supplier, add_needed_bands, read_day
from .partial_fill import PartialFill, fill_from, leave_unfilled, publish
from .reference_search import NEAR, ReferenceSearch, find_holes
from .references import detect_cloud

SOME_GROUND = 0.05  # share of the area, which the fill needs to learn from
_DETECTOR_NOISE = 0.01  # share of an area that may be flagged where its provider sees no cloud
# The progress of each round of filling. A reference can have cloud that its provider missed.
_ROUNDS = ((0.1, 0.8), (0.8, 0.9), (0.9, 1))
_NEGLIGIBLE = 0.005  # share of an area that is not worth downloading another date for


class CloudFree(NamedTuple):
    """The `day` and the `name` of the date that is shown, and the names of its `references`.

    `filled` and `unfilled` count pixels, and `expected_error` is as in a FillResult.
    """

    day: datetime.date
    name: str
    references: list[str]
    filled: int
    unfilled: int
    expected_error: float | None


@guard_outputs(["output", "source"])
def make_cloud_free(
    date: Day,
    output: PathLike,
    *,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    source: PathLike | None = None,
    bands: Names = (),
    resolution: float | None = None,
    url: str = EARTH_SEARCH,
    collection: str = SENTINEL_2,
    login: str = "",
    feedback: Feedback = LOGGED,
) -> CloudFree:
    """Download the date nearest to a day, and remove its cloud with the fewest other dates.

    Parameters
    ----------
    date : str or date
        Such as "2018-07-05". The nearest date that shows some ground is taken.
    output : path
        Where to write the image.
    extent, clip : Polygons, optional
        The area. The results cover the bounds of both, and have no data outside `clip`.
    source : path, optional
        As for `fill_image`.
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
    CloudFree
        Which dates were used.
    """
    day = read_day(date)
    supplier = Supplier(url, collection, login)
    bands = add_needed_bands(bands)
    order = Order(supplier, read_region(extent, clip, feedback), bands, resolution, feedback)
    near = order.search(day - NEAR, day + NEAR)
    if not near:
        raise order.refuse_empty(day - NEAR, day + NEAR)
    require_format(output, np.float32, len(order.roles))
    area = Area.widen(order.choose_grid(near), LEAST_SIDE, order.region.clip)
    with writing(tempfile.gettempdir()):
        scratch = HiddenFolder(tempfile.gettempdir())
    with scratch:
        reference_search = ReferenceSearch(order, area, day)
        image = _fetch_nearest(order, reference_search, area, scratch.path, feedback.part(0, 0.15))
        so_far = _restore(
            order, reference_search.around(image.day), area, image, feedback.part(0.15, 0.9)
        )
        names = [reference.name for reference in so_far.references]
        _tell_dates(day, image, names, feedback)
        metadata = record_method("cloudfree", date=image.name, references=names)
        counts = publish(so_far, area, output, source, metadata, feedback.part(0.9, 1))
    return CloudFree(image.day, image.name, names, *counts, so_far.expected_error)


def _fetch_nearest(
    order: Order, reference_search: ReferenceSearch, area: Area, folder: str, feedback: Feedback
) -> FetchedDate:
    for overviews in reference_search.walk(same_year=True):
        for overview in (each for each in overviews if each.ground >= SOME_GROUND):
            for found in download_some(
                order, [overview.date], area.with_margin(), folder, feedback
            ):
                return found
    raise reference_search.refuse_without_ground()


def _restore(
    order: Order,
    reference_search: ReferenceSearch,
    area: Area,
    image: FetchedDate,
    feedback: Feedback,
) -> PartialFill:
    folder = os.path.dirname(image.path)
    mask = os.path.join(folder, "mask.tif")
    holes = _mask_image(image, area, mask, feedback.part(0, 0.1))
    if holes is None:
        return leave_unfilled(image, None)
    so_far, spared = leave_unfilled(image, mask), {image.name}
    for start, end in _ROUNDS:
        progress = feedback.part(start, end)
        room = MOST_REFERENCES - len(so_far.references)
        dates = [overview.date for overview in reference_search.choose(holes, spared)[0][:room]]
        spared.update(date.name for date in dates)
        if not dates:
            break
        more = download_some(order, dates, area.with_margin(), folder, progress.part(0, 0.3))
        if not more:
            continue
        so_far = fill_from(image, mask, [*so_far.references, *more], progress.part(0.3, 1))
        hidden = find_holes(so_far.read_holes, area, feedback.warnings_only()).hidden
        if hidden.sum() <= _NEGLIGIBLE * np.count_nonzero(holes.hidden | holes.ground):
            break
        holes = holes._replace(hidden=hidden)
    return so_far


def _mask_image(image: FetchedDate, area: Area, path: str, feedback: Feedback) -> Holes | None:
    """Write what is certain to be replaced, and return all that may be. None if it is clear."""
    spec = describe_scene(image.path, feedback.progress_only())
    read_detected, scene = detect_cloud(spec, feedback.progress_only()), open_scene(spec, area.grid)
    layer = (
        MaskFile(image.quality, area.grid, feedback=feedback.progress_only())
        if image.quality
        else None
    )

    def read_given(window: Window) -> Array:
        """The provider's mask, with cloud wherever the pass did not reach."""
        codes = layer.read(window) if layer else np.full(window.shape, CLEAR, np.uint8)
        (red,) = scene.read_bands([spec.roles["red"]], window)
        codes = np.where(codes == NO_DATA, np.uint8(CLEAR), codes)
        return np.where(np.isnan(red.values()), np.uint8(CLOUD), codes)

    try:
        write_mask(path, read_given, area.grid, record_method("decodeqa"), feedback.progress_only())
        holes = find_holes(unite_masks(read_given, read_detected), area, feedback)
        is_given = find_holes(read_given, area, feedback.warnings_only()).hidden.any()
    finally:
        spec.close()
    return holes if is_given or holes.hidden.sum() > _DETECTOR_NOISE * holes.ground.sum() else None


def _tell_dates(
    day: datetime.date, image: FetchedDate, references: list[str], feedback: Feedback
) -> None:
    text = tr("The picture is of “{name}”, the date nearest to {day} that shows some ground.")
    is_far = abs(image.day - day) > NEAR
    (feedback.warn if is_far else feedback.info)(text.format(name=image.name, day=day))
    if references:
        feedback.info(tr("Its cloud is filled from: {names}.", names=", ".join(references)))
