"""Hiding a patch's edge, by carrying the errors seen around a hole into it.

As in Poisson image editing (Pérez et al. 2003), the correction is a membrane pinned to the rim.
Normalised convolution gives its broad shape, and diffusion its detail near the rim.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, take_points
from ..arrays.filters import blur_binomially, grow_flags
from ..arrays.resample import double_planes, halve_planes
from ..base.lazy import sparse

ALIGNMENT = 8  # pixels: an array must start on a multiple of this
REACH = 64  # pixels: about as far as an error is felt
_CELL = ALIGNMENT // 2  # pixels. Away from a hole's rim, errors are measured once in each cell.
_RIM_AREA = 3  # pixels. The rim says most about the hole, so it counts for more than its area.
# (pixels in a cell, reach of the blur in cells), from broad haze down to single fields.
_SCALES = ((ALIGNMENT, 8), (_CELL, 4), (_CELL, 1))
_DAMPING = 0.014  # weight of no error, per pixel of blur. More trusts sparse ground less.
_FRINGE = 10  # pixels into a hole that errors diffuse
_SWEEPS = 8
_RELAXATION = 1.7  # ω. At 1, which is Gauss-Seidel, it would take many more sweeps.
_FELT = 2 * _SWEEPS  # pixels: each colour of a sweep carries an error one further
_EDGE = 0.3  # the squared difference in the guide at which conductance falls to 1 / e
_LEAK = 0.02  # conductance that is left across any edge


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
    """The seam for the `wanted` part of some holes, which errors on `known` ground will correct."""
    near, far = _surround(wanted, _FELT, REACH)
    fringe = holes & near & grow_flags(known, _FRINGE)
    inside = (wanted | holes & grow_flags(fringe, 1)) & ~fringe
    rim = known & far & grow_flags(holes, 1)
    black, lattice = np.zeros((2, *holes.shape), bool)
    black[::2, ::2] = black[1::2, 1::2] = True
    lattice[1::_CELL, 1::_CELL] = True
    kinds = fringe & ~black, fringe & black, inside, rim, lattice & known & far & ~rim
    points = [np.flatnonzero(kind) for kind in kinds]
    starts = np.cumsum([kind.size for kind in points[:-1]])
    return Seam(holes.shape, np.concatenate(points), *map(int, starts))


def _surround(flags: Array, *distances: int) -> list[Array]:
    """The flags, grown roughly by each distance."""
    rows, columns = flags.shape
    padded = np.pad(flags, ((0, -rows % ALIGNMENT), (0, -columns % ALIGNMENT)))
    down = np.any(padded.reshape(-1, ALIGNMENT, padded.shape[1]), axis=1)
    cells = np.asarray(down.reshape(len(padded) // ALIGNMENT, -1, ALIGNMENT).any(axis=2))
    grown = (grow_flags(cells, distance / ALIGNMENT + 0.5) for distance in distances)
    return [g.repeat(ALIGNMENT, axis=1)[:, :columns].repeat(ALIGNMENT, 0)[:rows] for g in grown]


def spread_errors(seam: Seam, errors: Array, weights: Array, guide: Array | None = None) -> Array:
    """The errors in a seam's holes, from (bands, points) errors at its rim and lattice.

    They pass between points that are alike in `guide`, so a changed field keeps its outline.
    """
    rows = seam.points // seam.shape[1]
    columns = seam.points - rows * seam.shape[1]
    on_rim = seam.lattice - seam.rim
    areas = weights.copy()
    areas[:on_rim] *= _RIM_AREA
    areas[on_rim:] *= _CELL**2
    cells = _spread_broadly(seam.shape, rows[seam.rim :], columns[seam.rim :], errors, areas)
    estimate = _read_cells(cells, rows[: seam.lattice], columns[: seam.lattice])
    if seam.inside:
        rim = estimate[:, seam.rim :]
        rim += (errors[:, :on_rim] - rim) * weights[:on_rim]
        _diffuse(seam, estimate, weights[:on_rim] > 0, guide)
    return estimate[:, : seam.rim]


def _spread_broadly(
    shape: tuple[int, ...], rows: Array, columns: Array, errors: Array, areas: Array
) -> Array:
    """Spread the errors over (bands, rows, columns) cells, by normalised convolution.

    Each scale smooths what the broader ones left unexplained.
    """
    height, width = (-(-size // ALIGNMENT) * 2 for size in shape)
    places = rows // _CELL * width + columns // _CELL
    shares = areas / _CELL**2
    # The weighted errors of each band, and last the weights.
    sums = [np.bincount(places, band * shares, height * width) for band in (*errors, 1)]
    levels: dict[int, Array] = {_CELL: np.array(sums, np.float32).reshape(-1, height, width)}
    levels[ALIGNMENT] = halve_planes(levels[_CELL])
    estimate: Array = np.zeros_like(levels[ALIGNMENT][:-1])
    for size, reach in _SCALES:
        residual = levels[size].copy()
        if residual.shape[1] > estimate.shape[1]:
            estimate = double_planes(estimate)
        residual[:-1] -= estimate * residual[-1]
        residual = blur_binomially(residual, reach)
        estimate += residual[:-1] / (residual[-1] + _DAMPING * size * reach**0.5)
    return estimate


def _read_cells(cells: Array, rows: Array, columns: Array) -> Array:
    """Interpolate cells bilinearly at pixels: across whole rows, then down at the points alone."""
    padded = np.pad(cells, ((0, 0), (1, 1), (1, 1)), mode="edge")
    shares = (np.arange(_CELL, dtype=np.float32) + 0.5) / _CELL
    change = np.diff(padded)
    wide = np.stack([padded[..., :-1] + change * share for share in shares], axis=-1)
    width = wide[0, 0].size
    y, x = rows + _CELL // 2, columns + _CELL // 2  # from the centre of the first padded cell
    tops = y // _CELL
    places = tops * width + x
    upper, values = take_points(wide, places), take_points(wide, places + width)
    values -= upper
    values *= shares.take(y - tops * _CELL)
    values += upper
    return values


def _diffuse(seam: Seam, errors: Array, trusted: Array, guide: Array | None) -> None:
    """Anisotropic diffusion of the fringe's errors, by red-black successive over-relaxation.

    Conductance is that of Perona and Malik (1990), taken from `guide`. `trusted` is of the rim.
    """
    neighbours = _find_neighbours(seam, trusted)
    links = (neighbours >= 0).astype(np.float32)
    np.maximum(neighbours, 0, out=neighbours)  # any point will do where there is no link
    if guide is not None:
        distance = np.zeros_like(links)
        indexes = neighbours.astype(np.intp)
        for plane in guide:
            step = plane.take(indexes, mode="clip")
            step -= plane[: seam.inside]
            distance += np.square(step, out=step)
        # The floor keeps clear of denormal numbers, which are slow.
        links *= np.exp(np.maximum(distance / -_EDGE, -30)) + _LEAK
    links *= _RELAXATION / (links.sum(axis=0) + 1e-9)
    # A point becomes ω times its neighbours' mean plus 1 − ω times itself: one row of a matrix.
    shares = np.vstack([links, 1 - links.sum(axis=0)]).T
    sources = np.vstack([neighbours, np.arange(seam.inside, dtype=np.int32)]).T
    updates = []
    for colour in (slice(seam.black), slice(seam.black, seam.inside)):
        starts = np.arange(0, shares[colour].size + 1, shares.shape[1])
        entries = shares[colour].ravel(), sources[colour].ravel(), starts
        updates.append((colour, sparse.csr_matrix(entries, (starts.size - 1, seam.lattice))))
    for band in errors:
        for colour, update in updates * _SWEEPS:
            band[colour] = update @ band


def _find_neighbours(seam: Seam, trusted: Array) -> Array:
    """(4, fringe) indexes of the points above, left, right and below, or −1 for none."""
    height, width = seam.shape
    stride = width + 1  # a spare column, and a spare row at each end, frame the plane
    points = seam.points[: seam.lattice]
    places = points + points // width + stride
    numbers = np.full((height + 2) * stride, -1, np.int32)
    numbers[places] = np.arange(places.size, dtype=np.int32)
    numbers[places[seam.rim :][~trusted]] = -1
    return numbers.take(places[: seam.inside] + np.array([[-stride], [-1], [1], [stride]]))
