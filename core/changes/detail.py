"""How sharp a picture is in each cell. Ground has detail down to the pixel, and cloud has not."""

from __future__ import annotations

import numpy as np

from ..arrays.band import Array, Band
from ..arrays.cells import sum_cells


def measure_detail(blue: Band, nir: Band, step: int) -> Array:
    """Texture as (3, rows, columns) cells: the steps in blue and in nir, and the bends in blue.

    Steps are differences between neighbouring pixels, and bends between neighbouring steps. Each
    cell has their root mean square, in reflectance.
    """
    planes = np.empty((3, *(-(-size // step) for size in blue.raw.shape)), np.float32)
    across, down = _find_steps(nir)
    planes[1] = _sum_squares(across, down, step)
    across, down = _find_steps(blue)
    planes[2] = _sum_squares(_differ(across, 1), _differ(down, 0), step)
    planes[0] = _sum_squares(across, down, step)
    return np.minimum(np.sqrt(planes) / step, 10).astype(np.float16)


def _sum_squares(across: Array, down: Array, step: int) -> Array:
    """Each cell's sum of `across`² + `down`². It overwrites both, for speed."""
    across *= across
    down *= down
    across += down
    return sum_cells(across, step)


def _find_steps(band: Band) -> list[Array]:
    """The differences between neighbouring pixels, across and down. They are 0 at a gap."""
    values = band.values()
    steps = [_differ(values, axis) for axis in (1, 0)]
    for plane in steps if band.missing is not None else ():
        plane[np.isnan(plane)] = 0
    return steps


def _differ(values: Array, axis: int) -> Array:
    """Each pixel less the one before it, and 0 for the first."""
    stride = 1 if axis else values.shape[1]
    flat, steps = values.ravel(), np.empty(values.shape, np.float32)
    np.subtract(flat[stride:], flat[:-stride], out=steps.ravel()[stride:])
    steps.swapaxes(0, axis)[0] = 0
    return steps
