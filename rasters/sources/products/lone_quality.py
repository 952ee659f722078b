"""A quality band that has been saved without the rest of its product."""

from __future__ import annotations

from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.masks import schemes
from ...formats.raster import Raster
from ...grids.align import Readable
from ...grids.grid import Grid
from ..quality import keep_unflagged
from .gridded import GriddedProduct, Layer


class LoneQuality(GriddedProduct):
    def __init__(self, raster: Raster, numbers: list[int], scheme: schemes.Scheme) -> None:
        super().__init__(raster.path, tr("a {scheme} quality band", scheme=scheme.name))
        self._found, self.native = (raster, numbers, scheme), raster.grid
        keep_unflagged(*self._found)
        self.files += raster.files
        self.callback(raster.close)

    def list_bands(self, grid: Grid, feedback: Feedback) -> dict[str, tuple[str, Layer]]:
        return {}

    def refuse_without_bands(self) -> UncloudedError:
        return self.refuse_without_imagery()

    def find_quality(self) -> tuple[Readable, list[int], schemes.Scheme]:
        return self._found
