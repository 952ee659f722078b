"""Where a swath lies, and the map that it gets."""

from __future__ import annotations

import numpy as np

from ....core.arrays.band import Array
from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.sensors.geolocation import mend_positions, to_lonlat
from ...grids.grid import Grid
from ...grids.target_grid import GridRequest, fit_grid

# In NASA's land and water masks: land, coastline, and three kinds of inland water.
NO_SEA = 1, 2, 3, 4, 5


class Swath:
    """A lattice of located pixels. A band's *fineness* is how many of its own span one of these."""

    scan_rows: int
    advance: float  # km along the track from one scan to the next
    pixel_metres: float

    def __init__(self, rows: int, columns: int, feedback: Feedback) -> None:
        self.rows, self.columns, self._feedback = rows, columns, feedback

    def positions(self) -> Array:
        """(rows, columns, 3) positions of all pixels."""
        raise NotImplementedError

    def sun_direction(self) -> Array:
        """(rows, columns, 3): the east, north and up parts of a unit vector to the sun."""
        raise NotImplementedError

    def read_land(self) -> Array | None:
        """(rows, columns) flags of what NASA's mask calls no sea, or None if no file has that."""
        raise NotImplementedError

    def find_offsets(self, fineness: int) -> tuple[float, float]:
        """The row and column of a finer band on which the lattice's first pixel is centred."""
        return (fineness - 1) / 2, (fineness - 1) / 2

    def _outline_positions(self) -> Array:
        return self.positions()

    def _mend(self, xyz: Array) -> Array:
        mended, count = mend_positions(xyz, self.scan_rows * len(xyz) // self.rows, self.advance)
        if count:
            text = tr(
                "{count} scans had no good position and were placed between their neighbours."
            )
            self._feedback.warn(text.format(count=count))
        return mended

    def choose_grid(self, request: GridRequest, fineness: int = 1) -> Grid:
        if request.swath:
            if request.region:
                message = tr(
                    "An image in sensor rows and columns cannot be clipped: switch that option "
                    "off, or leave the study area blank."
                )
                raise UncloudedError(message, "swath")
            return Grid(self.columns * fineness, self.rows * fineness)
        xyz = self._outline_positions()
        # Half a pixel beyond the outermost centres, and a few points inside in case of a pole.
        rim = [1.5 * edge[0] - 0.5 * edge[1] for edge in (xyz, xyz[::-1])]
        rim += [1.5 * edge[:, 0] - 0.5 * edge[:, 1] for edge in (xyz, xyz[:, ::-1])]
        lon, lat = to_lonlat(np.vstack([*rim, xyz[::20, ::20].reshape(-1, 3)]))
        return fit_grid(lon, lat, self.pixel_metres / fineness, request, self._feedback)
