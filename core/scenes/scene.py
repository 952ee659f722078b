"""One date of a place: its bands, and a function that reads them for any window."""

from __future__ import annotations

import math
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Callable, NamedTuple, TypeVar

import numpy as np

from ..arrays.band import Array, Band, join_bands
from ..arrays.coarse import CoarseGrid
from ..arrays.threads import map_blocks
from ..arrays.windows import ReadMask, Window, sample_windows
from ..base.feedback import LOGGED, Feedback
from ..sensors.bands import COLOURS, is_thermal
from ..sensors.sun import Sun, carry_sun
from ..sensors.units import Units

_SAMPLE_PIXELS = 200_000
USUAL_PIXEL_SIZE = 30  # metres: an image that has no place is taken for Landsat's
# Metres. A picture that has no place is taken to be so wide, unless its pixels would be coarser.
_USUAL_PICTURE_SIDE, _COARSEST_PICTURE = 10_000, 20

Remembered = TypeVar("Remembered")


class Site(NamedTuple):
    """The pixels that all the scenes of a job are read on, and where on Earth they are."""

    pixels: Window
    pixel_size: float  # metres
    # Of the middle of a window, or None if that is not known: its longitude and latitude,
    locate: Callable[[Window], tuple[float, float] | None] = lambda window: None
    # and the metres [[east, east], [north, north]] for each [column, row].
    measure_steps: Callable[[Window], Array | None] = lambda window: None
    # For a study area, all of its scene. Its cells are as large as there, so that masks agree.
    whole: Window | None = None
    smallest_cell: int = 1  # pixels

    def lay_cells(self, most: int, metres: float = 0, least: int = 1) -> CoarseGrid:
        """Cells of about `metres`, unless that makes more than `most` or fewer than `least`."""
        whole = self.whole or self.pixels
        finest = CoarseGrid.within_budget(whole, most).step
        coarsest = int(math.sqrt(whole.width * whole.height / least))
        step = max(min(round(metres / self.pixel_size), coarsest), finest, self.smallest_cell)
        return CoarseGrid(self.pixels, step)


class BandFacts(NamedTuple):
    """What is known of a band apart from its pixels: its address, role, units and type."""

    address: Any  # by which the scene's reader finds it
    role: str  # or "" if it is not known
    units: Units
    dtype: np.dtype[Any]
    description: str = ""
    is_tagged: bool = False  # with a scale or an offset
    is_empty: bool = False  # it has no data, though other bands have
    is_quality: bool = False  # flags or classes, which are never learnt from or filled

    @property
    def is_measured(self) -> bool:
        return not (self.is_empty or self.is_quality)

    @property
    def is_reflectance(self) -> bool:
        return bool(self.role) and self.units.is_known and not is_thermal(self.role)


ReadBands = Callable[[Sequence[BandFacts], Window], list[Band]]


def guess_pixel_size(pixels: Window, roles: Collection[str]) -> float:
    """The metres that are assumed for an image with no place. A large picture is a finer one."""
    if set(roles) != set(COLOURS):
        return USUAL_PIXEL_SIZE
    return min(_USUAL_PICTURE_SIDE / math.sqrt(pixels.width * pixels.height), _COARSEST_PICTURE)


@dataclass(frozen=True)
class Scene:
    """One date's bands on a site's grid, read window by window.

    Any thread may read it, past its edge too. A copy made by `replace` remembers nothing.
    """

    name: str
    site: Site
    bands: Sequence[BandFacts]
    roles: Mapping[str, BandFacts]
    read_bands: ReadBands
    extent: Window  # that its samples are taken from
    sun: Sun | None = None  # at the middle of the site
    is_surface: bool = False  # whether it says that the atmosphere has been taken out
    is_striped: bool = False  # stored in whole rows, so that wide windows are quicker to read
    read_mask: ReadMask | None = None  # one that came with it
    # If it is resampled as it is read: a reader for (down, across) further on, which blurs no more.
    resample_at: Callable[[float, float], ReadBands] | None = None
    # If it is interpolated as it is read: a quicker reader, which gives the nearest pixels.
    read_nearest: ReadBands | None = None
    # If its reflectance is a guess from a picture: by role, that of black and of white.
    display: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    _remembered: dict[Hashable, Any] = field(default_factory=dict, init=False, compare=False)

    @property
    def places_with_data(self) -> list[int]:
        return [place for place, band in enumerate(self.bands) if band.is_measured]

    def read(self, window: Window) -> dict[str, Band]:
        return dict(zip(self.roles, self.read_bands(list(self.roles.values()), window)))

    def read_all(self, window: Window) -> list[Band]:
        return self.read_bands(self.bands, window)

    def select(self, roles: Sequence[str]) -> Scene:
        """The scene with only those of some roles that it has in known units."""
        known = {role: band for role, band in self.roles.items() if band.units.is_known}
        chosen = {role: known[role] for role in roles if role in known}
        if list(chosen) == list(self.roles):
            return self
        return self.remember(tuple(chosen), lambda: replace(self, roles=chosen))

    def remember(self, key: Hashable, compute: Callable[[], Remembered]) -> Remembered:
        """Compute a value once for each `key`, so that a preview does not repeat a first pass."""
        if key not in self._remembered:
            self._remembered[key] = compute()
        return self._remembered[key]

    def to_nearest_pixel(self) -> Scene:
        """A copy that is co-registered only to the nearest pixel, which is quicker to read."""
        return replace(self, read_bands=self.read_nearest or self.read_bands)

    def borrow(self) -> Scene:
        """A copy that knows what this scene remembers, and takes what it learns away with it."""
        copy = replace(self)
        copy._remembered.update(self._remembered)
        return copy

    def remembers(self, key: Hashable) -> bool:
        return key in self._remembered

    def sample(self, feedback: Feedback = LOGGED) -> dict[str, Band]:
        """Pixels from all over the scene, as bands of one row."""
        return self.remember("sample", lambda: self._read_sample(feedback))

    def _read_sample(self, feedback: Feedback) -> dict[str, Band]:
        windows = sample_windows(self.extent)
        # An odd stride does not fall into step with the columns.
        stride = sum(window.width * window.height for window in windows) // _SAMPLE_PIXELS | 1

        def read(window: Window) -> dict[str, Band]:
            counted = np.arange(0, window.width * window.height, stride)
            places = np.unravel_index(counted, window.shape)
            return {role: band[places] for role, band in self.read(window).items()}

        parts = list(map_blocks(windows, read, feedback.warnings_only(), heavy=True))
        return {role: join_bands([part[role] for part in parts]) for role in self.roles}

    def find_sun(self, window: Window) -> Sun | None:
        """The sun's position at the middle of a window, or None if it is not known."""
        if self.sun is None or window == self.site.pixels:
            return self.sun
        middle, place = self.site.locate(self.site.pixels), self.site.locate(window)
        return carry_sun(self.sun, middle, place) if middle and place else self.sun

    def find_shadow_offset(self, window: Window) -> Array | None:
        """How many (rows, columns) a shadow lies from its cloud, for each metre of height."""
        sun = self.find_sun(window)
        steps = self.site.measure_steps(window)
        if sun is None or steps is None:
            return None
        azimuth, elevation = map(math.radians, sun)
        away = -np.array([math.sin(azimuth), math.cos(azimuth)]) / math.tan(elevation)
        return np.linalg.solve(steps, away)[::-1]
