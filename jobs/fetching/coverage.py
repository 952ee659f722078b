"""The degrees that a catalogue is asked about, the grid that its dates go on, and their limits."""

from __future__ import annotations

import math

import numpy as np

from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...rasters.grids.area import Region, refuse_outside
from ...rasters.grids.crs import LONGITUDE_LATITUDE, metres_per_unit
from ...rasters.grids.grid import Bounds, Grid
from ...rasters.grids.target_grid import find_geographic_bounds
from ...rasters.web.session import format_size

MOST_PIXELS = 150_000_000  # of a date. A whole Sentinel-2 tile has 121 million.
MOST_BYTES = 20e9  # of one run
_BYTES_PER_VALUE = 1.5  # in a compressed band of 16 bits


def find_bounds(region: Region) -> Bounds:
    """The bounds of a study area in degrees. The east may be past 180°."""
    if not region:
        message = tr("There is no study area: give a rectangle, such as the map view, or polygons.")
        raise UncloudedError(message, "extent")
    boxes = []
    for part in region.parts:
        lon, lat = part.points(LONGITUDE_LATITUDE)
        if not (part.crs and np.isfinite([lon, lat]).all() and np.abs(lat).max() <= 90):
            message = tr("The area has no place on the Earth: check its numbers, and give its CRS.")
            raise UncloudedError(message, "extent")
        boxes.append(find_geographic_bounds(lon, lat))
    return min(boxes, key=lambda box: math.prod(_measure_sides(box)))


def _measure_sides(bounds: Bounds) -> tuple[float, float]:
    """The width and height, in metres, of bounds in degrees."""
    west, south, east, north = bounds
    degree = metres_per_unit(LONGITUDE_LATITUDE)
    narrowing = math.cos(math.radians((south + north) / 2))
    return (east - west) * degree * narrowing, (north - south) * degree


def require_small_area(bounds: Bounds, pixel_size: float) -> None:
    """Refuse an area of too many pixels, before anything is sent to the catalogue."""
    width, height = _measure_sides(bounds)
    _require_few_pixels(width / pixel_size, height / pixel_size, pixel_size)


def require_fitting_pixels(bounds: Bounds, resolution: float, finest: float) -> None:
    coarsest = max(*_measure_sides(bounds), finest)
    if not finest <= resolution <= coarsest:
        text = tr(
            "The resolution must be from {finest:g} m, the collection's own, to {coarsest:,.0f} m, "
            "the size of the area: change it, or leave it blank."
        )
        raise UncloudedError(text.format(finest=finest, coarsest=coarsest), "resolution")


def _require_few_pixels(width: float, height: float, pixel_size: float) -> None:
    if width * height > MOST_PIXELS:
        message = tr(
            "The area is {width:,.0f} × {height:,.0f} km, which is {pixels:,.0f} million pixels "
            "for each date, past the limit of {most:,.0f} million: choose a smaller area, or a "
            "coarser resolution.",
            width=width * pixel_size / 1000,
            height=height * pixel_size / 1000,
            pixels=width * height / 1e6,
            most=MOST_PIXELS / 1e6,
        )
        raise UncloudedError(message, "extent")


def require_small_download(grid: Grid, dates: int, bands: int) -> None:
    size = grid.width * grid.height * dates * bands * _BYTES_PER_VALUE
    if size > MOST_BYTES:
        message = tr(
            "{count} dates of this area are about {size}, past the limit of {most}: choose a "
            "shorter period, a smaller area, fewer bands or a coarser resolution.",
            count=dates,
            size=format_size(size),
            most=format_size(MOST_BYTES),
        )
        raise UncloudedError(message, "date")


def lay_grid(tile: Grid, region: Region, resolution: float | None) -> Grid:
    """The pixels of a tile, or coarser ones, carried on as far as the region goes."""
    lattice = tile
    if resolution and tile.transform:
        east, north = tile.to_map(0, 0)
        size = resolution / metres_per_unit(tile.crs)
        lattice = Grid(tile.width, tile.height, (east, size, 0, north, 0, -size), tile.crs)
    windows = []
    for part in region.parts:
        # An edge that lies on a pixel's must not take in one more by a rounding error.
        x, y = np.round(lattice.locate(*part.points(part.crs), part.crs), 4)
        if not np.isfinite([x, y]).all():
            raise refuse_outside()
        left, top = math.floor(x.min()), math.floor(y.min())
        windows.append(Window(left, top, math.ceil(x.max()) - left, math.ceil(y.max()) - top))
    window = windows[0].clip(windows[-1])
    if not min(window.shape):
        message = tr("The area is empty: give it a width and a height, inside any polygons.")
        raise UncloudedError(message, "extent")
    _require_few_pixels(window.width, window.height, resolution or tile.pixel_size() or 0)
    return lattice.crop(window)
