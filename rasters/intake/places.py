"""Telling the dates of one place from those of another."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...core.sensors.geolocation import to_xyz
from ..grids.grid import Grid

# Neighbours may leave a gap between them of this many times their mean half diagonal.
_WIDEST_GAP = 2


def group_by_place(grids: Sequence[Grid]) -> list[list[int]]:
    """The indices of the grids of each place: those that overlap, or are linked by neighbours.

    Grids that are not on the map are of one place if they have one size.
    """
    distinct = {grid: _enclose(grid) for grid in dict.fromkeys(grids)}
    placed = [grid for grid, circle in distinct.items() if circle]
    circles = np.array([distinct[grid] for grid in placed]).reshape(-1, 4)
    labels = np.arange(len(placed))
    for index, circle in enumerate(circles):
        distances = np.linalg.norm(circles[:, :3] - circle[:3], axis=1)
        is_near = distances < (1 + _WIDEST_GAP / 2) * (circles[:, 3] + circle[3])
        labels[np.isin(labels, labels[is_near])] = labels[index]
    label_of = dict(zip(placed, labels.tolist()))
    groups: dict[object, list[int]] = {}
    for index, grid in enumerate(grids):
        groups.setdefault(label_of.get(grid, grid.whole), []).append(index)
    return list(groups.values())


def _enclose(grid: Grid) -> tuple[float, ...] | None:
    """The x, y and z of its middle and the radius around that, in km."""
    middle, size = grid.find_middle(grid.whole), grid.pixel_size()
    if not (middle and size):
        return None
    centre = np.ravel(to_xyz(*np.array([middle]).T))
    return (*centre, math.hypot(grid.width, grid.height) * size / 2000)
