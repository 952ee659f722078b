"""An output's reduced copies, which let QGIS show it at once.

They are picked from the blocks as those are written. GDAL would read the whole file again.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.windows import Window
from ..gdal_calls import checked

# A half-size copy would add a quarter to the time and the file, and the full size serves there.
_FIRST_FACTOR = 4
_SMALLEST_WITH_OVERVIEWS, _LARGEST_LAST = 2048, 512  # pixels along the longer side
_STRIP = 256  # rows, a multiple of their tiles' size


def choose_factors(width: int, height: int) -> list[int]:
    factors = [_FIRST_FACTOR] if max(width, height) > _SMALLEST_WITH_OVERVIEWS else []
    while factors and max(width, height) > _LARGEST_LAST * factors[-1]:
        factors.append(2 * factors[-1])
    return factors


class OverviewLevel:
    """One overview of an output, filled by nearest neighbour as the blocks are written.

    It holds rows until their tiles are whole, so that each is compressed once.
    """

    def __init__(self, size: tuple[int, int], factor: int, level: int, is_mask: bool) -> None:
        self._level, self._is_mask = level, is_mask
        self._columns, self._rows = (
            ((np.arange(count) + 0.5) * length / count).astype(np.intp)
            for length, count in ((length, -(-length // factor)) for length in size)
        )
        self._strips: dict[int, tuple[Array, int]] = {}  # by top row, with the pixels to come

    def add(self, dataset: Any, window: Window, values: Array) -> None:
        """Take this level's pixels from a block, whose `values` are (bands, rows, columns)."""
        left, right = map(int, np.searchsorted(self._columns, [window.x, window.x + window.width]))
        first, last = map(int, np.searchsorted(self._rows, [window.y, window.y + window.height]))
        if left == right or first == last:
            return
        for top in range(first // _STRIP * _STRIP, last, _STRIP):
            if top not in self._strips:
                shape = min(_STRIP, self._rows.size - top), self._columns.size
                self._strips[top] = (
                    np.empty((len(values), *shape), values.dtype),
                    shape[0] * shape[1],
                )
            strip, lacking = self._strips.pop(top)
            start, stop = max(first, top), min(last, top + _STRIP)
            rows, columns = self._rows[start:stop] - window.y, self._columns[left:right] - window.x
            strip[:, start - top : stop - top, left:right] = values[:, rows].take(columns, axis=2)
            if lacking := lacking - rows.size * columns.size:
                self._strips[top] = strip, lacking
            else:
                self._write(dataset, top, strip)

    def _write(self, dataset: Any, top: int, strip: Array) -> None:
        for number, plane in enumerate(strip, 1):
            band = dataset.GetRasterBand(number).GetOverview(self._level)
            band = band.GetMaskBand() if self._is_mask else band
            checked(band.WriteRaster(0, top, *plane.shape[::-1], plane.tobytes()))
            band.FlushCache()


def add_overviews(dataset: Any, *, is_mask: bool = False) -> list[OverviewLevel]:
    """Add empty overviews to a file's bands or to its mask, and return their levels."""
    size = dataset.RasterXSize, dataset.RasterYSize
    factors = choose_factors(*size)
    if factors:
        checked(dataset.BuildOverviews("NONE", factors))
    return [OverviewLevel(size, factor, level, is_mask) for level, factor in enumerate(factors)]
