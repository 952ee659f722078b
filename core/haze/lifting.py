"""Taking a veil out of a date, so that its ground stays a measurement of that day."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, Band, cast_values
from ..arrays.coarse import CoarseGrid
from ..arrays.filters import blur_boxes, grow_flags
from ..arrays.windows import Window
from ..base.feedback import Feedback
from ..clouds.automatic import Model, needs_network
from ..clouds.context import find_context, lay_cells, read_cells
from ..clouds.regions import LevelMap
from ..clouds.spectral import with_blue
from ..dates.date import Date, Reflectance, Site
from ..sensors.bands import is_thermal
from .mapping import HazeMap, find_shares, map_haze

LEAST_HAZE = 0.002  # in blue. Less is left alone.
_THIN = 0.06
_WISP = 4  # cells from its edge to its middle
_BROKEN = 0.01  # with this share of thick cloud around, a low veil is too uneven to take out
# A veil also dims the ground behind it, by this much for each unit of light that it adds.
_DIMMING = 1.0


class Haze(NamedTuple):
    grid: CoarseGrid
    found: HazeMap
    shares: Mapping[str, tuple[float, float]]  # by role
    path: float  # what clear air adds to blue
    broken: Array  # by cell
    overall: float  # how badly the whole date is veiled

    def read(self, window: Window) -> Array:
        """(2, rows, columns) of cirrus and low haze, with none under thick cloud."""
        veil = np.array([self.grid.interpolate(part, *window.centres()) for part in self.found[:2]])
        thin = ~self.read_thick(window) & (veil.sum(axis=0) > LEAST_HAZE)
        return veil * thin

    def read_broken(self, window: Window) -> Array:
        """The share of thick cloud around. Beside it, a veil is uneven and has shadows."""
        return self.grid.interpolate(self.broken, *window.centres())

    def read_corrected(self, window: Window) -> Array:
        return np.asarray(self.read(window).any(axis=0))

    def keep_thin(self) -> Haze:
        """Another date gives the better ground under a dense veil, a wisp or a cloud's fringe."""
        cirrus, low, thick = self.found
        thick = thick | (cirrus + low > _THIN)
        edges = grow_flags(thick | (cirrus + low <= LEAST_HAZE), _WISP)
        middles = ~edges & (self.broken < _BROKEN)
        return self._replace(found=HazeMap(cirrus, low * grow_flags(middles, 2 * _WISP), thick))

    def read_thick(self, window: Window) -> Array:
        return self.grid.read_flags(self.found.thick)(window)

    def lift(self, band: Band, role: str, veil: Array) -> Band:
        if is_thermal(role) or not veil.any():
            return band
        values = band.values()
        if role == "cirrus":
            clear = np.where(veil[0] > 0, np.minimum(values, LEAST_HAZE), values)
        else:
            cirrus, low = self.shares.get(role, self.shares["red" if role == "" else "nir"])
            added = np.float32(cirrus) * veil[0] + np.float32(low) * veil[1]
            clear = np.maximum(
                (values - added * (1 + _DIMMING * self.path)) / (1 - _DIMMING * added),
                np.minimum(values, 0.001),
            )
        stored = cast_values((clear - band.offset) / band.scale, band.raw.dtype)
        return replace(band, raw=np.where(veil.any(axis=0) & ~band.gaps(), stored, band.raw))


def _survey(
    site: Site, grid: CoarseGrid, reflectance: Reflectance, feedback: Feedback
) -> tuple[Mapping[str, Array], Array, Array]:
    """A date's cells, and there the probability of cloud, and the snow."""
    stored = read_cells(grid, reflectance.read, feedback.part(0, 0.7))
    cells = {role: stored[role].astype(np.float32) for role in reflectance.roles}
    levels, context = LevelMap(reflectance.levels, grid, []), None
    if needs_network(cells, site.pixel_size):
        context = find_context(grid, stored, levels, feedback.part(0.7, 1))
    bands = {role: Band(values, missing=np.isnan(values)) for role, values in cells.items()}
    odds = Model(levels, site.pixel_size, context).weigh(bands, grid.whole)
    return with_blue(cells), odds.score(), odds.snow & (odds.cloud < 0)


def measure_haze(
    site: Site, image: Reflectance, references: Sequence[Reflectance], feedback: Feedback
) -> Haze:
    grid, count = lay_cells(site.pixels, site.pixel_size, site.map_blocks), len(references) + 1
    cells, cloud, snow = _survey(site, grid, image, feedback.step(0, count))
    is_surface, expected = image.levels.is_surface, None
    for number, other in enumerate(references, 1):
        theirs, hidden, snowy = _survey(site, grid, other, feedback.step(number, count))
        blue = theirs["blue"] + 0.06 * (other.levels.is_surface - is_surface)
        blue = np.where((hidden < 0.3) & ~snowy, blue, np.nan)
        expected = blue if expected is None else np.where(np.isnan(expected), blue, expected)
    size = site.pixel_size * grid.step
    found = map_haze(cells, cloud, snow, size, is_surface=is_surface, expected=expected)
    absent = np.full(cloud.shape, np.nan, np.float32)
    roles = ("coastal", "blue", "green", "red", "nir", "swir12", "swir16", "swir22")
    shares = {role: find_shares(role, cells.get(role, absent), found) for role in roles}
    overall = float(np.where(found.thick, 1, found.cirrus + found.low).mean())
    found = HazeMap(found.cirrus.astype(np.float16), found.low.astype(np.float16), found.thick)
    return Haze(
        grid,
        found,
        shares,
        0.02 if is_surface else 0.09,
        blur_boxes(found.thick, 21).astype(np.float16),
        overall,
    )


def without_haze(date: Date, haze: Haze) -> Date:
    """A date that reads as it would with no veil."""

    def read_bands(places: Sequence[int], window: Window) -> list[Band]:
        veil, facts = haze.read(window), [date.bands[place] for place in places]
        return [
            haze.lift(replace(band, scale=fact.scale, offset=fact.offset), fact.role, veil)
            if fact.is_measured
            else band
            for band, fact in zip(date.read_bands(places, window), facts)
        ]

    def read_roles(window: Window) -> dict[str, Band]:
        bands, veil = date.reflectance.read(window) if date.reflectance else {}, haze.read(window)
        return {role: haze.lift(band, role, veil) for role, band in bands.items()}

    reflectance = date.reflectance._replace(read=read_roles) if date.reflectance else None
    return replace(date, read_bands=read_bands, reflectance=reflectance, surveys={})
