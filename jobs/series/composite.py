"""A cloud-free mosaic of many dates, from file to file."""

from __future__ import annotations

import datetime
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.arrays.band import Array, Pixels
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.masks.codes import NO_DATA, LegendEntry, pick_colour
from ...core.sensors.dates import is_date_tag, parse_day
from ...core.series.mosaic import Mosaic
from ...core.series.season import Season
from ...core.series.settings import CompositeSettings, Compositing
from ...core.unet.packages import require_packages
from ...rasters.files import PathLike
from ...rasters.grids.area import Area, Shapes
from ...rasters.intake.date_input import Choices
from ...rasters.intake.dates import describe_dates
from ...rasters.intake.shapes import read_region
from ...rasters.sources.image import Images, list_images
from ...rasters.sources.spec import SceneSpec
from ...rasters.sources.tags import DATE_KEY, ITEMS_KEY, LOW_SUN_KEY, record_method
from ...rasters.writing.blocks import Layers, write_blocks
from ...rasters.writing.drivers import require_format_like
from ...rasters.writing.output import Output, OutputBand, class_output, output_like
from ...rasters.writing.staging import require_apart
from ..guard import guard_outputs, list_sources
from .screening import Screener, find_area, scratch_beside


class CompositeResult(NamedTuple):
    """The mosaic's dates, and how many of its pixels are of each kind."""

    date: str  # the target
    dates: list[str]  # in the order that `source` counts them
    veiled: int  # pixels that no date shows clear, taken through a veil or in shadow
    unseen: int
    observed: int = 0  # pixels of the target day, as they were seen
    estimated: int = 0  # pixels that were matched or averaged


@guard_outputs(["output", "source", "count"], mark="composite")
def composite_images(
    inputs: Images,
    output: PathLike,
    settings: CompositeSettings | None = None,
    *,
    masks: Images = (),
    date: str = "",
    start: str = "",
    end: str = "",
    source: PathLike | None = None,
    count: PathLike | None = None,
    executor: Executor | None = None,
    bands: Mapping[str, int] | None = None,
    scale: float | None = None,
    offset: float | None = None,
    sensor: str = "",
    use_quality: bool = False,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> CompositeResult:
    """Make one cloud-free image from many dates.

    Parameters
    ----------
    inputs : folder, or list of paths or Images
        Rasters or products of one place, each with a date in its metadata or name.
    output : path
        Where to write the image.
    settings : CompositeSettings, optional
    masks : list of paths or Images, optional
        One for each date, paired by name or day, or else by order. By default, cloud is detected.
    date : str, optional
        The day to aim for, whose clear pixels are copied. By default it is the middle of the
        clear looks.
    start, end : str, optional
        The first and last day. Other dates are left out.
    source : path, optional
        Where to write each pixel's date, counted from 1 in the order given. An estimate has 100
        added, or 1000 if there are over 100 dates.
    count : path, optional
        Where to write each pixel's number of clear looks.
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
    CompositeResult
        The dates, and how many pixels were never seen clear.
    """
    target = parse_day(str(date)).toordinal() if date else None
    settings = settings or CompositeSettings()
    require_packages(settings.detection)
    first, last = read_range(start, end, date)
    region = read_region(extent, clip, feedback)
    choices = Choices(bands or {}, scale, offset, sensor, use_quality, region, list_images(masks))
    found = describe_dates(inputs, feedback, choices).require()
    # Earlier mosaics can be the dates, and are then no results to replace.
    require_apart(
        list_sources(spec.files for spec in found), list(list_sources([output, source, count]))
    )
    specs = keep_between(found, first, last)
    require_format_like(output, min(specs, key=lambda spec: len(spec.bands)))
    area = find_area(specs, target)
    screening = feedback.part(0, 0.5)
    # A median takes every date everywhere.
    day = None if settings.method is Compositing.MEDIAN else target
    with screen_beside(specs, area, output, settings, executor, screening, day) as season:
        mosaic = Mosaic(season, target, settings, feedback.part(0.5, 0.75))
        return write_mosaic(mosaic, specs, area, output, feedback.part(0.75, 1), source, count)


def read_range(start: str, end: str, date: str = "") -> tuple[datetime.date, datetime.date]:
    """The first and last day, between which `date` must lie."""
    first = parse_day(str(start)) if start else datetime.date.min
    last = parse_day(str(end)) if end else datetime.date.max
    if first > last:
        raise UncloudedError(tr("The first day is after the last one: swap them."), "date")
    if date and not first <= parse_day(str(date)) <= last:
        text = tr(
            "The target date is outside the first and last day: change it, or leave it blank."
        )
        raise UncloudedError(text, "date")
    return first, last


def keep_between(
    specs: Sequence[SceneSpec], first: datetime.date, last: datetime.date
) -> list[SceneSpec]:
    if kept := [spec for spec in specs if first <= spec.day <= last]:
        return kept
    text = tr(
        "No date lies between the first and the last day: the dates run from {first} to {last}."
    )
    days = [spec.day for spec in specs]
    raise UncloudedError(text.format(first=min(days), last=max(days)), "date")


@contextmanager
def screen_beside(
    specs: Sequence[SceneSpec],
    area: Area,
    output: PathLike,
    settings: CompositeSettings,
    executor: Executor | None,
    feedback: Feedback,
    day: int | None = None,
) -> Iterator[Season]:
    """The screened dates, whose masks are kept for the while beside an `output`."""
    with scratch_beside(output) as folder:
        screener = Screener(folder, executor, settings.detection, settings.register)
        with screener.open(specs, area, feedback, day) as season:
            yield season


def sources_output(
    path: PathLike, mosaic: Mosaic, specs: Sequence[SceneSpec], metadata: Mapping[str, str]
) -> Output:
    """The output for a mosaic's source layer.

    Each date has a class for its pixels as they were seen, and a paler one for estimates.
    """
    seen, estimated = {}, {}
    for number, spec in enumerate(specs, 1):
        name, code = _name_date(spec), mosaic.estimate_offset + number
        name = tr("{name}, borrowed", name=name) if number > mosaic.own else name
        seen[number] = LegendEntry(f"{number}: {name}", pick_colour(number))
        label = tr("{number}: estimated from {name}", number=code, name=name)
        estimated[code] = LegendEntry(label, pick_colour(number, is_pale=True))
    output = class_output(path, metadata, {**seen, **estimated}, "source")
    return replace(output, dtype=mosaic.source_type)


def _name_date(spec: SceneSpec) -> str:
    return spec.name if str(spec.day) in spec.name else f"{spec.day} ({spec.name})"


def mosaic_output(
    path: PathLike, mosaic: Mosaic, specs: Sequence[SceneSpec], metadata: Mapping[str, str]
) -> Output:
    """The output for a mosaic, which is like its model date but has no one sun, time or night."""
    image = output_like(path, specs[mosaic.model], metadata, mosaic.places)
    of_one_pass = "SUN_", LOW_SUN_KEY, ITEMS_KEY
    tags = {
        key: value
        for key, value in image.metadata.items()
        if not (key.startswith(of_one_pass) or is_date_tag(key))
    }
    return replace(image, metadata=tags)


def write_mosaic(
    mosaic: Mosaic,
    specs: Sequence[SceneSpec],
    area: Area,
    output: PathLike,
    feedback: Feedback,
    source: PathLike | None = None,
    count: PathLike | None = None,
) -> CompositeResult:
    target = datetime.date.fromordinal(mosaic.target).isoformat()
    days = [spec.day.isoformat() for spec in specs]
    metadata = {**record_method("composite", mosaic.settings), DATE_KEY: target}
    outputs = {
        "image": mosaic_output(output, mosaic, specs, metadata),
        "source": sources_output(source or "", mosaic, specs, metadata),
        "count": Output(count or "", np.uint8, [OutputBand("clear looks")], NO_DATA, metadata),
    }

    def work(window: Window) -> Layers:
        return dict(zip(outputs, mosaic.read(window)))

    legend = outputs["source"].legend
    codes = max(*legend, NO_DATA) + 1

    def tally(layers: Mapping[str, Pixels]) -> Array:
        sources, counts = layers["source"].values, layers["count"].values
        veiled = np.count_nonzero((counts == 0) & (sources != NO_DATA))
        return np.append(np.bincount(sources.ravel(), minlength=codes), veiled)

    counts = write_blocks(
        area, outputs, work, feedback, inputs=specs, tally=tally, size=mosaic.block_size
    ).tolist()
    feedback.info(tr("The mosaic is for {date}.", date=target))
    for code, entry in legend.items():
        if counts[code] or code <= len(specs):
            feedback.info(tr("{source}: {count:,} pixels.", source=entry.name, count=counts[code]))
    if counts[-1]:
        text = tr(
            "{count:,} pixels are never quite clear, and are seen through thin cloud or in shadow."
        )
        feedback.warn(text.format(count=counts[-1]))
    if counts[NO_DATA]:
        text = tr(
            "{count:,} pixels ({share:.1%}) were never seen, and are no data. If they are not just "
            "the dates' border, add more dates."
        )
        feedback.warn(text.format(count=counts[NO_DATA], share=counts[NO_DATA] / sum(counts[:-1])))
    own = sum(counts[number] for number, day in enumerate(days, 1) if day == target)
    estimated = sum(counts[code] for code in legend if code > len(specs))
    return CompositeResult(target, days, counts[-1], counts[NO_DATA], own, estimated)
