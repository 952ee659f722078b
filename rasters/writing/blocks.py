"""The block runner: tiling, overlap, threads, progress, cancelling and the safe write."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import ExitStack, closing
from typing import Any, Callable, Union

import numpy as np

from ...core.arrays.band import Array, Pixels
from ...core.arrays.threads import map_blocks
from ...core.arrays.windows import Window, crop_layer, split_window
from ...core.base.feedback import Feedback
from ..formats.raster import Raster
from ..grids.area import Area
from ..grids.grid import Grid
from ..sources.spec import SceneSpec
from .output import Output
from .staging import Stage
from .writer import TILE, Writer

BLOCK_SIZE = 1024
_HEAVY_PIXEL = 16  # bytes of output

Input = Union[SceneSpec, Raster]
Layers = Mapping[str, Union[Pixels, Array]]


def plan_blocks(whole: Window, *, striped: bool = False) -> list[Window]:
    """Squares, or wide blocks for a file that is stored in whole rows."""
    if striped and BLOCK_SIZE >= 4 * TILE:
        return split_window(whole, BLOCK_SIZE * 4, BLOCK_SIZE // 4)
    return split_window(whole, BLOCK_SIZE, BLOCK_SIZE)


def write_blocks(
    area: Area | Grid,
    outputs: Mapping[str, Output],
    work: Callable[[Window], Layers],
    feedback: Feedback,
    *,
    inputs: Sequence[Input] = (),
    overlap: int = 0,
    tally: Callable[[Mapping[str, Pixels]], Any] = lambda layers: 0,
    stage: Stage | None = None,
    size: tuple[int, int] | None = None,
) -> Any:
    """Write the layers that `work` makes of each block, and return the sum of their tallies.

    `work` gets a window with `overlap` extra pixels on each side that has neighbours, and
    returns layers of that size under the keys of `outputs`. Other layers are only tallied,
    as are those whose output has no path. Only an `area`'s own pixels are written and tallied.
    The outputs appear when this returns or, if it is given, when `stage` ends. `size` fixes
    the blocks' width and height, for work that is heavy.
    """
    area = area if isinstance(area, Area) else Area.within(area)
    outputs = {key: output for key, output in outputs.items() if output.path}
    with ExitStack() as stack:
        if stage is None:
            stage = stack.enter_context(Stage(path for each in inputs for path in each.files))
        writers = {}
        for key, output in outputs.items():
            writers[key] = Writer(output, area.output_grid, stage)
            stack.callback(writers[key].abandon)
        for each in inputs:
            stack.callback(each.close)

        def work_and_encode(window: Window) -> tuple[Window, dict[str, Any], Any]:
            padded = window.grow(overlap).clip(area.grid.whole)
            layers = {key: crop_layer(layer, window, padded) for key, layer in work(padded).items()}
            counted = layers
            if area.clip:
                layers, counted = _clip_layers(layers, area.read_inside(window))
            placed = window._replace(x=window.x - area.window.x, y=window.y - area.window.y)
            return placed, {k: w.encode(layers[k]) for k, w in writers.items()}, tally(counted)

        striped = bool(inputs) and inputs[0].is_striped and overlap < TILE // 8
        size = size or (inputs[0].block_size if inputs else None)
        windows = (
            split_window(area.window, *size) if size else plan_blocks(area.window, striped=striped)
        )
        depth = sum(
            np.dtype(output.dtype).itemsize * len(output.bands) for output in outputs.values()
        )
        blocks = map_blocks(
            windows, work_and_encode, feedback, heavy=bool(size) or depth > _HEAVY_PIXEL
        )
        total = 0
        for window, encoded, count in stack.enter_context(closing(blocks)):
            for key, writer in writers.items():
                writer.write(window, encoded[key])
            total = total + count
        for writer in writers.values():
            writer.finish(feedback)
        feedback.check_cancelled()
    return total


def _clip_layers(
    layers: Mapping[str, Pixels], inside: Array
) -> tuple[dict[str, Pixels], dict[str, Pixels]]:
    """The layers with no data outside, and their pixels inside as one row."""
    blanked, kept = {}, {}
    for key, pixels in layers.items():
        gaps = pixels.gaps()
        blanked[key] = Pixels(pixels.values, gaps | ~inside)
        kept[key] = Pixels(pixels.values[..., None, inside], gaps[..., None, inside])
    return blanked, kept
