"""One scene of an archive. This is what an executor's workers run, so it must all pickle."""

from __future__ import annotations

import os
import tempfile
from dataclasses import asdict, dataclass, replace
from pathlib import Path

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
from ...rasters.grids.crs import same_crs
from ...rasters.grids.polygons import OUTSIDE, PolygonMask, Polygons
from ...rasters.grids.target_grid import GridRequest, adapt_grid
from ...rasters.intake.date_input import Choices, DateInput, Use
from ...rasters.intake.dates import describe_dates
from ...rasters.reading.mask_file import MaskFile
from ...rasters.sources.image import Image
from ...rasters.sources.spec import SceneSpec
from ...rasters.sources.tags import read_low_sun
from ...rasters.writing.blocks import plan_blocks
from ...rasters.writing.hidden import HiddenFolder
from ...rasters.writing.side_files import list_written_with
from ..batch import Record, Task
from ..detecting.clouds import write_detection
from ..importing import import_product
from ..ownership import is_written, refuse_foreign, require_own_rasters
from .thumbnail import write_thumbnail

FOLDERS = {"mask": "masks", "masked": "masked", "thumbnail": "thumbnails", "record": "records"}
_ENDINGS = {"mask": "_mask.tif", "masked": "_masked.tif", "thumbnail": ".png", "record": ".json"}


@dataclass(frozen=True)
class SceneResult:
    """A scene's row of the table: percentages of the region's data, or the `problem` with it."""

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
    """The path of a scene's output within the folder of results."""
    return f"{FOLDERS[kind]}/{stem}{_ENDINGS[kind]}"


@dataclass(frozen=True)
class Options:
    """What is done to every scene of an archive."""

    settings: Settings
    region: Polygons | None
    masked: bool
    resolution: float | None
    choices: Choices
    crs: str = ""
    masking: MaskingSettings | None = None

    @property
    def use(self) -> Use:
        return Use(method_of(self.settings).list_needs(self.settings), is_series=False)


@dataclass(frozen=True)
class SceneTask(Task[SceneResult]):
    """The work on one scene."""

    scene: DateInput
    stem: str
    folder: str
    options: Options
    question: str = ""  # about its units, which the other scenes of its place leave open
    is_lowered: bool = False  # by Sentinel-2's offset, which they have proved

    def path(self, kind: str) -> str:
        return os.path.join(self.folder, locate_output(self.stem, kind))

    @property
    def has_region(self) -> bool:
        return bool(self.options.region or self.options.choices.region)

    def _find_record(self) -> Record:
        stamp = stamp_files(
            self.scene.files, self.scene.name, self.scene.version, self.options, self.question
        )
        return Record(self.path("record"), stamp)

    def _list_outputs(self) -> list[str]:
        kinds = ["mask", "thumbnail", "masked"] if self.options.masked else ["mask", "thumbnail"]
        return list(map(self.path, kinds))

    def require_own_outputs(self) -> None:
        rasters = [self.path(kind) for kind in ("mask", "masked")[: 1 + self.options.masked]]
        require_own_rasters(rasters, METHODS, self.path("record"))
        picture = self.path("thumbnail")
        if is_written(picture) and not any(map(os.path.exists, (*rasters, self.path("record")))):
            raise refuse_foreign(picture)

    def recall(self) -> SceneResult | None:
        record = self._find_record()
        try:
            result = SceneResult(**record.recall("result"))
        except TypeError:
            return None
        return result if result.cloud is None or record.has_outputs(self._list_outputs()) else None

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
        # An earlier run's outputs would pass for those of a scene that now has none.
        for path in self._list_outputs() if result.cloud is None else ():
            with writing(path):
                for file in (path, *list_written_with(path)):
                    Path(file).unlink(missing_ok=True)
        record.keep("result", asdict(result), self._list_outputs())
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
    options = task.options
    if task.question:
        raise UncloudedError(task.question)
    if task.is_lowered:
        feedback.warn(
            tr(
                "Going by the other dates, it holds Sentinel-2's offset of 1000, which is "
                "taken off."
            )
        )
    spec = _describe(task.scene, options, scratch, feedback)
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
    date = spec.day.isoformat() if spec.has_day else guess_date(task.scene.name)
    shares = cover.cloud, cover.shadow, cover.snow
    return SceneResult(
        task.scene.name, task.stem, date, *shares, low_sun=read_low_sun(spec.metadata)
    )


def _describe(scene: DateInput, options: Options, scratch: str, feedback: Feedback) -> SceneSpec:
    choices = options.choices
    if scene.product and (options.resolution or options.region or options.crs):
        # These choose another grid than the product's own.
        imported = os.path.join(scratch, os.path.basename(scene.path) + ".tif")
        import_product(
            scene.path,
            imported,
            crs=options.crs,
            resolution=options.resolution,
            extent=options.region,
            date=scene.number,
            sensor=choices.sensor,
            scale=choices.scale,
            offset=choices.offset,
            feedback=feedback.part(0, 0.5),
        )
        scene, choices = DateInput(Image(imported), scene.name), Choices(region=choices.region)
    return describe_dates([scene], feedback, choices, options.use).require()[0]


def _measure_region(mask: MaskFile, region: PolygonMask, feedback: Feedback) -> Cover:
    def count(window: Window) -> Array:
        return count_classes(np.where(region.read(window) == CLEAR, NO_DATA, mask.read(window)))

    return Cover.from_counts(
        np.sum(list(map_blocks(plan_blocks(mask.grid.whole), count, feedback)), axis=0)
    )
