"""Corrections by hand: polygons that overrule whatever a mask says under them."""

from __future__ import annotations

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.windows import ReadMask, Window
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.masks.codes import NO_DATA
from ...rasters.grids.grid import Grid
from ...rasters.grids.polygons import PolygonMask, Polygons
from ...rasters.intake.shapes import read_shapes


class Edits:
    """Corrections, laid over the masks of one grid. With no polygons they change nothing."""

    def __init__(self, polygons: Polygons | None, grid: Grid, feedback: Feedback) -> None:
        polygons = polygons and read_shapes(polygons, feedback)
        self._drawn = PolygonMask(polygons, grid, NO_DATA) if polygons and polygons.shapes else None
        if self._drawn and not self._drawn.boxes:
            feedback.warn(
                tr("The corrections lie outside the image, and change nothing: check their CRS.")
            )

    def apply(self, codes: Array, window: Window) -> Array:
        """A window's mask codes with the corrections laid over them. No data stays no data."""
        if self._drawn is None:
            return codes
        drawn = self._drawn.read(window)
        return np.where((drawn == NO_DATA) | (codes == NO_DATA), codes, drawn)

    def over(self, read_mask: ReadMask) -> ReadMask:
        return lambda window: self.apply(read_mask(window), window)
