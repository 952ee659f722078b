"""A MODIS swath's geometry and sun, and its pixels on a map."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ....core.arrays.band import Array
from ....core.arrays.resample import interpolate_lattice
from ....core.arrays.windows import Window
from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.sensors import geolocation
from ....core.sensors.geolocation import (
    SCAN_ROWS,
    TIE_STEP,
    expand_ties,
    mend_positions,
    to_lonlat,
    to_xyz,
)
from ....core.sensors.sun import point_to_sun
from ....core.sensors.swath_index import SwathIndex
from ...grids.align import lay_lattice
from ...grids.crs import LONGITUDE_LATITUDE, transform_points
from ...grids.grid import Grid
from ..target_grid import GridRequest, fit_grid
from .hdf import HdfFile

PIXEL_METRES = 1000
# Level-2 files lack Level-1B's last tie column. Leaving it out gives both the same grid.
_SHARED_TIE_COLUMNS = 270
# Straight lines between nodes this many km apart stay within metres of the sphere.
_NODE_SPACING = 16
_SUBSET_STARTS = ("Subset Starting Frame Indices 1km", "Subset Starting Frame Indices 5km")
_SUN_ARRAYS = {
    "zenith": ("SolarZenith", "Solar_Zenith"),
    "azimuth": ("SolarAzimuth", "Solar_Azimuth"),
}


class Swath:
    """Geometry comes from `companion`, a MOD03 file, if there is one."""

    def __init__(
        self, file: HdfFile, shape: tuple[int, int], companion: HdfFile | None, feedback: Feedback
    ) -> None:
        self.rows, self.columns = shape
        self._own, self._file, self._feedback = file, companion or file, feedback
        if self.rows % SCAN_ROWS or self.columns < 2:
            message = tr(
                "“{name}” is not made of whole scans of ten rows: download the whole granule.",
                name=file.name,
            )
            raise UncloudedError(message)
        if companion is not None:
            self._require_same_granule(companion)

    def _require_same_granule(self, companion: HdfFile) -> None:
        fits = "Latitude" in companion and companion.shape("Latitude") == (self.rows, self.columns)
        if fits and "Latitude" in self._own:
            ours, theirs = (self._thin(_read_xyz(file)) for file in (self._own, companion))
            apart = np.linalg.norm(ours - theirs[:, : ours.shape[1]], axis=-1)
            fits = not np.isfinite(apart).any() or np.nanmedian(apart) < 20
        if not fits:
            message = tr(
                "“{name}” is not the 1 km geolocation of this granule: choose the MOD03 or MYD03 "
                "file of the same date and time, or leave it blank.",
                name=companion.name,
            )
            raise UncloudedError(message, "geolocation")

    def _thin(self, values: Array) -> Array:
        """The 5 km points of an array that may be at 1 km."""
        if len(values) != self.rows:
            return values
        return values[2::TIE_STEP, 0 if self.columns % TIE_STEP == 1 else 2 :: TIE_STEP]

    def _require_array(self, names: tuple[str, ...]) -> str:
        for name in (name for name in names if name in self._file):
            shape = self._file.shape(name)
            is_ties = len(shape) == 2 and shape[0] * TIE_STEP == self.rows and shape[1] > 1
            if shape == (self.rows, self.columns) or (
                is_ties and abs(shape[1] * TIE_STEP - self.columns) < 2 * TIE_STEP
            ):
                return name
        message = tr(
            "“{name}” has no usable {array} array: give the granule's MOD03 or MYD03 file as the "
            "geolocation.",
            name=self._file.name,
            array=names[0],
        )
        raise UncloudedError(message, "geolocation")

    @cached_property
    def _subset_shifts(self) -> tuple[Array, Array] | None:
        """NASA's narrow subsets follow CloudSat's track, so each row starts at another frame.

        Gives the slides that bring the tie rows to their scan's start, then each row to its own.
        """
        if not all(name in self._file for name in _SUBSET_STARTS):
            return None
        rows, ties = (self._file.read(name).astype(int) for name in _SUBSET_STARTS)
        if rows.shape != (self.rows,) or ties.shape != (self.rows // TIE_STEP,):
            return None
        scans = rows[SCAN_ROWS // 2 :: SCAN_ROWS]
        shifts = (scans.repeat(2) - 2) / TIE_STEP - ties, rows - scans.repeat(SCAN_ROWS)
        # A larger shift comes from a fill value.
        return np.where(abs(shifts[0]) < 2, shifts[0], 0), np.where(
            abs(shifts[1]) < 9, shifts[1], 0
        )

    @cached_property
    def _points(self) -> Array:
        for name in ("Latitude", "Longitude"):
            self._require_array((name,))
        xyz = _read_xyz(self._file)
        if self._subset_shifts:
            xyz = geolocation.slide_rows(xyz, self._subset_shifts[0])
        mended, count = mend_positions(xyz, SCAN_ROWS * len(xyz) // self.rows)
        if count:
            self._feedback.warn(
                tr(
                    "{count} scans had no good position and were placed between their neighbours.",
                    count=count,
                )
            )
        return mended

    def positions(self) -> Array:
        """(rows, columns, 3) positions of all pixels."""
        if len(self._points) == self.rows:
            return self._points
        xyz = expand_ties(self._points, self.columns, curved=True)
        return geolocation.slide_rows(xyz, self._subset_shifts[1]) if self._subset_shifts else xyz

    def sun_direction(self) -> Array:
        """(rows, columns, 3): the east, north and up parts of a unit vector to the sun."""
        angles = []
        for names in _SUN_ARRAYS.values():
            name = self._require_array(names)
            stored = self._file.read(name)
            scale = np.float32(self._file.attributes(name).get("scale_factor", 0.01))
            angles.append(np.where(np.abs(stored * scale) <= 180, stored * scale, np.nan))
        sun = geolocation.fill_along_track(point_to_sun(*angles).astype(np.float32))
        return sun if len(sun) == self.rows else expand_ties(sun, self.columns)

    def choose_grid(self, request: GridRequest) -> Grid:
        if request.swath:
            if request.regions:
                message = tr(
                    "An image in sensor rows and columns cannot be clipped: switch that option "
                    "off, or leave the extent and polygons blank."
                )
                raise UncloudedError(message, "swath")
            return Grid(self.columns, self.rows)
        ties = self._thin(self._points)[:, :_SHARED_TIE_COLUMNS]
        xyz = expand_ties(ties, self.columns, curved=True)
        # Half a pixel beyond the outermost centres, and a few points inside in case of a pole.
        rim = [1.5 * edge[0] - 0.5 * edge[1] for edge in (xyz, xyz[::-1])]
        rim += [1.5 * edge[:, 0] - 0.5 * edge[:, 1] for edge in (xyz, xyz[:, ::-1])]
        lon, lat = to_lonlat(np.vstack([*rim, xyz[::20, ::20].reshape(-1, 3)]))
        return fit_grid(lon, lat, PIXEL_METRES, request, self._feedback)


def _read_xyz(file: HdfFile) -> Array:
    return to_xyz(file.read("Longitude"), file.read("Latitude"))


class SwathMap:
    """Reads arrays in sensor geometry on a grid, by nearest pixel."""

    def __init__(self, swath: Swath, grid: Grid) -> None:
        self._grid = grid
        self._index = SwathIndex(swath.positions()) if grid.transform else None
        self._pixel_km = (grid.pixel_size() or PIXEL_METRES) / 1000

    def read(self, values: Array, window: Window, fill: float) -> Array:
        """`values` is (..., rows, columns)."""
        if self._index is None:
            return values[window._replace(step=1).within(self._grid.whole)][
                ..., :: window.step, :: window.step
            ]
        pixels = self._find_pixels(self._index, window)
        result = values.reshape(*values.shape[:-2], -1).take(pixels, axis=-1)
        result[..., pixels < 0] = fill
        return result

    def _find_pixels(self, index: SwathIndex, window: Window) -> Array:
        spacing = max(min(int(_NODE_SPACING / self._pixel_km), 256), window.step)
        x, y, across, down = lay_lattice(window, spacing)
        nodes = to_xyz(
            *transform_points(*self._grid.to_map(x, y), self._grid.crs, LONGITUDE_LATITUDE)
        )
        guesses = index.guess(nodes, 2 * spacing * self._pixel_km)
        cells = guesses[(down + 0.5).astype(np.intp)][:, (across + 0.5).astype(np.intp)]
        pixels = np.full(window.shape, -1, np.intp)
        if (cells >= 0).any():
            xyz = interpolate_lattice(np.moveaxis(nodes, -1, 0), across, down)
            near = (cells >= 0) & np.isfinite(xyz[0])
            pixels[near] = index.locate(xyz[:, near], cells[near])
        return pixels
