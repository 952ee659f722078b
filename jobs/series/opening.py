"""Opening the dates of a series on one grid, and letting them judge each other."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.dates.date import Site
from ...core.series.screening import Screened, screen_series
from ...rasters.grids.grid import Grid
from ...rasters.reading.mask_file import MaskFile
from ...rasters.writing.blocks import map_blocks
from ..filling.dates import DateFiles, open_date
from .members import Member

# Footprints that leave more of their common rectangle empty than this are of different places.
_MOST_EMPTY = 0.95


class Series(NamedTuple):
    grid: Grid
    site: Site
    files: list[DateFiles]
    screened: list[Screened]


def join_grids(grids: Sequence[Grid], names: Sequence[str]) -> Grid:
    """The finest of them, grown to hold them all."""
    sizes = [float(f"{grid.pixel_size() or 0:.2g}") for grid in grids]
    finest = grids[sizes.index(min(sizes))]
    if (
        all(grid.transform is None or grid.matches(finest) for grid in grids)
        or not finest.transform
    ):
        return finest
    boxes = []
    for grid, name in zip(grids, names):
        x, y = finest.locate(*grid.outline(), grid.crs)
        if not np.isfinite([x, y]).all():
            raise _refuse_far(name)
        boxes.append([x.min(), y.min(), x.max(), y.max()])
    corners = np.round(boxes, 2)
    left, top = (math.floor(v) for v in corners[:, :2].min(axis=0))
    right, bottom = (math.ceil(v) for v in corners[:, 2:].max(axis=0))
    covered = np.prod(corners[:, 2:] - corners[:, :2], axis=1).sum()
    if covered < (1 - _MOST_EMPTY) * (right - left) * (bottom - top):
        raise _refuse_far(
            names[int(np.abs(corners - np.median(corners, axis=0)).sum(axis=1).argmax())]
        )
    return finest.crop(Window(left, top, right - left, bottom - top))


def _refuse_far(name: str) -> UncloudedError:
    text = tr("“{name}” lies far from the other dates: leave it out, or check its CRS.")
    return UncloudedError(text.format(name=name))


def open_series(members: Sequence[Member], feedback: Feedback, *, is_exact: bool) -> Series:
    grid = join_grids([m.image.open().grid for m in members], [m.name for m in members])
    files, dates = [], []
    for member in members:
        feedback.check_cancelled()
        opened = open_date(member.image, feedback.silent(), grid=grid)
        mask = MaskFile(member.mask, grid, opened.stack.raster, feedback.quiet())
        opened.rasters.append(mask.raster)
        files.append(opened)
        dates.append(replace(opened.date, read_mask=mask.read))
    size = grid.pixel_size() or files[0].site.pixel_size
    site, days = Site(grid.whole, size, map_blocks), [member.day.toordinal() for member in members]
    return Series(grid, site, files, screen_series(site, dates, days, feedback, is_exact=is_exact))
