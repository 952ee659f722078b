"""A day's ice as polygons, and its edge as lines."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...core.arrays.band import Array
from ...core.ice.edge import ICE, UNSEEN, WATER, mark_edge, measure_from_coast, split_outline
from ...rasters.grids.crs import LONGITUDE_LATITUDE, transform_points
from ...rasters.grids.grid import Grid
from ...rasters.grids.tracing import place_lines, place_polygon, trace_patches
from ...rasters.grids.zones import Zones
from ...rasters.writing.layers import Feature, Layer, write_layers
from ...rasters.writing.staging import Stage

LAYERS = {
    "ice": Layer("Polygon", {"date": "Date"}),
    "edge": Layer("MultiLineString", {"date": "Date", "kind": "String"}),
}
# Programs read these, so they are never translated.
KINDS = {WATER: "seen", UNSEEN: "hidden"}
_SMALLEST_PATCH = 9  # cells, so that one stray floe is not the edge
_COAST_STEP = 1000  # metres between the points of the coast that distances are taken to


class Outlines:
    """The outlines of the ice among the classes of some cells, which are the pixels of `grid`."""

    def __init__(self, cells: Array, grid: Grid) -> None:
        self.grid = grid
        self._cells, self._polygons = trace_patches(cells, ICE, _SMALLEST_PATCH)
        self.edges: dict[int, list[Array]] = {beyond: [] for beyond in KINDS}
        for ring in (ring for rings in self._polygons for ring in rings):
            for beyond, line in split_outline(ring, self._cells):
                if beyond in KINDS:
                    self.edges[beyond].append(line)

    def write(self, stage: Stage, path: str, day: str) -> None:
        write_layers(stage, path, self.grid.crs, LAYERS, self._list_features(day))

    def _list_features(self, day: str) -> Iterator[Feature]:
        for rings in self._polygons:
            yield "ice", place_polygon(rings, self.grid), [day]
        for beyond, lines in self.edges.items():
            if lines:
                yield "edge", place_lines(lines, self.grid), [day, KINDS[beyond]]

    def measure_reach(self, zones: Zones, land: Zones | None) -> Array:
        """(kinds, zones) of the edge's greatest distance from the coast, in nautical miles."""
        reach = np.full((len(KINDS), len(zones.names)), np.nan)
        if land is None:
            return reach
        cut, coast = zones.cover(self.grid)[0].cut(self.grid.whole), land.trace(_COAST_STEP)
        for farthest, beyond in zip(reach, KINDS):
            x, y = mark_edge(self._cells, beyond, cut.pixels)
            on_edge = np.isfinite(x) & cut.is_member
            east, north = self.grid.to_map(x[on_edge], y[on_edge])
            if on_edge.any():
                places = transform_points(east, north, self.grid.crs, LONGITUDE_LATITUDE)
                np.fmax.at(farthest, cut.zones[on_edge], measure_from_coast(places, coast))
        return reach
