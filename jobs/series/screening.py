"""Finding each date's cloud, and opening all the dates on one grid to judge each other."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import dataclass

from ...core.base.feedback import LOGGED, Feedback
from ...core.clouds.settings import DetectSettings
from ...core.dates.screening import Screened
from ...core.series.references import screen_series
from ...rasters.grids.grid import Grid
from ...rasters.grids.union import join_grids
from ...rasters.reading.scene import open_scene
from ...rasters.sources.series import naming_errors
from ...rasters.sources.spec import SceneSpec
from ..batch import Task, run_batch
from ..detecting.clouds import write_detection
from ..ownership import are_written


@dataclass(frozen=True)
class _MaskTask(Task[str]):
    spec: SceneSpec
    folder: str

    @property
    def path(self) -> str:
        return os.path.join(self.folder, f"{self.spec.stamp[:16]}_mask.tif")

    def recall(self) -> str | None:
        return self.path if are_written([self.path]) else None

    def run(self, feedback: Feedback = LOGGED) -> str:
        with naming_errors(self.spec.image.path):
            write_detection(self.spec, self.path, DetectSettings(), feedback.silent())
        return self.path


@contextmanager
def open_series(
    specs: Sequence[SceneSpec], folder: str, executor: Executor | None, feedback: Feedback
) -> Iterator[tuple[Grid, list[Screened]]]:
    """The grid, and the screened dates. `folder` takes the masks of dates that came with none."""
    grid = join_grids([spec.grid for spec in specs], [spec.name for spec in specs])
    is_exact = all(spec.mask for spec in specs)
    if not is_exact:
        tasks = [_MaskTask(spec, folder) for spec in specs]
        paths, _ = run_batch(tasks, executor, feedback.part(0, 0.6).silent())
        specs = [spec.with_mask(path) for spec, path in zip(specs, paths)]
    try:
        scenes = [open_scene(spec, grid, feedback.quiet()) for spec in specs]
        days = [spec.day.toordinal() for spec in specs]
        yield grid, screen_series(scenes, days, feedback.part(0.6, 1), is_exact=is_exact)
    finally:
        for spec in specs:
            spec.close()
