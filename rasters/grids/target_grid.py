"""Choosing the grid that a product is written on."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...core.arrays.band import Array
from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.sensors.geolocation import to_lonlat, to_xyz
from .area import MAX_PIXELS, WHOLE_IMAGE, Region, refuse_outside
from .crs import (
    LONGITUDE_LATITUDE,
    is_geographic,
    metres_per_unit,
    same_crs,
    to_wkt,
    transform_points,
)
from .grid import Bounds, Grid
from .polygons import Polygons

_POLAR_LATITUDE = 65
# How much wider than the scene itself a map of it may be before the CRS counts as unfit.
_MAX_STRETCH = 6
# No imagery has pixels of this many degrees, so a larger number is meant as metres.
_MAX_DEGREES = 5


@dataclass(frozen=True)
class GridRequest:
    """The CRS, resolution and study area that the user asks an imported product to have.

    Blank fields take the product's own values, or sensible ones for a swath.
    """

    crs: str = ""
    resolution: float | None = None
    region: Region = WHOLE_IMAGE
    swath: bool = False


def choose_crs(lon: Array, lat: Array) -> str:
    """The UTM zone of the points' centre, or the polar stereographic CRS of sea-ice charts."""
    centre_lon, centre_lat = map(
        float, to_lonlat(np.nanmean(to_xyz(lon, lat).reshape(-1, 3), axis=0))
    )
    if abs(centre_lat) >= _POLAR_LATITUDE:
        return "EPSG:3413" if centre_lat > 0 else "EPSG:3031"
    return f"EPSG:{(32601 if centre_lat >= 0 else 32701) + int((centre_lon + 180) // 6) % 60}"


def fit_grid(
    lon: Array, lat: Array, pixel_metres: float, request: GridRequest, feedback: Feedback
) -> Grid:
    """A north-up grid around points that cover a scene, with corners on whole pixels."""
    crs = to_wkt(request.crs or _choose_for_regions(lon, lat, request))
    unit = metres_per_unit(crs)
    size = _pixel_size(request.resolution, pixel_metres, crs, feedback)
    xyz = to_xyz(lon, lat).reshape(-1, 3)
    span = 1000 * float(np.linalg.norm(np.nanmax(xyz, axis=0) - np.nanmin(xyz, axis=0)))
    x, y = transform_points(lon, lat, LONGITUDE_LATITUDE, crs)
    if not np.isfinite(x).any():
        raise _unfit_crs()
    bounds = find_geographic_bounds(x, y) if is_geographic(crs) else _bounds_of(x, y)
    for region in request.region.parts:
        bounds = _intersect(bounds, region, crs)
    west, south, east, north = bounds
    stretch = max(east - west, north - south) * unit / span
    across = size
    if is_geographic(crs):
        # Degrees of longitude shrink towards a pole, so square pixels would be millions too many.
        across *= max(int(stretch / 2), 1) if request.resolution is None else 1
    elif stretch > _MAX_STRETCH:
        raise _unfit_crs()
    left, top = math.floor(west / across + 1e-6), math.ceil(north / size - 1e-6)
    width = max(math.ceil(east / across - 1e-6) - left, 1)
    height = max(top - math.floor(south / size + 1e-6), 1)
    require_size(width, height)
    return Grid(width, height, (left * across, across, 0, top * size, 0, -size), crs)


def adapt_grid(native: Grid, request: GridRequest, feedback: Feedback) -> Grid:
    """The grid for a product that has one already. Its pixels are kept wherever they can be."""
    if native.transform is None or not native.crs:
        if request.crs or request.resolution or request.region:
            raise UncloudedError(
                tr("The image has no place on the map: leave the CRS, resolution and area blank.")
            )
        return native
    if request.crs and not same_crs(request.crs, native.crs):
        lon, lat = transform_points(*native.outline(), native.crs, LONGITUDE_LATITUDE)
        return fit_grid(lon, lat, native.pixel_size() or 1, request, feedback)
    grid = native
    if request.resolution is not None:
        size, t = _pixel_size(request.resolution, 0, native.crs, feedback), native.transform
        across, down = size / math.hypot(t[1], t[4]), size / math.hypot(t[2], t[5])
        width, height = (
            max(math.ceil(n - 1e-6), 1) for n in (grid.width / across, grid.height / down)
        )
        scaled = (t[0], t[1] * across, t[2] * down, t[3], t[4] * across, t[5] * down)
        grid = Grid(width, height, scaled, native.crs)
    if request.region:
        grid = grid.crop(request.region.require_window(grid))
    require_size(grid.width, grid.height)
    return grid


def require_size(width: int, height: int) -> None:
    if width * height > MAX_PIXELS:
        message = tr(
            "The grid would be {width} × {height} pixels, past the limit of {limit:,}: choose a "
            "coarser resolution or a smaller area.",
            width=width,
            height=height,
            limit=MAX_PIXELS,
        )
        raise UncloudedError(message, "resolution")


def _choose_for_regions(lon: Array, lat: Array, request: GridRequest) -> str:
    """The CRS for a scene, chosen by the study area if that is small, or else by the scene.

    Every day's pass over a small area then gets the same one.
    """
    for region in request.region.parts:
        x, y = transform_points(*region.points(region.crs), region.crs, LONGITUDE_LATITUDE)
        if region.crs and np.isfinite(x).all() and np.ptp(x) < 30 and np.ptp(y) < 30:
            return choose_crs(x, y)
    return choose_crs(lon, lat)


def _pixel_size(resolution: float | None, metres: float, crs: str, feedback: Feedback) -> float:
    if resolution is None:
        return float(f"{metres / metres_per_unit(crs):.3g}")
    if not 0 < resolution < math.inf:
        message = tr("The resolution must be above 0: give a pixel size, or leave it blank.")
        raise UncloudedError(message, "resolution")
    if is_geographic(crs) and resolution > _MAX_DEGREES:
        feedback.info(tr("The resolution is taken as metres, since the CRS is in degrees."))
        return resolution / metres_per_unit(crs)
    return resolution


def _bounds_of(x: Array, y: Array) -> Bounds:
    return float(np.nanmin(x)), float(np.nanmin(y)), float(np.nanmax(x)), float(np.nanmax(y))


def find_geographic_bounds(lon: Array, lat: Array) -> Bounds:
    """The bounds of points, in degrees.

    They run on past 180° across the date line, and take all longitudes around a pole.
    """
    _, south, _, north = _bounds_of(lon, lat)
    ordered = np.sort((lon[np.isfinite(lon)] + 180) % 360 - 180)
    gaps = np.diff(ordered, append=ordered[0] + 360)
    widest = int(gaps.argmax())
    if gaps[widest] < 90:
        return (-180, south, 180, 90) if north > -south else (-180, -90, 180, north)
    west = float(ordered[(widest + 1) % ordered.size])
    return west, south, west + 360 - float(gaps[widest]), north


def _intersect(bounds: Bounds, region: Polygons, crs: str) -> Bounds:
    x, y = region.points(crs)
    if not np.isfinite(x).any():
        raise refuse_outside()
    if is_geographic(region.crs) and not is_geographic(crs) and _is_vast(region):
        # Far from its centre a projection folds over, so the outline says nothing there.
        return _bounds_inside(bounds, region, crs)
    west, south, east, north = _bounds_of(x, y)
    if is_geographic(crs):
        turn = 360 * round(((bounds[0] + bounds[2]) - (west + east)) / 720)
        west, east = west + turn, east + turn
    shared = (
        max(west, bounds[0]),
        max(south, bounds[1]),
        min(east, bounds[2]),
        min(north, bounds[3]),
    )
    if shared[0] >= shared[2] or shared[1] >= shared[3]:
        raise refuse_outside()
    return shared


def _is_vast(region: Polygons) -> bool:
    return bool(np.ptp(region.points(region.crs)[0]) > 60)


def _bounds_inside(bounds: Bounds, region: Polygons, crs: str) -> Bounds:
    """The part of `bounds` that lies within a region's range of longitude and latitude."""
    x, y = np.meshgrid(
        np.linspace(bounds[0], bounds[2], 129), np.linspace(bounds[1], bounds[3], 129)
    )
    lon, lat = transform_points(x, y, crs, region.crs)
    west, south, east, north = _bounds_of(*region.points(region.crs))
    inside = ((lon - west) % 360 <= east - west) & (lat >= south) & (lat <= north)
    if not inside.any():
        raise refuse_outside()
    rows, columns = np.nonzero(inside)
    near = np.s_[
        max(rows.min() - 1, 0) : rows.max() + 2, max(columns.min() - 1, 0) : columns.max() + 2
    ]
    return _bounds_of(x[near], y[near])


def _unfit_crs() -> UncloudedError:
    message = tr(
        "That CRS would tear or greatly stretch this scene, as happens near a pole or the date "
        "line: leave the CRS blank, or give a small extent."
    )
    return UncloudedError(message, "crs")
