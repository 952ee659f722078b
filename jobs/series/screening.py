"""Finding each date's cloud, and opening all the dates on one grid to judge each other."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import dataclass

from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.clouds.settings import DetectSettings
from ...core.series.season import Season, screen_dates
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


def find_area(specs: Sequence[SceneSpec], day: int | None = None) -> Area:
    """It has the pixels of the date of that `day`, unless another has finer ones."""
    preferred = next((i for i, spec in enumerate(specs) if spec.day.toordinal() == day), 0)
    grid = join_grids([spec.grid for spec in specs], [spec.name for spec in specs], preferred)
    return Area.around(grid, specs[0].region)


@contextmanager
def open_series(
    specs: Sequence[SceneSpec],
    area: Area,
    folder: str,
    executor: Executor | None,
    feedback: Feedback,
    *,
    register: bool,
    second_opinion: bool,
) -> Iterator[Season]:
    """`folder` takes the masks of dates that came with none."""
    are_exact = [spec.has_mask for spec in specs]
    detection = DetectSettings(second_opinion=second_opinion)
    tasks = [_MaskTask(spec, folder, detection) for spec in specs if not spec.has_mask]
    try:
        paths = iter(run_batch(tasks, executor, feedback.part(0, 0.55))[0] if tasks else ())
        specs = [spec if spec.has_mask else spec.with_mask(next(paths)) for spec in specs]
        scenes = [open_scene(spec, area.grid, feedback.quiet(), may_miss=True) for spec in specs]
        days = [spec.day.toordinal() for spec in specs]
        yield screen_dates(scenes, days, are_exact, feedback.part(0.55, 1), register=register)
    finally:
        for spec in specs:
            spec.close()
