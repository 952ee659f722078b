"""A product as downloaded, read as if it had been imported."""

from __future__ import annotations

import os
import weakref
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace

import numpy as np
from osgeo import gdal

from ...core.arrays.band import Pixels
from ...core.arrays.windows import Window
from ...core.base.feedback import Feedback
from ...core.masks.codes import NO_DATA
from ..files import read_start
from ..formats.bundle import is_archive
from ..formats.hdf4.elements import SIGNATURE as HDF4
from ..formats.hdf4.file import HdfFile
from ..formats.raster import BandInfo, Raster
from ..grids.crs import to_wkt
from ..grids.target_grid import GridRequest
from .modis.recognise import is_modis
from .products.product import Imagery
from .recognise import find_bundle, open_product
from .tags import DATE_KEY, record_method, record_units
from .viirs.file import SIGNATURE as HDF5
from .viirs.level1b import is_viirs


def is_whole_product(path: str) -> bool:
    """Whether it makes sense only as a product. One of its band files is also a plain raster."""
    if not os.path.exists(path):
        return False
    start = read_start(path)
    if start.startswith(HDF4):
        return is_modis(HdfFile(path)) or gdal.GetDriverByName("HDF4") is None
    if start.startswith(HDF5):
        return is_viirs(path)
    is_metadata = path.lower().endswith((".txt", ".xml", ".json")) and find_bundle(path) is not None
    if not (is_metadata or is_archive(start) or os.path.isdir(path)):
        return False
    driver = gdal.IdentifyDriverEx(path, gdal.OF_RASTER)
    return is_metadata or driver is None or driver.ShortName == "SENTINEL2"


class _Reader:
    """Copies of a raster share it, and the product's temporary files go with the last of them."""

    def __init__(self, path: str, as_mask: bool, feedback: Feedback) -> None:
        # It can outlive the run that opened it, whose cancelling must then not reach it.
        checks = [feedback.is_cancelled]
        feedback = replace(feedback.part(0, 0), is_cancelled=lambda: any(c() for c in checks))
        with ExitStack() as on_failure:
            self.product = product = on_failure.enter_context(open_product(path, feedback))
            self.grid = product.choose_grid(GridRequest(), feedback)
            if as_mask:
                read = product.open_quality(self.grid, feedback)
                self.imagery = Imagery(
                    ["mask"], lambda window, chosen: read(window)[None], record_method("decodeqa")
                )
            else:
                self.imagery = product.open_imagery(self.grid, True, feedback)
            weakref.finalize(self, on_failure.pop_all().close)
        checks.clear()


class ProductRaster(Raster):
    """Its bands or, `as_mask`, its provider's cloud mask, on the grid that importing gives."""

    is_striped = False
    zero_is_fill = False

    def __init__(
        self, path: str, feedback: Feedback, *, as_mask: bool = False, crs: str = ""
    ) -> None:
        self._reader = reader = _Reader(path, as_mask, feedback)
        self.path, self.name, self.files = path, reader.product.name, reader.product.files
        self.grid = replace(reader.grid, crs=to_wkt(crs)) if crs else reader.grid
        self.zero_is_value = False
        self.has_overviews = reader.product.has_overviews
        self.metadata = {**reader.imagery.metadata, DATE_KEY: reader.product.date}
        self.bands = {
            number: BandInfo(number, text, np.dtype(np.uint8), 1, 0, NO_DATA, {})
            if as_mask
            else BandInfo(number, text, np.dtype(np.float32), 1, 0, np.nan, record_units(text))
            for number, text in enumerate(reader.imagery.descriptions, 1)
        }

    def close(self) -> None:
        self._reader.product.release()

    def read(self, bands: Sequence[int], window: Window) -> Pixels:
        values = self._reader.imagery.read(window, [number - 1 for number in bands])
        missing = values == NO_DATA if values.dtype == np.uint8 else np.isnan(values)
        return Pixels(values, missing if missing.any() else None)
