"""One date of a catalogue, read like any product, with its tiles joined."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Callable

import numpy as np

from ....core.arrays.band import Array
from ....core.arrays.windows import Window
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.masks.codes import CLEAR, CLOUD, NO_DATA
from ....core.sensors.bands import ROLES, describe_band
from ....core.sensors.sun import locate_sun
from ...grids.grid import Grid
from ...web.session import Session
from ..products.product import Product, ProductRaster
from ..tags import CREDIT_KEY, ITEMS_KEY, TIME_KEY, record_level, record_mean_sun, record_sun
from .collections import QualityLayer
from .overpasses import Overpass
from .tile import QUALITY, Tile, refuse_without

_NEEDED_ROLES = ("blue", "green", "red", "nir")  # if they are asked for, a date must have them
_CLOUDY_REFLECTANCE = 0.2  # in the blue, by which a date with no quality layer is judged
_NO_VALUE = np.float32(np.nan)


class CatalogueDate(Product):
    """One overpass in a catalogue, read as a product with its tiles mosaicked.

    A further tile is read only where those before it have no data.
    """

    def __init__(self, overpass: Overpass, wanted: Sequence[str], session: Session) -> None:
        super().__init__(overpass.name, tr("a catalogue's date"))
        self.day, self.date, self.files = overpass.day, overpass.day.isoformat(), []
        self.tiles = [Tile(item, session) for item in overpass.items]
        self._wanted, self._first = wanted, overpass.items[0]
        self.roles: list[str] = []
        self.add_bands(wanted)
        self.platform = self._first.platform
        layers = [item.quality[1] for item in overpass.items if item.quality]
        self.quality: QualityLayer | None = layers[0] if layers else None

    def add_bands(self, roles: Sequence[str]) -> None:
        """Add those of `roles` that any tile has to the bands that are read."""
        offered = (role for role in ROLES if any(tile.has(role) for tile in self.tiles))
        self.roles = [role for role in offered if role in (*self.roles, *roles)]

    @property
    def has_quality(self) -> bool:
        return self.quality is not None

    @property
    def layers(self) -> list[str]:
        return [*self.roles, QUALITY] if self.quality else self.roles

    def release(self) -> None:
        for tile in self.tiles:
            tile.close()

    def open_imagery(self, grid: Grid, sun_correction: bool, feedback: Feedback) -> ProductRaster:
        lacking = [role for role in self._wanted if role not in self.roles]
        if not self.roles or set(lacking) & set(_NEEDED_ROLES):
            raise refuse_without(lacking)

        def read(window: Window, places: Sequence[int]) -> Array:
            return np.array(self.read_layers([self.roles[p] for p in places], grid, window))

        self.tiles[0].open_files(list(filter(self.tiles[0].has, self.layers)))
        descriptions = list(map(self._describe_band, self.roles))
        return ProductRaster(self, grid, descriptions, read, self._list_tags(grid))

    def open_quality(self, grid: Grid, feedback: Feedback) -> Callable[[Window], Array]:
        if self.quality is None:
            return partial(self._guess_cloud, grid)
        scheme = self.quality.scheme
        return lambda window: scheme.decode(self.read_layers([QUALITY], grid, window)[0])

    def read_layers(self, roles: Sequence[str], grid: Grid, window: Window) -> list[Array]:
        """Bands as reflectance or kelvin, and QUALITY in the provider's own codes."""
        fill = np.uint16(self.quality.fill if self.quality else 0)
        layers = {r: np.full(window.shape, fill if r == QUALITY else _NO_VALUE) for r in roles}
        gaps = {role: np.ones(window.shape, bool) for role in roles}
        for tile in self.tiles:
            wanted = [role for role in roles if tile.has(role) and gaps[role].any()]
            if not wanted:
                continue
            lacking = _enclose(np.any([gaps[role] for role in wanted], axis=0), window)
            tile.download(wanted, grid.crop(lacking))
            for role in wanted:
                view = tile.view(role, grid)
                if view is None or not min((part := lacking.clip(view.window)).shape):
                    continue
                pixels, place = view.pixels.read([1], part), part.within(window)
                found = gaps[role][place] & ~pixels.gaps()[0]
                if role == QUALITY:
                    found &= pixels.values[0] != fill
                np.copyto(layers[role][place], pixels.values[0], "unsafe", found)
                gaps[role][place] &= ~found
        return [layers[role] for role in roles]

    def measure_download(self, grid: Grid) -> int:
        """The bytes that reading `grid` takes. Where tiles overlap, it can be less."""
        tiles = self.tiles[:1] if self._first.share >= 1 else self.tiles
        return sum(t.measure_download(list(filter(t.has, self.layers)), grid) for t in tiles)

    def measure_whole_files(self, roles: Sequence[str]) -> int:
        """The bytes of the files that have to be downloaded whole, to read any of these roles."""
        return sum(tile.measure_whole_files(list(filter(tile.has, roles))) for tile in self.tiles)

    @property
    def cloud_role(self) -> str:
        """The layer by which its cloud is judged."""
        if self.quality:
            return QUALITY
        return "blue" if "blue" in self.roles else (self.roles or self._wanted)[0]

    @property
    def stated_cloud(self) -> float | None:
        """The catalogue's own figure, in percent of the tile that covers most of the area."""
        return self._first.cloud

    def _guess_cloud(self, grid: Grid, window: Window) -> Array:
        (values,) = self.read_layers([self.cloud_role], grid, window)
        codes = np.where(values > _CLOUDY_REFLECTANCE, np.uint8(CLOUD), np.uint8(CLEAR))
        return np.where(np.isnan(values), np.uint8(NO_DATA), codes)

    def _describe_band(self, role: str) -> str:
        sensor = self._first.sensor
        codes = [code for code, each in sensor.bands.items() if each == role] if sensor else []
        return describe_band(role, sensor.name, codes[0]) if sensor and codes else role

    def _list_tags(self, grid: Grid) -> dict[str, str]:
        item = self._first
        tags = {
            "PLATFORM": item.platform,
            CREDIT_KEY: item.credit,
            ITEMS_KEY: " ".join(tile.item.id for tile in self.tiles),
            **record_level(item.collection.is_surface),
        }
        if item.collection.is_composite:
            return tags
        tags[TIME_KEY] = f"{item.time.isoformat()}Z"
        if item.sun:
            return {**tags, **record_sun(*item.sun)}
        middle = grid.find_middle(grid.whole)
        # Midnight stands for a time that is not known.
        if middle is None or not (item.time.hour or item.time.minute):
            return tags
        return {**tags, **record_mean_sun(locate_sun(item.time, *np.array([middle]).T))}


def _enclose(flags: Array, window: Window) -> Window:
    """The least window around some of a window's pixels."""
    rows, columns = (np.flatnonzero(flags.any(axis=axis)) for axis in (1, 0))
    left, top = int(columns[0]), int(rows[0])
    width, height = int(columns[-1]) + 1 - left, int(rows[-1]) + 1 - top
    return Window(window.x + left, window.y + top, width, height)
