"""The study area: which pixels of a grid are read, and which of those are written."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Union

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...core.clouds.context import lay_cells
from ...core.clouds.network import ALIGNMENT
from ...core.masks.codes import NO_DATA
from ...core.scenes.scene import USUAL_PIXEL_SIZE, Site
from ..files import PathLike
from .grid import Bounds, Grid
from .polygons import PolygonMask, Polygons

MAX_PIXELS = 2_000_000_000
# Around the area, for the clouds that shade it and for ground to learn from.
_MARGIN_METRES = 5000
_LEAST_MARGIN, _MOST_MARGIN = 256, 512  # pixels

# Polygons, a vector file, or (west, south, east, north) in degrees or in the image's CRS.
Shapes = Union[Polygons, PathLike, Bounds]


@dataclass(frozen=True)
class Region:
    """A study area as the user gives it. It is false if it is the whole image."""

    extent: Polygons | None = None
    clip: Polygons | None = None

    @property
    def parts(self) -> tuple[Polygons, ...]:
        return tuple(filter(None, (self.extent, self.clip)))

    def __bool__(self) -> bool:
        return bool(self.parts)

    def find_window(self, grid: Grid) -> Window | None:
        """The pixels inside the bounds of both its parts, or None if there are none."""
        window = grid.whole
        for part in self.parts:
            if grid.transform is None or (part.crs and not grid.crs):
                message = tr(
                    "The image has no place on the map: georeference it, or leave the study "
                    "area blank."
                )
                raise UncloudedError(message, "extent")
            boxes = PolygonMask(part, grid, 0).boxes
            if not boxes:
                return None
            left, top = min(box.x for box in boxes), min(box.y for box in boxes)
            right = max(box.x + box.width for box in boxes)
            bottom = max(box.y + box.height for box in boxes)
            window = Window(left, top, right - left, bottom - top).clip(window)
        return window if window.width and window.height else None

    def require_window(self, grid: Grid) -> Window:
        window = self.find_window(grid)
        if window is None:
            raise refuse_outside()
        return window


WHOLE_IMAGE = Region()


def refuse_outside() -> UncloudedError:
    message = tr("The study area does not overlap the scene: check its place and CRS.")
    return UncloudedError(message, "extent")


@dataclass(frozen=True)
class Area:
    """A study area on a grid: the pixels that are read, and those of them that are written."""

    grid: Grid  # all that is read
    window: Window  # the part of it that is written
    clip: Polygons | None = None

    def __post_init__(self) -> None:
        width, height = self.window.width, self.window.height
        if width * height > MAX_PIXELS:
            text = tr(
                "The result would be {width:,} × {height:,} pixels, past the limit of {limit:,}: "
                "set a study area. Many dates take the finest pixels among them, so leave out any "
                "that is far finer than the rest."
            )
            raise UncloudedError(
                text.format(width=width, height=height, limit=MAX_PIXELS), "extent"
            )

    @classmethod
    def within(cls, grid: Grid, region: Region = WHOLE_IMAGE) -> Area:
        """A study area on the uncut grid, for work that reads only what each block needs."""
        return cls(grid, region.require_window(grid), region.clip)

    @classmethod
    def around(cls, grid: Grid, region: Region) -> Area:
        """A study area on a grid cut to it and a margin, for work with a first pass over all."""
        window = region.require_window(grid)
        read = add_margin(window, grid)
        inner = window._replace(x=window.x - read.x, y=window.y - read.y)
        return cls(grid if read == grid.whole else grid.crop(read), inner, region.clip)

    @classmethod
    def widen(cls, grid: Grid, side: int, clip: Polygons | None = None) -> Area:
        """A grid, with as much margin beyond it as makes it `side` pixels each way."""
        left, top = (max(side - size, 0) // 2 for size in (grid.width, grid.height))
        wide = grid.crop(Window(-left, -top, grid.width + 2 * left, grid.height + 2 * top))
        return cls(wide, Window(left, top, grid.width, grid.height), clip)

    @property
    def output_grid(self) -> Grid:
        return self.grid if self.window == self.grid.whole else self.grid.crop(self.window)

    @property
    def is_whole(self) -> bool:
        return self.window == self.grid.whole and self.clip is None

    def with_margin(self) -> Area:
        """The area with its margin written too, unclipped, for a file that a later step reads."""
        return replace(self, window=self.grid.whole, clip=None)

    @cached_property
    def _drawn(self) -> PolygonMask | None:
        return PolygonMask(self.clip, self.grid, NO_DATA).require_overlap() if self.clip else None

    def read_inside(self, window: Window) -> Array:
        x, y = window.centres()
        left, top, width, height, _ = self.window
        inside = ((y > top) & (y < top + height))[:, None] & (x > left) & (x < left + width)
        return inside if self._drawn is None else inside & (self._drawn.read(window) != NO_DATA)

    def blank_outside(self, codes: Array, window: Window) -> Array:
        return codes if self.is_whole else np.where(self.read_inside(window), codes, NO_DATA)


def add_margin(window: Window, grid: Grid) -> Window:
    if window == grid.whole:
        return window
    pixel_size = grid.pixel_size() or USUAL_PIXEL_SIZE
    wanted = math.ceil(_MARGIN_METRES / pixel_size)
    x, y, width, height, _ = window.grow(min(max(wanted, _LEAST_MARGIN), _MOST_MARGIN))
    # So that the detector's cells fall as they do in the whole scene.
    lattice = ALIGNMENT * lay_cells(Site(grid.whole, pixel_size)).step
    left, top = x - x % lattice, y - y % lattice
    return Window(left, top, x + width - left, y + height - top).clip(grid.whole)
