"""A swath's pixels on a map."""

from __future__ import annotations

import numpy as np

from ....core.arrays.band import Array
from ....core.arrays.resample import interpolate_lattice
from ....core.arrays.windows import Window
from ....core.sensors.geolocation import to_xyz
from ....core.sensors.swath_index import Places, SwathIndex
from ...grids.align import lay_lattice
from ...grids.crs import LONGITUDE_LATITUDE, transform_points
from ...grids.grid import Grid
from .geometry import Swath

# Straight lines between nodes this many km apart stay within metres of the sphere.
_NODE_SPACING = 16
_SAMPLE_SIDE, _LARGEST_SIDE, _LEAST_SAMPLE = 128, 600, 2000  # points


class SwathMap:
    """Reads arrays in sensor geometry on a grid, by nearest pixel."""

    def __init__(self, swath: Swath, grid: Grid) -> None:
        self._swath, self._grid, self._index = swath, grid, None
        if grid.transform:
            self._index = SwathIndex(swath.positions(), swath.scan_rows, swath.advance)
        self._pixel_km = (grid.pixel_size() or swath.pixel_metres) / 1000

    def read(self, values: Array, window: Window, fill: float) -> Array:
        """A window of the grid, from `values` of (..., rows, columns) on the swath's lattice."""
        seen, places = self.locate(window)
        flat = values.reshape(*values.shape[:-2], -1)
        result = np.full((*values.shape[:-2], seen.size), fill, values.dtype)
        result[..., seen.ravel()] = flat.take(self.pick(places, 1), axis=-1)
        return result.reshape(*values.shape[:-2], *window.shape)

    def sample_shown(self) -> Array:
        """Flat indexes of pixels from all over the part of the swath that the grid shows."""
        coarse = self._grid.whole.thin_to(_SAMPLE_SIDE)
        shown = self.pick(self.locate(coarse)[1], 1)
        # A narrow strip slips between the points of a coarse lattice.
        while shown.size < _LEAST_SAMPLE and coarse.step > 1 and max(coarse.shape) < _LARGEST_SIDE:
            coarse = coarse._replace(step=coarse.step // 2)
            shown = self.pick(self.locate(coarse)[1], 1)
        return shown

    def pick(self, places: Places, fineness: int) -> Array:
        """The flat index of the pixel nearest to each place, in a band of that `fineness`."""
        swath, (down, across) = self._swath, self._swath.find_offsets(fineness)
        rows, columns = swath.scan_rows * fineness, swath.columns * fineness
        row = np.clip(places.row * fineness + (down + 0.5), 0, rows - 1).astype(np.intp)
        column = np.clip(places.column * fineness + (across + 0.5), 0, columns - 1).astype(np.intp)
        return (places.scan * rows + row) * columns + column

    def locate(self, window: Window) -> tuple[Array, Places]:
        """Which of the window's pixels the swath covers, and where in it those are."""
        if self._index is None:
            return self._locate_unmapped(window)
        spacing = max(min(int(_NODE_SPACING / self._pixel_km), 256), window.step)
        x, y, across, down = lay_lattice(window, spacing)
        nodes = to_xyz(
            *transform_points(*self._grid.to_map(x, y), self._grid.crs, LONGITUDE_LATITUDE)
        )
        guesses = self._index.guess(nodes, 2 * spacing * self._pixel_km)
        cells = guesses[(down + 0.5).astype(np.intp)][:, (across + 0.5).astype(np.intp)]
        seen = cells >= 0
        xyz: Array = np.empty((3, 0), np.float32)
        if seen.any():
            xyz = interpolate_lattice(np.moveaxis(nodes, -1, 0), across, down)
            seen &= np.isfinite(xyz[0])
            xyz = xyz.reshape(3, -1) if seen.all() else xyz[:, seen]
        places = self._index.locate(xyz, cells[seen])
        if places.is_inside.all():
            return seen, places
        seen[seen] = places.is_inside
        return seen, Places(*(part[places.is_inside] for part in places))

    def _locate_unmapped(self, window: Window) -> tuple[Array, Places]:
        fineness = self._grid.width // self._swath.columns
        down, across = self._swath.find_offsets(fineness)
        x, y = (axis.ravel().astype(np.intp) for axis in np.meshgrid(*window.centres()))
        scan, row = np.divmod(y, self._swath.scan_rows * fineness)
        seen = np.ones(window.shape, bool)
        return seen, Places(scan, (row - down) / fineness, (x - across) / fineness, seen.ravel())
