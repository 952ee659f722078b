"""A coarse copy of one date, small enough to hold whole and compare with the others."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, Band, as_band
from ..arrays.coarse import CoarseGrid
from ..clouds.limits import Levels
from ..masks.codes import CLEAR, CLOUD, NO_DATA, SHADOW, SNOW, compose_mask
from ..scenes.scene import Site
from ..shadows import shade as shadows

# Haze is broad and ground is not, so cells of this many metres lose little and quieten the ground.
_CELL_SIZE = 30
_MOST_CELLS, _MOST_CELLS_OF_ALL_DATES = 1_000_000, 8_000_000
_LEAST_CELLS = 3600  # a small image needs its pixels, to have enough to learn from
KEPT_ROLES = ("blue", "red", "nir", "swir16", "cirrus")
# Bands of no known unit are scaled to the brightness of usual ground.
_USUAL_REFLECTANCE, _USUAL_PERCENTILE = 0.12, 30
_LEAST_OF_A_CELL = 0.8  # of the usual share that has data


class Survey(NamedTuple):
    """Everything is (rows, columns) of cells."""

    planes: Mapping[str, Array]  # mean reflectance by role, NaN where there is no data
    codes: Array  # a mask, from this date alone
    # Without it, "blue", "red" and "nir" are stand-ins, which show change and nothing else.
    levels: Levels | None = None
    # A shadow's offset in cells for each metre of height, if the sun's place is known.
    shadow_offset: Array | None = None

    def plane(self, role: str) -> Array:
        return self.planes[role].astype(np.float32)

    def is_like(self, other: Survey) -> bool:
        """Whether both are reflectance, and both with the atmosphere or both without."""
        ours, theirs = self.levels, other.levels
        return ours is not None and theirs is not None and ours.is_surface == theirs.is_surface


def lay_survey_cells(site: Site, dates: int) -> CoarseGrid:
    most = min(_MOST_CELLS, _MOST_CELLS_OF_ALL_DATES // dates)
    return site.lay_cells(most, _CELL_SIZE, _LEAST_CELLS)


def pack_plane(reflectance: Array) -> Array:
    """In half the memory. Wild values are cut back, or they would overflow."""
    return np.clip(reflectance, -1, 10).astype(np.float16)


def sum_cells(values: Array, step: int, dtype: type = np.float32) -> Array:
    """Sums over squares of `step` pixels. Those on the far edges may be smaller."""
    rows, columns = values.shape
    if rows % step or columns % step:
        values = np.pad(values, ((0, -rows % step), (0, -columns % step)))
    stacked = values.reshape(-1, step, values.shape[1])
    if values.dtype == bool and step < 256:
        # Bytes add up several times as fast as flags that must first be converted.
        down: Array = stacked.view(np.uint8).sum(axis=1, dtype=np.uint8).astype(dtype)
    else:
        down = stacked.sum(axis=1, dtype=dtype)
    return sum((down[:, first::step] for first in range(1, step)), down[:, ::step])


def average_cells(band: Band, step: int) -> Array:
    """The mean of each cell's valid pixels, and NaN where it has none."""
    if band.missing is None:
        total = sum_cells(band.raw, step)
        sides = [np.minimum(size - np.arange(0, size, step), step) for size in band.raw.shape]
        count = np.outer(*sides).astype(np.float32)
    else:
        total = sum_cells(np.where(band.missing, 0, band.raw), step)
        count = sum_cells(~band.missing, step)
    means = total / np.where(count > 0, count, np.float32(np.nan))
    return means * np.float32(band.scale) + np.float32(band.offset)


def find_fragments(valid: Array) -> Array:
    """Cells with too small a `valid` share to be compared with another date's whole ones."""
    return valid < _LEAST_OF_A_CELL * (np.median(valid[valid > 0]) if valid.any() else 1)


def shrink_mask(codes: Array, step: int) -> Array:
    """A cell is cloud or shadow if any of it is, snow if most is, and no data if all is."""
    cloud, shadow, snow, valid = (
        sum_cells(flags, step, np.int32)
        for flags in (codes == CLOUD, codes == SHADOW, codes == SNOW, codes != NO_DATA)
    )
    return compose_mask(cloud > 0, shadow=shadow > 0, snow=2 * snow > valid, missing=valid == 0)


def add_cast_shadows(survey: Survey, cell_size: float) -> Survey:
    """Match the clouds of one date to its dark ground. Cells are of `cell_size` metres."""
    planes = {
        role: survey.plane(role) for role in ("red", "nir", "swir16") if role in survey.planes
    }
    ground = shadows.measure_ground({role: as_band(plane) for role, plane in planes.items()})
    cloud, outside = survey.codes == CLOUD, survey.codes == NO_DATA
    limits, _ = shadows.map_shade_limits(
        ground, cloud, outside, step=1, pixel_size=cell_size, shadow_offset=survey.shadow_offset
    )
    shadow = shadows.find_shadows(ground, cloud, limits)
    codes = compose_mask(cloud, shadow=shadow, snow=survey.codes == SNOW, missing=outside)
    return survey._replace(codes=codes)


def survey_unknown(planes: Array) -> Survey:
    """From three bands of unknown kind or unit. Cloud brightens any three, and shadow dims them."""
    scaled = {}
    for role, values in zip(("blue", "red", "nir"), planes):
        sizes = np.abs(values[np.isfinite(values)])
        usual = float(np.percentile(sizes, _USUAL_PERCENTILE)) if sizes.size else 0
        scaled[role] = pack_plane(values * (_USUAL_REFLECTANCE / (usual or 1)))
    missing = ~np.isfinite(scaled["blue"] + scaled["red"] + scaled["nir"])
    codes = np.where(missing, np.uint8(NO_DATA), np.uint8(CLEAR))
    return Survey(scaled, codes)
