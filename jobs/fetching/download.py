"""Writing a catalogue's dates into a folder, and only those that are not there yet."""

from __future__ import annotations

import datetime
import hashlib
import os
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays.band import Array, Pixels
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr, tr_later
from ...core.masks.codes import Cover, count_classes
from ...core.scenes.scene import USUAL_PIXEL_SIZE
from ...core.sensors.bands import LEVEL_KEY, SURFACE
from ...rasters.gdal_calls import open_dataset
from ...rasters.grids.align import overlaps
from ...rasters.grids.area import Area
from ...rasters.grids.grid import Grid
from ...rasters.sources.catalogue.date import CatalogueDate
from ...rasters.sources.downloads import (
    QUALITY_FOLDER,
    RECORDS_FOLDER,
    SURROUNDINGS_FOLDER,
    locate_surroundings,
)
from ...rasters.sources.tags import DATE_KEY, ITEMS_KEY, record_method
from ...rasters.writing.blocks import BLOCK_SIZE, Layers, write_blocks
from ...rasters.writing.hidden import remove_leftovers
from ...rasters.writing.output import Output, OutputBand
from ...rasters.writing.staging import Stage
from ..batch import Record, Task, run_batch
from ..importing import imported_output
from ..ownership import is_written, refuse_foreign, require_own_rasters
from .coverage import require_small_download
from .order import MOST_FAULTS, Order

LEAST_SIDE = 512  # pixels: a smaller area gets a margin, for the clouds that shade it
_SMALL_FIELD = 1500  # metres across, which one cloud or its shadow can cover
# Downloads side by side hide a server's delay, but each holds its blocks in memory.
_MOST_DATES_AT_ONCE, _MOST_PIXELS_AT_ONCE = 6, 4 * BLOCK_SIZE**2
_FETCHED = tr_later("“{name}” is fetched, with {cloud:.0f}% cloud.")


class FetchedDate(NamedTuple):
    """One date in a folder: its `name`, `day`, `path`, and `quality` layer's path or "".

    `cloud` is the provider's, in percent of the area, and `is_new` says that this run fetched it.
    """

    name: str
    day: datetime.date
    path: str
    quality: str
    cloud: float
    is_new: bool


class _Outcome(NamedTuple):
    cloud: float | None = None  # None if it has no data in the area
    is_written: bool = False
    is_new: bool = False
    error: UncloudedError | None = None


def _stamp(*facts: object) -> str:
    """A hash of `facts` without the plugin's version, so that an upgrade downloads nothing anew."""
    return hashlib.sha256(ascii(facts).encode()).hexdigest()


def keep_grid(order: Order, dates: Sequence[CatalogueDate], folder: str) -> Grid:
    """The grid of the folder's earlier runs for this area, or else a new one."""
    name = f"grid_{_stamp(sorted(order.collection_ids))[:8]}.json"
    is_shared = any(path.name != name for path in Path(folder, RECORDS_FOLDER).glob("grid_*.json"))
    for date in dates:
        _require_same_collection(order, date, folder, is_shared=is_shared)
    path = os.path.join(folder, RECORDS_FOLDER, name)
    record = Record(path, _stamp(order.region, order.resolution))
    if known := _read_grid(record.recall("grid")):
        return known
    grid = order.choose_grid(dates)
    if (old := _read_grid(record.recall_any("grid"))) and not old.matches(grid):
        if not overlaps(old, grid) or _list_others(folder, dates):
            text = tr("“{path}” holds dates of another area or resolution: choose another folder.")
            raise UncloudedError(text.format(path=folder), "output")
        text = tr("The folder's dates are of another area or resolution, and are fetched anew.")
        order.feedback.warn(text)
    record.keep("grid", [grid.width, grid.height, grid.transform, grid.crs])
    # As a later run will read it, so that the dates' stamps agree.
    return _read_grid(record.recall("grid")) or grid


def _require_same_collection(
    order: Order, date: CatalogueDate, folder: str, *, is_shared: bool
) -> None:
    """Refuse to replace a date's file that came from another collection, or is not ours.

    Collections name their dates alike. `is_shared` says that another one has used the folder.
    """
    path = os.path.join(folder, f"{date.name}.tif")
    try:
        tags = open_dataset(path).GetMetadata() if is_written(path) else {}
    except UncloudedError:
        # A damaged date is fetched again.
        return
    if ITEMS_KEY not in tags:
        if tags:
            raise refuse_foreign(path)
        return
    items = [tile.item for tile in date.tiles]
    kept = Record(_locate_record(folder, date), "").recall_any("date")
    if isinstance(kept, dict) and "collections" in kept:
        is_same = not set(order.collection_ids).isdisjoint(str(kept["collections"]).split())
    else:
        # Version 1.2 did not record it.
        is_same = not is_shared or any(item.id in tags[ITEMS_KEY].split() for item in items)
    if not is_same or (tags.get(LEVEL_KEY) == SURFACE) != items[0].collection.is_surface:
        text = tr(
            "“{path}” was downloaded from another collection, and would be replaced: give each "
            "collection a folder of its own."
        )
        raise UncloudedError(text.format(path=path), "output")


def _locate_record(folder: str, date: CatalogueDate) -> str:
    return os.path.join(folder, RECORDS_FOLDER, f"{date.name}.json")


def _list_others(folder: str, dates: Sequence[CatalogueDate]) -> set[str]:
    """The dates of earlier runs that this one would leave on their old grid."""
    recorded = {path.stem for path in Path(folder, RECORDS_FOLDER).glob("*.json")}
    written = {name for name in recorded if Path(folder, f"{name}.tif").exists()}
    return written - {date.name for date in dates}


def _read_grid(kept: Any) -> Grid | None:
    with suppress(TypeError, ValueError):
        width, height, transform, crs = kept
        return Grid(int(width), int(height), tuple(map(float, transform)), str(crs))
    return None


def download_dates(
    order: Order,
    dates: Sequence[CatalogueDate],
    area: Area,
    folder: str,
    feedback: Feedback,
    max_cloud: float = 100,
) -> list[FetchedDate]:
    """Download the dates that a folder lacks, and return those of `dates` that it then holds.

    If every one fails, that is an error.
    """
    tasks = [_DateTask(order, date, area, folder, max_cloud) for date in dates]
    pending = [task for task in tasks if task.recall() is None]
    require_small_download(area.grid, len(pending), len(order.roles))
    for task in pending:
        require_own_rasters(task.paths, ("import",), task.record.path)
    remove_leftovers(folder, (QUALITY_FOLDER, SURROUNDINGS_FOLDER, RECORDS_FOLDER))
    fitting = _MOST_PIXELS_AT_ONCE // (area.grid.width * area.grid.height)
    at_once = min(fitting, _MOST_DATES_AT_ONCE, len(pending))
    with ThreadPoolExecutor(at_once) if at_once > 1 else nullcontext() as pool:
        outcomes, _ = run_batch(tasks, pool, feedback)
    faults = [(date, outcome.error) for date, outcome in zip(dates, outcomes) if outcome.error]
    if dates and len(faults) == len(dates):
        raise faults[0][1]
    for date, error in faults:
        order.pass_over(date, error)
    return [
        FetchedDate(t.date.name, t.date.day, t.path, t.quality_path, done.cloud or 0, done.is_new)
        for t, done in zip(tasks, outcomes)
        if done.is_written
    ]


def download_some(
    order: Order, dates: Sequence[CatalogueDate], area: Area, folder: str, feedback: Feedback
) -> list[FetchedDate]:
    """Download dates that others can stand in for, so that it is no error yet if all fail."""
    try:
        fetched = download_dates(order, dates, area, folder, feedback.without_info())
    except UncloudedError as error:
        if error.field or len(order.faults) >= MOST_FAULTS:
            raise
        order.pass_over(dates[0], error)
        return []
    for date in fetched:
        feedback.info(tr(_FETCHED, name=date.name, cloud=date.cloud))
    return fetched


@dataclass(frozen=True)
class _DateTask(Task[_Outcome]):
    """The download of one date. It runs on a thread of ours, so it need not pickle."""

    order: Order
    date: CatalogueDate
    area: Area
    folder: str
    max_cloud: float

    @property
    def path(self) -> str:
        return os.path.join(self.folder, f"{self.date.name}.tif")

    @property
    def quality_path(self) -> str:
        layer = self.date.quality
        name = f"{self.date.name}_{layer.name}.tif" if layer else ""
        return name and os.path.join(self.folder, QUALITY_FOLDER, name)

    @property
    def paths(self) -> list[str]:
        return list(filter(None, (self.path, self.quality_path)))

    @property
    def record(self) -> Record:
        items = sorted(tile.item.id for tile in self.date.tiles)
        path = _locate_record(self.folder, self.date)
        return Record(path, _stamp(self.area.grid, self.area.clip, items))

    def recall(self) -> _Outcome | None:
        with suppress(TypeError, LookupError):
            kept = self.record.recall("date")
            cloud = kept["cloud"]
            if cloud is None or cloud > self.max_cloud:
                return _Outcome(cloud)
            if (
                kept["bands"]
                and set(self.date.roles) <= set(kept["bands"])
                and self.record.has_outputs(self.paths)
            ):
                return _Outcome(cloud, is_written=True)
        return None

    def run(self, feedback: Feedback = LOGGED) -> _Outcome:
        feedback = self.order.feedback.warnings_only() if feedback is LOGGED else feedback
        # A date that is fetched again for more bands keeps those that it had.
        with suppress(TypeError, LookupError):
            self.date.add_bands(self.record.recall("date")["bands"])
        self.record.forget()
        try:
            outcome = self._fetch(feedback)
        finally:
            self.date.release()
        bands = self.date.roles if outcome.is_written else []
        collections = " ".join(self.order.collection_ids)
        self.record.keep(
            "date",
            {"cloud": outcome.cloud, "bands": bands, "collections": collections},
            self.paths if bands else (),
        )
        return outcome

    def fail(self, error: Exception) -> _Outcome:
        # A full disk would fail every date.
        if not isinstance(error, UncloudedError) or error.field == "output":
            raise error
        return _Outcome(error=error)

    def report(self, result: _Outcome, feedback: Feedback) -> None:
        if result.error:
            return
        if result.cloud is None:
            text = tr("“{name}” has no data in the area.")
        elif result.is_written:
            text = tr(_FETCHED)
        else:
            text = tr("“{name}” is left out, with {cloud:.0f}% cloud.")
        feedback.info(text.format(name=self.date.name, cloud=result.cloud))

    def _fetch(self, feedback: Feedback) -> _Outcome:
        judged = self.order.overview(self.date, self.area).cover if self.max_cloud < 100 else None
        if judged and (not judged.pixels or judged.cloud > self.max_cloud):
            return _Outcome(judged.cloud if judged.pixels else None)
        try:
            with Stage() as stage:
                cover = self._write(stage, feedback.part(0, 0.5))
                self._write_surroundings(stage, feedback.part(0.5, 1))
        except _NoData:
            return _Outcome()
        return _Outcome((judged or cover).cloud, is_written=True, is_new=True)

    def _write(self, stage: Stage, feedback: Feedback) -> Cover:
        date, grid = self.date, self.area.grid
        raster = date.open_imagery(grid, True, feedback)
        read_codes = date.open_quality(grid, feedback)
        outputs = {"image": imported_output(self.path, raster)}
        if layer := date.quality:
            tags = {DATE_KEY: date.date, **record_method("import")}
            bands = [OutputBand(layer.name)]
            outputs["quality"] = Output(self.quality_path, layer.dtype, bands, layer.fill, tags)

        def work(window: Window) -> Layers:
            planes = date.read_layers(date.layers, grid, window)
            codes = layer.scheme.decode(planes[-1]) if layer else read_codes(window)
            image = np.array(planes[: len(date.roles)])
            return {"image": image, "quality": planes[-1], "codes": codes}

        def tally(layers: Mapping[str, Pixels]) -> Array:
            has_data = not np.isnan(layers["image"].values).all()
            return np.append(count_classes(layers["codes"].values), has_data)

        totals = write_blocks(self.area, outputs, work, feedback, tally=tally, stage=stage)
        if not totals[-1]:
            raise _NoData
        return Cover.from_counts(totals[:-1])

    def _write_surroundings(self, stage: Stage, feedback: Feedback) -> None:
        """Write a small area again with a wide margin, to detect its cloud and shadow in later."""
        grid, path = self.area.grid, locate_surroundings(self.path)
        narrowest, size = min(grid.whole.shape), grid.pixel_size() or USUAL_PIXEL_SIZE
        if narrowest >= LEAST_SIDE or narrowest * size >= _SMALL_FIELD:
            with suppress(OSError):
                os.remove(path)
            return
        wide = Area.widen(grid, LEAST_SIDE).grid
        output = imported_output(path, self.date.open_imagery(wide, True, feedback))

        def work(window: Window) -> Layers:
            return {"image": np.array(self.date.read_layers(self.date.roles, wide, window))}

        write_blocks(wide, {"image": output}, work, feedback, stage=stage)


class _NoData(Exception):
    """A date has no data in the area. Raised in the stage, so that no empty file is published."""
