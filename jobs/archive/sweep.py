"""Detecting cloud in every scene of a folder, on this computer or through an executor."""

from __future__ import annotations

import hashlib
import os
import re
import shutil
from collections import Counter
from collections.abc import Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import closing
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.settings import Settings
from ...core.base.text import tr
from ...core.clouds.settings import DetectSettings
from ...rasters.files import PathLike
from ...rasters.grids.polygons import Polygons
from ...rasters.sources.discovery import FoundScene, find_scenes
from ...rasters.writing.staging import HIDDEN_PREFIX, Stage
from .scene import FOLDERS, Options, SceneResult, SceneTask, explain_crash, process_scene
from .summary import format_gallery, format_table

# Enough to keep a large cluster busy, without handing it a whole year at once.
_MOST_IN_FLIGHT = 2000


class Sweep(NamedTuple):
    results: list[SceneResult]
    processed: int  # in this run; the others were done before
    summary: str
    gallery: str


def process_scenes(
    folder: PathLike,
    output: PathLike,
    settings: Settings | None = None,
    *,
    region: Polygons | None = None,
    masked: bool = False,
    resolution: float | None = None,
    scale: float | None = None,
    offset: float | None = None,
    summary: PathLike | None = None,
    executor: Executor | None = None,
    feedback: Feedback = LOGGED,
) -> Sweep:
    """Write a mask for each product or raster in `folder`, a CSV table and a page of thumbnails.

    The type of `settings` picks the method. `resolution` is for products, and `scale` and
    `offset` for plain rasters. A later run into the same `output` does only what has changed.
    An `executor`'s workers must see both folders under the same paths.
    """
    folder, output = os.path.realpath(folder), os.path.realpath(output)
    if folder == output or any(
        Path(folder).is_relative_to(Path(output, part)) for part in FOLDERS.values()
    ):
        raise UncloudedError(tr("The results would land among the scenes: choose another folder."))
    scenes = find_scenes(folder, feedback, skip=output)
    if not scenes:
        message = tr("“{path}” holds no products or rasters: choose another folder.", path=folder)
        raise UncloudedError(message)
    options = Options(settings or DetectSettings(), region, masked, resolution, scale, offset)
    tasks = [SceneTask(*pair, output, options) for pair in zip(scenes, _name_outputs(scenes))]
    table, gallery = (
        os.fspath(summary or os.path.join(output, "summary.csv")),
        os.path.join(output, "index.html"),
    )
    with Stage(path for scene in scenes for path in scene.files) as trial:
        # So that a folder that cannot be written is one error now, not one for each scene.
        for path in (table, gallery):
            trial.reserve(path)
    results = {task.stem: known for task in tasks if (known := _recall(task, feedback))}
    pending = [task for task in tasks if task.stem not in results]
    feedback.info(
        tr(
            "{total} scenes, of which {count} are new or changed.",
            total=len(tasks),
            count=len(pending),
        )
    )
    arrivals = (
        _run_through(executor, pending, feedback) if executor else _run_here(pending, feedback)
    )
    with closing(arrivals):
        for count, result in enumerate(arrivals, 1):
            results[result.stem] = result
            if result.problem:
                feedback.warn(f"{result.scene}: {result.problem}")
            else:
                feedback.info(tr("{scene}: {cloud:.1f}% cloud.", **vars(result)))
            feedback.progress(count / len(pending))
    ordered = [results[task.stem] for task in tasks]
    with Stage() as stage:
        # The byte-order mark makes Excel read names as UTF-8.
        stage.write_text(table, format_table(ordered), "utf-8-sig")
        stage.write_text(gallery, format_gallery(ordered, masked=masked))
    _remove_unfinished(output)
    return Sweep(ordered, len(pending), table, gallery)


def _recall(task: SceneTask, feedback: Feedback) -> SceneResult | None:
    feedback.check_cancelled()
    return task.recall()


def _name_outputs(scenes: Sequence[FoundScene]) -> list[str]:
    """Stems that any file system takes, and that differ even where letter case does not count."""
    bare = (
        re.sub(r"(_MTL)?(\.tar)?\.\w{1,4}$", "", scene.name, flags=re.IGNORECASE)
        for scene in scenes
    )
    # A Landsat scene is usually alone in a folder of its own name.
    bare = (re.sub(r"(^|/)([^/]+)/\2$", r"\1\2", name) for name in bare)
    stems = [
        re.sub(r"[^\w.-]+", "_", name).lstrip(".-").encode()[-150:].decode(errors="ignore") or "_"
        for name in bare
    ]
    counts = Counter(stem.casefold() for stem in stems)
    return [
        stem
        if counts[stem.casefold()] == 1
        else f"{stem}_{hashlib.sha256(os.fsencode(scene.name)).hexdigest()[:8]}"
        for stem, scene in zip(stems, scenes)
    ]


def _run_here(tasks: Sequence[SceneTask], feedback: Feedback) -> Generator[SceneResult, None, None]:
    for index, task in enumerate(tasks):
        feedback.check_cancelled()
        yield process_scene(task, feedback.step(index, len(tasks)))


def _run_through(
    executor: Executor, tasks: Sequence[SceneTask], feedback: Feedback
) -> Generator[SceneResult, None, None]:
    waiting = iter(tasks)
    running: dict[Future[SceneResult], SceneTask] = {}
    try:
        while True:
            for task in islice(waiting, _MOST_IN_FLIGHT - len(running)):
                running[executor.submit(process_scene, task)] = task
            if not running:
                return
            for future in wait(running, 0.5, FIRST_COMPLETED).done:
                task = running.pop(future)
                try:
                    yield future.result()
                except Exception as error:  # noqa: BLE001
                    yield task.fail(explain_crash(error))
            feedback.check_cancelled()
    finally:
        for future in running:
            future.cancel()


def _remove_unfinished(output: str) -> None:
    """What a killed run or worker left in its hidden folders."""
    for part in (".", *FOLDERS.values()):
        for leftover in Path(output, part).glob(HIDDEN_PREFIX + "*"):
            shutil.rmtree(leftover, ignore_errors=True)
