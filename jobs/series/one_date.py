"""Filling one date of a series. This is what an executor's workers run, so it must all pickle."""

from __future__ import annotations

import datetime
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Optional

import numpy as np

from ...core.arrays.windows import Window
from ...core.base.feedback import LOGGED, Feedback
from ...core.filling.filler import BLOCK_SIZE
from ...core.masks.codes import NO_DATA, Classes
from ...core.scenes.scene import Scene
from ...core.series.filling import interpolate_in_time, prepare_date
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import open_scene
from ...rasters.sources.spec import SceneSpec
from ...rasters.sources.tags import DATE_KEY, record_method
from ...rasters.writing.blocks import Input, Layers, write_blocks
from ...rasters.writing.output import output_like
from ..batch import Record, Task
from ..filling.fill import write_fill
from ..ownership import are_written
from ..preview.display import UNTIL_KEY

# Pixels that were filled, were not, and have data; and the expected error.
_Counts = tuple[int, int, int, Optional[float]]


class DateResult(NamedTuple):
    """One filled date: its file, and how much of it is an estimate."""

    name: str
    date: str
    path: str
    filled: float  # percent
    unfilled: float
    expected_error: float | None
    interpolated: bool  # in time, as it is overcast


def locate_record(folder: str, name: str) -> str:
    return os.path.join(folder, "records", f"{name}.json")


@dataclass(frozen=True)
class DateTask(Task[DateResult]):
    spec: SceneSpec
    mask: str
    references: Sequence[SceneSpec]  # with their masks
    until: datetime.date  # when the time slider moves on
    folder: str
    stamp: str
    mosaic: SceneSpec | None = None  # if some ground is never clear
    is_overcast: bool = False  # so that its references are the filled dates on either side

    @property
    def path(self) -> str:
        return os.path.join(self.folder, f"{self.spec.name}.tif")

    @property
    def _record(self) -> Record:
        return Record(locate_record(self.folder, self.spec.name), self.stamp)

    def recall(self) -> DateResult | None:
        try:
            result = DateResult(**{**self._record.recall("result"), "path": self.path})
        except TypeError:
            return None
        return result if are_written([self.path]) else None

    def run(self, feedback: Feedback = LOGGED) -> DateResult:
        self._record.forget()
        day = self.spec.day.isoformat()
        metadata = record_method("fillseries", interpolated=self.is_overcast)
        metadata.update({DATE_KEY: day, UNTIL_KEY: self.until.isoformat()})
        write = self._interpolate if self.is_overcast else self._fill
        filled, unfilled, pixels, error = write(metadata, feedback.silent())
        shares = 100 * filled / max(pixels, 1), 100 * unfilled / max(pixels, 1)
        result = DateResult(self.spec.name, day, self.path, *shares, error, self.is_overcast)
        self._record.keep("result", result._asdict())
        return result

    def _open(self, feedback: Feedback) -> tuple[Scene, MaskFile, list[Scene]]:
        grid = self.spec.grid
        image, *others = (
            open_scene(spec, grid, feedback) for spec in (self.spec, *self.references)
        )
        return image, MaskFile(self.mask, grid), others

    def _fill(self, metadata: Mapping[str, str], feedback: Feedback) -> _Counts:
        image, mask, others = self._open(feedback)
        mosaic = open_scene(self.mosaic, self.spec.grid) if self.mosaic else None
        filler = prepare_date(image, mask.read, others, mosaic, feedback.part(0, 0.3))
        inputs: list[Input] = [self.spec, mask.raster, *self.references]
        inputs += [self.mosaic] if self.mosaic else []
        result = write_fill(filler, self.spec, self.path, metadata, inputs, feedback.part(0.3, 1))
        pixels = max(result.cover.pixels, result.filled + result.unfilled)
        return result.filled, result.unfilled, pixels, result.expected_error

    def _interpolate(self, metadata: Mapping[str, str], feedback: Feedback) -> _Counts:
        image, mask, others = self._open(feedback)
        days_off = [(other.day - self.spec.day).days for other in self.references]

        def work(window: Window) -> Layers:
            codes = mask.read(window)
            holes = Classes.BOTH.select(codes)
            pixels, found = interpolate_in_time(image, holes, others, days_off, window)
            return {
                "image": pixels,
                "flags": np.array([holes & found, holes & ~found, codes != NO_DATA]),
            }

        filled, unfilled, pixels = write_blocks(
            self.spec.grid,
            {"image": output_like(self.path, self.spec, metadata)},
            work,
            feedback,
            inputs=[self.spec, mask.raster, *self.references],
            tally=lambda layers: layers["flags"].values.sum(axis=(1, 2)),
            size=(BLOCK_SIZE, BLOCK_SIZE),
        ).tolist()
        return filled, unfilled, pixels, None
