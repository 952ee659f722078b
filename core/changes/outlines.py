"""How sharply a patch of change ends. Arrays are of cells.

Across an edge of some height and width, the squared steps between pixels add up to height² / width.
So the width can be told from cells that are far wider than the edge.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.filters import average_known, grow_flags, sum_box
from ..arrays.resample import fill_smoothly
from ..masks.refine import average_patches, find_small_patches

# In metres. Fine pixels show that cloud has no edge or texture to match the ground's. In those of
# Landsat it nearly has, and in coarser ones there is no telling.
_FINE_PIXEL, _COARSEST_PIXEL = 25, 40
# Edges, as 1 / their width in pixels. No cloud's is sharp, nor in fine pixels even fairly sharp.
_SHARP, _FAIRLY_SHARP = 0.65, 0.25
# Cells of over so many metres take a cloud's billows for its edge, which must be sharper in step
# with their size, up to so many times.
_WIDE_CELL, _MOST_DOUBT = 45, {True: 1.4, False: 2}  # by whether pixels are fine
_HEIGHT_WINDOW, _EDGE_WINDOW = 7, 5  # cells across an edge, and along it
_RINGS = 1, 2.3, 3.3  # cells from a patch: those partly inside, those of a halo, and a gap
_LEAST_HEIGHT = 1e-4  # reflectance, so that nothing is divided by zero
_SMALLEST_PATCH, _LARGEST_GAP = 3, 12  # cells
_PARTLY, _PART_WINDOW = 0.3, 11  # of the outline within so many cells, for that part to be ground


class Scale(NamedTuple):
    """The size of a cell, in metres and in pixels."""

    cell_size: float  # metres
    step: int  # pixels across a cell

    @property
    def shows_edges(self) -> bool:
        return self.cell_size / self.step <= _COARSEST_PIXEL

    @property
    def has_fine_pixels(self) -> bool:
        return self.cell_size / self.step < _FINE_PIXEL

    def count_cells(self, metres: float) -> int:
        """The number of cells in a square that is `metres` wide."""
        return int((metres / self.cell_size) ** 2)


class Outline(NamedTuple):
    """Patches of change, with their edge cells and how sharp the edge is there."""

    patches: Array
    cells: Array  # their outermost, where the ground beyond them is known
    sharpness: Array  # 1 / the edge's width in pixels
    halo: Array  # how much of the change goes on beyond the edge, and fades there
    scale: Scale

    def find_sharp(self, is_likely: Array, doubt: Array | float = 1) -> Array:
        """The cells that no cloud could end so sharply at, with the limits raised by `doubt`.

        A fairly sharp edge is enough where some other sign makes ground likely.
        """
        cells, is_fine = self.cells, self.scale.has_fine_pixels
        if self.scale.cell_size > _WIDE_CELL:
            doubt = doubt * min(self.scale.cell_size / _WIDE_CELL, _MOST_DOUBT[is_fine])
            # An edge's height is only known from a cell that lies wholly inside.
            cells = cells & (average_patches(~cells, self.patches) > 0)
        is_fair = is_likely & is_fine & (self.sharpness > doubt * _FAIRLY_SHARP)
        return cells & (is_fair | (self.sharpness > doubt * _SHARP))

    def average(self, values: Array) -> Array:
        """At each cell of a patch, the mean along its outline."""
        return average_patches(values, self.patches, self.cells)


def measure_outline(
    flags: Array, known: Array, change: Array, steps: Array, scale: Scale
) -> Outline | None:
    """The outline of the flagged patches, or None if all are specks.

    `steps` is what the squared differences between neighbouring pixels have gained.
    """
    patches = flags & ~find_small_patches(flags, _SMALLEST_PATCH, corners_join=True)
    if not patches.any():
        return None
    patches = known & (patches | find_small_patches(~patches, _LARGEST_GAP))
    outside = known & ~patches
    cells = patches & grow_flags(outside, 1.5)
    # Weighted by itself, so that cells which are only partly inside count little.
    inside = np.maximum(change, 0) * patches
    cubes, squares = sum_box(np.array([inside**2 * inside, inside**2]), _HEIGHT_WINDOW)
    height = cubes / np.maximum(squares, _LEAST_HEIGHT**2)
    height -= average_known(change, outside, _HEIGHT_WINDOW)
    across = known & grow_flags(cells, 1.5)
    found, needed = sum_box(np.array([steps * across, height**2 * cells]), _EDGE_WINDOW)
    sharpness = scale.step * found / np.maximum(needed, _LEAST_HEIGHT**2)
    first, second, third = (grow_flags(patches, distance) for distance in _RINGS)
    near = average_known(change, known & second & ~first, _HEIGHT_WINDOW)
    far = average_known(change, known & ~third, 2 * _HEIGHT_WINDOW - 1)
    return Outline(patches, cells, sharpness, near - far, scale)


def trim_soft_parts(patches: Array, judged: Array, sharp: Array) -> Array:
    """The patches, without any part in which they run into a cloud or its shadow."""
    if not (patches & judged & ~sharp).any():
        return patches
    share = average_known(sharp.astype(np.float32), judged, _PART_WINDOW)
    return patches & (fill_smoothly(share[None], judged & patches)[0] > _PARTLY)
