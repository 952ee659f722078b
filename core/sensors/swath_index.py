"""Which pixel of a swath shows a given place."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..base.lazy import spatial

_SEED_SPACING = 4  # columns between the points that first guesses come from
_MAX_STEPS = 6
_CHUNK = 65_536  # places at a time, which keeps the working arrays small


class Places(NamedTuple):
    """Where places lie in a swath: their scan, row and column, and whether they are inside it.

    Rows count within their scan. They and the columns keep their fractions, for finer bands.
    """

    scan: Array
    row: Array
    column: Array
    is_inside: Array


class SwathIndex:
    """Finds the swath pixel for each place on a map, so the map can have no holes.

    Each place is taken from the one scan whose centre line is nearest. That removes the bow-tie:
    ground that two scans saw appears once.
    """

    def __init__(self, xyz: Array, scan_rows: int, advance: float) -> None:
        """Index the (rows, columns, 3) positions of a swath. Scans are `advance` km apart."""
        self._xyz = xyz.reshape(-1, 3)
        self._rows, self._columns = scan_rows, xyz.shape[1]
        scans = xyz.reshape(-1, scan_rows, self._columns, 3)
        self._scans = len(scans)
        centres = scans.mean(axis=1, dtype=np.float64)
        along = (scans[:, -1] - scans[:, 0]) / (scan_rows - 1)
        across = np.gradient(centres, axis=1)
        normal = np.cross(along, across)
        area = np.maximum((normal**2).sum(axis=-1, keepdims=True), 1e-9)
        # Dotted with an offset in km, these two give it in rows and in columns.
        to_rows, to_columns = np.cross(across, normal) / area, np.cross(normal, along) / area
        scans_per_row = np.linalg.norm(along, axis=-1, keepdims=True) / advance
        frames = np.concatenate([centres, to_rows, to_columns, scans_per_row], axis=-1)
        self._frames = np.ascontiguousarray(frames.reshape(-1, 10).T, np.float32)
        cells = np.arange(self._scans * self._columns).reshape(self._scans, -1)
        self._seeds = cells[:, ::_SEED_SPACING].ravel()
        self._tree = spatial.cKDTree(centres.reshape(-1, 3)[self._seeds])

    def guess(self, xyz: Array, reach: float) -> Array:
        """A starting cell for each (..., 3) place, or -1 if the swath is over `reach` km away."""
        places = np.nan_to_num(xyz, nan=0.0)
        # A seed stands for up to 20 km along the scan and across it.
        _, nearest = self._tree.query(places, distance_upper_bound=reach + 25)
        return np.append(self._seeds, -1)[nearest]

    def locate(self, xyz: Array, cells: Array) -> Places:
        """Where each (3, n) place is in the swath, starting from `guess`."""
        starts = range(0, max(cells.size, 1), _CHUNK)
        parts = [self._locate(xyz[:, i : i + _CHUNK], cells[i : i + _CHUNK]) for i in starts]
        return Places(*map(np.concatenate, zip(*parts)))

    def _locate(self, xyz: Array, cells: Array) -> Places:
        cells = cells.copy()
        moving = np.arange(cells.size)
        for _ in range(_MAX_STEPS):
            stepped = self._step(xyz.take(moving, axis=1), cells[moving])
            changed = stepped != cells[moving]
            cells[moving] = stepped
            moving = moving[changed]
            if not moving.size:
                break
        return self._pick_pixel(xyz, cells)

    def _step(self, xyz: Array, cells: Array) -> Array:
        frames = self._frames.take(cells, axis=1)
        rows, columns = _project(xyz - frames[:3], frames)
        scan, column = np.divmod(cells, self._columns)
        scan = np.clip(scan + _round(rows * frames[9]), 0, self._scans - 1)
        return scan * self._columns + np.clip(column + _round(columns), 0, self._columns - 1)

    def _pick_pixel(self, xyz: Array, cells: Array) -> Places:
        frames = self._frames.take(cells, axis=1)
        rows, _ = _project(xyz - frames[:3], frames)
        scan, column = np.divmod(cells, self._columns)
        row = np.clip(_round(rows + (self._rows - 1) / 2), 0, self._rows - 1)
        # Terrain moves single rows off their scan's line, so measure from the pixel itself.
        position = self._xyz.take((scan * self._rows + row) * self._columns + column, axis=0)
        rows, columns = _project(xyz - position.T, frames)
        rows, columns = rows + row.astype(np.float32), columns + column.astype(np.float32)
        # Scans can fall just short of each other at nadir; the nearest row bridges that.
        inside = (
            (rows >= np.where(scan == 0, -0.5, -2.5))
            & (rows < self._rows + np.where(scan == self._scans - 1, -0.5, 1.5))
            & (columns >= -0.5)
            & (columns < self._columns - 0.5)
        )
        return Places(scan, rows, columns, inside)


def _project(offsets: Array, frames: Array) -> tuple[Array, Array]:
    x, y, z = offsets
    return (
        x * frames[3] + y * frames[4] + z * frames[5],
        x * frames[6] + y * frames[7] + z * frames[8],
    )


def _round(values: Array) -> Array:
    return np.rint(values).astype(np.int32)
