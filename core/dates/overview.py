"""A coarse copy of one date, small enough to hold whole and compare with the others."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, to_float32
from ..arrays.cells import sum_cells
from ..arrays.coarse import CoarseGrid
from ..clouds.limits import Levels
from ..masks.codes import CLEAR, CLOUD, NO_DATA, SHADOW, SNOW, compose_mask
from ..scenes.scene import Site
from ..sensors.indices import measure_hot

# Haze is broad and ground is not, so cells of this many metres lose little and quieten the ground.
_CELL_SIZE = 30
_MOST_CELLS, _MOST_CELLS_OF_ALL_DATES = 1_000_000, 8_000_000
_LEAST_CELLS = 3600  # a small image needs its pixels, to have enough to learn from
KEPT_ROLES = ("blue", "red", "nir", "swir16", "cirrus")
# Bands of no known unit are scaled to the brightness of usual ground.
_USUAL_REFLECTANCE, _USUAL_PERCENTILE = 0.12, 30
_LEAST_OF_A_CELL = 0.8  # of the usual share that has data


class Overview(NamedTuple):
    """One date at a coarse resolution: its reflectance, mask and texture. Arrays are of cells."""

    planes: Mapping[str, Array]  # mean reflectance by role, NaN where there is no data
    codes: Array  # a mask, from this date alone
    # Without it, "blue", "red" and "nir" are proxies, which show change and nothing else.
    levels: Levels | None = None
    # A shadow's offset in cells for each metre of height, if the sun's place is known.
    shadow_offset: Array | None = None
    detail: Array | None = None  # as `measure_detail` gives it, if it has reflectance
    step: int = 1  # pixels across a cell
    white: float | None = None  # if it is a picture, the blue at which its stretch ends

    def plane(self, role: str) -> Array:
        return to_float32(self.planes[role])

    def is_like(self, other: Overview) -> bool:
        """Whether both are reflectance, and both with the atmosphere or both without."""
        ours, theirs = self.levels, other.levels
        return ours is not None and theirs is not None and ours.is_surface == theirs.is_surface


def lay_overview_cells(site: Site, dates: int) -> CoarseGrid:
    most = min(_MOST_CELLS, _MOST_CELLS_OF_ALL_DATES // dates)
    return site.lay_cells(most, _CELL_SIZE, _LEAST_CELLS)


def pack_plane(reflectance: Array) -> Array:
    """Reflectance as float16, for half the memory. Wild values are clipped, lest they overflow."""
    return np.clip(reflectance, -1, 10).astype(np.float16)


def find_white(overview: Overview) -> Array:
    """What has the colour of cloud, though the detector may call it clear."""
    if overview.levels is None:
        return np.zeros(overview.codes.shape, bool)
    is_white = measure_hot(overview.plane("blue"), overview.plane("red")) > overview.levels.haze
    return is_white & (overview.codes != SNOW)


def find_fragments(valid: Array) -> Array:
    """Cells with too small a `valid` share to be compared with another date's whole ones."""
    return valid < _LEAST_OF_A_CELL * (np.median(valid[valid > 0]) if valid.any() else 1)


def shrink_mask(codes: Array, step: int) -> Array:
    """Reduce a mask to cells of `step` pixels.

    A cell is cloud or shadow if any of it is, snow if most is, and no data if all is.
    """
    cloud, shadow, snow, valid = (
        sum_cells(flags, step, np.int32)
        for flags in (codes == CLOUD, codes == SHADOW, codes == SNOW, codes != NO_DATA)
    )
    return compose_mask(cloud > 0, shadow=shadow > 0, snow=2 * snow > valid, missing=valid == 0)


def make_unitless_overview(planes: Array) -> Overview:
    """An overview of three bands of unknown kind or unit, scaled to pass for reflectance.

    Cloud brightens any three, and shadow dims them.
    """
    scaled = {}
    for role, values in zip(("blue", "red", "nir"), planes):
        sizes = np.abs(values[np.isfinite(values)])
        usual = float(np.percentile(sizes, _USUAL_PERCENTILE)) if sizes.size else 0
        scaled[role] = pack_plane(values * (_USUAL_REFLECTANCE / (usual or 1)))
    missing = ~np.isfinite(scaled["blue"] + scaled["red"] + scaled["nir"])
    codes = np.where(missing, np.uint8(NO_DATA), np.uint8(CLEAR))
    return Overview(scaled, codes)
