"""What a figure says of a result: the outline of what was replaced, the dates and the credit."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.cells import sum_cells
from ...core.arrays.coarse import CoarseGrid
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.detectors.methods import METHODS
from ...core.ice.codes import EXTENT_FROM, FULL
from ...core.masks.codes import Classes
from ...core.scenes.needs import Needs
from ...core.scenes.pairing import match_bands
from ...core.sensors.bands import SENSORS
from ...rasters.grids.grid import Grid
from ...rasters.grids.tracing import place_polygon, trace_patches
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import open_scene
from ...rasters.sources.describe import describe_scene
from ...rasters.sources.image import ImageLike
from ...rasters.sources.spec import SceneSpec
from ...rasters.sources.tags import CREDIT_KEY, METHOD_KEY
from ...rasters.writing.layers import Feature, Layer, write_layers
from ...rasters.writing.staging import Stage
from ..ice.looks import list_colours
from ..preview.display import choose_display

_CELLS_ACROSS = 800  # which is as fine as a printed line
_SMALLEST_PATCH = 6  # cells
# By the start of a sensor's name. Their owners ask for these words, which are not translated.
_CREDITS = {
    "Sentinel-2": "Contains modified Copernicus Sentinel data",
    "Landsat": "Landsat imagery courtesy of the U.S. Geological Survey",
    "MODIS": "MODIS data from NASA",
    "VIIRS": "VIIRS data from NASA and NOAA",
}
_BAND_8A = re.compile(r"\bB8A\b", re.IGNORECASE)


class FigureFacts(NamedTuple):
    """What a figure says of its result."""

    day: str  # or else the image's name
    references: list[str]  # likewise
    credits: list[str]  # none if the data's source is not known
    is_pair: bool  # so that the outline of what was replaced is written
    key: Mapping[str, tuple[int, int, int, int]]  # the colours of its classes, by name
    notes: list[str]


def prepare_figure(
    image: ImageLike | None,
    result: Any,
    mask: ImageLike | None,
    references: Sequence[ImageLike],
    outline: str,
    feedback: Feedback,
) -> FigureFacts:
    """A figure's facts. For a picture and its `image`, also write the `outline` of what changed.

    `mask` is the one that the fill started from.
    """
    given = (result, *filter(None, [image]), *references)
    specs = [describe_scene(i, feedback.progress_only(), Needs(any_raster=True)) for i in given]
    key, sources = _list_key(specs[0]), specs[1:] or specs
    method = specs[0].metadata.get(METHOD_KEY, "import")
    is_blanked = method == "applymask" or method in METHODS
    is_pair = image is not None and not (key or is_blanked)
    try:
        if is_pair:
            _write_outline(*_find_replaced(specs[1], specs[0], mask, feedback), outline)
    finally:
        for spec in specs:
            spec.close()
    days, credits = list(map(_name_day, sources)), filter(None, map(_credit, sources))
    is_made = method not in ("import", "fetch") and not is_blanked
    notes = [tr("Parts of this picture are estimates.")] * (is_made and not key)
    others = list(filter(None, days[1:]))
    return FigureFacts(days[0], others, list(dict.fromkeys(credits)), is_pair, key, notes)


def _list_key(spec: SceneSpec) -> dict[str, tuple[int, int, int, int]]:
    if spec.bands[0].description == "concentration":
        colours = list_colours()
        steps = {tr("Ice, {percent}%", percent=p): p for p in (EXTENT_FROM, 50, FULL)}
        return {name: colours[p].colour for name, p in {tr("Open water"): 0, **steps}.items()}
    legend = choose_display(spec.sources[0].path).legend if len(spec.bands) == 1 else {}
    return {entry.name: entry.colour for entry in legend.values() if entry.colour[3]}


def _find_replaced(
    image: SceneSpec, result: SceneSpec, mask: ImageLike | None, feedback: Feedback
) -> tuple[Array, Grid]:
    grid = result.grid
    before, after = open_scene(image, grid), open_scene(result, grid)
    matched = match_bands(after, before)
    # Only this tool's mask is the very one that was filled. Others may have been widened since.
    is_exact = mask is not None and result.metadata.get(METHOD_KEY) == "removeclouds"
    filled = MaskFile(mask, grid) if mask and is_exact else None
    cells = CoarseGrid(grid.whole, grid.whole.thin_to(_CELLS_ACROSS).step)

    def read(piece: Window) -> list[Array]:
        window = piece._replace(step=1)
        ours = after.read_bands([after.bands[place] for place in matched], window)
        theirs = before.read_bands(list(matched.values()), window)
        flags = np.any(
            [~a.gaps() & (b.gaps() | (a.raw != b.raw)) for a, b in zip(ours, theirs)], axis=0
        )
        if filled:
            flags &= Classes.BOTH.select(filled.read(window)) | theirs[0].gaps()
        return [sum_cells(flags, cells.step) > cells.step**2 / 2]

    return cells.gather(read, feedback)[0], grid.crop(cells.whole)


def _write_outline(flags: Array, grid: Grid, path: str) -> None:
    _, polygons = trace_patches(flags.astype(np.uint8), 1, _SMALLEST_PATCH)
    features: list[Feature] = [("outline", place_polygon(rings, grid), ()) for rings in polygons]
    with Stage() as stage:
        write_layers(stage, path, grid.crs, {"outline": Layer("Polygon")}, features)


def _name_day(spec: SceneSpec) -> str:
    with suppress(UncloudedError):
        return spec.day.isoformat()
    # Bands in several files go by the name of the first, which is not the scene's.
    return spec.name if len(spec.sources) == 1 else ""


def _credit(spec: SceneSpec) -> str:
    if CREDIT_KEY in spec.metadata:
        return spec.metadata[CREDIT_KEY]
    names = [spec.metadata.get("PLATFORM", ""), *(band.description for band in spec.bands)]
    names += [sensor.name for sensor in SENSORS if re.match(sensor.file_pattern, spec.name)]
    # No other sensor has a band 8A.
    text = _BAND_8A.sub("Sentinel-2", " ".join(names))
    return next((credit for sensor, credit in _CREDITS.items() if sensor in text), "")
