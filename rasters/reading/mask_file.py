"""Reading a mask that was made by us or by anyone else."""

from __future__ import annotations

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...core.masks.codes import CLEAR, NO_DATA, SNOW
from ..grids.align import align
from ..grids.grid import Grid
from .image import ImageLike, as_image
from .raster import Readable


class MaskFile:
    """A mask on `grid`, or on its own grid."""

    def __init__(self, source: ImageLike, grid: Grid | None = None) -> None:
        self.raster = as_image(source).open(zero_is_value=True)
        if len(self.raster.bands) != 1:
            raise self._refuse(tr("has {count} bands", count=len(self.raster.bands)))
        self.grid = grid or self.raster.grid
        self._view = align(self.raster, self.grid, self.raster.name, smooth=False)

    def read(self, window: Window) -> Array:
        pixels = self._view.read(list(self.raster.bands), window)
        codes = pixels.values[0]
        if pixels.missing is not None:
            codes = np.where(pixels.missing[0], np.uint8(NO_DATA), codes)
        if codes.dtype == np.uint8:
            # Adding 1 wraps no data round to 0.
            wrong = codes + np.uint8(1) > SNOW + 1
        else:
            wrong = ~np.isin(codes, [*range(CLEAR, SNOW + 1), NO_DATA])
        if wrong.any():
            raise self._refuse(tr("holds the value {value:g}", value=codes[wrong][0]))
        return codes.astype(np.uint8, copy=False)

    def _refuse(self, cause: str) -> UncloudedError:
        message = tr(
            "“{name}” {cause}, so it is not a mask: use one band of 0 clear, 1 cloud, 2 shadow, "
            "3 snow and 255 no data, or run “Decode quality band” on a provider's mask.",
            name=self.raster.name,
            cause=cause,
        )
        return UncloudedError(message, "mask")


def read_codes(view: Readable, window: Window) -> Array:
    """A view's one band of mask codes, with its gaps as no data."""
    pixels = view.read([1], window)
    return np.where(pixels.gaps(), np.uint8(NO_DATA), pixels.values)[0]
