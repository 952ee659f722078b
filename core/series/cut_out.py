"""Cloud that a provider has cut out already, told from the border of a date by the other dates."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import grow_flags
from ..arrays.windows import Window
from ..base.lazy import spatial
from ..dates.screening import Screened
from ..masks.codes import CLOUD, NO_DATA

# A swath's or a tile's edge is straight, and a cloud's is not. It is an edge of the convex hull
# that data lines for this share of the image's side, and of its own length.
_LEAST_CONTACT, _LEAST_LINED = 0.25, 0.5
_CONTACT = 1.5  # cells


def mark_cut_out(dates: Sequence[Screened]) -> list[Screened]:
    """The dates, with cloud in place of no data wherever it was cut out of them."""
    seen_by_any = np.any([date.first_pass.valid >= 1 for date in dates], axis=0)
    return [_mark(date, seen_by_any) for date in dates]


def _mark(date: Screened, seen_by_any: Array) -> Screened:
    valid = date.first_pass.valid
    cut = seen_by_any & (valid < 1)
    if cut.any():
        own = np.zeros(valid.shape, bool)
        extent = date.scene.extent.clip(date.cells.pixels)._replace(step=date.cells.step)
        own[extent.within(date.cells.whole)] = True
        cut &= own & find_swath(valid > 0)
    if not cut.any():
        return date
    read_cut = date.cells.read_flags(cut, smooth=False)

    def read_mask(window: Window) -> Array:
        codes = date.read_mask(window)
        return np.where((codes == NO_DATA) & read_cut(window), np.uint8(CLOUD), codes)

    codes = np.where(cut & ~date.seen, np.uint8(CLOUD), date.codes)
    if date.screening:
        return date._replace(read_mask=read_mask, screening=date.screening._replace(codes=codes))
    first_pass = date.first_pass._replace(overview=date.first_pass.overview._replace(codes=codes))
    return date._replace(read_mask=read_mask, first_pass=first_pass)


def find_swath(has_data: Array) -> Array:
    """The cells on the inner side of every straight edge that the data has."""
    inside = np.ones(has_data.shape, bool)
    ends = _list_row_ends(has_data)
    if len(ends) < 3 or np.linalg.matrix_rank(ends - ends[0]) < 2:
        return inside
    hull = spatial.ConvexHull(ends)
    near = grow_flags(has_data, _CONTACT)
    rows, columns = np.ogrid[: has_data.shape[0], : has_data.shape[1]]
    for (start, end), (down, across, offset) in zip(ends[hull.simplices], hull.equations):
        length = int(np.hypot(*(end - start)))
        lined = np.count_nonzero(
            near[tuple(np.rint(np.linspace(start, end, length)).astype(int).T)]
        )
        if lined > max(_LEAST_CONTACT * min(has_data.shape), _LEAST_LINED * length):
            inside &= down * rows + across * columns + offset < 0.5
    return inside


def _list_row_ends(flags: Array) -> Array:
    """(points, 2): the first and last flagged cell of each row, which span the convex hull."""
    rows = np.flatnonzero(flags.any(axis=1))
    firsts = flags[rows].argmax(axis=1)
    lasts = flags.shape[1] - 1 - flags[rows, ::-1].argmax(axis=1)
    return np.concatenate([np.stack([rows, ends], axis=1) for ends in (firsts, lasts)])
