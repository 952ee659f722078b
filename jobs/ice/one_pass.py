"""The ice map of one pass. An executor's workers run this, so it must all pickle."""

from __future__ import annotations

import copy
import datetime
import math
import os
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.settings import Settings
from ...core.base.text import tr
from ...core.detectors.methods import method_of
from ...core.ice.concentration import NEEDS, map_ice
from ...core.scenes.needs import Needs
from ...rasters.files import stamp_files
from ...rasters.grids.area import Area, add_margin
from ...rasters.grids.land import cover_land
from ...rasters.grids.zones import Zones
from ...rasters.intake.date_input import Choices, DateInput, Use
from ...rasters.intake.dates import describe_dates
from ...rasters.reading.scene import open_scene
from ...rasters.sources.products.product import NIGHT, NO_IMAGERY, ProductRaster
from ...rasters.sources.spec import SceneSpec
from ...rasters.sources.swaths.file_names import find_finest
from ...rasters.sources.tags import DATE_KEY, record_method
from ...rasters.writing.blocks import write_blocks
from ...rasters.writing.output import class_output
from ..batch import Record, Task
from ..tables.one_date import enclose
from .looks import list_colours

METHOD = "seaice"
# Metres and pixels that are mapped around the zones, to show their coast.
_BORDER, _WIDEST_BORDER = 10_000, 100
_OUTSIDE = "extent"  # the field of the refusal of a pass that misses the sea


class Order(NamedTuple):
    """What the user asks of every pass and day."""

    zones: Zones | None  # without the land
    land: Zones | None
    detection: Settings
    choices: Choices

    @property
    def use(self) -> Use:
        own = method_of(self.detection).list_needs(self.detection)
        own = Needs() if self.choices.masks else own
        required, optional = (*NEEDS.required, *own.required), (*NEEDS.optional, *own.optional)
        return Use(Needs(tuple(dict.fromkeys(required)), optional))


class PassResult(NamedTuple):
    """One pass's `scene`, local `day` and `time` in UTC, or the `problem` that it has."""

    scene: str
    day: str = ""
    time: str = ""
    problem: str = ""
    is_fault: bool = False  # of its files, unlike night or lying elsewhere
    pixel_size: float = 0
    sun_elevation: float = 0
    has_own_land: bool = False


def explain_fault(scene: str, error: UncloudedError) -> PassResult:
    is_fault = error.field not in (NIGHT, NO_IMAGERY, _OUTSIDE)
    return PassResult(scene, problem=str(error), is_fault=is_fault)


@dataclass(frozen=True)
class PassTask(Task[PassResult]):
    """The mapping of one pass's ice, as a task of a batch."""

    date: DateInput
    stem: str
    folder: str
    order: Order
    order_stamp: str

    @property
    def path(self) -> str:
        return os.path.join(self.folder, "passes", f"{self.stem}.tif")

    @property
    def record(self) -> Record:
        spec = self.date.described
        facts = self.date.name, self.date.version, spec and spec.stamp, self.order_stamp
        path = os.path.join(self.folder, "records", "passes", f"{self.stem}.json")
        return Record(path, stamp_files([self.date.path, *self.date.files], *facts))

    def recall(self) -> PassResult | None:
        record = self.record
        kept = record.recall("pass", [self.path]) or record.recall("problem")
        return kept and PassResult(*kept)

    def run(self, feedback: Feedback = LOGGED) -> PassResult:
        record = self.record
        record.forget()
        try:
            result = self._map(self._describe(feedback), feedback.progress_only())
        except UncloudedError as error:
            if error.field == "output":
                raise
            result = explain_fault(self.date.name, error)
            # A fault may be the network's or the disk's, so the next run tries it again.
            if not result.is_fault:
                record.keep("problem", result)
            return result
        record.keep("pass", result, [self.path])
        return result

    def report(self, result: PassResult, feedback: Feedback) -> None:
        feedback.info(f"{result.scene}: {result.problem or result.day}")

    def _describe(self, feedback: Feedback) -> SceneSpec:
        date = self.date
        if date.described:
            # A copy, so that what it opens is freed with it.
            return copy.deepcopy(date.described)
        options = feedback.cancelling_only(), self.order.choices, self.order.use
        if date.has_metadata and (finest := find_finest(date.path)) != date.path:
            # If that file is damaged, the day is still worth having at 1 km.
            with suppress(UncloudedError):
                fine = replace(date, image=replace(date.image, path=finest))
                return describe_dates([fine], *options).require()[0]
        return describe_dates([date], *options).require()[0]

    def _find_area(self, spec: SceneSpec) -> Area:
        """The pixels of the zones and the study area, with a margin to take tie points from."""
        if not (spec.grid.transform and spec.grid.crs):
            raise UncloudedError(tr("The image has no place on the map: georeference it."))
        window = spec.region.require_window(spec.grid)
        if zones := self.order.zones:
            coverage, _ = zones.cover(spec.grid)
            border = min(math.ceil(_BORDER / spec.pixel_size), _WIDEST_BORDER)
            window = (
                window.clip(coverage.bounds.grow(border))
                if coverage.zones.size
                else window._replace(width=0)
            )
        if not (window.width and window.height):
            raise UncloudedError(tr("It lies outside the zones."), _OUTSIDE)
        read = add_margin(window, spec.grid)
        inner = window._replace(x=window.x - read.x, y=window.y - read.y)
        return Area(spec.grid.crop(read), inner, spec.region.clip)

    def _map(self, spec: SceneSpec, feedback: Feedback) -> PassResult:
        _, land, detection, _ = self.order
        area, raster = self._find_area(spec), spec.sources[0].open()
        scene = open_scene(replace(spec, region=enclose(area.grid)), area.grid, feedback)
        method, detecting = method_of(detection), feedback.part(0, 0.3)
        read_mask = scene.read_mask or method.prepare(scene, detection, detecting).read_mask
        read_land = cover_land(land, area.grid) if land else None
        if not land and isinstance(raster, ProductRaster):
            read_land = raster.open_land(area.grid)
        read = map_ice(scene, read_mask, read_land, feedback.part(0.3, 0.5))
        day, moment = _find_local_day(spec, area), spec.acquisition.moment
        metadata = {**record_method(METHOD, detection), DATE_KEY: day}
        output = class_output(self.path, metadata, list_colours(), "class")
        write_blocks(
            area, {"": output}, lambda w: {"": read(w)}, feedback.part(0.5, 1), inputs=[spec]
        )
        return PassResult(
            self.date.name,
            day,
            f"{moment:%Y-%m-%d %H:%M}" if moment else "",
            pixel_size=float(f"{scene.site.pixel_size:.2g}"),
            sun_elevation=scene.sun.elevation if scene.sun else 0,
            has_own_land=bool(read_land and not land),
        )


def _find_local_day(spec: SceneSpec, area: Area) -> str:
    """The day by the sun, so that midnight in UTC does not part the passes of one daylight."""
    moment, place = spec.acquisition.moment, area.grid.find_middle(area.window)
    if not (moment and place):
        return str(spec.day)
    return str((moment + datetime.timedelta(hours=((place[0] + 180) % 360 - 180) / 15)).date())
