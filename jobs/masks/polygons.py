"""A mask as polygons."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator
from itertools import compress
from typing import Any

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.masks.codes import CLEAR, CLOUD, NO_DATA, SHADOW, SNOW
from ...core.zones.ellipsoid import measure_pixels
from ...rasters.files import PathLike
from ...rasters.grids.area import Area, Shapes
from ...rasters.grids.crs import LONGITUDE_LATITUDE, transform_points
from ...rasters.grids.grid import Grid
from ...rasters.grids.tracing import Patches, trace_file
from ...rasters.grids.zones import Zones
from ...rasters.intake.shapes import read_region
from ...rasters.reading.mask_file import MaskFile
from ...rasters.sources.image import ImageLike
from ...rasters.writing.blocks import write_blocks
from ...rasters.writing.layers import Feature, Layer, find_vector_driver, write_layers
from ...rasters.writing.output import class_output
from ...rasters.writing.staging import Stage
from ..guard import guard_outputs
from ..series.screening import scratch_beside

# Programs read these, and so do corrections. They are never translated.
_CLASSES = {CLEAR: "clear", CLOUD: "cloud", SHADOW: "shadow", SNOW: "snow"}
_LAYER = Layer("Polygon", {"class": "String", "pixels": "Integer64", "area_km2": "Real"})
_WIDE = 20_000  # metres: across a wider polygon, the size of a pixel varies too much


@guard_outputs(others=["output"])
def trace_mask(
    mask: ImageLike,
    output: PathLike,
    *,
    min_size: int = 0,
    with_clear: bool = False,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> dict[str, int]:
    """Write a mask's cloud, shadow and snow as polygons, each with its class and its area.

    Parameters
    ----------
    mask : path or Image
        A mask in Unclouded's codes, or another tool's.
    output : path
        A GeoPackage, Shapefile, GeoJSON, KML or FlatGeobuf file.
    min_size : int, optional
        Polygons of fewer pixels are left out.
    with_clear : bool, optional
        Write the clear ground too.
    extent, clip : Polygons, optional
        The study area.
    feedback : Feedback, optional

    Returns
    -------
    dict
        The number of polygons of each class that has any.
    """
    find_vector_driver(output)
    file = MaskFile(mask, feedback=feedback)
    area = Area.within(file.grid, read_region(extent, clip, feedback))
    grid = area.output_grid
    if grid.has_model:
        raise UncloudedError(tr("The mask has no map grid: warp it to one first."))

    def read(window: Window) -> dict[str, Array]:
        codes = file.read(window)
        return {"": codes if with_clear else np.where(codes == CLEAR, np.uint8(NO_DATA), codes)}

    with scratch_beside(output) as folder:
        codes = class_output(os.path.join(folder, "codes.tif"), {})
        write_blocks(area, {"": codes}, read, feedback.part(0, 0.1), inputs=[file.raster])
        patches = trace_file(os.fspath(codes.path), grid, feedback.part(0.1, 0.7))
    kept = patches.pixels >= min_size
    with Stage(file.raster.files) as stage:
        features = _list_features(patches, kept, grid, feedback)
        write_layers(stage, output, grid.crs, {"mask": _LAYER}, features)
    return dict(Counter(_CLASSES[code] for code in compress(patches.codes, kept)))


def _list_features(
    patches: Patches, kept: Array, grid: Grid, feedback: Feedback
) -> Iterator[Feature]:
    areas = _measure_areas(patches, grid).tolist()
    for shape, code, pixels, area, is_kept in zip(
        patches.shapes, patches.codes, patches.pixels.tolist(), areas, kept.tolist()
    ):
        feedback.check_cancelled()
        if is_kept:
            yield "mask", shape, (_CLASSES[code], pixels, area)


def _measure_areas(patches: Patches, grid: Grid) -> Any:
    """Each polygon's km² on the ellipsoid, or None for each if the mask has no place."""
    if not (grid.crs and grid.transform and patches.shapes):
        return np.full(len(patches.shapes), None)
    west, east, south, north = patches.boxes.T
    x, y = grid.to_pixels((west + east) / 2, (south + north) / 2)
    corners = grid.to_map(np.array([x, x + 1, x]), np.array([y, y, y + 1]))
    areas = patches.pixels * measure_pixels(
        *transform_points(*corners, grid.crs, LONGITUDE_LATITUDE)
    )
    spans = np.abs(np.subtract(grid.to_pixels(east, north), grid.to_pixels(west, south))).max(0)
    if (wide := np.flatnonzero(spans * (grid.pixel_size() or 0) > _WIDE)).size:
        shapes = [bytes(patches.shapes[place].ExportToWkb()) for place in wide]
        areas[wide] = Zones([""] * len(shapes), shapes, grid.crs).areas
    return areas
