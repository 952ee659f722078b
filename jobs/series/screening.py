"""Finding each date's cloud, and opening all the dates on one grid to judge each other."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.clouds.settings import DetectSettings
from ...core.dates.screening import Screened
from ...core.registration.lining_up import measure_shifts
from ...core.registration.shifting import NO_SHIFT, Shift, shift_scene
from ...core.scenes.scene import Scene
from ...core.series.references import screen_series
from ...rasters.files import stamp_files
from ...rasters.grids.area import Area
from ...rasters.grids.union import join_grids
from ...rasters.reading.scene import open_scene
from ...rasters.sources.seasons.entries import naming_errors
from ...rasters.sources.spec import SceneSpec
from ..batch import Task, run_batch
from ..detecting.clouds import write_detection
from ..ownership import are_written


@dataclass(frozen=True)
class _MaskTask(Task[str]):
    spec: SceneSpec
    folder: str
    detection: DetectSettings

    @property
    def path(self) -> str:
        stamp = stamp_files((), self.spec.stamp, self.detection)
        return os.path.join(self.folder, f"{stamp[:16]}_mask.tif")

    def recall(self) -> str | None:
        return self.path if are_written([self.path]) else None

    def run(self, feedback: Feedback = LOGGED) -> str:
        with naming_errors(os.fspath(self.spec.image.path)):
            write_detection(
                self.spec, self.path, self.detection, feedback.silent(), with_margin=True
            )
        return self.path

    def report(self, result: str, feedback: Feedback) -> None:
        feedback.info(tr("The cloud of “{name}” is found.", name=self.spec.name))


class Season(NamedTuple):
    area: Area
    dates: list[Screened]  # lined up
    shifts: list[Shift]  # that were taken out
    unmoved: list[Scene]


def find_area(specs: Sequence[SceneSpec]) -> Area:
    grid = join_grids([spec.grid for spec in specs], [spec.name for spec in specs])
    return Area.around(grid, specs[0].region)


@contextmanager
def open_series(
    specs: Sequence[SceneSpec],
    folder: str,
    executor: Executor | None,
    feedback: Feedback,
    *,
    register: bool,
    second_opinion: bool,
) -> Iterator[Season]:
    """`folder` takes the masks of dates that came with none."""
    area = find_area(specs)
    are_exact = [spec.has_mask for spec in specs]
    detection = DetectSettings(second_opinion=second_opinion)
    tasks = [_MaskTask(spec, folder, detection) for spec in specs if not spec.has_mask]
    try:
        paths = iter(run_batch(tasks, executor, feedback.part(0, 0.55))[0] if tasks else ())
        specs = [spec if spec.has_mask else spec.with_mask(next(paths)) for spec in specs]
        scenes = [open_scene(spec, area.grid, feedback.quiet(), may_miss=True) for spec in specs]
        days = [spec.day.toordinal() for spec in specs]
        shifts = [NO_SHIFT] * len(scenes)
        if register:
            shifts = measure_shifts(scenes, days, feedback.part(0.55, 0.6))
        lined_up = list(map(shift_scene, scenes, shifts))
        feedback.info(tr("The dates are checking each other's masks."))
        dates = screen_series(lined_up, days, are_exact, feedback.part(0.6, 1))
        yield Season(area, dates, shifts, scenes)
    finally:
        for spec in specs:
            spec.close()
