"""MODIS products that come on a map: MOD09GA tiles, and Level-1B bands reprojected by NASA."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from typing import Callable

import numpy as np

from ....core.arrays.band import Array
from ....core.arrays.resample import interpolate_lattice
from ....core.arrays.windows import Window
from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.masks.schemes import STATE_1KM, Scheme
from ....core.sensors.bands import MODIS, is_thermal
from ....core.sensors.sun import MIN_ELEVATION, locate_sun, point_to_sun
from ...grids.align import LATTICE_STEP, lay_lattice
from ...grids.crs import LONGITUDE_LATITUDE, is_geographic, to_wkt, transform_points
from ...grids.grid import Grid
from ...reading.raster import Raster, Readable
from ..gridded import GriddedProduct, HeldArray, Layer, scale_linearly
from ..product import record_level, record_mean_sun
from . import bands as modis_bands
from .hdf import HdfFile

TILE_ARRAY = "sur_refl_b01_1"
_TILE_FILL, _TILE_SCALE = -28672, 0.0001
_HALF_A_GRANULE = timedelta(seconds=150)


class SurfaceTile(GriddedProduct):
    sensor = MODIS.name

    def __init__(self, file: HdfFile) -> None:
        super().__init__(file.path, tr("a MODIS surface reflectance tile"))
        self._file, self.native = file, file.grid(TILE_ARRAY)
        self.date = file.metadata.get("RANGEBEGINNINGDATE", "")
        self.metadata = {"PLATFORM": modis_bands.name_platform(file.metadata), **record_level(True)}
        if "SolarZenith_1" in file and "SolarAzimuth_1" in file:
            zenith, azimuth = (file.read(f"Solar{name}_1") / 100 for name in ("Zenith", "Azimuth"))
            seen = (zenith >= 0) & (np.abs(azimuth) <= 180)
            self.metadata.update(record_mean_sun(point_to_sun(zenith[seen], azimuth[seen])))

    def _hold(self, name: str) -> HeldArray:
        return HeldArray(self._file.grid(name), self._file.read(name))

    def list_bands(self, grid: Grid, feedback: Feedback) -> dict[str, tuple[str, Layer]]:
        convert = scale_linearly(_TILE_SCALE, 0, _TILE_FILL)
        return {
            MODIS.bands[code]: (code, Layer(self._hold(f"sur_refl_b0{code}_1"), convert))
            for code in "1234567"
            if f"sur_refl_b0{code}_1" in self._file
        }

    def find_quality(self) -> tuple[Readable, list[int], Scheme] | None:
        return (self._hold("state_1km_1"), [1], STATE_1KM) if "state_1km_1" in self._file else None


def is_reprojected_band(metadata: Mapping[str, str]) -> bool:
    return "band_names" in metadata and "radiance_scales" in metadata


class ReprojectedBands(GriddedProduct):
    """An order gives one file for each band, so those that lie beside `path` are taken too."""

    sensor = MODIS.name

    def __init__(self, path: str) -> None:
        super().__init__(path, tr("a reprojected MODIS Level-1B band"))
        self._rasters = [self._open_band(other) for other in (path, *list_same_order(path))]
        facts, self.native = self._rasters[0].metadata, self._rasters[0].grid
        self._platform = modis_bands.name_platform(facts)
        self.date = facts.get("RANGEBEGINNINGDATE", "")
        self.metadata = {"PLATFORM": self._platform, **record_level(False)}
        self._time: datetime | None
        try:
            start = datetime.fromisoformat(f"{self.date}T{facts['RANGEBEGINNINGTIME'][:8]}")
            self._time = start + _HALF_A_GRANULE
        except (KeyError, ValueError):
            self._time = None
        else:
            sun = self._locate_sun(self.native, *self.native.outline()).reshape(-1, 3)
            self.metadata.update(
                record_mean_sun(sun[sun[:, 2] > np.sin(np.radians(MIN_ELEVATION))])
            )

    def _open_band(self, path: str) -> Raster:
        raster = self.open_file(path)
        if is_geographic(raster.grid.crs) and "Clarke 1866" in raster.grid.crs:
            # GDAL passes over the file's sphere code. MODIS positions are always in WGS 84.
            raster.grid = replace(raster.grid, crs=to_wkt(LONGITUDE_LATITUDE))
        return raster

    def list_bands(self, grid: Grid, feedback: Feedback) -> dict[str, tuple[str, Layer]]:
        bands: dict[str, tuple[str, Layer]] = {}
        for raster in self._rasters:
            codes = [code.strip() for code in raster.metadata.get("band_names", "").split(",")]
            for position, code in enumerate(codes[: len(raster.bands)]):
                if code in MODIS.bands:
                    convert = self._calibrate(raster, position, code)
                    bands.setdefault(
                        MODIS.bands[code], (code, Layer(raster, convert, position + 1))
                    )
        if not bands:
            message = tr(
                "“{name}” holds no band that is used here: order MODIS bands 1-8, 20, 26 and 31.",
                name=self.name,
            )
            raise UncloudedError(message)
        return bands

    def _calibrate(self, raster: Raster, position: int, code: str) -> Callable[[Array], Array]:
        thermal = is_thermal(MODIS.bands[code])
        try:
            scale, offset = modis_bands.read_calibration(raster.metadata, position, thermal)
        except (LookupError, ValueError):
            message = tr("“{name}” has lost its calibration: download it again.", name=raster.name)
            raise UncloudedError(message) from None
        convert = partial(modis_bands.calibrate, code=code, scale=scale, offset=offset)
        if thermal:
            return lambda counts: modis_bands.to_temperature(convert(counts), self._platform, code)
        return convert

    def _locate_sun(self, grid: Grid, x: Array, y: Array) -> Array:
        if self._time is None or not grid.crs:
            message = tr(
                "“{name}” has no time or place to find the sun from: switch sun correction off.",
                name=self.name,
            )
            raise UncloudedError(message, "sun_correction")
        return locate_sun(self._time, *transform_points(x, y, grid.crs, LONGITUDE_LATITUDE))

    def sun_heights(self, grid: Grid) -> Callable[[Window], Array]:
        def read(window: Window) -> Array:
            x, y, across, down = lay_lattice(window, LATTICE_STEP // 4)
            nodes = self._locate_sun(grid, *grid.to_map(x, y))[..., 2]
            heights = interpolate_lattice(nodes, across, down)
            return np.where(heights > np.sin(np.radians(MIN_ELEVATION)), heights, np.nan)

        return read


def list_same_order(path: str) -> list[str]:
    """The other bands of one granule in one order, whose names differ only after ".EV_"."""
    folder, name = os.path.split(os.path.abspath(path))
    start, mark, _ = name.partition(".EV_")
    kind = os.path.splitext(name)[1]
    return [
        os.path.join(folder, other)
        for other in sorted(os.listdir(folder) if mark else ())
        if other != name and other.startswith(start + mark) and other.endswith(kind)
    ]
