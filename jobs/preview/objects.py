"""From a click on the preview to the outline of a cloud or shadow."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from osgeo import gdal, gdal_array, ogr

from ...core.arrays.band import Array, Band
from ...core.arrays.windows import Window
from ...core.masks.objects import pick_object
from ...rasters.grids.grid import Grid


class Patch(NamedTuple):
    """The part of a scene that a preview was made from."""

    grid: Grid
    window: Window
    codes: Array
    bands: Mapping[str, Band]

    def trace(self, east: float, north: float) -> tuple[bytes, int] | None:
        """The object at a point of the image's CRS, as well-known binary, and its new class."""
        x, y = self.grid.to_pixels(east, north)
        left, top, width, height, step = self.window
        if not (left <= x < left + width and top <= y < top + height):
            return None
        light = None
        if visible := next((r for r in ("blue", "red", "nir") if r in self.bands), None):
            dark = "nir" if "nir" in self.bands else visible
            light = self.bands[visible].values(), self.bands[dark].values()
        found = pick_object(self.codes, light, (int(y - top) // step, int(x - left) // step))
        return (self._outline(found[0]), found[1]) if found else None

    def _outline(self, flags: Array) -> bytes:
        left, top, _, _, step = self.window
        corner, right, down = (
            np.array(self.grid.to_map(left + x, top + y)) for x, y in ((0, 0), (step, 0), (0, step))
        )
        raster = gdal_array.OpenArray(flags.astype(np.uint8))
        raster.SetGeoTransform(
            np.transpose([corner, right - corner, down - corner]).ravel().tolist()
        )
        store = ogr.GetDriverByName("Memory").CreateDataSource("")
        layer, band = store.CreateLayer("outline"), raster.GetRasterBand(1)
        gdal.Polygonize(band, band, layer, -1)
        outline = ogr.Geometry(ogr.wkbMultiPolygon)
        for feature in layer:
            outline.AddGeometry(feature.geometry())
        return bytes(outline.ExportToWkb(ogr.wkbNDR))
