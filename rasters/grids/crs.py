"""Coordinate systems, given as WKT or as a code such as EPSG:4326. Empty means unknown."""

from __future__ import annotations

import threading
from functools import lru_cache
from typing import Any

import numpy as np
from osgeo import gdal, osr

from ...core.arrays.band import Array
from ...core.base.text import tr
from ..gdal_calls import checked, guarded

LONGITUDE_LATITUDE = "EPSG:4326"


def make_reference(crs: str) -> Any:
    """An OSR object whose x is east, whatever the CRS's own axis order."""
    message = tr("The CRS “{crs}” is not known: choose one such as EPSG:32651.", crs=crs[:60])
    with guarded(lambda reason: message):
        reference = osr.SpatialReference()
        if crs.lower().startswith("http") or reference.SetFromUserInput(crs) != 0:
            raise RuntimeError
        reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
        gdal.ErrorReset()
    return reference


@lru_cache(maxsize=64)
def to_wkt(crs: str) -> str:
    return str(make_reference(crs).ExportToWkt(["FORMAT=WKT2"]))


def name_crs(crs: str) -> str:
    return str(make_reference(crs).GetName())


@lru_cache(maxsize=64)
def is_geographic(crs: str) -> bool:
    return bool(crs) and bool(make_reference(crs).IsGeographic())


def metres_per_unit(crs: str) -> float:
    return 111_195.0 if is_geographic(crs) else float(make_reference(crs).GetLinearUnits())


@lru_cache(maxsize=64)
def same_crs(first: str, second: str) -> bool:
    """Whether two CRSs are the same. An unknown one is taken to be the other, as QGIS does."""
    if first == second or not first or not second:
        return True
    return bool(make_reference(first).IsSame(make_reference(second)))


@lru_cache(maxsize=32)
def _transformer(source: str, target: str, thread: int) -> Any:
    """A cached coordinate transformation for one thread, since PROJ objects cannot be shared."""
    message = tr("No conversion is known between the two CRSs: check the CRS of each layer.")
    with guarded(lambda reason: message):
        pair = make_reference(source), make_reference(target)
        return checked(osr.CreateCoordinateTransformation(*pair))


def transform_points(x: Array, y: Array, source: str, target: str) -> tuple[Array, Array]:
    """Convert arrays of positions. Those that cannot be converted become NaN."""
    if same_crs(source, target):
        return x, y
    transformer = _transformer(source, target, threading.get_ident())
    points = np.stack([x, y], axis=-1).reshape(-1, 2).astype(np.float64)
    known = np.isfinite(points).all(axis=1)
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        listed: Any = points[known].tolist()
        points[known] = _transform_list(transformer, listed)
    finally:
        gdal.PopErrorHandler()
        gdal.ErrorReset()
    points[~(known & np.isfinite(points).all(axis=1))] = np.nan
    return points[:, 0].reshape(np.shape(x)), points[:, 1].reshape(np.shape(x))


def _transform_list(transformer: Any, points: list[list[float]]) -> Array:
    if not points:
        return np.empty((0, 2))
    try:
        return np.array(transformer.TransformPoints(points))[:, :2]
    except RuntimeError:
        # With exceptions on, one point outside the projection fails the whole list.
        if len(points) == 1:
            return np.full((1, 2), np.nan)
        half = len(points) // 2
        return np.vstack([_transform_list(transformer, p) for p in (points[:half], points[half:])])
