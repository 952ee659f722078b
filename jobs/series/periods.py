"""One mosaic for each month, season, year or run of days."""

from __future__ import annotations

import datetime
import os
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np

from ...core.arrays.band import Array, Pixels
from ...core.arrays.windows import Window
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.masks.codes import NO_DATA, LegendEntry
from ...core.series.mosaic import Mosaic
from ...core.series.periods import Span, choose_day, choose_donor_dates, list_spans
from ...core.series.settings import CompositeSettings, PeriodSettings
from ...core.unet.packages import require_packages
from ...rasters.files import PathLike
from ...rasters.grids.area import Area, Shapes
from ...rasters.intake.date_input import Choices, Use
from ...rasters.intake.dates import describe_dates
from ...rasters.intake.shapes import read_region
from ...rasters.sources.image import Images, list_images
from ...rasters.sources.spec import SceneSpec
from ...rasters.sources.tags import DATE_KEY, record_method
from ...rasters.writing.blocks import Layers, write_blocks
from ...rasters.writing.hidden import remove_leftovers
from ...rasters.writing.output import class_output
from ...rasters.writing.staging import Stage, require_apart
from ..guard import guard_outputs, list_sources
from ..ownership import require_own_rasters, require_own_text
from ..pages import Cell, write_table
from ..preview.display import UNTIL_KEY
from .composite import keep_between, mosaic_output, read_range, screen_beside, sources_output
from .screening import find_area

_METHOD = "periodmosaics"
_FOLDERS = {"image": "", "source": "sources", "borrowed": "borrowed"}
_TABLE = os.path.join("summary", "periods.csv")
_COLUMNS = {"period": "String", "start": "Date", "end": "Date", "dates": "Integer"}
_COLUMNS.update(borrowed_percent="Real", unfilled_percent="Real")
_BORROWED_COLOUR = (230, 120, 20, 160)


class PeriodMosaic(NamedTuple):
    """One period's `name`, `start`, last day `end`, `path` and number of `dates`.

    `borrowed` and `unfilled` are percentages of its pixels.
    """

    name: str
    start: datetime.date
    end: datetime.date
    path: str
    dates: int
    borrowed: float
    unfilled: float


@guard_outputs(others=["output"])
def mosaic_periods(
    inputs: Images,
    output: PathLike,
    periods: PeriodSettings | None = None,
    settings: CompositeSettings | None = None,
    *,
    masks: Images = (),
    start: str = "",
    end: str = "",
    executor: Executor | None = None,
    bands: Mapping[str, int] | None = None,
    scale: float | None = None,
    offset: float | None = None,
    sensor: str = "",
    use_quality: bool = False,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> list[PeriodMosaic]:
    """Make one cloud-free mosaic for each period of a series. Each date is masked once.

    Parameters
    ----------
    inputs : folder, or list of paths or Images
        Rasters or products of one place, each with a date in its metadata or name.
    output : path
        The folder for the mosaics.
    periods : PeriodSettings, optional
        By default they are months, which borrow the ground that they never show.
    settings : CompositeSettings, optional
    masks : list of paths or Images, optional
        One for each date, paired by name or day, or else by order. By default, cloud is detected.
    start, end : str, optional
        The first and last day. Other dates are left out.
    executor : concurrent.futures.Executor, optional
        Shares out the scenes. Its workers must see the inputs and outputs under the same paths.
    bands : mapping, optional
        Band numbers by role, for rasters that do not name their bands.
    scale, offset : float, optional
        Reflectance is stored × scale + offset. By default, they are told date by date.
    sensor : str, optional
        Such as "Sentinel-2", for band files whose numbers could be of several.
    use_quality : bool, optional
        Take each date's cloud from its provider's quality layer, if it has one.
    extent, clip : Polygons, optional
        The study area. The results cover the bounds of both, and have no data outside `clip`.
    feedback : Feedback, optional

    Returns
    -------
    list of PeriodMosaic
        In order of time.
    """
    periods, settings = periods or PeriodSettings(), settings or CompositeSettings()
    require_packages(settings.detection)
    folder = os.path.realpath(output)
    region = read_region(extent, clip, feedback)
    choices = Choices(bands or {}, scale, offset, sensor, use_quality, region, list_images(masks))
    found = describe_dates(inputs, feedback, choices, Use(skip=folder)).require()
    first, last = read_range(start, end)
    specs = keep_between(found, first, last)
    days = [spec.day for spec in specs]
    spans = list_spans(first if start else min(days), max(days), periods)
    spans = [span.cut_to(first, last) for span in spans if span.until > min(days)]
    _require_room(folder, spans, list_sources([inputs, masks, [spec.files for spec in found]]))
    mosaics = []
    area = find_area(specs)
    first_path = _locate(folder, spans[0])["image"]
    with screen_beside(
        specs, area, first_path, settings, executor, feedback.part(0, 0.5)
    ) as season:
        for index, span in enumerate(spans):
            progress = feedback.part(0.5, 1).step(index, len(spans))
            own = [place for place, day in enumerate(days) if span.holds(day)]
            donors = choose_donor_dates(season.dates, days, span) if periods.borrow else []
            if not (places := [*own, *donors]):
                feedback.warn(tr("{name} has no date, so it gets no mosaic.", name=span.name))
                continue
            day, matching = choose_day(season.dates, days, span), progress.part(0, 0.5)
            mosaic = Mosaic(season.select(places), day, settings, matching, len(donors))
            chosen = [specs[place] for place in places]
            mosaics.append(_write(mosaic, chosen, span, area, folder, progress.part(0.5, 1)))
    rows: list[list[Cell]] = [
        [each.name, str(each.start), str(each.end), each.dates, each.borrowed, each.unfilled]
        for each in mosaics
    ]
    with Stage() as stage:
        write_table(stage, os.path.join(folder, _TABLE), _COLUMNS, rows)
    remove_leftovers(folder, filter(None, _FOLDERS.values()))
    _warn_of_gaps(mosaics, feedback)
    return mosaics


def _locate(folder: str, span: Span) -> dict[str, str]:
    return {key: os.path.join(folder, part, f"{span.name}.tif") for key, part in _FOLDERS.items()}


def _require_room(folder: str, spans: Sequence[Span], inputs: Iterable[str]) -> None:
    paths = [path for span in spans for path in _locate(folder, span).values()]
    require_apart(inputs, paths)
    require_own_rasters(paths, [_METHOD], os.path.join(folder, _TABLE))
    require_own_text(os.path.join(folder, _TABLE), ",".join(_COLUMNS))


def _write(
    mosaic: Mosaic,
    specs: Sequence[SceneSpec],
    span: Span,
    area: Area,
    folder: str,
    feedback: Feedback,
) -> PeriodMosaic:
    paths = _locate(folder, span)
    metadata = record_method(_METHOD, mosaic.settings)
    metadata.update({DATE_KEY: str(span.start), UNTIL_KEY: str(span.until)})
    marks = {
        0: LegendEntry(tr("Of this period"), (0, 0, 0, 0)),
        1: LegendEntry(tr("Borrowed from another period"), _BORROWED_COLOUR),
    }
    outputs = {
        "image": mosaic_output(paths["image"], mosaic, specs, metadata),
        "source": sources_output(paths["source"], mosaic, specs, metadata),
        "borrowed": class_output(paths["borrowed"], metadata, marks, "source"),
    }

    def work(window: Window) -> Layers:
        image, sources, _ = mosaic.read(window)
        is_borrowed = (sources - 1) % mosaic.estimate_offset >= mosaic.own
        borrowed = np.where(sources == NO_DATA, NO_DATA, is_borrowed).astype(np.uint8)
        return {"image": image, "source": sources, "borrowed": borrowed}

    def tally(layers: Mapping[str, Pixels]) -> Array:
        return np.bincount(layers["borrowed"].values.ravel(), minlength=256)

    counts = write_blocks(
        area, outputs, work, feedback, inputs=specs, tally=tally, size=mosaic.block_size
    )
    borrowed, unfilled = (100 * counts[[1, NO_DATA]] / max(counts.sum(), 1)).round(2).tolist()
    text = tr("{name}: {count} dates, and {borrowed:.1f}% borrowed.")
    feedback.info(text.format(name=span.name, count=mosaic.own, borrowed=borrowed))
    end = span.until - datetime.timedelta(1)
    return PeriodMosaic(span.name, span.start, end, paths["image"], mosaic.own, borrowed, unfilled)


def _warn_of_gaps(mosaics: Sequence[PeriodMosaic], feedback: Feedback) -> None:
    if names := [f"{each.name} ({each.borrowed:.3g}%)" for each in mosaics if each.borrowed]:
        text = tr(
            "These periods borrow ground from others, as the folder “borrowed” shows: {names}."
        )
        feedback.warn(text.format(names=", ".join(names)))
    if names := [f"{each.name} ({each.unfilled:.3g}%)" for each in mosaics if each.unfilled]:
        feedback.warn(tr("These periods have holes of no data: {names}.", names=", ".join(names)))
