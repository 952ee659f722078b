"""Where a scene's pixels come from: a raster file, or a product as downloaded."""

from __future__ import annotations

import weakref
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from typing import Any

from ...core.arrays.no_data import Ranges
from ...core.base.feedback import LOGGED, Feedback
from ...core.masks.coding import MaskCodes
from ..files import read_start
from ..formats.bundle import is_archive
from ..formats.raster import Raster
from ..formats.remote import open_raster
from ..grids.area import WHOLE_IMAGE, Region, add_margin
from ..grids.crs import to_wkt
from ..grids.target_grid import GridRequest
from .products.product import Hints, ProductRaster
from .recognise import is_whole_product, open_product
from .tags import record_method


@dataclass(frozen=True)
class Source:
    """One file or product, and how to read it. It is opened once, and pickles unopened."""

    path: str
    nodata: float | Mapping[int, Ranges] | None = field(default=None, hash=False)
    crs: str = ""
    codes: MaskCodes | None = None  # of a mask
    zero_is_value: bool = False
    as_mask: bool = False  # so that a product gives its provider's cloud mask
    # With these, a band file stands for its whole scene, and a cube for one of its dates.
    hints: Hints | None = None
    region: Region = field(default=WHOLE_IMAGE, hash=False)  # where it will be read
    in_place: bool = False  # so that a zip is not unpacked, even if all of it is read
    _opened: list[Raster] = field(default_factory=list, init=False, compare=False, repr=False)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_opened": []}

    def open(self, feedback: Feedback = LOGGED) -> Raster:
        if not self._opened:
            is_product = self.hints or is_whole_product(self.path)
            raster = self._open_product(feedback) if is_product else self._open_file(feedback)
            if self.region and (window := self.region.find_window(raster.grid)):
                raster.focus = add_margin(window, raster.grid)
            self._opened.append(raster)
        self._opened[0].follow(feedback)
        return self._opened[0]

    def close(self) -> None:
        """Let go of its files. A later read opens them again."""
        for raster in self._opened:
            raster.close()

    def _open_file(self, feedback: Feedback) -> Raster:
        ranges = self.nodata
        if ranges is not None and not isinstance(ranges, Mapping):
            ranges = {0: [(ranges, ranges)]}
        zero_is_value = self.zero_is_value or self.as_mask
        return open_raster(
            self.path, feedback, extra_nodata=ranges, zero_is_value=zero_is_value, crs=self.crs
        )

    def _open_product(self, feedback: Feedback) -> Raster:
        # It can outlive the run that opened it, whose cancelling must then not reach it.
        checks = [feedback.is_cancelled]
        feedback = replace(feedback.part(0, 0), is_cancelled=lambda: any(c() for c in checks))
        with ExitStack() as on_failure:
            opened = open_product(
                self.path, feedback, self.hints, in_place=self.in_place or bool(self.region)
            )
            product = on_failure.enter_context(opened)
            grid = product.choose_grid(GridRequest(), feedback)
            if self.as_mask:
                read = product.open_quality(grid, feedback)
                tags = record_method("decodeqa")
                raster = ProductRaster(product, grid, ["mask"], lambda w, _: read(w)[None], tags)
            else:
                raster = product.open_imagery(grid, True, feedback)
            weakref.finalize(raster, on_failure.pop_all().close)
        checks.clear()
        if self.crs:
            raster.grid = replace(grid, crs=to_wkt(self.crs))
        if is_archive(read_start(self.path)):
            # Its members are unpacked anew each time.
            raster.files = [self.path]
        return raster
