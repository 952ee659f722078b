"""One scene of an archive. This is what an executor's workers run, so it must all pickle."""

from __future__ import annotations

import hashlib
import json
import os
import tempfile
from contextlib import suppress
from dataclasses import asdict, dataclass, replace

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.windows import Window
from ...core.base.errors import Cancelled, UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.settings import Settings
from ...core.base.text import tr
from ...core.masks.codes import CLEAR, NO_DATA, Cover, count_classes
from ...core.sensors.dates import guess_date
from ...rasters.files import writing
from ...rasters.grids.polygons import PolygonMask, Polygons
from ...rasters.reading.mask_file import MaskFile
from ...rasters.sources.discovery import FoundScene
from ...rasters.sources.image import Image
from ...rasters.sources.recognise import is_product
from ...rasters.sources.tags import DATE_KEY
from ...rasters.writing.blocks import map_blocks, plan_blocks
from ...rasters.writing.staging import Stage
from ..detecting.detector import run_detector
from ..detecting.methods import method_of
from ..importing import import_product
from .thumbnail import write_thumbnail

RECORD_VERSION = 1
FOLDERS = {"mask": "masks", "masked": "masked", "thumbnail": "thumbnails", "record": "records"}
_ENDINGS = {"mask": "_mask.tif", "masked": "_masked.tif", "thumbnail": ".png", "record": ".json"}


@dataclass(frozen=True)
class SceneResult:
    """Percentages are of the pixels with data in the region. `problem` says why there are none."""

    scene: str
    stem: str  # of its output files
    date: str = ""
    cloud: float | None = None
    shadow: float | None = None
    snow: float | None = None
    problem: str = ""
    warnings: str = ""


def locate_output(stem: str, kind: str) -> str:
    """Within the output folder."""
    return f"{FOLDERS[kind]}/{stem}{_ENDINGS[kind]}"


@dataclass(frozen=True)
class Options:
    settings: Settings
    region: Polygons | None
    masked: bool
    resolution: float | None
    scale: float | None
    offset: float | None


@dataclass(frozen=True)
class SceneTask:
    scene: FoundScene
    stem: str
    folder: str
    options: Options

    def path(self, kind: str) -> str:
        return os.path.join(self.folder, locate_output(self.stem, kind))

    def fingerprint(self) -> str:
        """Changes with the scene's files or with the options."""
        stamps = []
        for path in self.scene.files:
            with suppress(OSError):
                status = os.stat(path)
                stamps.append(
                    (os.path.basename(path), status.st_size, status.st_mtime_ns, status.st_mode)
                )
        settings = method_of(self.options.settings).id, self.options.settings.to_dict()
        facts = self.scene.name, stamps, settings, list(vars(self.options).values())[1:]
        return hashlib.sha256(ascii(facts).encode()).hexdigest()

    def recall(self) -> SceneResult | None:
        """The result of an earlier run, if it still holds and its files are there."""
        try:
            with open(self.path("record"), encoding="utf-8") as file:
                record = json.load(file)
            result = SceneResult(**record["result"])
            holds = (record["version"], record["fingerprint"]) == (
                RECORD_VERSION,
                self.fingerprint(),
            )
        except (OSError, ValueError, LookupError, TypeError):
            return None
        kinds = [] if result.problem else ["mask", "thumbnail", *["masked"] * self.options.masked]
        return result if holds and all(os.path.exists(self.path(k)) for k in kinds) else None

    def fail(self, problem: str) -> SceneResult:
        return SceneResult(self.scene.name, self.stem, guess_date(self.scene.name), problem=problem)


def process_scene(task: SceneTask, feedback: Feedback | None = None) -> SceneResult:
    """Write one scene's outputs, then its record. Running it twice does no harm."""
    warnings: list[str] = []
    feedback = replace((feedback or Feedback()).silent(), warn=warnings.append)
    fingerprint = task.fingerprint()
    # Until the new record is written, the outputs may belong to other options.
    with suppress(OSError):
        os.remove(task.path("record"))
    try:
        with writing(tempfile.gettempdir()):
            scratch = tempfile.TemporaryDirectory(prefix="unclouded-")
        with scratch:
            result = _detect_scene(task, scratch.name, feedback)
        result = replace(result, warnings=" ".join(warnings))
    except Cancelled:
        raise
    except UncloudedError as error:
        result = task.fail(str(error))
        if error.field == "output":
            # The fault is not the scene's, so the next run tries it again.
            return result
    except Exception as error:  # noqa: BLE001
        return task.fail(explain_crash(error))
    record = {"version": RECORD_VERSION, "fingerprint": fingerprint, "result": asdict(result)}
    with Stage() as stage:
        stage.write_text(task.path("record"), json.dumps(record))
    return result


def explain_crash(error: BaseException) -> str:
    return tr("The work on it broke off ({reason}): run again to retry.", reason=repr(error)[:200])


def _detect_scene(task: SceneTask, scratch: str, feedback: Feedback) -> SceneResult:
    options, path = task.options, task.scene.path
    image = Image(path, scale=options.scale, offset=options.offset)
    if is_product(path):
        image = Image(os.path.join(scratch, os.path.basename(path) + ".tif"))
        import_product(
            path,
            image.path,
            resolution=options.resolution,
            extent=options.region,
            date=task.scene.date,
            scale=options.scale,
            offset=options.offset,
            feedback=feedback.part(0, 0.5),
        )
    method = method_of(options.settings)
    scene = method.open_scene(image, options.settings, feedback)
    if options.region and options.region.crs and not scene.grid.crs:
        raise UncloudedError(tr("The image has no CRS to place the region by: georeference it."))
    region = options.region and PolygonMask(options.region, scene.grid, CLEAR).require_overlap()
    detector = method.prepare(scene, options.settings, feedback.part(0.5, 0.6))
    masked = task.path("masked") if options.masked else None
    cover = run_detector(detector, task.path("mask"), masked, None, {}, feedback.part(0.6, 1))
    mask = MaskFile(task.path("mask"))
    if region:
        cover = _measure_region(mask, region, feedback.quiet())
    if not cover.pixels:
        raise UncloudedError(tr("Every pixel is no data: check the bands and their no-data value."))
    write_thumbnail(scene.raster, mask, task.path("thumbnail"), feedback.quiet())
    date = scene.raster.metadata.get(DATE_KEY, "")[:10] or guess_date(task.scene.name)
    return SceneResult(task.scene.name, task.stem, date, cover.cloud, cover.shadow, cover.snow)


def _measure_region(mask: MaskFile, region: PolygonMask, feedback: Feedback) -> Cover:
    def count(window: Window) -> Array:
        return count_classes(np.where(region.read(window) == CLEAR, NO_DATA, mask.read(window)))

    return Cover.from_counts(
        np.sum(list(map_blocks(plan_blocks(mask.grid), count, feedback)), axis=0)
    )
