"""Filling one date of a series. This is what an executor's workers run, so it must all pickle."""

from __future__ import annotations

import datetime
import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays.windows import Window
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.clouds.settings import DetectSettings
from ...core.filling.blend import IN_TIME, ORIGINAL
from ...core.filling.filler import BLOCK_SIZE, Filler
from ...core.masks.codes import NO_DATA, Classes, LegendEntry
from ...core.registration.shifting import Shift, shift_scene
from ...core.scenes.scene import Scene
from ...core.series.filling import interpolate_in_time, prepare_date, prepare_veiled_date
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import open_scene
from ...rasters.sources.spec import SceneSpec
from ...rasters.sources.tags import DATE_KEY, record_method
from ...rasters.writing.blocks import Input, write_blocks
from ...rasters.writing.output import class_output, output_like
from ..batch import Record, Task
from ..filling.fill import SOURCE, write_fill
from ..filling.report import make_legend
from ..preview.display import UNTIL_KEY

# How a date was made. The table holds these words, so they are never translated.
FILLED, CORRECTED, INTERPOLATED, COPIED = "filled", "corrected", "interpolated", "copied"
_MOST_HELPING = 2  # dates that a veiled one is filled from
_IN_TIME_COLOUR = 230, 120, 20, 255
_OVERVIEW_SIDE = (
    64  # pixels across, of the copy that tells whether a date has neighbours on both sides
)


class _Tally(NamedTuple):
    method: str
    filled: int  # pixels
    unfilled: int
    pixels: int  # that have data
    expected_error: float | None = None


class DateResult(NamedTuple):
    """One filled date: its file, and how much of it is an estimate."""

    name: str
    date: str
    path: str
    filled: float  # percent
    unfilled: float
    expected_error: float | None
    method: str  # FILLED, CORRECTED, INTERPOLATED or COPIED


def locate_record(folder: str, name: str) -> str:
    return os.path.join(folder, "records", f"{name}.json")


def locate_mask(folder: str, name: str) -> str:
    return os.path.join(folder, "masks", f"{name}.tif")


def locate_changed(folder: str, name: str) -> str:
    return os.path.join(folder, "records", f"{name}_changed_mask.tif")


def locate_sources(folder: str, name: str) -> str:
    return os.path.join(folder, "sources", f"{name}.tif")


@dataclass(frozen=True)
class DateTask(Task[DateResult]):
    """The filling of one date of a series, as a task of a batch."""

    spec: SceneSpec
    mask: str
    references: Sequence[SceneSpec]  # with their masks
    shifts: Sequence[Shift]  # of each reference and then of the mosaic, against this date
    until: datetime.date  # when the time slider moves on
    folder: str
    stamp: str
    detection: DetectSettings
    mosaic: SceneSpec | None = None  # if some ground is never clear
    is_overcast: bool = False  # so that its references are the filled dates on either side
    may_be_veiled: bool = False

    @property
    def path(self) -> str:
        return os.path.join(self.folder, f"{self.spec.name}.tif")

    @property
    def _sources(self) -> str:
        return locate_sources(self.folder, self.spec.name)

    @property
    def _outputs(self) -> list[str]:
        return [self.path, self._sources, self.mask]

    @property
    def _record(self) -> Record:
        return Record(locate_record(self.folder, self.spec.name), self.stamp)

    def recall(self) -> DateResult | None:
        try:
            return DateResult(**{**self._record.recall("result", self._outputs), "path": self.path})
        except TypeError:
            return None

    def run(self, feedback: Feedback = LOGGED) -> DateResult:
        self._record.forget()
        feedback = feedback.progress_only()
        grid = self.spec.area.grid
        image, mask = open_scene(self.spec, grid, feedback), MaskFile(self.mask, grid)
        specs = [*self.references, *([self.mosaic] if self.mosaic else [])]
        others = [
            shift_scene(open_scene(spec, grid, feedback, may_miss=True), shift)
            for spec, shift in zip(specs, self.shifts)
        ]
        mosaic = others.pop() if self.mosaic else None
        inputs: list[Input] = [self.spec, mask.raster, *specs]
        first_pass, rest = feedback.part(0, 0.3), feedback.part(0.3, 1)
        lifted = None
        if self.may_be_veiled and others:
            lifted = prepare_veiled_date(
                image, mask.read, others[:_MOST_HELPING], self.detection, first_pass.part(0, 0.5)
            )
        if lifted:
            counts = self._fill(CORRECTED, lifted, inputs, rest)
        elif not self.is_overcast:
            read_changes = None
            if os.path.exists(path := locate_changed(self.folder, self.spec.name)):
                changes = MaskFile(path, grid)
                inputs.append(changes.raster)
                read_changes = changes.read
            progress = first_pass.part(0.5, 1)
            filler = prepare_date(image, mask.read, others, mosaic, read_changes, progress)
            counts = self._fill(FILLED, filler, inputs, rest)
        else:
            counts = self._interpolate(image, mask, others, inputs, rest)
        result = DateResult(
            self.spec.name,
            self.spec.day.isoformat(),
            self.path,
            100 * counts.filled / max(counts.pixels, 1),
            100 * counts.unfilled / max(counts.pixels, 1),
            counts.expected_error,
            counts.method,
        )
        self._record.keep("result", result._asdict(), self._outputs)
        return result

    def report(self, result: DateResult, feedback: Feedback) -> None:
        feedback.info(tr("{name}: {filled:.1f}% filled.", name=result.name, filled=result.filled))

    def _tag(self, method: str) -> dict[str, str]:
        made = record_method("fillseries", method=method)
        return {**made, DATE_KEY: self.spec.day.isoformat(), UNTIL_KEY: self.until.isoformat()}

    def _fill(
        self, method: str, filler: Filler, inputs: Sequence[Input], feedback: Feedback
    ) -> _Tally:
        result = write_fill(
            filler, self.spec, self.path, self._tag(method), inputs, feedback, source=self._sources
        )
        pixels = max(result.cover.pixels, result.filled + result.unfilled)
        return _Tally(method, result.filled, result.unfilled, pixels, result.expected_error)

    def _interpolate(
        self,
        image: Scene,
        mask: MaskFile,
        others: Sequence[Scene],
        inputs: Sequence[Input],
        feedback: Feedback,
    ) -> _Tally:
        days_off = [(other.day - self.spec.day).days for other in self.references]

        def work(window: Window) -> dict[str, Any]:
            codes = mask.read(window)
            holes = Classes.BOTH.select(codes)
            pixels, sides = interpolate_in_time(image, holes, others, days_off, window)
            flags = (
                holes & (sides > 0),
                holes & (sides == 0),
                codes != NO_DATA,
                holes & (sides == 2),
            )
            sources = np.select(
                [flags[0], holes | (codes == NO_DATA)], [IN_TIME, NO_DATA], ORIGINAL
            )
            return {"image": pixels, SOURCE: sources.astype(np.uint8), "flags": np.array(flags)}

        area = self.spec.area
        overview = area.window.thin_to(_OVERVIEW_SIDE)
        found, _, _, between = np.sum(work(overview)["flags"], axis=(1, 2))
        method = INTERPOLATED if between > found / 2 else COPIED
        tags, legend = self._tag(method), {ORIGINAL: make_legend([])[ORIGINAL]}
        legend[IN_TIME] = LegendEntry(tr("From the dates before and after"), _IN_TIME_COLOUR)
        filled, unfilled, pixels, _ = write_blocks(
            area,
            {
                "image": output_like(self.path, self.spec, tags),
                SOURCE: class_output(self._sources, tags, legend, SOURCE),
            },
            work,
            feedback,
            inputs=inputs,
            tally=lambda layers: layers["flags"].values.sum(axis=(1, 2)),
            size=(BLOCK_SIZE, BLOCK_SIZE),
        ).tolist()
        return _Tally(method, filled, unfilled, pixels)
