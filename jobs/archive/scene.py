"""One scene of an archive. This is what an executor's workers run, so it must all pickle."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.threads import map_blocks
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.settings import Settings
from ...core.base.text import tr
from ...core.detectors.methods import METHODS, method_of
from ...core.masks.codes import CLEAR, NO_DATA, Cover, MaskingSettings, count_classes
from ...core.sensors.dates import guess_date
from ...rasters.files import stamp_files, writing
from ...rasters.grids.area import Region
from ...rasters.grids.crs import same_crs
from ...rasters.grids.polygons import OUTSIDE, PolygonMask, Polygons
from ...rasters.grids.target_grid import GridRequest, adapt_grid
from ...rasters.reading.mask_file import MaskFile
from ...rasters.sources.describe import describe_scene
from ...rasters.sources.discovery import FoundScene
from ...rasters.sources.image import Image
from ...rasters.sources.products.product import Hints
from ...rasters.sources.recognise import is_product
from ...rasters.sources.tags import DATE_KEY, read_low_sun
from ...rasters.writing.blocks import plan_blocks
from ...rasters.writing.hidden import HiddenFolder
from ..batch import Record, Task
from ..detecting.clouds import write_detection
from ..importing import import_product
from ..ownership import are_written, is_written, refuse_foreign, require_own_rasters
from .thumbnail import write_thumbnail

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
    is_skipped: bool = False  # as it misses the region, which is no fault
    low_sun: float = 0  # percent of the pass, which is no data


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
    bands: Mapping[str, int]
    study_area: Region
    crs: str = ""
    masking: MaskingSettings | None = None


@dataclass(frozen=True)
class SceneTask(Task[SceneResult]):
    scene: FoundScene
    stem: str
    folder: str
    options: Options

    def path(self, kind: str) -> str:
        return os.path.join(self.folder, locate_output(self.stem, kind))

    @property
    def has_region(self) -> bool:
        return bool(self.options.region or self.options.study_area)

    def _find_record(self) -> Record:
        return Record(
            self.path("record"), stamp_files(self.scene.files, self.scene.name, self.options)
        )

    def require_own_outputs(self) -> None:
        rasters = [self.path(kind) for kind in ("mask", "masked")[: 1 + self.options.masked]]
        require_own_rasters(rasters, METHODS, self.path("record"))
        picture = self.path("thumbnail")
        if is_written(picture) and not any(map(os.path.exists, (*rasters, self.path("record")))):
            raise refuse_foreign(picture)

    def recall(self) -> SceneResult | None:
        try:
            result = SceneResult(**self._find_record().recall("result"))
        except TypeError:
            return None
        kinds = ["mask", "thumbnail", "masked"] if self.options.masked else ["mask", "thumbnail"]
        return (
            result
            if result.problem or result.is_skipped or are_written(map(self.path, kinds))
            else None
        )

    def run(self, feedback: Feedback = LOGGED) -> SceneResult:
        """Write the scene's outputs, then its record."""
        warnings: list[str] = []
        feedback = replace(feedback.progress_only(), warn=warnings.append)
        record = self._find_record()
        record.forget()
        try:
            with writing(tempfile.gettempdir()):
                scratch = HiddenFolder(tempfile.gettempdir())
            with scratch:
                result = _detect_scene(self, scratch.path, feedback)
            result = replace(result, warnings=" ".join(dict.fromkeys(warnings)))
        except UncloudedError as error:
            result = self._refuse(str(error))
            if error.field in ("extent", OUTSIDE) and self.has_region:
                reason = tr("It is skipped, as it has no data in the region.")
                result = replace(result, problem="", warnings=reason, is_skipped=True)
            if error.field == "output":
                # The fault is not the scene's, so the next run tries it again.
                return result
        record.keep("result", asdict(result))
        return result

    def fail(self, error: Exception) -> SceneResult:
        text = tr("The work on it broke off ({reason}): run again to retry.")
        return self._refuse(text.format(reason=repr(error)[:200]))

    def _refuse(self, problem: str) -> SceneResult:
        return SceneResult(self.scene.name, self.stem, guess_date(self.scene.name), problem=problem)

    def report(self, result: SceneResult, feedback: Feedback) -> None:
        if result.problem:
            feedback.warn(f"{result.scene}: {result.problem}")
        elif result.is_skipped:
            feedback.info(f"{result.scene}: {result.warnings}")
        else:
            line = tr("{scene}: {cloud:.1f}% cloud.", **vars(result))
            feedback.info(f"{line} {result.warnings}".strip())


def _detect_scene(task: SceneTask, scratch: str, feedback: Feedback) -> SceneResult:
    options, path = task.options, task.scene.path
    image, hints = Image(path, options.bands, options.scale, options.offset), None
    if is_product(path) and (options.resolution or options.region or options.crs):
        # These choose another grid than the product's own.
        image = Image(os.path.join(scratch, os.path.basename(path) + ".tif"))
        import_product(
            path,
            image.path,
            crs=options.crs,
            resolution=options.resolution,
            extent=options.region,
            date=task.scene.date,
            scale=options.scale,
            offset=options.offset,
            feedback=feedback.part(0, 0.5),
        )
    elif is_product(path):
        image, hints = (
            Image(path),
            Hints(date=task.scene.date, scale=options.scale, offset=options.offset),
        )
    needs = method_of(options.settings).list_needs(options.settings)
    spec = describe_scene(image, feedback, needs, region=options.study_area, hints=hints)
    if options.crs and not same_crs(options.crs, spec.grid.crs):
        spec = replace(spec, grid=adapt_grid(spec.grid, GridRequest(options.crs), feedback))
    if options.region and options.region.crs and not spec.grid.crs:
        raise UncloudedError(tr("The image has no CRS to place the region by: georeference it."))
    region = (
        options.region
        and PolygonMask(options.region, spec.area.output_grid, CLEAR).require_overlap()
    )
    masked = task.path("masked") if options.masked else None
    cover = write_detection(
        spec, task.path("mask"), options.settings, feedback.part(0.5, 1), masked, options.masking
    )
    mask = MaskFile(task.path("mask"))
    if region:
        cover = _measure_region(mask, region, feedback.warnings_only())
    if not cover.pixels:
        message = tr("Every pixel is no data: check the bands and their no-data value.")
        raise UncloudedError(message, OUTSIDE)
    write_thumbnail(spec, mask, task.path("thumbnail"), feedback.warnings_only())
    date = spec.metadata.get(DATE_KEY, "")[:10] or guess_date(task.scene.name)
    shares = cover.cloud, cover.shadow, cover.snow
    return SceneResult(
        task.scene.name, task.stem, date, *shares, low_sun=read_low_sun(spec.metadata)
    )


def _measure_region(mask: MaskFile, region: PolygonMask, feedback: Feedback) -> Cover:
    def count(window: Window) -> Array:
        return count_classes(np.where(region.read(window) == CLEAR, NO_DATA, mask.read(window)))

    return Cover.from_counts(
        np.sum(list(map_blocks(plan_blocks(mask.grid.whole), count, feedback)), axis=0)
    )
