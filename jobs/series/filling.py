"""Every date of a series without its clouds, from file to file."""

from __future__ import annotations

import csv
import datetime
import hashlib
import io
import json
import os
import shutil
from collections.abc import Sequence
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.series.screening import choose_references
from ...rasters.files import PathLike, writing
from ...rasters.sources.image import Image, ImageLike
from ...rasters.sources.tags import record_method
from ...rasters.writing.blocks import write_blocks
from ...rasters.writing.output import class_output
from ...rasters.writing.staging import HIDDEN_PREFIX, Stage, require_apart
from ..archive.summary import as_plain_text
from ..filling.dates import list_rasters
from .composite import write_last_resort
from .members import Inputs, Member, prepare_members
from .one_date import DateResult, DateTask, fill_date, interpolate_date
from .opening import open_series
from .running import run_tasks

_WORK, _PLAN_VERSION = ".unfinished", 1
_MOSAIC = "mosaic.tif"
# With less clear ground than this share, or this many cells, there is too little to learn from.
_LEAST_CLEAR, _LEAST_CELLS = 0.03, 60


class SeriesResult(NamedTuple):
    dates: list[DateResult]  # in order of time
    summary: str


def fill_series(
    inputs: Inputs,
    output: PathLike,
    *,
    masks: Sequence[ImageLike] = (),
    summary: PathLike | None = None,
    executor: Executor | None = None,
    feedback: Feedback = LOGGED,
) -> SeriesResult:
    """Write each of a list of images and products, or of a folder of them, without its clouds.

    A run that was stopped goes on where it was. An `executor`'s workers must see the inputs and
    the `output` folder under the same paths.
    """
    output = os.path.realpath(output)
    work, table = (
        os.path.join(output, _WORK),
        os.fspath(summary or os.path.join(output, "summary.csv")),
    )
    with writing(output):
        os.makedirs(work, exist_ok=True)
    members = prepare_members(inputs, masks, work, executor, feedback.part(0, 0.2), skip=output)
    members.sort(key=lambda member: member.day)
    if len(members) < 2:
        raise UncloudedError(tr("One date cannot fill itself: give two or more."))
    paths = [
        os.path.join(output, *part, f"{m.name}.tif") for part in ((), ("masks",)) for m in members
    ]
    given = [
        *(file for m in members for file in m.files),
        *(os.fspath(m.mask.path) for m in members),
    ]
    require_apart(given, [*paths, table])
    stamp = hashlib.sha256(ascii([(m.name, m.stamp) for m in members]).encode()).hexdigest()
    plan = _recall_plan(output, stamp, members) or _plan(
        members, output, stamp, bool(masks), feedback.part(0.2, 0.35)
    )
    tasks = [_make_task(members, index, plan, output, stamp) for index in range(len(members))]
    fillable = [task for task, chosen in zip(tasks, plan) if chosen is not None]
    if not fillable:
        raise UncloudedError(tr("Every date is overcast: add a date that shows some ground."))
    results = run_tasks(fill_date, fillable, executor, feedback.part(0.35, 0.92))
    overcast = [_between(task, fillable) for task, chosen in zip(tasks, plan) if chosen is None]
    results += run_tasks(interpolate_date, overcast, executor, feedback.part(0.92, 1))
    results.sort(key=lambda result: result.date)
    with Stage() as stage:
        stage.write_text(table, _format_table(results), "utf-8-sig")
    _report(results, feedback)
    for folder in (output, *(os.path.join(output, part) for part in ("masks", "records"))):
        for name in os.listdir(folder):
            if name == _WORK or name.startswith(HIDDEN_PREFIX):
                shutil.rmtree(os.path.join(folder, name), ignore_errors=True)
    return SeriesResult(results, table)


def _locate_mask(output: str, member: Member) -> str:
    return os.path.join(output, "masks", f"{member.name}.tif")


def _plan(
    members: Sequence[Member], output: str, stamp: str, is_exact: bool, feedback: Feedback
) -> list[list[int] | None]:
    """Write each date's mask, and give its references. An overcast date has None."""
    series, days = (
        open_series(members, feedback.part(0, 0.8), is_exact=is_exact),
        [m.day.toordinal() for m in members],
    )
    plan: list[list[int] | None] = []
    for index, (member, screened) in enumerate(zip(members, series.screened)):
        write_blocks(
            series.grid,
            {"mask": class_output(_locate_mask(output, member), record_method("fillseries"))},
            lambda window, read=screened.read_mask: {"mask": read(window)},  # type: ignore[misc]
            feedback.part(0.8, 1).step(index, len(members)),
        )
        is_overcast = screened.clear_share < _LEAST_CLEAR or screened.clear.sum() < min(
            _LEAST_CELLS, screened.seen.sum() / 2
        )
        plan.append(None if is_overcast else choose_references(series.screened, days, index))
    mosaic = os.path.join(output, "records", _MOSAIC)
    with suppress(OSError):
        os.remove(mosaic)
    seen, clear = (
        np.any([getattr(s, part) for s in series.screened], axis=0) for part in ("seen", "clear")
    )
    if not is_exact and clear.any() and (seen & ~clear).any():
        write_last_resort(members, series, mosaic, feedback.quiet())
    for raster in list_rasters(*series.files):
        raster.close()
    with Stage() as stage:
        record = {"version": _PLAN_VERSION, "fingerprint": stamp, "references": plan}
        stage.write_text(os.path.join(output, "records", "series.plan"), json.dumps(record))
    return plan


def _recall_plan(
    output: str, stamp: str, members: Sequence[Member]
) -> list[list[int] | None] | None:
    with suppress(OSError, ValueError, LookupError, TypeError):
        with open(os.path.join(output, "records", "series.plan"), encoding="utf-8") as file:
            record = json.load(file)
        has_masks = all(os.path.exists(_locate_mask(output, member)) for member in members)
        if has_masks and (record["version"], record["fingerprint"]) == (_PLAN_VERSION, stamp):
            return list(record["references"])
    return None


def _make_task(
    members: Sequence[Member], index: int, plan: Sequence[list[int] | None], output: str, stamp: str
) -> DateTask:
    def screened(member: Member) -> Member:
        return member._replace(mask=Image(_locate_mask(output, member)))

    member = members[index]
    later = [other.day for other in members if other.day > member.day]
    until = later[0] if later else member.day + datetime.timedelta(1)
    references = tuple(screened(members[other]) for other in plan[index] or ())
    mosaic = os.path.join(output, "records", _MOSAIC)
    return DateTask(
        screened(member), references, until, output, stamp, mosaic if os.path.exists(mosaic) else ""
    )


def _between(task: DateTask, filled: Sequence[DateTask]) -> DateTask:
    """With the results on either side of it in time as its references."""
    before = [other for other in filled if other.member.day <= task.member.day][-1:]
    after = [other for other in filled if other.member.day > task.member.day][:1]
    neighbours = (other.member._replace(image=Image(other.path)) for other in (*before, *after))
    return replace(task, references=tuple(neighbours))


def _format_table(results: Sequence[DateResult]) -> str:
    text = io.StringIO()
    table = csv.writer(text)
    table.writerow(
        [
            "scene",
            "date",
            "filled_percent",
            "unfilled_percent",
            "expected_error",
            "interpolated",
            "file",
        ]
    )
    for result in results:
        error = "" if result.expected_error is None else f"{result.expected_error:.4g}"
        name, file = (as_plain_text(text) for text in (result.name, os.path.basename(result.path)))
        shares = f"{result.filled:.2f}", f"{result.unfilled:.2f}"
        table.writerow(
            [name, result.date, *shares, error, "yes" if result.interpolated else "no", file]
        )
    return text.getvalue()


def _report(results: Sequence[DateResult], feedback: Feedback) -> None:
    for result in results:
        feedback.info(tr("{name}: {filled:.1f}% filled.", name=result.name, filled=result.filled))
    if overcast := [result.name for result in results if result.interpolated]:
        text = tr("These dates are overcast, so they are interpolated in time: {names}.")
        feedback.warn(text.format(names=", ".join(overcast)))
    if holed := [result.name for result in results if result.unfilled]:
        text = tr("These dates keep holes, where no other date shows the ground: {names}.")
        feedback.warn(text.format(names=", ".join(holed)))
