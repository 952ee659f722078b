"""Detecting cloud in every scene of a folder, on this computer or through an executor."""

from __future__ import annotations

import hashlib
import os
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import NamedTuple

from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.settings import Settings
from ...core.base.text import tr
from ...core.clouds.settings import DetectSettings
from ...core.masks.codes import MaskingSettings
from ...core.unet.packages import require_packages
from ...rasters.files import PathLike
from ...rasters.grids.area import Region, Shapes, refuse_outside
from ...rasters.grids.crs import to_wkt
from ...rasters.grids.polygons import Polygons
from ...rasters.sources.discovery import FoundScene, find_scenes
from ...rasters.writing.hidden import remove_leftovers
from ...rasters.writing.staging import Stage
from ..batch import run_batch
from ..guard import guard_outputs
from ..ownership import require_own_text
from .scene import FOLDERS, Options, SceneResult, SceneTask
from .summary import GALLERY_SIGN, TABLE_SIGN, format_gallery, format_table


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
    found = find_scenes(folder, feedback, skip=output)
    scenes = [scene for scene in found if not scene.is_quality_layer]
    if not scenes:
        message = tr("“{path}” holds no products or rasters: choose another folder.", path=folder)
        raise UncloudedError(message)
    settings = settings or DetectSettings()
    require_packages(settings)
    study_area = Region.of(extent, clip)
    options = Options(
        settings,
        region,
        masked,
        resolution,
        scale,
        offset,
        bands or {},
        study_area,
        crs and to_wkt(crs),
        (masking or MaskingSettings()) if masked else None,
    )
    tasks = [SceneTask(*pair, output, options) for pair in zip(scenes, _name_outputs(scenes))]
    table = os.fspath(summary or os.path.join(output, "summary.csv"))
    gallery = os.path.join(output, "index.html")
    with Stage(path for scene in scenes for path in scene.files) as trial:
        # So that a folder that cannot be written is one error now, not one for each scene.
        for path in (table, gallery):
            trial.reserve(path)
    for task in tasks:
        task.require_own_outputs()
    require_own_text(gallery, GALLERY_SIGN)
    if not summary:
        require_own_text(table, TABLE_SIGN)
    ordered, processed = run_batch(tasks, executor, feedback)
    if all(result.is_skipped for result in ordered):
        feedback.warn(str(refuse_outside()))
    with Stage() as stage:
        stage.write_text(table, format_table(ordered))
        stage.write_text(gallery, format_gallery(ordered, masked=masked))
    remove_leftovers(output, FOLDERS.values())
    return Sweep(ordered, processed, table, gallery)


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
