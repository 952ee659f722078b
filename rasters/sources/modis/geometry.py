"""A MODIS swath's geometry and sun, at 1 km."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import datetime
from functools import cached_property
from itertools import chain

import numpy as np

from ....core.arrays.band import Array
from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.sensors import geolocation
from ....core.sensors.geolocation import (
    SCAN_ADVANCE,
    SCAN_ROWS,
    TIE_STEP,
    expand_ties,
    to_lonlat,
    to_xyz,
)
from ....core.sensors.sun import locate_sun, point_to_sun
from ...files import short_name
from ..swaths.file_names import find_beside, read_start_time
from ..swaths.geometry import NO_SEA, Swath
from .files import SwathFile, open_swath_file

_SCAN_SECONDS = 1.4771
# Level-2 files lack Level-1B's last tie column. Leaving it out gives both the same grid.
_SHARED_TIE_COLUMNS = 270
_SUBSET_STARTS = ("Subset Starting Frame Indices 1km", "Subset Starting Frame Indices 5km")
_LAND_ARRAYS = "Land/SeaMask", "Land_SeaMask"  # netCDF allows no slash
_SUN_ARRAYS = {
    "zenith": ("SolarZenith", "Solar_Zenith"),
    "azimuth": ("SolarAzimuth", "Solar_Azimuth"),
}


class ModisSwath(Swath):
    """The geolocation and sun of a MODIS swath, from `companion`, a MOD03 file, if there is one."""

    scan_rows, advance, pixel_metres = SCAN_ROWS, SCAN_ADVANCE, 1000

    def __init__(
        self,
        file: SwathFile,
        shape: tuple[int, int],
        companion: SwathFile | None,
        feedback: Feedback,
    ) -> None:
        super().__init__(*shape, feedback)
        self._own, self._file = file, companion or file
        if not self.rows or self.rows % SCAN_ROWS or self.columns < 2:
            message = tr(
                "“{name}” is not made of whole scans of ten rows: download the whole granule.",
                name=file.name,
            )
            raise UncloudedError(message)
        if companion is not None:
            self._require_same_granule(companion)

    def _require_same_granule(self, companion: SwathFile) -> None:
        fits = "Latitude" in companion and companion.shape("Latitude") == (self.rows, self.columns)
        if fits and "Latitude" in self._own:
            ours, theirs = (self._thin(_read_xyz(file)) for file in (self._own, companion))
            apart = np.linalg.norm(ours - theirs[:, : ours.shape[1]], axis=-1)
            fits = not np.isfinite(apart).any() or np.nanmedian(apart) < 20
        if not fits:
            raise refuse_geolocation(companion.path)

    def _thin(self, values: Array) -> Array:
        """The 5 km points of an array that may be at 1 km."""
        if len(values) != self.rows:
            return values
        return values[2::TIE_STEP, 0 if self.columns % TIE_STEP == 1 else 2 :: TIE_STEP]

    def _find_array(self, file: SwathFile, names: tuple[str, ...]) -> str:
        for name in (name for name in names if name in file):
            shape = file.shape(name)
            is_ties = len(shape) == 2 and shape[0] * TIE_STEP == self.rows and shape[1] > 1
            if shape == (self.rows, self.columns) or (
                is_ties and abs(shape[1] * TIE_STEP - self.columns) < 2 * TIE_STEP
            ):
                return name
        return ""

    def _refuse_without(self, array: str) -> UncloudedError:
        message = tr(
            "“{name}” has no usable {array} array: give the granule's MOD03 or MYD03 file as the "
            "geolocation.",
            name=self._file.name,
            array=array,
        )
        return UncloudedError(message, "geolocation")

    @cached_property
    def _subset_shifts(self) -> tuple[Array, Array] | None:
        """The across-track shifts of one of NASA's narrow subsets, or None for any other file.

        Those follow CloudSat's track, so each row starts at another frame.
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
            if not self._find_array(self._file, (name,)):
                raise self._refuse_without(name)
        if self._file.shape("Latitude") != self._file.shape("Longitude"):
            raise self._refuse_without("Longitude")
        xyz = _read_xyz(self._file)
        if self._subset_shifts:
            xyz = geolocation.slide_rows(xyz, self._subset_shifts[0])
        return self._mend(xyz)

    def positions(self) -> Array:
        if len(self._points) == self.rows:
            return self._points
        xyz = expand_ties(self._points, self.columns, curved=True)
        return geolocation.slide_rows(xyz, self._subset_shifts[1]) if self._subset_shifts else xyz

    def find_offsets(self, fineness: int) -> tuple[float, float]:
        # Along the scan, the first samples of all three sizes share a centre.
        return (fineness - 1) / 2, 0

    def sun_direction(self) -> Array:
        """(rows, columns, 3) unit vectors to the sun.

        The 500 m and 250 m files have no angles, so those come from another file, or from the time.
        """
        for file in chain([self._file, self._own], _open_beside(self._own.path)):
            names = [self._find_array(file, each) for each in _SUN_ARRAYS.values()]
            if all(names):
                sun = point_to_sun(*(_read_angle(file, name) for name in names))
                sun = geolocation.fill_along_track(sun.astype(np.float32))
                return sun if len(sun) == self.rows else expand_ties(sun, self.columns)
        start = read_time(self._own.metadata) or read_start_time(self._own.name)
        if start is None:
            raise self._refuse_without("SolarZenith")
        lon, lat = to_lonlat(self._thin(self._points))
        seconds = (np.arange(len(lon)) // 2 * _SCAN_SECONDS)[:, None]
        # Later is the same as further east.
        sun = locate_sun(start, lon + 360 * seconds / 86400, lat)
        return expand_ties(sun.astype(np.float32), self.columns)

    def read_land(self) -> Array | None:
        for file in chain([self._file], _open_beside(self._own.path)):
            for name in filter(file.__contains__, _LAND_ARRAYS):
                if file.shape(name) == (self.rows, self.columns):
                    return np.isin(file.read(name), NO_SEA)
        return None

    def _outline_positions(self) -> Array:
        ties = self._thin(self._points)[:, :_SHARED_TIE_COLUMNS]
        return expand_ties(ties, self.columns, curved=True)


def refuse_geolocation(path: str) -> UncloudedError:
    message = tr(
        "“{name}” is not the 1 km geolocation of this granule: choose the MOD03 or MYD03 "
        "file of the same date and time, or leave it blank.",
        name=short_name(path),
    )
    return UncloudedError(message, "geolocation")


def read_time(metadata: Mapping[str, str]) -> datetime | None:
    try:
        day, time = metadata["RANGEBEGINNINGDATE"], metadata["RANGEBEGINNINGTIME"]
        return datetime.fromisoformat(f"{day}T{time[:8]}")
    except (KeyError, ValueError):
        return None


def _open_beside(path: str) -> Iterator[SwathFile]:
    """The granule's MOD03 and 1 km files that lie beside `path`, which hold the sun and the land.

    The user did not choose them, so a damaged one is no reason to stop.
    """
    beside = find_beside(path)
    for kind in (kind for kind in ("03", "021KM") if kind in beside):
        with suppress(UncloudedError):
            yield open_swath_file(beside[kind])


def _read_angle(file: SwathFile, name: str) -> Array:
    scale = file.attributes(name).get("scale_factor")
    degrees = file.read(name) * np.float32(scale if isinstance(scale, float) else 0.01)
    return np.where(np.abs(degrees) <= 180, degrees, np.nan)


def _read_xyz(file: SwathFile) -> Array:
    return to_xyz(file.read("Longitude"), file.read("Latitude"))
