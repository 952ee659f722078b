"""A scene as wide as a MODIS granule spans climates, so each region gets its own limits."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..arrays.coarse import CoarseGrid
from ..arrays.windows import Window, split_window
from .limits import Levels

_REGION_SIZE, _MOST_ACROSS = 500_000, 6  # metres


def lay_regions(pixels: Window, pixel_size: float) -> CoarseGrid:
    side = max(pixels.shape)
    count = min(max(round(side * pixel_size / _REGION_SIZE), 1), _MOST_ACROSS)
    return CoarseGrid(pixels, math.ceil(side / count))


def list_regions(grid: CoarseGrid) -> list[Window]:
    return split_window(grid.pixels, grid.step, grid.step)


class LevelMap(NamedTuple):
    """The detector's limits over a scene: overall, and by region if the scene is wide."""

    overall: Levels
    grid: CoarseGrid
    regions: Sequence[Levels]  # row by row, and none if the scene is one region

    def at(self, window: Window) -> Levels:
        """The limits in a window, blended between regions so that no edge shows in the mask."""
        if not self.regions:
            return self.overall
        planes: dict[str, Any] = {}
        for name, value in vars(self.overall).items():
            if isinstance(value, (int, float)) and not isinstance(value, bool):
                cells = np.array([getattr(region, name) for region in self.regions], np.float32)
                planes[name] = self.grid.enlarge(cells.reshape(self.grid.whole.shape), window)
        return replace(self.overall, **planes)
