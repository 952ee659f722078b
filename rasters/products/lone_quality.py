"""A quality band that has been saved without the rest of its product."""

from __future__ import annotations

import re

from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ..grids.grid import Grid
from ..reading.raster import Raster, Readable
from . import quality
from .gridded import GriddedProduct, Layer

# The first that fits wins. Scene names from before Collection 1 are like LC80160372013225LGN00.
_NAMES = (
    (r"qa_pixel", quality.QA_PIXEL),
    (r"pixel_qa", quality.PIXEL_QA),
    (r"l[cot]8\d{13}\w*_bqa", quality.EARLY_BQA),
    (r"bqa", quality.BQA),
    (r"scl", quality.SCL),
    (r"state_1km", quality.STATE_1KM),
)


def find_quality_band(raster: Raster) -> tuple[int, quality.Scheme] | None:
    """Bits look alike, so only the name of the band or the file can tell the scheme."""
    for band in raster.bands.values():
        name = f"{raster.name * (len(raster.bands) == 1)} {band.description}".lower()
        for pattern, scheme in _NAMES:
            if re.search(rf"(?<![a-z]){pattern}(?![a-z])", name):
                return band.number, scheme
    return None


class LoneQuality(GriddedProduct):
    def __init__(self, raster: Raster, number: int, scheme: quality.Scheme) -> None:
        super().__init__(raster.path, tr("a {scheme} quality band", scheme=scheme.name))
        self._found, self.native = (raster, number, scheme), raster.grid
        self.files += raster.files
        self.callback(raster.close)

    def list_bands(self, grid: Grid, feedback: Feedback) -> dict[str, tuple[str, Layer]]:
        return {}

    def refuse_without_bands(self) -> UncloudedError:
        return self.refuse_without_imagery()

    def find_quality(self) -> tuple[Readable, int, quality.Scheme]:
        return self._found
