"""Filling one date of a series. This is what an executor's workers run, so it must all pickle."""

from __future__ import annotations

import datetime
import json
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...core.arrays.band import Array, Pixels, cast_values
from ...core.arrays.windows import Window
from ...core.base.feedback import Feedback
from ...core.filling.filler import Filler
from ...core.filling.inputs import Reference, Target, join_references
from ...core.filling.masking import choose_predictors, read_footprint
from ...core.filling.settings import FillSettings
from ...core.masks.codes import NO_DATA, Classes, shows_ground
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.pairing import Stack, match_bands
from ...rasters.sources.tags import DATE_KEY, record_method
from ...rasters.writing.blocks import Layers, write_blocks
from ...rasters.writing.output import output_like
from ...rasters.writing.staging import Stage
from ..filling.dates import DateFiles, list_rasters, open_date, open_references
from ..filling.fill import write_fill
from ..preview.display import UNTIL_KEY
from .composite import read_like
from .members import Member

RECORD_VERSION = 1


class DateResult(NamedTuple):
    name: str
    date: str
    path: str
    filled: float  # percent
    unfilled: float
    expected_error: float | None
    interpolated: bool  # in time, as it is overcast


@dataclass(frozen=True)
class DateTask:
    member: Member
    references: tuple[Member, ...]
    until: datetime.date  # when the time slider moves on
    folder: str
    stamp: str
    last_resort: str  # a mosaic, if some ground is never clear

    @property
    def path(self) -> str:
        return os.path.join(self.folder, f"{self.member.name}.tif")

    @property
    def _record(self) -> str:
        return os.path.join(self.folder, "records", f"{self.member.name}.json")

    def describe(self, *, interpolated: bool) -> dict[str, str]:
        days = {DATE_KEY: self.member.day.isoformat(), UNTIL_KEY: self.until.isoformat()}
        return {**record_method("fillseries", interpolated=interpolated), **days}

    def recall(self) -> DateResult | None:
        with suppress(OSError, ValueError, LookupError, TypeError):
            with open(self._record, encoding="utf-8") as file:
                record = json.load(file)
            holds = (record["version"], record["fingerprint"]) == (RECORD_VERSION, self.stamp)
            if holds and os.path.exists(self.path):
                return DateResult(**{**record["result"], "path": self.path})
        # Until the new record is written, the output may be of other inputs.
        with suppress(OSError):
            os.remove(self._record)
        return None

    def finish(
        self, filled: int, unfilled: int, pixels: int, error: float | None, *, interpolated: bool
    ) -> DateResult:
        filled_share, unfilled_share = (
            100 * count / max(pixels, 1) for count in (filled, unfilled)
        )
        day = self.member.day.isoformat()
        result = DateResult(
            self.member.name, day, self.path, filled_share, unfilled_share, error, interpolated
        )
        record = {"version": RECORD_VERSION, "fingerprint": self.stamp, "result": result._asdict()}
        with Stage() as stage:
            stage.write_text(self._record, json.dumps(record))
        return result


def fill_date(task: DateTask, feedback: Feedback | None = None) -> DateResult:
    if known := task.recall():
        return known
    feedback = (feedback or Feedback()).silent()
    files = open_date(task.member.image, feedback)
    mask, others = MaskFile(task.member.mask, files.grid), []
    if task.references:
        images, masks = zip(*((member.image, member.mask) for member in task.references))
        others = open_references(images, masks, files, feedback)

    def nowhere(window: Window) -> Array:
        return np.zeros(window.shape, bool)

    footprint = read_footprint(files.site, mask.read, feedback.quiet())
    target = Target(files.date, files.site, mask.read, nowhere, nowhere, footprint)
    references = [_describe_reference(other) for other in others]
    # Dates on both sides together tell how far each field has come, which neither does alone.
    references += [
        join_references(references[:count]) for count in (2, 4) if count <= len(references)
    ]
    if task.last_resort:
        others += open_references([task.last_resort], (), files, feedback)
        references.append(_describe_reference(others[-1])._replace(is_last_resort=True))
    filler = Filler(target, references, FillSettings(fill_gaps=True), feedback.part(0, 0.3))
    inputs = [*list_rasters(files, *others), mask.raster]
    metadata = task.describe(interpolated=False)
    result = write_fill(
        filler, files.stack.raster, {"image": task.path}, metadata, inputs, feedback.part(0.3, 1)
    )
    pixels = max(result.cover.pixels, result.filled + result.unfilled)
    return task.finish(
        result.filled, result.unfilled, pixels, result.expected_error, interpolated=False
    )


def _describe_reference(files: DateFiles) -> Reference:
    date, read = files.date, files.date.read_mask
    return Reference(
        date, choose_predictors(date), (lambda window: shows_ground(read(window))) if read else None
    )


def interpolate_date(task: DateTask, feedback: Feedback | None = None) -> DateResult:
    """From the filled dates before and after it. A band that neither has is left as no data."""
    if known := task.recall():
        return known
    feedback = (feedback or Feedback()).silent()
    files = open_date(task.member.image, feedback)
    ours, mask = files.stack, MaskFile(task.member.mask, files.grid)
    others = [open_date(member.image, feedback, grid=files.grid) for member in task.references]
    readers = []
    for member, other in zip(task.references, others):
        pairs, absent = match_bands(ours.raster, other.stack.raster), other.stack.raster.empty_bands
        places = [
            p for p, c in enumerate(ours.channels) if pairs.get(c.number, 0) not in (0, *absent)
        ]
        weight = 1 / (abs((member.day - task.member.day).days) + 1e-3)
        if places:
            read = read_like(Stack(ours.raster, [ours.channels[p] for p in places]), other.stack)
            readers.append((places, weight, read))
    measured = files.date.places_with_data

    def work(window: Window) -> Layers:
        bands, codes = ours.read(window), mask.read(window)
        stored, missing = np.stack([b.raw for b in bands]), np.stack([b.gaps() for b in bands])
        total, weights = np.zeros((2, *stored.shape), np.float32)
        for places, weight, read in readers:
            values, valid = read(window)
            total[places] += weight * values * valid
            weights[places] += weight * valid
        holes, seen = Classes.BOTH.select(codes), weights > 0
        for place in measured:
            estimate = total[place] / np.where(seen[place], weights[place], 1)
            np.copyto(stored[place], cast_values(estimate, stored.dtype), where=holes)
            np.copyto(missing[place], ~seen[place], where=holes)
        found = seen.any(axis=0)
        return {
            "image": Pixels(stored, missing),
            "flags": np.array([holes & found, holes & ~found, codes != NO_DATA]),
        }

    def tally(layers: Mapping[str, Pixels]) -> Array:
        return layers["flags"].values.sum(axis=(1, 2))

    output = output_like(task.path, ours.raster, task.describe(interpolated=True))
    inputs = [*list_rasters(files, *others), mask.raster]
    counts = write_blocks(
        files.grid, {"image": output}, work, feedback, inputs=inputs, tally=tally, size=(512, 512)
    )
    filled, unfilled, pixels = counts.tolist()
    return task.finish(filled, unfilled, pixels, None, interpolated=True)
