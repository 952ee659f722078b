"""From what the user hands in to valid shapes: areas, zones, land, samples and corrections."""

from __future__ import annotations

import json
import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from osgeo import ogr

from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.zones.ellipsoid import draw_circles
from ..files import PathLike
from ..gdal_calls import checked, guarded
from ..grids.area import Region, Shapes
from ..grids.crs import LONGITUDE_LATITUDE, is_geographic, transform_points
from ..grids.geometry import carry_over_180, is_valid, list_points, mend, unite
from ..grids.polygons import Polygons
from ..grids.zones import Zones

MAX_RADIUS = 10_000  # metres
_MOST_NAMED = 5  # shapes in one warning


def read_shapes(source: Shapes, feedback: Feedback) -> Polygons:
    """Valid polygons, from `Polygons`, a vector file or the bounds of a rectangle."""
    if isinstance(source, (str, os.PathLike)):
        source = Polygons.from_file(source)
    if not isinstance(source, Polygons):
        is_in_degrees = max(map(abs, source)) <= 360
        return Polygons.from_bounds(source, LONGITUDE_LATITUDE if is_in_degrees else "")
    numbers = [str(number) for number, _ in enumerate(source.shapes, 1)]
    shapes = _make_valid([wkb for wkb, _ in source.shapes], numbers, source.crs, feedback)
    return replace(source, shapes=[(wkb, code) for wkb, (_, code) in zip(shapes, source.shapes)])


def read_region(extent: Shapes | None, clip: Shapes | None, feedback: Feedback) -> Region:
    """The study area of a job."""
    parts = (None if part is None else read_shapes(part, feedback) for part in (extent, clip))
    return Region(*parts)


def read_zones(
    source: Zones | PathLike, name_field: str, radius: float, feedback: Feedback
) -> Zones:
    """Valid zones, each with a name of its own. Points become circles if they have a `radius`."""
    if not 0 <= radius <= MAX_RADIUS:
        text = tr("The radius must be from 0 to {most:,} metres.", most=MAX_RADIUS)
        raise UncloudedError(text, "radius")
    zones = source if isinstance(source, Zones) else Zones.from_file(source, name_field)
    names = _name_apart(zones.names, feedback)
    zones = replace(
        zones, names=names, shapes=_make_valid(zones.shapes, names, zones.crs, feedback)
    )
    if not zones.areas.any():
        raise UncloudedError(tr("The layer holds no polygons: draw some, or choose another."))
    if empty := [name for name, area in zip(names, zones.areas) if not area]:
        text = tr("These zones are neither polygons nor points, so their rows are empty: {names}.")
        feedback.warn(text.format(names=", ".join(empty[:_MOST_NAMED])))
    return _widen_points(zones, radius) if radius else zones


def _make_valid(
    shapes: Sequence[bytes], names: Sequence[str], crs: str, feedback: Feedback
) -> list[bytes]:
    """The shapes as valid well-known binary. A warning names those that had to be mended."""
    valid, mended = [], []
    message = tr("A shape cannot be mended ({reason}): run “Fix geometries” on its layer.")
    with guarded(lambda reason: message.format(reason=reason[:100])):
        for wkb, name in zip(shapes, names):
            shape = checked(ogr.CreateGeometryFromWkb(wkb)) if wkb else None
            if shape is not None and shape.GetDimension() == 2:
                is_moved = is_geographic(crs) and carry_over_180(shape)
                is_broken = not is_valid(shape)
                mended += [name] * is_broken
                if is_moved or is_broken or shape.GetGeometryName() == "GEOMETRYCOLLECTION":
                    wkb = bytes(mend(shape).ExportToWkb())
            valid.append(wkb)
    if mended:
        text = tr(
            "{count} shapes cross or overlap themselves, and are mended so that all ground inside "
            "them counts once: {names}."
        )
        feedback.warn(text.format(count=len(mended), names=", ".join(mended[:_MOST_NAMED])))
    return valid


def _widen_points(zones: Zones, radius: float) -> Zones:
    points = [list_points(ogr.CreateGeometryFromWkb(wkb)) if wkb else [] for wkb in zones.shapes]
    x, y = np.reshape([point for each in points for point in each], (-1, 2)).T
    circles = draw_circles(*transform_points(x, y, zones.crs, LONGITUDE_LATITUDE), radius)
    rings = iter(np.stack(transform_points(*circles, LONGITUDE_LATITUDE, zones.crs), axis=-1))
    with guarded(str, "radius"):
        shapes = [
            bytes(unite(_make_polygon(next(rings)) for _ in own).ExportToWkb()) if own else wkb
            for own, wkb in zip(points, zones.shapes)
        ]
    return replace(zones, shapes=shapes)


def _make_polygon(ring: Any) -> Any:
    return ogr.CreateGeometryFromJson(
        json.dumps({"type": "Polygon", "coordinates": [ring.tolist()]})
    )


def _name_apart(given: Sequence[str], feedback: Feedback) -> list[str]:
    own = [name or str(number) for number, name in enumerate(given, 1)]
    taken, names = set(own), []
    seen: Counter[str] = Counter()
    for name in own:
        seen[name] += 1
        while seen[name] > 1 and f"{name} ({seen[name]})" in taken:
            seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    if repeated := [name for name, count in seen.items() if count > 1]:
        text = tr("Several zones share a name, so they are numbered: {names}.")
        feedback.warn(text.format(names=", ".join(repeated[:_MOST_NAMED])))
    return names
