"""Level-1B bands as NASA's order system reprojects them, with one file for each band."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import timedelta
from functools import partial
from typing import Any, Callable, NamedTuple

import numpy as np

from ....core.arrays.band import Array
from ....core.arrays.resample import interpolate_lattice
from ....core.arrays.windows import Window
from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.sensors.bands import MODIS
from ....core.sensors.sun import MIN_ELEVATION, locate_sun
from ...files import read_start, short_name
from ...formats.hdf4.elements import SIGNATURE
from ...formats.hdf4.file import HdfFile, HdfRaster
from ...grids.align import LATTICE_STEP, Readable, lay_lattice
from ...grids.crs import LONGITUDE_LATITUDE, is_geographic, to_wkt, transform_points
from ...grids.grid import Grid
from ..products.gridded import GriddedProduct, Layer
from ..tags import record_level, record_low_sun, record_mean_sun, record_time
from . import bands as modis_bands
from .geometry import read_time

_HALF_A_GRANULE = timedelta(seconds=150)
# The sun's height is interpolated between nodes, to under 0.01°.
_NODE_METRES = 16_000


class _Part(NamedTuple):
    path: str
    pixels: Readable
    planes: int
    facts: Mapping[str, Any]


def is_reprojected_band(facts: Mapping[str, Any]) -> bool:
    return "band_names" in facts and "radiance_scales" in facts


def list_mapped_bands(file: HdfFile) -> list[str]:
    return [n for n in file if file.is_on_map(n) and is_reprojected_band(file.attributes(n))]


class ReprojectedBands(GriddedProduct):
    """A granule's reprojected Level-1B bands: those in `path`, and in the files beside it."""

    sensor = MODIS.name

    def __init__(self, path: str) -> None:
        super().__init__(path, tr("a reprojected MODIS Level-1B band"))
        self._parts = list(self._open_parts(path))
        facts, self.native = self._parts[0].facts, self._parts[0].pixels.grid
        self._faults: list[str] = []
        for other in list_same_granule(path):
            try:
                parts = list(self._open_parts(other))
            except UncloudedError as error:
                self._faults.append(str(error))
            else:
                self._parts += [part for part in parts if self._has_our_area(part.pixels.grid)]
        self._platform = modis_bands.name_platform(facts, path)
        self.date, start = facts.get("RANGEBEGINNINGDATE", ""), read_time(facts)
        self.metadata = {"PLATFORM": self._platform, **record_level(False)}
        self._time = start + _HALF_A_GRANULE if start else None
        if start:
            sun = self._locate_sun(self.native, *self.native.outline()).reshape(-1, 3)
            is_lit = sun[:, 2] > np.sin(np.radians(MIN_ELEVATION))
            self.metadata.update(record_mean_sun(sun[is_lit]), **record_low_sun(is_lit))
            self.metadata.update(record_time(self.date, start.time().isoformat()))

    def _has_our_area(self, grid: Grid) -> bool:
        """Whether `grid` covers more than half of this product's own.

        Another order of the granule may have other pixels, or be cut to another place.
        """
        x, y = grid.locate(*self.native.outline(), self.native.crs)
        return bool(np.mean((x > 0) & (x < grid.width) & (y > 0) & (y < grid.height)) > 0.5)

    def _open_parts(self, path: str) -> Iterator[_Part]:
        if read_start(path).startswith(SIGNATURE):
            file = HdfFile(path)
            self.files.append(path)
            for name in list_mapped_bands(file):
                held = HdfRaster(file, name)
                yield _Part(path, held, held.count, {**file.attributes(name), **file.metadata})
            return
        raster = self.open_file(path)
        if is_geographic(raster.grid.crs) and "Clarke 1866" in raster.grid.crs:
            # GDAL passed over the HDF file's sphere code. MODIS positions are always in WGS 84.
            raster.grid = replace(raster.grid, crs=to_wkt(LONGITUDE_LATITUDE))
        yield _Part(path, raster, len(raster.bands), raster.metadata)

    def list_bands(self, grid: Grid, feedback: Feedback) -> dict[str, tuple[str, Layer]]:
        bands: dict[str, tuple[str, Layer]] = {}
        for fault in self._faults:
            feedback.warn(fault)
        for part in self._parts:
            for position, code in enumerate(modis_bands.list_codes(part.facts)[: part.planes]):
                if code in MODIS.bands and MODIS.bands[code] not in bands:
                    convert = partial(_look_up, self._tabulate(part, position, code))
                    bands[MODIS.bands[code]] = code, Layer(part.pixels, convert, position + 1)
        if not bands:
            message = tr(
                "“{name}” holds no band that is used here: order MODIS bands 1-8, 20, 26 and 31.",
                name=self.name,
            )
            raise UncloudedError(message)
        return bands

    def _tabulate(self, part: _Part, position: int, code: str) -> Array:
        try:
            return modis_bands.tabulate(part.facts, position, code, self._platform)
        except (LookupError, ValueError):
            text = tr("“{name}” has lost its calibration: download it again.")
            raise UncloudedError(text.format(name=short_name(part.path))) from None

    def _locate_sun(self, grid: Grid, x: Array, y: Array) -> Array:
        if self._time is None or not grid.crs:
            message = tr(
                "“{name}” has no time or place to find the sun from: switch sun correction off.",
                name=self.name,
            )
            raise UncloudedError(message, "sun_correction")
        return locate_sun(self._time, *transform_points(x, y, grid.crs, LONGITUDE_LATITUDE))

    def sun_heights(self, grid: Grid) -> Callable[[Window], Array | float]:
        spacing = int(np.clip(_NODE_METRES / (grid.pixel_size() or 1e9), 8, 2 * LATTICE_STEP))
        lowest = np.sin(np.radians(MIN_ELEVATION))

        def read(window: Window) -> Array | float:
            x, y, across, down = lay_lattice(window, max(spacing, window.step))
            nodes = self._locate_sun(grid, *grid.to_map(x, y))[..., 2].astype(np.float32)
            if not (nodes > lowest).any():
                return np.nan
            heights = interpolate_lattice(nodes, across, down)
            return np.where(heights > lowest, heights, np.float32(np.nan))

        return read


def _look_up(table: Array, counts: Array) -> Array:
    return table.take(counts.astype(np.uint16, copy=False))


def list_same_granule(path: str) -> list[str]:
    """The other band files of one granule: those of the same order, then those of others."""
    folder, name = os.path.split(os.path.abspath(path))
    order, mark, _ = name.partition(".EV_")
    granule, kind = re.split(r"\.ps\w+$", order)[0] + ".", os.path.splitext(name)[1]
    others = [
        other
        for other in sorted(os.listdir(folder) if mark else ())
        if other != name and other.startswith(granule) and mark in other and other.endswith(kind)
    ]
    others.sort(key=lambda other: not other.startswith(order + mark))
    return [os.path.join(folder, other) for other in others]
