"""Detecting cloud in every scene of a folder, on this computer or through an executor."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.settings import Settings
from ...core.base.text import tr
from ...core.clouds.settings import DetectSettings
from ...core.masks.codes import MaskingSettings
from ...core.sensors.units import OffsetQuestion
from ...core.unet.packages import require_packages
from ...rasters.files import PathLike, stamp_files
from ...rasters.grids.area import Shapes, refuse_outside
from ...rasters.grids.crs import to_wkt
from ...rasters.grids.polygons import Polygons
from ...rasters.intake.date_input import Choices
from ...rasters.intake.dates import describe_dates
from ...rasters.intake.listing import find_dates
from ...rasters.intake.names import name_dates
from ...rasters.intake.shapes import read_region, read_shapes
from ...rasters.writing.hidden import remove_leftovers
from ...rasters.writing.staging import Stage
from ..batch import Record, run_batch
from ..guard import guard_outputs
from ..ownership import require_own_text
from .scene import FOLDERS, Options, SceneResult, SceneTask
from .summary import GALLERY_SIGNS, TABLE_SIGN, format_gallery, format_table

_UNITS_RECORD = os.path.join(FOLDERS["record"], "units.plan")


class Sweep(NamedTuple):
    """Each scene's figures, and the paths of the table and of the page of thumbnails."""

    results: list[SceneResult]
    processed: int  # in this run; the others were done before
    summary: str
    gallery: str


@guard_outputs(others=["output", "summary"], mark=TABLE_SIGN)
def process_scenes(
    folder: PathLike,
    output: PathLike,
    settings: Settings | None = None,
    *,
    region: Polygons | None = None,
    masked: bool = False,
    masking: MaskingSettings | None = None,
    crs: str = "",
    resolution: float | None = None,
    scale: float | None = None,
    offset: float | None = None,
    summary: PathLike | None = None,
    executor: Executor | None = None,
    bands: Mapping[str, int] | None = None,
    sensor: str = "",
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> Sweep:
    """Write a mask for each scene in a folder, a CSV table and a page of thumbnails.

    A later run into the same `output` does only what has changed.

    Parameters
    ----------
    folder : path
        It holds products or rasters.
    output : path
        The folder for the results.
    settings : settings, optional
        Their type picks the method, which by default is the automatic one.
    region : Polygons, optional
        The area whose cloud is counted.
    masked : bool, optional
        Write each image with its masked pixels blanked, too.
    masking : MaskingSettings, optional
    crs : str, optional
        That of every result, such as "EPSG:3413". By default each scene has its own.
    resolution : float, optional
        The pixel size for products, in the units of the CRS.
    scale : float, optional
        Reflectance is stored × scale + offset, for plain rasters.
    offset : float, optional
        See `scale`.
    summary : path, optional
        Where to write the CSV table, if not in `output`.
    executor : concurrent.futures.Executor, optional
        Shares out the scenes. Its workers must see the inputs and outputs under the same paths.
    bands : mapping, optional
        Band numbers by role, for rasters that do not name their bands.
    sensor : str, optional
        Such as "Sentinel-2", for band files whose numbers could be of several.
    extent, clip : Polygons, optional
        The study area. The results cover the bounds of both, and have no data outside `clip`.
    feedback : Feedback, optional

    Returns
    -------
    Sweep
        Each scene's figures, and the paths of the table and the page.
    """
    folder, output = os.path.realpath(folder), os.path.realpath(output)
    if folder == output or any(
        Path(folder).is_relative_to(Path(output, part)) for part in FOLDERS.values()
    ):
        raise UncloudedError(tr("The results would land among the scenes: choose another folder."))
    settings = settings or DetectSettings()
    require_packages(settings)
    options = Options(
        settings,
        region and read_shapes(region, feedback),
        masked,
        resolution,
        Choices(bands or {}, scale, offset, sensor, region=read_region(extent, clip, feedback)),
        crs and to_wkt(crs),
        (masking or MaskingSettings()) if masked else None,
    )
    found = find_dates(folder, options.choices, options.use._replace(skip=output), feedback, [])
    scenes = [replace(scene, sources=()) for scene in found]
    if not scenes:
        message = tr("“{path}” holds no products or rasters: choose another folder.", path=folder)
        raise UncloudedError(message)
    names = name_dates(scenes, with_folders=True)
    tasks = [SceneTask(*pair, output, options) for pair in zip(scenes, names)]
    table = os.fspath(summary or os.path.join(output, "summary.csv"))
    gallery = os.path.join(output, "index.html")
    with Stage(path for scene in scenes for path in scene.files) as trial:
        # So that a folder that cannot be written is one error now, not one for each scene.
        for path in (table, gallery):
            trial.reserve(path)
    for task in tasks:
        task.require_own_outputs()
    require_own_text(gallery, *GALLERY_SIGNS)
    if not summary:
        require_own_text(table, TABLE_SIGN)
    ordered, processed = run_batch(_settle_units(tasks, feedback), executor, feedback)
    if all(result.is_skipped for result in ordered):
        feedback.warn(str(refuse_outside()))
    with Stage() as stage:
        stage.write_text(table, format_table(ordered))
        stage.write_text(gallery, format_gallery(ordered, masked=masked))
    remove_leftovers(output, FOLDERS.values())
    return Sweep(ordered, processed, table, gallery)


def _settle_units(tasks: Sequence[SceneTask], feedback: Feedback) -> list[SceneTask]:
    """The tasks, each with the offset or the question that the other scenes of its place give it.

    That is kept for later runs, since it takes a sample of every scene that has no metadata.
    """
    folder, options = tasks[0].folder, tasks[0].options
    scenes = [task.scene for task in tasks if not task.scene.has_metadata]
    states = [stamp_files(scene.files, scene.name, scene.version) for scene in scenes]
    record = Record(os.path.join(folder, _UNITS_RECORD), stamp_files((), states, options))
    settled = record.recall("units") if len(scenes) > 1 else {}
    if settled is None:
        dates = describe_dates(scenes, feedback.progress_only(), options.choices, options.use)
        settled = {date.name: [date.offset, ""] for date in dates.inputs}
        for error, doubted in dates.questions:
            if isinstance(error, OffsetQuestion):
                settled.update({date.name: [None, str(error)] for date in doubted})
        record.keep("units", settled)

    def settle(task: SceneTask) -> SceneTask:
        offset, question = settled.get(task.scene.name, (options.choices.offset, ""))
        is_lowered = bool(offset) and options.choices.offset is None
        own = replace(options, choices=options.choices._replace(offset=offset))
        return replace(task, options=own, question=question, is_lowered=is_lowered)

    return list(map(settle, tasks))
