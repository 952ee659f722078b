"""Hiding a patch's edge, by carrying the errors seen around a hole into it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, take_points
from ..arrays.filters import blur_binomially, grow_flags
from ..arrays.resample import double_planes, halve_planes
from ..base.lazy import sparse

# An array must start on a multiple of this, and errors are felt about REACH pixels away.
ALIGNMENT, REACH = 8, 64
# Away from a hole's rim, errors are measured at one pixel in each cell of this size.
_CELL = ALIGNMENT // 2
# In pixels of ground. The rim says most about the hole, so it counts for more than its area.
_RIM_AREA = 3
# (pixels in a cell, reach of the blur in cells), from broad haze down to single fields.
_SCALES = ((ALIGNMENT, 8), (_CELL, 4), (_CELL, 1))
# Errors run along fields for this many pixels and sweeps. Overshooting saves most of the sweeps.
_FRINGE, _SWEEPS, _OVERSHOOT = 10, 8, 1.7
_FELT = 16  # pixels: as far as the sweeps carry an error
# The squared difference in the guide that makes an edge, and what still leaks across one.
_EDGE, _LEAK = 0.3, 0.02


class Seam(NamedTuple):
    """The pixels at which a prediction is needed, counted along the rows.

    First comes the holes' fringe, in the two colours of a chessboard, and then their inside.
    The clear rim follows, and last a lattice on the ground further out.
    """

    shape: tuple[int, ...]
    points: Array
    black: int  # where each kind starts
    inside: int
    rim: int
    lattice: int


def lay_seam(wanted: Array, holes: Array, known: Array) -> Seam:
    """For the `wanted` part of some holes, which errors on the `known` ground will correct."""
    near, far = _surround(wanted, _FELT, REACH)
    fringe = holes & near & grow_flags(known, _FRINGE)
    inside = (wanted | holes & grow_flags(fringe, 1)) & ~fringe
    rim = known & far & grow_flags(holes, 1)
    black, lattice = np.zeros((2, *holes.shape), bool)
    black[::2, ::2] = black[1::2, 1::2] = lattice[1::_CELL, 1::_CELL] = True
    kinds = fringe & ~black, fringe & black, inside, rim, lattice & known & far & ~rim
    points = [np.flatnonzero(kind) for kind in kinds]
    starts = np.cumsum([kind.size for kind in points[:-1]])
    return Seam(holes.shape, np.concatenate(points), *map(int, starts))


def _surround(flags: Array, *distances: int) -> list[Array]:
    """The flags, grown roughly by each distance."""
    rows, columns = flags.shape
    padded = np.pad(flags, ((0, -rows % ALIGNMENT), (0, -columns % ALIGNMENT)))
    down = np.asarray(padded.reshape(-1, ALIGNMENT, padded.shape[1]).any(axis=1))
    cells = np.ascontiguousarray(down).view(np.uint64) != 0
    grown = (grow_flags(cells, distance / ALIGNMENT + 0.5) for distance in distances)
    return [g.repeat(ALIGNMENT, axis=1)[:, :columns].repeat(ALIGNMENT, 0)[:rows] for g in grown]


def spread_errors(seam: Seam, errors: Array, weights: Array, guide: Array | None = None) -> Array:
    """The errors in a seam's holes, from (bands, points) errors at its rim and lattice.

    They pass between points that are alike in `guide`, so a changed field keeps its outline.
    """
    rows = seam.points // seam.shape[1]
    columns, on_rim = seam.points - rows * seam.shape[1], seam.lattice - seam.rim
    areas = weights.copy()
    areas[:on_rim] *= _RIM_AREA
    areas[on_rim:] *= _CELL**2
    cells = _spread_broadly(seam.shape, rows[seam.rim :], columns[seam.rim :], errors, areas)
    estimate = _read_cells(cells, rows[: seam.lattice], columns[: seam.lattice])
    if seam.inside:
        rim = estimate[:, seam.rim :]
        rim += (errors[:, :on_rim] - rim) * weights[:on_rim]
        places = (seam.points + rows + seam.shape[1] + 1)[: seam.lattice]
        _diffuse(seam, places, estimate, weights[:on_rim] > 0, guide)
    return estimate[:, : seam.rim]


def _spread_broadly(
    shape: tuple[int, ...], rows: Array, columns: Array, errors: Array, areas: Array
) -> Array:
    """(bands, rows, columns) cells."""
    height, width = (-(-size // ALIGNMENT) * 2 for size in shape)
    places, shares = rows // _CELL * width + columns // _CELL, areas / _CELL**2
    sums = [np.bincount(places, band * shares, height * width) for band in (*errors, 1)]
    levels: dict[int, Array] = {_CELL: np.array(sums, np.float32).reshape(-1, height, width)}
    levels[ALIGNMENT] = halve_planes(levels[_CELL])
    estimate: Array = np.zeros_like(levels[ALIGNMENT][:-1])
    for size, reach in _SCALES:
        left = levels[size].copy()
        if left.shape[1] > estimate.shape[1]:
            estimate = double_planes(estimate)
        left[:-1] -= estimate * left[-1]
        left = blur_binomially(left, reach)
        # With few known pixels near, the estimate fades to nothing rather than trusting them.
        estimate += left[:-1] / (left[-1] + 0.014 * size * reach**0.5)
    return estimate


def _read_cells(cells: Array, rows: Array, columns: Array) -> Array:
    """Bilinear, at pixels."""
    wide = np.pad(cells, ((0, 0), (1, 1), (1, 1)), mode="edge")
    shares = (np.arange(_CELL, dtype=np.float32) + 0.5) / _CELL
    change, half = np.diff(wide), _CELL // 2
    wide = np.stack([wide[..., :-1] + change * share for share in shares], axis=-1)
    width, tops = wide[0, 0].size, (rows + half) // _CELL
    places = tops * width + columns + half
    upper, values = take_points(wide, places), take_points(wide, places + width)
    values -= upper
    values *= shares.take(rows + half - tops * _CELL)
    values += upper
    return values


def _diffuse(seam: Seam, places: Array, errors: Array, trusted: Array, guide: Array | None) -> None:
    """Let the fringe's errors settle towards their four neighbours, one colour after the other.

    `places` are in a plane with a frame of no points. `trusted` is of the rim.
    """
    stride, own = seam.shape[1] + 1, np.arange(seam.inside, dtype=np.int32)
    numbers = np.full((seam.shape[0] + 2) * stride, -1, np.int32)
    numbers[places] = np.arange(places.size, dtype=np.int32)
    numbers[places[seam.rim :][~trusted]] = -1
    others = numbers.take(places[: seam.inside] + np.array([[-stride], [-1], [1], [stride]]))
    links = (others >= 0).astype(np.float32)
    others += (others < 0) * (own + 1)
    if guide is not None:
        difference, indexes = np.zeros_like(links), others.astype(np.intp)
        for plane in guide:
            step = plane.take(indexes, mode="clip")
            step -= plane[: seam.inside]
            difference -= np.square(step, out=step)
        # The floor keeps clear of denormal numbers, which are slow.
        links *= np.exp(np.maximum(difference / _EDGE, -30)) + _LEAK
    links *= _OVERSHOOT / (links.sum(axis=0) + 1e-9)
    links, others = np.vstack([links, 1 - links.sum(axis=0)]), np.vstack([others, own])
    colours = slice(seam.black), slice(seam.black, seam.inside)
    moves = [
        sparse.csr_matrix(
            (links[:, part].T.ravel(), others[:, part].T.ravel(), np.arange(0, 5 * count + 1, 5)),
            (count, places.size),
        )
        for part, count in zip(colours, (seam.black, seam.inside - seam.black))
    ]
    for band in errors:
        for part, move in [*zip(colours, moves)] * _SWEEPS:
            band[part] = move @ band
