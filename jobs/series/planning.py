"""Screening a series once, and working out what each of its dates is filled from."""

from __future__ import annotations

import datetime
import os
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...core.base.feedback import LOGGED, Feedback
from ...core.clouds.settings import DetectSettings
from ...core.dates.screening import NEIGHBOURS, Screened
from ...core.registration.shifting import NO_SHIFT, Shift
from ...core.series.cut_out import mark_cut_out
from ...core.series.filling import mark_changes
from ...core.series.mosaic import Mosaic
from ...core.series.references import (
    choose_references,
    find_never_clear,
    is_overcast,
    measure_clear,
)
from ...core.series.settings import CompositeSettings
from ...rasters.files import writing
from ...rasters.grids.align import overlaps
from ...rasters.grids.area import Area
from ...rasters.grids.grid import Grid
from ...rasters.sources.describe import describe_scene
from ...rasters.sources.spec import SceneSpec
from ...rasters.sources.tags import record_method
from ..masks.writing import write_mask
from .composite import write_mosaic
from .one_date import DateTask, locate_changed, locate_mask
from .screening import Screener, find_area

WORK = ".unfinished"
_MOSTLY_COVERED = 0.25  # the clear share under which a date may be better unveiled than filled


class Store(NamedTuple):
    """Where the files of one place of a series are kept."""

    folder: str
    place: int  # counted from 0

    @property
    def plan(self) -> str:
        return os.path.join(self.folder, "records", f"series{self.place or ''}.plan")

    @property
    def mosaic(self) -> str:
        return os.path.join(self.folder, "records", f"mosaic{self.place or ''}.tif")

    def list_screened(self, specs: Sequence[SceneSpec]) -> list[str]:
        """The files that screening has left: all the masks, and any others that are there."""
        others = [self.mosaic, *(locate_changed(self.folder, spec.name) for spec in specs)]
        masks = [locate_mask(self.folder, spec.name) for spec in specs]
        return [*masks, *filter(os.path.exists, others)]


class Plan(NamedTuple):
    """What each date is filled from. It is kept as JSON."""

    references: list[list[int] | None]  # their places, or None if it is overcast
    shifts: list[list[float]]  # in the pixels of the series' grid
    clear: list[float]  # its share


def make_plan(
    specs: Sequence[SceneSpec],
    store: Store,
    settings: CompositeSettings,
    executor: Executor | None,
    feedback: Feedback,
) -> Plan:
    """Write each date's mask and, if some ground is only ever seen through a veil, a mosaic."""
    output, last_resort = store.folder, store.mosaic
    work = os.path.join(output, WORK)
    with writing(output):
        os.makedirs(work, exist_ok=True)
        Path(last_resort).unlink(missing_ok=True)
    area = find_area(specs)
    screener = Screener(work, executor, settings.detection, settings.register)
    with screener.open(specs, area, feedback.part(0, 0.9)) as season:
        area, marked = area.with_margin(), season._replace(dates=mark_cut_out(season.dates))
        for index, spec in enumerate(specs):
            date, path = marked.move_to(index, index), locate_mask(output, spec.name)
            progress = feedback.part(0.9, 1).step(index, len(specs)).progress_only()
            write_mask(path, date.read_mask, area, record_method("fillseries"), progress)
            _write_changed(date, locate_changed(output, spec.name), area, progress.warnings_only())
        dates = marked.dates
        shows_any = any(date.screening and date.clear.any() for date in dates)
        if shows_any and find_never_clear(season.dates).any():
            unheard = feedback.cancelling_only()
            # It stays where the dates were lined up, since each is filled from it.
            in_place = season._replace(shifts=[NO_SHIFT] * len(dates))
            mosaic = Mosaic(in_place, None, settings, unheard)
            write_mosaic(mosaic, specs, area, last_resort, unheard)
        references = [
            None if is_overcast(date) else choose_references(dates, season.days, index)
            for index, date in enumerate(dates)
        ]
        return Plan(
            references, [list(shift) for shift in season.shifts], list(map(measure_clear, dates))
        )


def _write_changed(date: Screened, path: str, area: Area, feedback: Feedback) -> None:
    with writing(path):
        Path(path).unlink(missing_ok=True)
    if read_changes := mark_changes(date):
        write_mask(path, read_changes, area, record_method("fillseries"), feedback)


def _convert(shift: Shift, source: Grid, target: Grid) -> Shift:
    """A shift in the pixels of `source`, converted to those of `target`."""
    ours, theirs = source.ground_steps(), target.ground_steps()
    if ours is None or theirs is None or source.matches(target):
        return shift
    across, down = np.linalg.solve(theirs, ours @ [shift.across, shift.down])
    return Shift(round(float(down), 2), round(float(across), 2))


def list_tasks(
    specs: Sequence[SceneSpec],
    plan: Plan,
    store: Store,
    stamp: str,
    detection: DetectSettings,
) -> list[DateTask]:
    masks = [locate_mask(store.folder, spec.name) for spec in specs]
    screened = [spec.with_mask(mask) for spec, mask in zip(specs, masks)]
    path = store.mosaic
    mosaic = describe_scene(path, LOGGED.progress_only()) if os.path.exists(path) else None
    grid, days = find_area(specs).grid, [spec.day for spec in specs]
    tasks = []
    for index, (spec, chosen) in enumerate(zip(specs, plan.references)):
        shifts = [*(Shift(*plan.shifts[other]) for other in chosen or ()), NO_SHIFT]
        later = (day for day in days if day > spec.day)
        task = DateTask(
            replace(spec, mask=None),
            masks[index],
            [screened[other] for other in chosen or ()],
            [_convert(shift.less(plan.shifts[index]), grid, spec.grid) for shift in shifts],
            next(later, spec.day + datetime.timedelta(1)),
            store.folder,
            stamp,
            detection,
            mosaic,
            is_overcast=chosen is None,
            may_be_veiled=not spec.has_mask and plan.clear[index] < _MOSTLY_COVERED,
        )
        tasks.append(task)
    return tasks


def list_overcast_tasks(tasks: Sequence[DateTask], plan: Plan) -> list[DateTask]:
    """The tasks of the overcast dates, with the filled dates around each as its references.

    The nearest comes first.
    """
    filled = {
        index: describe_scene(task.path, LOGGED.progress_only())
        for index, task in enumerate(tasks)
        if not task.is_overcast and None in plan.references
    }
    grid = find_area([task.spec for task in tasks]).grid
    overcast = []
    for index, task in enumerate(tasks):
        if not task.is_overcast:
            continue
        sharing = [other for other, spec in filled.items() if overlaps(spec.grid, task.spec.grid)]
        before = [other for other in sharing if other < index][-NEIGHBOURS:]
        after = [other for other in sharing if other > index][:NEIGHBOURS]
        near = sorted([*before, *after], key=lambda other: abs(filled[other].day - task.spec.day))
        shifts = [Shift(*plan.shifts[other]).less(plan.shifts[index]) for other in near]
        overcast.append(
            replace(
                task,
                references=[filled[other] for other in near],
                shifts=[_convert(shift, grid, task.spec.grid) for shift in shifts],
                mosaic=None,
            )
        )
    return overcast
