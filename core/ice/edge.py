"""The ice's edge: where it meets open water, and where it only goes out of sight."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..arrays.band import Array
from ..arrays.cells import sum_cells
from ..base.lazy import spatial
from ..sensors.geolocation import EARTH_RADIUS, to_xyz
from .codes import EXTENT_FROM, FULL, LAND

WATER, ICE, SHORE, UNSEEN = range(4)  # the classes of cells
_NAUTICAL_MILE = 1.852  # km


def classify_cells(codes: Array, step: int) -> Array:
    """The commonest class in each square of `step` pixels of an ice map."""
    flags = (
        codes < EXTENT_FROM,
        (codes >= EXTENT_FROM) & (codes <= FULL),
        codes == LAND,
        codes > LAND,
    )
    return np.argmax([sum_cells(each, step) for each in flags], axis=0).astype(np.uint8)


def split_outline(ring: Array, cells: Array) -> Iterator[tuple[int, Array]]:
    """The stretches of an outline of ice, each with the class that lies beyond it.

    `ring` is closed, and its (x, y) are corners of `cells`, outside which all is unseen. A stretch
    runs through the middles of the cells' sides, which takes the stairs out of it.
    """
    sides = np.diff(ring, axis=0)
    steps = np.repeat(np.sign(sides), np.abs(sides).sum(axis=1).round().astype(int), axis=0)
    middles = ring[0] + np.cumsum(steps, axis=0) - steps / 2
    classes = []
    for x, y in (np.floor(middles + side * steps[:, ::-1]).astype(int).T for side in (-0.5, 0.5)):
        is_inside = (x >= 0) & (x < cells.shape[1]) & (y >= 0) & (y < cells.shape[0])
        classes.append(np.where(is_inside, cells[y * is_inside, x * is_inside], UNSEEN))
    beyond = np.where(classes[0] == ICE, *classes[::-1])
    starts = np.flatnonzero(beyond != np.roll(beyond, 1))
    if not starts.size:
        yield int(beyond[0]), np.vstack([middles, middles[:1]])
    for start, end in zip(starts, np.append(starts[1:], starts[:1] + len(beyond))):
        places = np.arange(start, end) % len(beyond)
        first, last = (
            middles[n] + side * steps[n] for n, side in ((start, -0.5), (places[-1], 0.5))
        )
        yield int(beyond[start]), np.vstack([first, middles[places], last])


def mark_edge(cells: Array, beyond: int, places: Array) -> Array:
    """For flat `places` in the cells, the x and y of a side where ice meets a class, or NaN."""
    padded, points = np.pad(cells, 1, constant_values=UNSEEN), np.full((2, places.size), np.nan)
    chosen = np.flatnonzero(cells.take(places) == ICE)
    y, x = np.divmod(places[chosen], cells.shape[1])
    for across, down in ((-1, 0), (1, 0), (0, -1), (0, 1)):
        meets = padded[y + 1 + down, x + 1 + across] == beyond
        points[:, chosen[meets]] = x[meets] + (1 + across) / 2, y[meets] + (1 + down) / 2
    return points


def measure_from_coast(places: tuple[Array, Array], coast: tuple[Array, Array]) -> Array:
    """The nautical miles from each place to the nearest point of a coast. Both are in degrees."""
    points = to_xyz(*coast).reshape(-1, 3)
    chords = spatial.cKDTree(points[np.isfinite(points[:, 0])]).query(to_xyz(*places))[0]
    return 2 * EARTH_RADIUS * np.arcsin(np.minimum(chords / (2 * EARTH_RADIUS), 1)) / _NAUTICAL_MILE
