"""Every date of a series without its clouds, from file to file."""

from __future__ import annotations

import datetime
import os
import shutil
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, Optional

from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.series.mosaic import Mosaic
from ...core.series.references import choose_references, find_never_clear, is_overcast
from ...core.series.settings import CompositeSettings
from ...rasters.files import PathLike, stamp_files, writing
from ...rasters.grids.area import Shapes
from ...rasters.sources.describe import describe_scene
from ...rasters.sources.image import Images
from ...rasters.sources.series import describe_series
from ...rasters.sources.spec import SceneSpec
from ...rasters.sources.tags import record_method
from ...rasters.writing.hidden import remove_leftovers
from ...rasters.writing.staging import Stage, require_apart
from ..batch import Record, run_batch
from ..masks.writing import write_mask
from ..ownership import are_written, require_own_rasters, require_own_text
from ..pages import make_csv
from .composite import write_mosaic
from .one_date import DateResult, DateTask, locate_record
from .screening import open_series

_WORK, _MOSAIC = ".unfinished", "records/mosaic.tif"
_COLUMNS = "scene,date,filled_percent,unfilled_percent,expected_error,interpolated,file"

# For each date, the places of its references, or None if it is overcast.
Plan = list[Optional[list[int]]]


class SeriesResult(NamedTuple):
    """Each filled date, and the path of the table."""

    dates: list[DateResult]  # in order of time
    summary: str


def fill_series(
    inputs: Images,
    output: PathLike,
    *,
    masks: Images = (),
    summary: PathLike | None = None,
    executor: Executor | None = None,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> SeriesResult:
    """Write each date of a series without its clouds. A stopped run goes on where it was.

    Parameters
    ----------
    inputs : folder, or list of paths or Images
        Rasters or products of one place, each with a date in its metadata or name.
    output : path
        The folder for the filled dates.
    masks : list of paths or Images, optional
        One for each date, in the same order. Without them, cloud is detected.
    summary : path, optional
        Where to write the CSV table, if not in `output`.
    executor : concurrent.futures.Executor, optional
        Shares out the scenes. Its workers must see the inputs and outputs under the same paths.
    extent, clip : Polygons, optional
        The study area. The results cover the bounds of both, and have no data outside `clip`.
    feedback : Feedback, optional

    Returns
    -------
    SeriesResult
        Each date's file and figures, and the path of the table.
    """
    output = os.path.realpath(output)
    table = os.fspath(summary or os.path.join(output, "summary.csv"))
    specs = sorted(
        describe_series(inputs, masks, feedback, skip=output), key=lambda s: (s.day, s.name)
    )
    if len(specs) < 2:
        raise UncloudedError(tr("One date cannot fill itself: give two or more."))
    paths = [os.path.join(output, f"{spec.name}.tif") for spec in specs]
    screened = [os.path.join(output, "masks", f"{spec.name}.tif") for spec in specs]
    require_apart([file for spec in specs for file in spec.files], [*paths, *screened, table])
    for spec, *outputs in zip(specs, paths, screened):
        require_own_rasters(outputs, ["fillseries"], locate_record(output, spec.name))
    if not summary:
        require_own_text(table, _COLUMNS.partition(",unfilled")[0])
    stamp = stamp_files((), [(spec.name, spec.stamp) for spec in specs])
    record = Record(os.path.join(output, "records", "series.plan"), stamp)
    plan = record.recall("references") if are_written(screened) else None
    if plan is None:
        record.forget()
        plan = _plan(specs, screened, output, executor, feedback.part(0, 0.35))
        record.keep("references", plan)
    tasks = _list_tasks(specs, screened, plan, output, stamp)
    fillable = [task for task in tasks if not task.is_overcast]
    if not fillable:
        raise UncloudedError(tr("Every date is overcast: add a date that shows some ground."))
    results, _ = run_batch(fillable, executor, feedback.part(0.35, 0.92).silent())
    overcast = [_between(task, fillable) for task in tasks if task.is_overcast]
    results += run_batch(overcast, executor, feedback.part(0.92, 1).silent())[0]
    results.sort(key=lambda result: result.date)
    with Stage() as stage:
        stage.write_text(table, _format_table(results))
    _report(results, feedback)
    shutil.rmtree(os.path.join(output, _WORK), ignore_errors=True)
    remove_leftovers(output, ("masks", "records"))
    return SeriesResult(results, table)


def _plan(
    specs: Sequence[SceneSpec],
    masks: Sequence[str],
    output: str,
    executor: Executor | None,
    feedback: Feedback,
) -> Plan:
    """Write each date's mask and, if some ground is only ever seen through a veil, a mosaic."""
    days = [spec.day.toordinal() for spec in specs]
    work, last_resort = os.path.join(output, _WORK), os.path.join(output, _MOSAIC)
    with writing(output):
        os.makedirs(work, exist_ok=True)
        Path(last_resort).unlink(missing_ok=True)
    with open_series(specs, work, executor, feedback.part(0, 0.9)) as (grid, dates):
        for index, (date, path) in enumerate(zip(dates, masks)):
            progress = feedback.part(0.9, 1).step(index, len(dates)).silent()
            write_mask(path, date.read_mask, grid, record_method("fillseries"), progress)
        shows_any = any(date.screening and date.clear.any() for date in dates)
        if shows_any and find_never_clear(dates).any():
            unheard = feedback.quiet().silent()
            mosaic = Mosaic(dates, days, None, CompositeSettings(), unheard)
            write_mosaic(mosaic, specs, grid, last_resort, unheard)
        return [
            None if is_overcast(date) else choose_references(dates, days, index)
            for index, date in enumerate(dates)
        ]


def _list_tasks(
    specs: Sequence[SceneSpec], masks: Sequence[str], plan: Plan, output: str, stamp: str
) -> list[DateTask]:
    screened = [spec.with_mask(mask) for spec, mask in zip(specs, masks)]
    path = os.path.join(output, _MOSAIC)
    mosaic = describe_scene(path, LOGGED.silent()) if os.path.exists(path) else None
    days = [spec.day for spec in specs]
    tasks = []
    for spec, day, mask, chosen in zip(specs, days, masks, plan):
        until = next((later for later in days if later > day), day + datetime.timedelta(1))
        references = [screened[other] for other in chosen or ()]
        bare = replace(spec, mask=None)
        tasks.append(DateTask(bare, mask, references, until, output, stamp, mosaic, chosen is None))
    return tasks


def _between(task: DateTask, filled: Sequence[DateTask]) -> DateTask:
    """With the results on either side of it in time as its references."""
    before = [other for other in filled if other.spec.day <= task.spec.day][-1:]
    after = [other for other in filled if other.spec.day > task.spec.day][:1]
    specs = [describe_scene(other.path, LOGGED.silent()) for other in (*before, *after)]
    return replace(task, references=specs)


def _format_table(results: Sequence[DateResult]) -> str:
    rows = []
    for result in results:
        error = "" if result.expected_error is None else f"{result.expected_error:.4g}"
        shares = f"{result.filled:.2f}", f"{result.unfilled:.2f}"
        interpolated = "yes" if result.interpolated else "no"
        file = os.path.basename(result.path)
        rows.append([result.name, result.date, *shares, error, interpolated, file])
    return make_csv(_COLUMNS, rows)


def _report(results: Sequence[DateResult], feedback: Feedback) -> None:
    for result in results:
        feedback.info(tr("{name}: {filled:.1f}% filled.", name=result.name, filled=result.filled))
    if overcast := [result.name for result in results if result.interpolated]:
        text = tr("These dates are overcast, so they are interpolated in time: {names}.")
        feedback.warn(text.format(names=", ".join(overcast)))
    if holed := [result.name for result in results if result.unfilled]:
        text = tr("These dates keep holes, where no other date shows the ground: {names}.")
        feedback.warn(text.format(names=", ".join(holed)))
