"""Polygons, and the pixels whose centres they hold."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import repeat

import numpy as np
from osgeo import ogr

from ...core.arrays.band import Array
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...core.masks.codes import CLEAR, CLOUD, LEGEND, SHADOW, SNOW
from ..files import PathLike
from ..vectors import Features, read_features
from .crs import is_geographic, transform_points
from .grid import Bounds, Grid

OUTSIDE = "outside"  # the field of the refusal of polygons that miss an image
_CLASS_WORDS = {"clear": CLEAR, "cloud": CLOUD, "shadow": SHADOW, "snow": SNOW, "ice": SNOW}
# Edges bend when they are reprojected.
_POINTS_PER_OUTLINE = 256


@dataclass(frozen=True)
class Polygons:
    """Shapes as well-known binary, each with a mask code. An empty `crs` means the image's."""

    shapes: Sequence[tuple[bytes, int]]
    crs: str = ""
    # The file that they were read from. Stamps are made of the rest, and must not change with it.
    path: str = field(default="", repr=False, compare=False)

    @classmethod
    def from_bounds(cls, bounds: Bounds, crs: str = "") -> Polygons:
        """A rectangle. In degrees, one from 179 to -179 runs across 180°."""
        west, south, east, north = bounds
        if west - east > 180 and is_geographic(crs):
            east += 360
        corners = ((west, south), (east, south), (east, north), (west, north), (west, south))
        text = ", ".join(f"{float(x)!r} {float(y)!r}" for x, y in corners)
        return cls(
            [(bytes(ogr.CreateGeometryFromWkt(f"POLYGON(({text}))").ExportToWkb()), CLOUD)], crs
        )

    @classmethod
    def from_file(cls, path: PathLike, class_field: str = "") -> Polygons:
        """The shapes of a vector file. Without `class_field`, every one is cloud."""
        return cls.from_features(read_features(path, [class_field]), class_field)

    @classmethod
    def from_features(cls, features: Features, class_field: str = "") -> Polygons:
        classes = features.find_column(class_field, "class_field") if class_field else repeat(CLOUD)
        shapes = [(wkb, parse_class(value)) for wkb, value in zip(features.shapes, classes) if wkb]
        return cls(shapes, features.crs, features.path)

    def rings(self) -> list[tuple[list[Array], int]]:
        """For each polygon, its rings as (points, 2) arrays, and its code."""
        found = []
        pending = [(ogr.CreateGeometryFromWkb(wkb), code) for wkb, code in reversed(self.shapes)]
        while pending:
            shape, code = pending.pop()
            if shape is None or shape.IsEmpty():
                continue
            shape = shape.GetLinearGeometry()
            if shape.GetGeometryName() == "POLYGON":
                west, east, south, north = shape.GetEnvelope()
                shape.Segmentize(max(east - west, north - south, 1e-9) * 4 / _POINTS_PER_OUTLINE)
                found.append(([np.array(ring.GetPoints())[:, :2] for ring in shape], code))
            else:
                parts = range(shape.GetGeometryCount())
                pending += [(shape.GetGeometryRef(index).Clone(), code) for index in parts]
        if not found:
            raise UncloudedError(tr("The layer holds no polygons: draw some, or choose another."))
        return found

    def points(self, crs: str) -> tuple[Array, Array]:
        """All points of the outlines, in `crs`."""
        x, y = np.vstack([ring for rings, _ in self.rings() for ring in rings]).T
        return transform_points(x, y, self.crs, crs)


def parse_class(value: object) -> int:
    """The mask code that an attribute such as 1, "Cloud" or "cloud shadow" stands for."""
    text = str(value).strip().lower()
    words = {**_CLASS_WORDS, **{name: code for code in LEGEND for name in _names_of(code)}}
    if text not in words:
        message = tr(
            "A polygon has the class “{value}”: use clear, cloud, shadow or snow, or 0, 1, 2 or 3.",
            value=text[:40],
        )
        raise UncloudedError(message)
    return words[text]


def guess_class_field(features: Features) -> str:
    """The field whose values are all classes, with cloud and another among them, or ""."""
    columns = features.columns

    def is_numeric(name: str) -> bool:
        return not any(isinstance(value, str) for value in columns[name])

    # A serial number can look like classes, so words come first and such fields are passed over.
    for name in sorted(columns, key=is_numeric):
        with suppress(UncloudedError):
            codes = set(map(parse_class, columns[name]))
            if CLOUD in codes and len(codes) > 1 and name.lower() not in ("fid", "id"):
                return name
    # Its values are then wrong, and reading them will say which.
    return "class" if features.has_field("class") else ""


def _names_of(code: int) -> tuple[str, ...]:
    name = LEGEND[code].name
    return str(code), f"{code}.0", name.lower(), tr(name).lower()


class PolygonMask:
    """Polygons burnt into a grid. Later ones cover earlier ones."""

    def __init__(self, polygons: Polygons, grid: Grid, background: int) -> None:
        self.grid, self._background = grid, background
        self._shapes = []
        # A polygon across 180° can reach both ends of a grid of the whole world.
        turns = {0, grid.columns_per_turn, -grid.columns_per_turn}
        for rings, code in polygons.rings():
            numbers = np.repeat(np.arange(len(rings)), list(map(len, rings)))
            x, y = np.vstack(rings).T
            points = np.array(grid.locate_rings(x, y, numbers, polygons.crs))
            placed = np.split(points, np.flatnonzero(np.diff(numbers)) + 1, axis=1)
            placed = [ring[:, np.isfinite(ring).all(axis=0)] for ring in placed]
            outline = np.hstack([np.vstack([ring, np.roll(ring, 1, axis=1)]) for ring in placed])
            for turn in turns if outline.size else ():
                edges = outline + np.array([[turn], [0]] * 2)
                box = _enclose(edges).clip(grid.whole)
                if box.width and box.height:
                    self._shapes.append((box, edges, code))

    @property
    def boxes(self) -> list[Window]:
        """The part of the grid around each polygon that touches it."""
        return [box for box, _, _ in self._shapes]

    def require_overlap(self) -> PolygonMask:
        if not self._shapes:
            message = tr(
                "The polygons do not overlap the image: check their place and the CRS of both."
            )
            raise UncloudedError(message, OUTSIDE)
        return self

    def read(self, window: Window) -> Array:
        codes = np.full(window.shape, self._background, np.uint8)
        cells, corner = Window(0, 0, *window.shape[::-1]), np.array([[window.x], [window.y]] * 2)
        for box, edges, code in self._shapes:
            if min(window.clip(box)[2:4]):
                placed = (edges - corner) / window.step
                part = _enclose(placed).clip(cells)
                codes[part.within(cells)][_fill_outline(placed, part)] = code
        return codes


def _enclose(edges: Array) -> Window:
    # An edge that lies on a pixel's must not take in one more by a rounding error.
    edges = edges.round(4)
    left, top = np.floor(edges[:2].min(axis=1)).astype(int).tolist()
    right, bottom = np.ceil(edges[:2].max(axis=1)).astype(int).tolist()
    return Window(left, top, right - left, bottom - top)


def _fill_outline(edges: Array, window: Window) -> Array:
    """Which pixels of a window lie inside an outline, by the even-odd rule.

    A pixel is inside if an odd number of edges cross its row before it.
    """
    x0, y0, x1, y1 = edges
    first, last = (
        np.clip(np.ceil(y - 0.5), window.y, window.y + window.height).astype(np.intp)
        for y in (np.minimum(y0, y1), np.maximum(y0, y1))
    )
    counts = last - first
    edge = np.repeat(np.arange(counts.size), counts)
    rows = np.arange(edge.size) - np.repeat(np.cumsum(counts) - counts - first, counts)
    x = x0[edge] + (rows + 0.5 - y0[edge]) * (x1 - x0)[edge] / (y1 - y0)[edge]
    columns = np.clip(np.ceil(x - 0.5) - window.x, 0, window.width).astype(np.intp)
    crossings = np.zeros((window.height, window.width + 1), np.uint8)
    np.add.at(crossings, (rows - window.y, columns), 1)
    return np.cumsum(crossings[:, :-1], axis=1, dtype=np.uint8) % 2 == 1
