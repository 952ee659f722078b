"""One day's map, shapes and figures, from the maps of its passes."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.coarse import CoarseGrid
from ...core.arrays.windows import ReadMask, Window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.ice.codes import FULL, HIDDEN, LAND, choose_views, keep_concentration
from ...core.ice.edge import classify_cells
from ...core.ice.figures import measure_ice
from ...core.masks.codes import NO_DATA, LegendEntry, pick_colour
from ...core.scenes.scene import Site
from ...rasters.files import stamp_files
from ...rasters.formats.raster import Raster
from ...rasters.grids.align import align
from ...rasters.grids.area import Region
from ...rasters.grids.crs import LONGITUDE_LATITUDE, same_crs, transform_points
from ...rasters.grids.grid import Grid
from ...rasters.grids.polygons import Polygons
from ...rasters.grids.target_grid import GridRequest, fit_grid
from ...rasters.grids.union import join_grids, refuse_far
from ...rasters.grids.zones import Zones, read_pixel_areas
from ...rasters.sources.source import Source
from ...rasters.sources.tags import DATE_KEY, record_method
from ...rasters.writing.blocks import Layers, write_blocks
from ...rasters.writing.output import Output, OutputBand, class_output
from ...rasters.writing.staging import Stage
from ..batch import Record, Task
from ..tables.one_date import enclose
from .looks import list_colours
from .map_drawing import draw_map
from .one_pass import METHOD, Order, PassResult, PassTask
from .outlines import Outlines

_ICE_LATITUDE = 30  # degrees. No map holds the ice of both hemispheres.
_FRINGE, _WIDEST_FRINGE = 2000, 16  # metres and pixels around cloud, where a veil is likely
# The edge is traced on cells of so many metres, unless that makes too many or too few.
_CELL, _MOST_CELLS, _LEAST_CELLS = 1000, 4_000_000, 160_000


class DayFiles(NamedTuple):
    """The paths of a day's results."""

    concentration: str
    sources: str
    shapes: str
    drawing: str

    @classmethod
    def locate(cls, folder: str, day: str) -> DayFiles:
        names = f"{day}.tif", f"sources/{day}.tif", f"shapes/{day}.gpkg", f"maps/{day}.svg"
        return cls(*(os.path.join(folder, *name.split("/")) for name in names))


class DayResult(NamedTuple):
    """One day's figures by zone, in km² and nautical miles. An unknown distance is NaN."""

    day: str
    crs: str
    sea: list[float]
    seen: list[float]
    extent: list[float]
    area: list[float]
    edge: list[float]
    hidden_edge: list[float]


def open_map(path: str) -> Raster:
    return Source(path, zero_is_value=True).open()


@contextmanager
def read_maps(paths: Sequence[str], grid: Grid) -> Iterator[list[ReadMask]]:
    """Readers of maps of ours, by the nearest pixel on a grid."""

    def open_reader(raster: Raster) -> ReadMask:
        view = align(raster, grid, raster.name, smooth=False, may_miss=True)

        def read(window: Window) -> Array:
            pixels = view.read([1], window)
            return np.where(pixels.gaps(), NO_DATA, pixels.values)[0].astype(np.uint8)

        return read

    with ExitStack() as stack:
        rasters = list(map(open_map, paths))
        for raster in rasters:
            stack.callback(raster.close)
        yield list(map(open_reader, rasters))


def choose_zones(order: Order, grid: Grid) -> Zones:
    """The user's zones, or one that is the whole grid."""
    (box,) = enclose(grid).parts
    return order.zones or Zones([""], [box.shapes[0][0]], grid.crs)


@dataclass(frozen=True)
class DayTask(Task[DayResult]):
    """The joining and measuring of one day's passes, as a task of a batch."""

    day: str
    folder: str
    order: Order
    order_stamp: str
    # The best first. With none, the day's granules are gone, and its results stand as they are.
    passes: Sequence[tuple[PassTask, PassResult]] = ()

    @property
    def files(self) -> DayFiles:
        return DayFiles.locate(self.folder, self.day)

    @property
    def record(self) -> Record:
        path = os.path.join(self.folder, "records", f"{self.day}.json")
        if not self.passes:
            return Record(path, Record(path, "").recall_any("fingerprint"))
        return Record(path, stamp_files((), [task.record.stamp for task, _ in self.passes]))

    def recall(self) -> DayResult | None:
        kept = self.record.recall("day", self.files)
        return DayResult(*kept[1:]) if kept and kept[0] == self.order_stamp else None

    def run(self, feedback: Feedback = LOGGED) -> DayResult:
        record, order = self.record, self.order
        record.forget()
        grid = self._choose_grid(order, feedback)
        self._write_maps(grid, feedback.part(0, 0.6))
        zones, quiet = choose_zones(order, grid), feedback.cancelling_only()
        coverage, is_whole = zones.cover(grid)
        with read_maps(self.files[:2], grid) as (read_percent, read_sources):

            def read(window: Window) -> Array:
                sources = read_sources(window)
                return np.where(sources < LAND, read_percent(window), sources)

            count = len(zones.names)
            areas = measure_ice(coverage, count, read, partial(read_pixel_areas, grid), quiet)
            outlines = Outlines(*_read_cells(read, grid, quiet))
            with Stage() as stage:
                outlines.write(stage, self.files.shapes, self.day)
                stage.write_text(self.files.drawing, draw_map(read, grid, outlines, order))
        sea = areas.seen + areas.hidden
        if order.zones:
            sea = np.where(is_whole, sea + areas.no_data, np.maximum(zones.areas - areas.land, sea))
        figures = sea, *areas[:3], *outlines.measure_reach(zones, order.land)
        result = DayResult(self.day, grid.crs, *(list(map(float, each)) for each in figures))
        record.keep("day", [self.order_stamp, *result], self.files)
        return result

    def _choose_grid(self, order: Order, feedback: Feedback) -> Grid:
        """The passes' own pixels if they share a CRS, or else the finest in one that suits all."""
        grids = [open_map(task.path).grid for task, _ in self.passes]
        zones = order.zones
        region = Region(Polygons([(s, 1) for s in zones.shapes if s], zones.crs) if zones else None)
        try:
            if all(same_crs(grid.crs, grids[0].crs) for grid in grids):
                return join_grids(grids, [result.scene for _, result in self.passes])
            outlines = [transform_points(*g.outline(), g.crs, LONGITUDE_LATITUDE) for g in grids]
            lon, lat = np.concatenate(outlines, axis=1)
            if np.nanmin(lat) < -_ICE_LATITUDE and np.nanmax(lat) > _ICE_LATITUDE:
                raise refuse_far(self.day)
            size = self.passes[0][1].pixel_size
            return fit_grid(lon, lat, size, GridRequest(region=region), feedback)
        except UncloudedError:
            text = tr(
                "The passes of {day} lie too far apart for one map: give the zones of one sea, or "
                "set a study area around it."
            )
            raise UncloudedError(text.format(day=self.day), "extent") from None

    def _write_maps(self, grid: Grid, feedback: Feedback) -> None:
        metadata = {**record_method(METHOD, self.order.detection), DATE_KEY: self.day}
        colours = list_colours()
        legend = {
            n: LegendEntry(r.scene, pick_colour(n)) for n, (_, r) in enumerate(self.passes, 1)
        }
        legend.update({code: colours[code] for code in (LAND, HIDDEN)})
        palette = [colours[percent].colour for percent in range(FULL + 1)]
        band = OutputBand("concentration", metadata={"UNITS": "%"}, palette=palette)
        outputs = {
            "percent": Output(self.files.concentration, np.uint8, [band], NO_DATA, metadata),
            "source": class_output(self.files.sources, metadata, legend, "source"),
        }
        fringe = min(round(_FRINGE / self.passes[0][1].pixel_size), _WIDEST_FRINGE)
        with read_maps([task.path for task, _ in self.passes], grid) as readers:

            def work(window: Window) -> Layers:
                codes, sources = choose_views([read(window) for read in readers], fringe)
                return {"percent": keep_concentration(codes), "source": sources}

            write_blocks(grid, outputs, work, feedback, overlap=fringe)


def _read_cells(read: ReadMask, grid: Grid, feedback: Feedback) -> tuple[Array, Grid]:
    """The classes of the cells on which the edge is traced, and their grid."""
    site = Site(grid.whole, grid.pixel_size() or _CELL)
    cells: CoarseGrid = site.lay_cells(_MOST_CELLS, _CELL, _LEAST_CELLS)
    (classes,) = cells.gather(
        lambda window: [classify_cells(read(window._replace(step=1)), cells.step)], feedback
    )
    rows, columns = classes.shape
    return classes, grid.crop(Window(0, 0, columns * cells.step, rows * cells.step, cells.step))
