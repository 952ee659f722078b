"""The place of a raster that has no map grid: RPCs, or ground control points."""

from __future__ import annotations

import threading
from functools import lru_cache
from typing import Any

import numpy as np
from osgeo import gdal

from ...core.arrays.band import Array
from ...core.base.text import tr
from ..gdal_calls import checked, guarded

Rpc = tuple[tuple[str, str], ...]  # GDAL's metadata items
Controls = tuple[tuple[float, ...], ...]  # each is (column, row, x, y)

_PRECISION = 0.0001  # pixels, to which RPCs are inverted
_REFINEMENTS = 2


def write_model(dataset: Any, rpc: Rpc, controls: Controls, crs: str) -> None:
    if rpc:
        dataset.SetMetadata(dict(rpc), "RPC")
    else:
        dataset.SetGCPs([gdal.GCP(x, y, 0, column, row) for column, row, x, y in controls], crs)


def _guard() -> Any:
    return guarded(lambda reason: tr("The image's RPCs or control points give it no place."))


@lru_cache(64)
def _make_transformer(rpc: Rpc, controls: Controls, thread: int) -> Any:
    """The transformer of GDAL's warper, for one thread. It takes the ground to be level."""
    # A curve needs three rows and three columns of points, though GDAL would try it on six.
    spread = min(len({round(point[axis]) for point in controls}) for axis in (0, 1))
    order = 2 if spread >= 3 and len(controls) >= 9 else 1
    options = ["METHOD=GCP_POLYNOMIAL", f"MAX_GCP_ORDER={order}"]
    if rpc:
        height = dict(rpc).get("HEIGHT_OFF", "0").split()[0]
        options = ["METHOD=RPC", f"RPC_HEIGHT={height}", f"RPC_PIXEL_ERROR_THRESHOLD={_PRECISION}"]
    with _guard():
        dataset = gdal.GetDriverByName("MEM").Create("", 1, 1)
        write_model(dataset, rpc, controls, "")
        return checked(gdal.Transformer(dataset, None, options))


def _transform(rpc: Rpc, controls: Controls, x: Any, y: Any, *, is_inverse: bool) -> Array:
    points = np.array(np.broadcast_arrays(x, y), float)
    flat = points.reshape(2, -1).T
    known = np.isfinite(flat).all(axis=1)
    if known.any():
        transformer = _make_transformer(rpc, controls, threading.get_ident())
        with _guard():
            found, is_found = transformer.TransformPoints(int(is_inverse), flat[known].tolist())
            gdal.ErrorReset()
        flat[known] = np.where(np.array(is_found, bool)[:, None], np.array(found)[:, :2], np.nan)
    return points


def to_map(rpc: Rpc, controls: Controls, x: Any, y: Any) -> Array:
    """The map positions of pixel positions, as (2, …). Those that have none are NaN."""
    return _transform(rpc, controls, x, y, is_inverse=False)


def to_pixels(rpc: Rpc, controls: Controls, east: Any, north: Any) -> Array:
    first = pixels = _transform(rpc, controls, east, north, is_inverse=True)
    # GDAL fits each direction to the control points by itself, so the two do not quite agree.
    for _ in range(0 if rpc else _REFINEMENTS):
        places = to_map(rpc, controls, *pixels)
        pixels = pixels + first - _transform(rpc, controls, *places, is_inverse=True)
    return pixels


def fit_transform(
    rpc: Rpc, controls: Controls, width: int, height: int
) -> tuple[float, ...] | None:
    """The geotransform that comes nearest to the model, or None if that places no point."""
    x, y = (part.ravel() for part in np.meshgrid(*(np.linspace(0, n, 5) for n in (width, height))))
    places = to_map(rpc, controls, x, y)
    if not np.isfinite(places).all():
        return None
    fitted = np.linalg.lstsq(np.array([np.ones_like(x), x, y]).T, places.T, rcond=None)[0].T
    return tuple(fitted.ravel().tolist()) if np.linalg.det(fitted[:, 1:]) else None


def crop_model(
    rpc: Rpc, controls: Controls, corner: tuple[float, float], steps: tuple[float, float]
) -> tuple[Rpc, Controls]:
    """The model for pixels that start at a `corner`, and are so many `steps` wide and high."""
    items = dict(rpc)
    for axis, start, step in zip(("SAMP", "LINE") if rpc else (), corner, steps):
        offset, scale = (float(items[f"{axis}_{key}"].split()[0]) for key in ("OFF", "SCALE"))
        # RPCs count from the middle of the first pixel.
        items[f"{axis}_OFF"] = repr(float((offset + 0.5 - start) / step - 0.5))
        items[f"{axis}_SCALE"] = repr(float(scale / step))
    moved = (
        ((column - corner[0]) / steps[0], (row - corner[1]) / steps[1], x, y)
        for column, row, x, y in controls
    )
    return tuple(items.items()), tuple(moved)
