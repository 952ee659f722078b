"""A Level-1B granule, whose bands may come from several files with pixels of several sizes."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np

from ....core.arrays.band import Array
from ....core.arrays.windows import ReadMask, Window
from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.sensors.bands import ROLES, describe_band, is_thermal
from ....core.sensors.sun import MIN_ELEVATION
from ...formats.spool import Spool
from ...grids.grid import Grid
from ...grids.target_grid import GridRequest
from ..products.product import Product, ProductRaster
from ..tags import record_level, record_low_sun, record_mean_sun
from .geometry import Swath
from .on_map import SwathMap


class BandFile(Protocol):
    path: str
    name: str
    fineness: int
    shape: tuple[int, int]
    codes: Mapping[str, str]  # by role

    def calibrate(self, code: str, feedback: Feedback) -> Iterator[Array]:
        """Reflectance × cos(zenith) or kelvin, as float32 with NaN in gaps, some rows at a time."""


def refuse_part(file: BandFile, part: str) -> UncloudedError:
    message = tr(
        "The {part} of “{name}” is not as in a Level-1B file: download the granule again.",
        part=part,
        name=file.name,
    )
    return UncloudedError(message)


class _Band(NamedTuple):
    role: str
    fineness: int
    values: Spool


class Granule(Product):
    """A Level-1B granule. A subclass sets `swath`, and opens the granule's other files."""

    block_size = 512, 512
    sensor: str
    swath: Swath

    def __init__(self, own: BandFile, kind: str) -> None:
        super().__init__(own.path, kind)
        self._own = own

    def list_others(self) -> Mapping[int, str]:
        """The paths of the granule's other band files that lie beside this one, by fineness."""
        raise NotImplementedError

    def open_other(self, path: str) -> BandFile:
        raise NotImplementedError

    def choose_grid(self, request: GridRequest, feedback: Feedback) -> Grid:
        grid = self.swath.choose_grid(request, self._own.fineness)
        # A file is of use unless its pixels are finer than both the grid's and the chosen file's.
        finest = max(1.3 * self.swath.pixel_metres / (grid.pixel_size() or 1e9), self._own.fineness)
        self._others = [path for each, path in self.list_others().items() if each <= finest]
        self.files += self._others
        return grid

    def _choose_files(self, feedback: Feedback) -> dict[str, BandFile]:
        """The finest file for each role."""
        files = [self._own]
        for path in self._others:
            try:
                file = self.open_other(path)
            except UncloudedError as error:
                feedback.warn(str(error))
                continue
            if file.shape == (self.swath.rows * file.fineness, self.swath.columns * file.fineness):
                feedback.info(tr("Bands are also taken from “{name}”.", name=file.name))
                files.append(file)
            else:
                feedback.warn(
                    tr("“{name}” covers another area, so it is left out.", name=file.name)
                )
        files.sort(key=lambda file: file.fineness)
        found = {role: file for file in files for role in file.codes}
        if not found:
            message = tr(
                "“{name}” holds no band that is used here: download the whole granule.",
                name=self.name,
            )
            raise UncloudedError(message)
        return {role: found[role] for role in ROLES if role in found}

    def open_land(self, grid: Grid) -> ReadMask | None:
        land = self.swath.read_land()
        return None if land is None else partial(SwathMap(self.swath, grid).read, land, fill=False)

    def open_imagery(self, grid: Grid, sun_correction: bool, feedback: Feedback) -> ProductRaster:
        sun = self.swath.sun_direction()
        lit = sun[..., 2] > math.sin(math.radians(MIN_ELEVATION))
        if not lit.any():
            raise self.refuse_night()
        bands, descriptions = [], []
        for role, file in self._choose_files(feedback).items():
            code = file.codes[role]
            values = Spool(4 * math.prod(file.shape), file.calibrate(code, feedback))
            bands.append(_Band(role, file.fineness, values))
            descriptions.append(describe_band(role, self.sensor, code))
        on_map = SwathMap(self.swath, grid)
        metadata = {**self.metadata, **record_level(False), **_record_sun(sun, lit, on_map)}
        heights = np.where(lit, sun[..., 2], np.float32(np.nan))

        def read(window: Window, chosen: Sequence[int]) -> Array:
            return _read_bands([bands[i] for i in chosen], on_map, heights, sun_correction, window)

        return ProductRaster(self, grid, descriptions, read, metadata)


def _read_bands(
    bands: Sequence[_Band], on_map: SwathMap, heights: Array, sun_correction: bool, window: Window
) -> Array:
    stack = np.full((len(bands), *window.shape), np.nan, np.float32)
    seen, places = on_map.locate(window)
    if seen.any():
        picks = {each: on_map.pick(places, each) for each in {1, *(b.fineness for b in bands)}}
        height = heights.take(picks[1])
        daylight = height / height  # 1, or NaN in the dark
        for plane, (role, fineness, values) in zip(stack, bands):
            divisor = height if sun_correction and not is_thermal(role) else daylight
            plane[seen] = values.take(np.float32, picks[fineness]) / divisor
    return stack


def _record_sun(sun: Array, lit: Array, on_map: SwathMap) -> dict[str, str]:
    """The sun's mean direction over the part of the swath that the grid shows, and its night."""
    shown = on_map.sample_shown()
    is_lit = lit.ravel()[shown]
    directions = sun.reshape(-1, 3)[shown[is_lit]] if is_lit.any() else sun[lit]
    return {**record_mean_sun(directions), **record_low_sun(is_lit)}
