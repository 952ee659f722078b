"""A day's map as SVG. It holds no words, so that one drawing serves a page in any language."""

from __future__ import annotations

import base64
import math
from collections.abc import Iterable, Iterator

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.windows import ReadMask, Window, cut_window, split_window
from ...core.ice.codes import LAND
from ...core.ice.edge import UNSEEN, WATER
from ...core.masks.codes import NO_DATA
from ...rasters.grids.grid import Grid
from ...rasters.grids.land import cover_land
from ...rasters.grids.tracing import trace_patches
from ...rasters.grids.zones import Zones
from ...rasters.writing.png import encode_png
from ..svg import INK, element, label_at
from .looks import list_colours
from .one_pass import Order
from .outlines import Outlines

# The attributes of each kind of line.
EDGES = {
    WATER: {"stroke": "#e0301e", "stroke_width": "1.2"},
    UNSEEN: {"stroke": "#ffb000", "stroke_width": "1.2", "stroke_dasharray": "4 3"},
}
COAST, ZONE = {"stroke": "#5a4a20"}, {"stroke": "#c040d0", "stroke_width": "1.5"}
BLANK = "#e8e8e8"
_SIDE, _FOOT = 700, 34  # pixels of the map's longer side, and below it for the scale
_LEAST_WIDTH = 200  # so that the scale fits
_NAMESPACES = {"xmlns": "http://www.w3.org/2000/svg", "xmlns:xlink": "http://www.w3.org/1999/xlink"}
_MOST_NAMED = 30  # zones
_PIECE = 128  # pixels of the drawing that are read at once


def draw_map(read: ReadMask, grid: Grid, outlines: Outlines, order: Order) -> str:
    thinned = grid.whole.thin_to(_SIDE)
    codes, small = np.empty(thinned.shape, np.uint8), grid.crop(thinned)
    for piece in split_window(thinned, *[_PIECE * thinned.step] * 2):
        # Read whole, since an overview would blend the codes.
        full = read(piece._replace(step=1))
        codes[piece.within(thinned)] = cut_window(full, piece._replace(x=0, y=0))
    if order.land:
        codes[cover_land(order.land, small)(small.whole) & (codes == NO_DATA)] = LAND
    zoom = _SIDE / max(codes.shape)
    height, width = (zoom * size for size in codes.shape)
    parts = [element("rect", width=width, height=height, fill=BLANK), _paint(codes, width, height)]
    coast = trace_patches((codes == LAND).astype(np.uint8), 1, 4)[1]
    parts.append(_draw_lines((zoom * ring for rings in coast for ring in rings), **COAST))
    for beyond, lines in outlines.edges.items():
        placed = (np.transpose(small.to_pixels(*outlines.grid.to_map(*line.T))) for line in lines)
        parts.append(_draw_lines((zoom * line for line in placed), **EDGES[beyond]))
    parts += _draw_zones(order.zones, small, zoom) if order.zones else ()
    parts.append(_draw_scale((small.pixel_size() or 1) / zoom, height))
    size = {"width": max(width, _LEAST_WIDTH), "height": height + _FOOT}
    return element("svg", "".join(parts), font_size=12, **_NAMESPACES, **size)


def _paint(codes: Array, width: float, height: float) -> str:
    colours = np.zeros((256, 4), np.uint8)
    for code, entry in list_colours().items():
        colours[code] = entry.colour
    data = base64.b64encode(encode_png(colours[codes])).decode()
    link = {"xlink:href": f"data:image/png;base64,{data}"}
    return element("image", width=width, height=height, **link)


def _draw_lines(lines: Iterable[Array], **style: str) -> str:
    paths = []
    for line in lines:
        # To whole pixels, which keeps a season's page small.
        points = line.round().astype(int)
        points = points[np.diff(points, axis=0, prepend=points[:1] - 1).any(axis=1)]
        if len(points) > 1:
            paths.append("M" + " ".join(f"{x},{y}" for x, y in points.tolist()))
    return element("path", d="".join(paths), fill="none", stroke_linejoin="round", **style)


def _draw_zones(zones: Zones, grid: Grid, zoom: float) -> Iterator[str]:
    cut = zones.cover(grid)[0].cut(Window(0, 0, grid.width, grid.height))
    for zone, name in enumerate(zones.names[:_MOST_NAMED]):
        pixels = cut.pixels[(cut.zones == zone) & cut.is_member]
        if not pixels.size:
            continue
        inside = np.zeros(grid.whole.shape, np.uint8)
        inside.flat[pixels] = 1
        # Outer rings alone, as the others are islands, which have their coast.
        yield _draw_lines((zoom * rings[0] for rings in trace_patches(inside, 1, 4)[1]), **ZONE)
        y, x = zoom * np.median(np.divmod(pixels, grid.width), axis=1)
        halo = {"stroke": "#fff", "stroke_width": 3, "paint_order": "stroke"}
        yield label_at(name, x, y, "middle", font_weight="bold", **halo)


def _draw_scale(metres_per_pixel: float, top: float) -> str:
    most = metres_per_pixel * _LEAST_WIDTH / 2
    decade = 10 ** math.floor(math.log10(most))
    metres = max(step * decade for step in (1, 2, 5) if step * decade <= most)
    length = metres / metres_per_pixel
    bar = element("rect", x=1, y=top + 12, width=length, height=5, fill=INK)
    return bar + label_at(f"{metres / 1000:g} km", length + 8, top + 19)
