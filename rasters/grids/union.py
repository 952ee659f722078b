"""The one grid that holds many dates."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from .grid import Grid

# Footprints that leave more of their common rectangle empty than this are of different places.
_MOST_EMPTY = 0.95


def join_grids(grids: Sequence[Grid], names: Sequence[str], preferred: int = 0) -> Grid:
    """The finest of the grids, grown to hold them all. Of several as fine, the `preferred` one."""
    sizes = [float(f"{grid.pixel_size() or 0:.2g}") for grid in grids]
    finest = grids[preferred if sizes[preferred] == min(sizes) else sizes.index(min(sizes))]
    if (
        all(grid.transform is None or grid.matches(finest) for grid in grids)
        or not finest.transform
    ):
        return finest
    boxes = []
    for grid, name in zip(grids, names):
        x, y = finest.locate(*grid.outline(), grid.crs)
        if not np.isfinite([x, y]).all():
            raise refuse_far(name)
        boxes.append([x.min(), y.min(), x.max(), y.max()])
    corners = np.round(boxes, 2)
    left, top = (math.floor(v) for v in corners[:, :2].min(axis=0))
    right, bottom = (math.ceil(v) for v in corners[:, 2:].max(axis=0))
    covered = np.prod(corners[:, 2:] - corners[:, :2], axis=1).sum()
    if covered < (1 - _MOST_EMPTY) * (right - left) * (bottom - top):
        raise refuse_far(
            names[int(np.abs(corners - np.median(corners, axis=0)).sum(axis=1).argmax())]
        )
    return finest.crop(Window(left, top, right - left, bottom - top))


def refuse_far(name: str) -> UncloudedError:
    text = tr(
        "“{name}” lies far from the other dates: "
        "set a study area around the place that you want, leave it out, or check its CRS."
    )
    return UncloudedError(text.format(name=name))
