"""A VIIRS swath's geometry and sun, on a lattice of 1.5 km.

The files locate every pixel, which would take half a gigabyte at 375 m. The lattice has a
sixteenth of that, and pixels are found between its points.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, Callable

import numpy as np

from ....core.arrays.band import Array
from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.sensors.geolocation import fill_along_track, to_xyz
from ....core.sensors.sun import point_to_sun
from ...files import read_start, short_name
from ...formats.netcdf import SIGNATURE, NetcdfGroup
from ..swaths.geometry import NO_SEA, Swath

GEOLOCATION = "geolocation_data"  # the group
ROWS_AT_ONCE = 512
_POSITION, _SUN = ("longitude", "latitude"), ("solar_zenith", "solar_azimuth")
_LAND = "land_water_mask"
_IDENTITY = "time_coverage_start", "platform"


class ViirsSwath(Swath):
    scan_rows, advance, pixel_metres = 8, 11.87, 1500

    def __init__(
        self, path: str, shape: tuple[int, int], facts: Mapping[str, Any], feedback: Feedback
    ) -> None:
        """Open a geolocation file. `facts` are the attributes of the file that has the bands."""
        super().__init__(*shape, feedback)
        message = tr(
            "“{name}” is not the geolocation of this granule: choose the 03MOD or 03IMG file "
            "of the same satellite, date and time.",
            name=short_name(path),
        )
        if not read_start(path).startswith(SIGNATURE):
            raise UncloudedError(message, "geolocation")
        self.file = file = NetcdfGroup(path, GEOLOCATION)
        shapes = {file.shape(name) if name in file else () for name in (*_POSITION, *_SUN)}
        self._fineness = next(
            (f for f in (2, 4) if {tuple(n // f for n in each) for each in shapes} == {shape}), 0
        )
        # All the satellites start their granules at the same minutes.
        shared = [key for key in _IDENTITY if key in facts and key in file.metadata]
        is_other = any(str(facts[key])[:16] != str(file.metadata[key])[:16] for key in shared)
        if is_other or not self._fineness:
            raise UncloudedError(message, "geolocation")

    def _thin(self, names: Sequence[str], to_vectors: Callable[[Array, Array], Array]) -> Array:
        """The mean of the two pixels on either side of each lattice point."""
        file, step, parts = self.file, self._fineness, []
        scales = [np.float32(file.attributes(name).get("scale_factor", 1)) for name in names]
        for top in range(0, self.rows * step, ROWS_AT_ONCE):
            self._feedback.check_cancelled()
            stored = [
                file.read_rows(name, top, ROWS_AT_ONCE)[:, : self.columns * step] for name in names
            ]
            first, second = (
                to_vectors(*(v[i::step, i::step] * scale for v, scale in zip(stored, scales)))
                for i in (step // 2 - 1, step // 2)
            )
            parts.append(((first + second) / 2).astype(np.float32))
        file.reopen()
        return np.concatenate(parts)

    @cached_property
    def _points(self) -> Array:
        xyz = self._thin(_POSITION, to_xyz)
        scans = xyz.reshape(-1, self.scan_rows, self.columns, 3)
        for edge, inner, further in ((0, 1, 2), (-1, -2, -3)):
            # Some processors give no place to the rows that were deleted on board.
            gaps = np.isnan(scans[:, edge])
            scans[:, edge][gaps] = (2 * scans[:, inner] - scans[:, further])[gaps]
        return self._mend(xyz)

    def positions(self) -> Array:
        return self._points

    def read_land(self) -> Array | None:
        file, step = self.file, self._fineness
        if _LAND not in file or file.shape(_LAND) != file.shape(_POSITION[0]):
            return None
        codes = file.read_rows(_LAND)[step // 2 :: step, step // 2 :: step]
        return np.isin(codes[: self.rows, : self.columns], NO_SEA)

    def sun_direction(self) -> Array:
        def point(zenith: Array, azimuth: Array) -> Array:
            is_valid = (zenith >= 0) & (zenith <= 180) & (np.abs(azimuth) <= 360)
            return point_to_sun(np.where(is_valid, zenith, np.nan), azimuth)

        return fill_along_track(self._thin(_SUN, point))
