"""A fill that may yet get more references, and writing the last one as the result."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays.band import Array, Pixels, stack_bands
from ...core.arrays.windows import ReadMask, Window
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.clouds.settings import DetectSettings
from ...core.dates.screening import FirstMask, MaskPolicy
from ...core.filling.blend import CHANGED, INTERPOLATED, KEPT, ORIGINAL
from ...core.filling.masking import prepare_fill
from ...core.filling.settings import RemovalSettings
from ...core.masks.codes import CLEAR, CLOUD, NO_DATA, Classes
from ...rasters.files import PathLike
from ...rasters.formats.raster import Raster
from ...rasters.grids.area import Area
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import open_scene
from ...rasters.sources.describe import describe_scene
from ...rasters.sources.tags import record_method
from ...rasters.writing.blocks import Input, Layers, write_blocks
from ...rasters.writing.output import class_output, output_like
from ..filling.fill import SOURCE, write_fill
from ..filling.report import make_legend
from .download import FetchedDate

_SETTINGS = RemovalSettings(interpolate=True)
_MOST_INTERPOLATED = 0.01  # share of a picture. More is left as no data, which does not mislead.
_MOSTLY_FILLED = 0.8  # share of a picture, past which its expected error says too little


class PartialFill(NamedTuple):
    """The picture so far, over the study area and its margin, and the source of each pixel."""

    path: str
    read_sources: ReadMask
    references: Sequence[FetchedDate] = ()
    expected_error: float | None = None

    def read_holes(self, window: Window) -> Array:
        """A mask whose cloud is what no reference has shown."""
        is_hole = np.isin(self.read_sources(window), (KEPT, INTERPOLATED, NO_DATA))
        return np.where(is_hole, np.uint8(CLOUD), np.uint8(CLEAR))


def leave_unfilled(image: FetchedDate, mask: str | None) -> PartialFill:
    """The image alone, with no data under the cloud of a mask."""

    def read_sources(window: Window) -> Array:
        sources = np.full(window.shape, ORIGINAL, np.uint8)
        if mask:
            sources[Classes.BOTH.select(_read_codes(mask, window))] = NO_DATA
        return sources

    return PartialFill(image.path, read_sources)


def fill_from(
    image: FetchedDate, mask: str, references: Sequence[FetchedDate], feedback: Feedback
) -> PartialFill:
    """Fill an image's cloud from `references`, starting from its provider's `mask`."""
    stem = os.path.join(os.path.dirname(image.path), f"draft_{len(references)}")
    picture, source = f"{stem}.tif", f"{stem}_source.tif"
    feedback = feedback.progress_only()
    specs = [describe_scene(date.path, feedback) for date in (image, *references)]
    scene, *others = (open_scene(spec, specs[0].grid) for spec in specs)
    flagged = MaskFile(mask, specs[0].grid)
    first, learning = FirstMask(MaskPolicy.PROVIDED, flagged.read), feedback.part(0, 0.3)
    filler = prepare_fill(scene, first, others, DetectSettings(), _SETTINGS, learning)
    inputs: list[Input] = [*specs, flagged.raster]
    tags = record_method("removeclouds", _SETTINGS)
    result = write_fill(
        filler, specs[0], picture, tags, inputs, feedback.part(0.3, 1), source=source
    )
    return PartialFill(
        picture, lambda window: _read_codes(source, window), references, result.expected_error
    )


def _read_codes(path: str, window: Window) -> Array:
    """A window of a class raster. The file is not kept open, as its folder is soon removed."""
    return Raster(path, stored_only=True).read([1], window).values[0]


def publish(
    so_far: PartialFill,
    area: Area,
    output: PathLike,
    source: PathLike | None,
    metadata: Mapping[str, str],
    feedback: Feedback,
) -> tuple[int, int]:
    """Write a partial fill as the result, cut to the study area.

    Returns how many pixels are filled from other dates, and how many are no data.
    """
    spec = describe_scene(so_far.path, feedback.progress_only())
    scene = open_scene(spec, area.grid)
    legend = make_legend([reference.name for reference in so_far.references])
    outputs = {
        "image": output_like(output, spec, metadata),
        SOURCE: class_output(source or "", metadata, legend, SOURCE),
    }

    def count(layers: Mapping[str, Pixels]) -> Array:
        return np.bincount(layers[SOURCE].values.ravel(), minlength=256)

    counts = write_blocks(
        area,
        {},
        lambda window: {SOURCE: so_far.read_sources(window)},
        feedback.warnings_only(),
        tally=count,
    )
    is_smeared = counts[INTERPOLATED] > _MOST_INTERPOLATED * counts.sum()
    dropped = (INTERPOLATED, NO_DATA) if is_smeared else (NO_DATA,)

    def work(window: Window) -> Layers:
        values, missing = stack_bands(scene.read_all(window))
        sources = so_far.read_sources(window)
        blank = np.isin(sources, dropped) | missing.all(axis=0)
        return {
            "image": Pixels(values, missing | blank),
            SOURCE: np.where(blank, np.uint8(NO_DATA), sources),
        }

    counts = write_blocks(area, outputs, work, feedback, inputs=[spec], tally=count)
    _report(counts, so_far.expected_error, feedback)
    return int(counts[ORIGINAL + 1 : CHANGED].sum()), int(counts[NO_DATA])


def _report(counts: Array, expected_error: float | None, feedback: Feedback) -> None:
    shares = counts / max(counts.sum(), 1)
    text = tr("{filled:.1%} of the picture is from other dates, and {guessed:.1%} is interpolated.")
    filled = shares[ORIGINAL + 1 : CHANGED].sum()
    feedback.info(text.format(filled=filled, guessed=shares[INTERPOLATED]))
    if filled > _MOSTLY_FILLED * (1 - shares[NO_DATA]):
        text = tr(
            "{share:.0%} of the picture is estimated from other dates, with little of its own day "
            "to learn from: for truer colours, choose a clearer day."
        )
        feedback.warn(text.format(share=filled / (1 - shares[NO_DATA])))
    elif expected_error is not None:
        feedback.info(tr("Expected error (RMSE): {error:.3g}.", error=expected_error))
    if counts[NO_DATA]:
        text = tr(
            "{share:.1%} of the picture is no data, as no date shows the ground there: try another "
            "day or collection."
        )
        feedback.warn(text.format(share=shares[NO_DATA]))
