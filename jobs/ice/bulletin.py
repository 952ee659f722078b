"""A sea-ice bulletin from a folder of passes."""

from __future__ import annotations

import copy
import os
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Callable, NamedTuple

from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.settings import Settings
from ...core.base.text import tr, translating
from ...core.clouds.settings import DetectSettings
from ...core.published.multiband import MultibandSettings
from ...core.unet.packages import require_packages
from ...rasters.files import PathLike, stamp_files
from ...rasters.grids.area import Shapes
from ...rasters.grids.land import subtract_land
from ...rasters.grids.zones import Zones
from ...rasters.intake.date_input import Choices
from ...rasters.intake.dates import describe_dates
from ...rasters.intake.listing import find_dates
from ...rasters.intake.names import name_dates
from ...rasters.intake.shapes import read_region, read_shapes, read_zones
from ...rasters.sources.image import Images, list_images
from ...rasters.writing.hidden import remove_leftovers
from ...rasters.writing.layers import read_layers, write_layers
from ...rasters.writing.staging import Stage, require_apart
from ..batch import run_batch
from ..guard import guard_outputs, list_sources
from ..ownership import require_own_rasters, require_own_text
from ..pages import PAGE_SIGN, write_table
from .change import list_changes
from .one_day import DayTask
from .one_pass import METHOD, Order, PassResult, PassTask, explain_fault
from .outlines import LAYERS
from .page import COLUMNS, list_rows, make_bulletin_page

_FOLDERS = "passes", "sources", "shapes", "maps", "records"
_PASS_COLUMNS = {"scene": "String", "date": "Date", "time": "String", "problem": "String"}
_PASSES = 0.8  # of the time


class Bulletin(NamedTuple):
    """The paths of the `table`, `shapes` and `page`, and of each day's concentration in `maps`.

    `processed` counts the days that were new or changed, and `failed` the bad passes.
    """

    table: str
    shapes: str
    page: str
    maps: dict[str, str]
    processed: int
    failed: int


@guard_outputs(others=["output"])
def make_bulletin(
    inputs: Images,
    output: PathLike,
    *,
    zones: Zones | PathLike | None = None,
    name_field: str = "",
    land: Shapes | None = None,
    masks: Images = (),
    detection: Settings | None = None,
    translate: Callable[[str], str] | None = None,
    executor: Executor | None = None,
    bands: Mapping[str, int] | None = None,
    scale: float | None = None,
    offset: float | None = None,
    sensor: str = "",
    use_quality: bool = False,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> Bulletin:
    """Map the sea ice of each day, and write its figures by zone, its edge and a page.

    A second run into the same folder does only the passes and days that are new or changed.

    Parameters
    ----------
    inputs : folder, or list of paths or Images
        MODIS or VIIRS granules, or any dates with red and near infrared.
    output : path
        The folder for the results.
    zones : path or Zones, optional
        Polygons such as bays. By default, all that the passes show is one zone.
    name_field : str, optional
        The field of a `zones` file that names them. Without it, they are numbered.
    land : path or Polygons, optional
        It is left out, and distances are taken from its coast.
    masks : list of paths or Images, optional
        One for each date, paired by name or day, or else by order. By default, cloud is detected.
    detection : settings, optional
        Those of any detection method. By default it is the automatic one.
    translate : function, optional
        It turns each English text of the page into another language.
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
        The study area. What lies outside it is unseen.
    feedback : Feedback, optional

    Returns
    -------
    Bulletin
    """
    folder, detection = os.path.realpath(output), detection or DetectSettings()
    require_packages(detection)
    region = read_region(extent, clip, feedback)
    choices = Choices(bands or {}, scale, offset, sensor, use_quality, region, list_images(masks))
    order = Order(*_read_sea(zones, name_field, land, feedback), detection, choices)
    stamp = stamp_files((), order._replace(choices=choices._replace(masks=())), with_version=False)
    tasks, unread = _list_passes(inputs, folder, order, stamp, feedback)
    given = list(list_sources([inputs, masks, zones, land]))
    paths = _require_room(folder, tasks, given)
    passes, _ = run_batch(tasks, executor, feedback.part(0, _PASSES))
    day_tasks = _list_days(tasks, passes)
    day_tasks += _list_past_days(day_tasks, feedback)
    day_tasks.sort(key=lambda task: task.day)
    passes += unread
    for task in day_tasks:
        require_apart(given, task.files)
        require_own_rasters(task.files[:2], [METHOD], task.record.path)
    days, processed = run_batch(day_tasks, executor, replace(feedback.part(_PASSES, 1), info=str))
    changes = list_changes(day_tasks, days, feedback.cancelling_only())
    for note in _list_notes(order, passes):
        feedback.warn(note)
    with Stage() as stage, translating(translate):
        names = order.zones.names if order.zones else [tr("All the sea")]
        rows = [row for pair in zip(days, changes) for row in list_rows(names, *pair)]
        rows.sort(key=lambda row: names.index(row.zone))
        write_table(stage, paths[0], COLUMNS, (row.list_cells() for row in rows))
        features = (each for task in day_tasks for each in read_layers(task.files.shapes))
        write_layers(stage, paths[1], days[0].crs, LAYERS, features)
        drawings = [(task.day, Path(task.files.drawing).read_text("utf-8")) for task in day_tasks]
        notes = list(_list_notes(order, passes))
        stage.write_text(paths[2], make_bulletin_page(rows, drawings, notes))
        write_table(stage, paths[3], _PASS_COLUMNS, (each[:4] for each in passes))
    remove_leftovers(folder, _FOLDERS)
    maps = {task.day: task.files.concentration for task in day_tasks}
    return Bulletin(paths[0], paths[1], paths[2], maps, processed, sum(p.is_fault for p in passes))


def _read_sea(
    zones: Zones | PathLike | None, name_field: str, land: Shapes | None, feedback: Feedback
) -> tuple[Zones | None, Zones | None]:
    """The zones without the land, and the land."""
    seas = None if zones is None else read_zones(zones, name_field, 0, feedback)
    if land is None:
        return seas, None
    shore = read_shapes(land, feedback)
    if not shore.crs:
        raise UncloudedError(tr("The land has no place on the Earth: set its layer's CRS."), "land")
    shapes = [wkb for wkb, _ in shore.shapes]
    return seas and subtract_land(seas, shore), Zones([""] * len(shapes), shapes, shore.crs)


def _list_passes(
    inputs: Images, folder: str, order: Order, stamp: str, feedback: Feedback
) -> tuple[list[PassTask], list[PassResult]]:
    """A task for each pass, and the faults of any that had to be opened to pair it with a mask."""
    use, choices = order.use._replace(skip=folder), order.choices
    if choices.masks or choices.use_quality:
        found = describe_dates(inputs, feedback, choices, use)
        by_source = {date.spec.sources[0]: date for date in found.inputs}
        # A copy holds nothing open.
        specs = copy.deepcopy(found.require())
        dates = [replace(by_source[s.sources[0]], sources=(), described=s) for s in specs]
        faults = [explain_fault(each.name, fault) for each, fault in found.passed_over if fault]
        return [PassTask(date, date.spec.name, folder, order, stamp) for date in dates], faults
    dates = [replace(date, sources=()) for date in find_dates(inputs, choices, use, feedback, [])]
    if not dates:
        raise UncloudedError(tr("No passes were found: choose the folder that holds them."))
    return [PassTask(*pair, folder, order, stamp) for pair in zip(dates, name_dates(dates))], []


def _require_room(folder: str, tasks: Sequence[PassTask], given: Sequence[str]) -> list[str]:
    """The paths of the table, the shapes, the page and the list of passes, if they are free."""
    names = "bulletin.csv", "ice.gpkg", "bulletin.html", os.path.join("passes", "passes.csv")
    paths = [os.path.join(folder, name) for name in names]
    if any(os.path.realpath(path) == folder for path in given):
        raise UncloudedError(tr("The results would land among the scenes: choose another folder."))
    require_apart(given, [*paths, *(task.path for task in tasks)])
    signs = ",".join(COLUMNS), "SQLite", PAGE_SIGN, ",".join(_PASS_COLUMNS)
    for path, sign in zip(paths, signs):
        require_own_text(path, sign)
    for task in tasks:
        require_own_rasters([task.path], [METHOD], task.record.path)
    return paths


def _list_days(tasks: Sequence[PassTask], passes: Sequence[PassResult]) -> list[DayTask]:
    """A task for each day. Its best pass has the finest pixels, and then the highest sun."""
    good = [pair for pair in zip(tasks, passes) if not pair[1].problem]
    if not good:
        first = next((each for each in passes if each.is_fault), passes[0])
        raise UncloudedError(tr("No pass can be used. {reason}", reason=_explain(first)))
    good.sort(key=lambda pair: (pair[1].day, pair[1].pixel_size, -pair[1].sun_elevation))
    shared = tasks[0].folder, tasks[0].order, tasks[0].order_stamp
    return [DayTask(day, *shared, list(own)) for day, own in groupby(good, lambda p: p[1].day)]


def _list_past_days(current: Sequence[DayTask], feedback: Feedback) -> list[DayTask]:
    """The days of earlier runs whose granules have since been cleared away."""
    records = Path(current[0].folder, "records").glob("????-??-??.json")
    days = {path.stem for path in records} - {task.day for task in current}
    past = [replace(current[0], day=day, passes=()) for day in sorted(days)]
    whole = [task for task in past if task.recall()]
    if len(whole) < len(past):
        text = tr(
            "{count} earlier days are left out, as they were made with other zones or settings: "
            "put their granules back to have them made again."
        )
        feedback.warn(text.format(count=len(past) - len(whole)))
    return whole


def _explain(result: PassResult) -> str:
    is_named = os.path.basename(result.scene) in result.problem
    return result.problem if is_named else f"{result.scene}: {result.problem}"


def _list_notes(order: Order, passes: Sequence[PassResult]) -> Iterator[str]:
    """What a reader must know of how the figures came about."""
    if faults := [each for each in passes if each.is_fault]:
        text = tr("Passes that could not be used: {count}. passes/passes.csv lists them. {reason}")
        yield text.format(count=len(faults), reason=_explain(faults[0]))
    detection = order.detection
    if isinstance(detection, MultibandSettings) and not detection.exclude_snow:
        yield tr("These thresholds call bright ice cloud: tick their option for snow and ice.")
    if order.land:
        return
    if all(each.has_own_land for each in passes if not each.problem):
        yield tr("No land was given, so the files' own land mask is used. It gives no distances.")
    else:
        yield tr(
            "No land was given, and not all files have a land mask, so land is told by its "
            "spectrum. Snow on land then counts as ice, and there are no distances."
        )
