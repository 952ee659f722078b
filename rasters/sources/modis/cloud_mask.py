"""MODIS's own cloud mask, as a swath or as NASA's order system reprojects it."""

from __future__ import annotations

import os
import re
from typing import Callable

import numpy as np

from ....core.arrays.band import Array
from ....core.arrays.windows import Window
from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.masks.codes import NO_DATA
from ....core.masks.schemes import MOD35, Scheme
from ...formats.hdf4.file import HdfFile, HdfRaster
from ...grids.align import Readable
from ...grids.grid import Grid
from ...grids.target_grid import GridRequest
from ..products.gridded import GriddedProduct, Layer
from ..products.product import Product, ProductRaster
from ..swaths.on_map import SwathMap
from .files import SwathFile
from .geometry import ModisSwath

# MOD05 carries a copy of the first byte of MOD35.
CLOUD_MASK_ARRAYS = ("Cloud_Mask", "Cloud_Mask_QA")
_ORDERED_PART = re.compile(r"(MOD|MYD)35.*\.(Cloud_Mask_[2-9]|Quality_Assurance\w*)\.\w+$")


def _name_kind(file: SwathFile) -> str:
    return tr("a {product} file", product=file.metadata.get("SHORTNAME", "MODIS")[:20])


class CloudMask(Product):
    """A MOD35 cloud mask, or MOD05's copy of it, in swath geometry."""

    block_size = 512, 512

    def __init__(
        self, file: SwathFile, array: str, companion: SwathFile | None, feedback: Feedback
    ) -> None:
        super().__init__(file.path, _name_kind(file))
        self._file, self._array = file, array
        self.date = file.metadata.get("RANGEBEGINNINGDATE", "")
        self.files += [companion.path] if companion else []
        rows, columns = (0, *file.shape(array))[-2:]
        self.swath = ModisSwath(file, (rows, columns), companion, feedback)

    def choose_grid(self, request: GridRequest, feedback: Feedback) -> Grid:
        return self.swath.choose_grid(request)

    def read_first_byte(self) -> Array:
        plane = 0 if len(self._file.shape(self._array)) > 2 else None
        return self._file.read(self._array, plane).astype(np.uint8)

    def open_quality(self, grid: Grid, feedback: Feedback) -> Callable[[Window], Array]:
        mask = MOD35.decode(self.read_first_byte())
        if (mask == NO_DATA).all():
            message = tr(
                "“{name}” is {kind} in which no pixel is determined: use the granule's MOD35 file.",
                name=self.name,
                kind=self.kind,
            )
            raise UncloudedError(message)
        on_map = SwathMap(self.swath, grid)
        return lambda window: on_map.read(mask, window, NO_DATA)


class ReprojectedMask(GriddedProduct):
    """A MOD35 cloud mask that NASA's order system has put on a map."""

    def __init__(self, file: HdfFile, array: str) -> None:
        super().__init__(file.path, _name_kind(file))
        self._raster = HdfRaster(file, array)
        self.native, self.date = self._raster.grid, file.metadata.get("RANGEBEGINNINGDATE", "")

    def open_imagery(self, grid: Grid, sun_correction: bool, feedback: Feedback) -> ProductRaster:
        raise self.refuse_without_imagery()

    def find_quality(self) -> tuple[Readable, list[int], Scheme]:
        return Layer(self._raster, lambda stored: stored.astype(np.uint8)), [1], MOD35


def find_first_byte(path: str) -> str:
    """The file of an order that holds the mask's first byte. Any other path is returned as it is.

    An order has a file for each of the mask's six bytes, and only the first holds the mask.
    """
    found = _ORDERED_PART.search(path)
    if not found or os.sep in found[0]:
        return path
    first = path[: found.start(2)] + "Cloud_Mask_1" + path[found.end(2) :]
    if not os.path.exists(first):
        message = tr(
            "“{name}” holds only the details of MODIS's cloud tests: choose the order's file "
            "whose name ends in Cloud_Mask_1.",
            name=os.path.basename(path),
        )
        raise UncloudedError(message)
    return first
