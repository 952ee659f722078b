"""Where a fill's holes are, so that it works only around them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.cells import sum_cells
from ..arrays.coarse import CoarseGrid
from ..arrays.filters import grow_flags
from ..arrays.windows import Window
from ..base.feedback import Feedback
from ..base.lazy import ndimage
from ..masks.codes import NO_DATA
from . import seams
from .inputs import Target
from .settings import FillSettings

_MOST_CELLS = 1_000_000
_AROUND = 2.9  # cells of half a seam's reach: two to each side, with the corners
_MOST_CROPPED = 0.7  # of a block. Cutting out more would save less than it costs.

Cut = tuple[slice, slice]  # rows and columns


class HoleMap(NamedTuple):
    """The holes that a thinned copy of the mask shows. One of a few pixels can be missing."""

    cells: CoarseGrid
    flags: Array

    def touches(self, window: Window) -> bool:
        cut = window.clip(self.cells.pixels)._replace(step=self.cells.step)
        return bool(self.flags[cut.within(self.cells.whole)].any())


def map_holes(target: Target, settings: FillSettings, feedback: Feedback) -> HoleMap:
    cells = CoarseGrid.within_budget(target.scene.site.pixels, _MOST_CELLS)

    def read(piece: Window) -> list[Array]:
        codes = target.read_mask(piece)
        holes = settings.replace.select(codes)
        if settings.fill_gaps:
            holes = holes | (codes == NO_DATA) & target.read_footprint(piece)
        return [holes]

    return HoleMap(cells, cells.gather(read, feedback)[0])


def crop_holes(holes: Array) -> list[tuple[Cut, Array]]:
    """Each group of holes in a block, as the part of the block that its seam needs, and its flags.

    Where holes lie all over, the one part is the whole block.
    """
    cell = seams.REACH // 2
    groups, _ = ndimage.label(grow_flags(sum_cells(holes, cell, np.int32) > 0, _AROUND))
    crops = []
    for number, box in enumerate(ndimage.find_objects(groups), 1):
        rows, columns = (slice(cell * side.start, cell * side.stop) for side in box)
        own = (groups[box] == number).repeat(cell, 0).repeat(cell, 1)
        flags = holes[rows, columns]
        crops.append(((rows, columns), flags & own[: len(flags), : flags.shape[1]]))
    if sum(flags.size for _, flags in crops) <= _MOST_CROPPED * holes.size:
        return crops
    return [((slice(0, len(holes)), slice(0, holes.shape[1])), holes)]
