"""The seamless fill, and cloud removal in one step, from file to file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..core.band import Array, Pixels
from ..core.clouds import DetectSettings
from ..core.feedback import LOGGED, Feedback
from ..core.fill import INTERPOLATED, ORIGINAL, FillSettings
from ..core.masks import NO_DATA, Cover, LegendEntry, count_classes, pick_colour
from ..core.text import tr
from ..rasters.blocks import Layers, write_blocks
from ..rasters.grid import Window
from ..rasters.image import Image, ImageLike, PathLike, as_image
from ..rasters.mask_file import MaskFile
from ..rasters.output import class_output, output_like, record_method
from ..rasters.pairing import Stack, open_stack
from ..rasters.raster import Raster
from ..rasters.scene import name_raster_bands, require_imagery
from ..rasters.sensors import is_thermal
from . import filler as filling
from .automatic import open_automatic_scene, prepare_automatic
from .cloud_search import find_all_cloud
from .detection import MASK, report_cover
from .fill_learning import Target
from .fill_sources import Reference, open_references

SOURCE = "source"


class FillResult(NamedTuple):
    cover: Cover  # of the mask
    filled: int  # pixels, from references
    interpolated: int
    unfilled: int
    # The root-mean-square error of the reflective bands, if there was ground to try it on.
    expected_error: float | None


def open_whole(image: Image) -> Stack:
    raster = require_imagery(image.open())
    return open_stack(image, raster, list(raster.bands), raster.grid)


def fill_image(
    image: ImageLike,
    mask: ImageLike,
    references: Sequence[ImageLike],
    output: PathLike,
    settings: FillSettings | None = None,
    *,
    reference_masks: Sequence[ImageLike | None] = (),
    source: PathLike | None = None,
    feedback: Feedback = LOGGED,
) -> FillResult:
    """Predict the ground under a mask's cloud and shadow from other dates.

    In `source`, 0 is the image itself, 1, 2, … the references, and 254 interpolation.
    """
    settings, stack = settings or FillSettings(), open_whole(as_image(image))
    file = MaskFile(mask, stack.raster.grid)
    screen = DetectSettings() if settings.screen_references else None
    others = open_references(
        references, reference_masks, stack.raster, screen, feedback.part(0, 0.1)
    )
    paths = {"image": output, SOURCE: source or "", MASK: ""}
    metadata = record_method("fill", settings)
    target, rest = Target(stack, file.read), feedback.part(0.1, 1)
    return _write_fill(target, others, settings, paths, metadata, [file.raster], rest)


def remove_clouds(
    image: ImageLike,
    references: Sequence[ImageLike],
    output: PathLike,
    settings: FillSettings | None = None,
    *,
    detection: DetectSettings | None = None,
    mask: PathLike | None = None,
    source: PathLike | None = None,
    feedback: Feedback = LOGGED,
) -> FillResult:
    """Find cloud and shadow on every date, grow them over their soft edges, and fill."""
    settings, detection = settings or FillSettings(), detection or DetectSettings()
    scene, stack = open_automatic_scene(image, detection, feedback), open_whole(as_image(image))
    screen = detection if settings.screen_references else None
    others = open_references(
        references, (), stack.raster, screen, feedback.part(0, 0.1), like=as_image(image)
    )
    detector = prepare_automatic(scene, detection, feedback.part(0.1, 0.15))
    target = find_all_cloud(stack, detector, others, feedback.part(0.15, 0.22))
    paths = {"image": output, SOURCE: source or "", MASK: mask or ""}
    metadata = record_method("removeclouds", detection, settings)
    return _write_fill(
        target, others, settings, paths, metadata, scene.rasters, feedback.part(0.22, 1)
    )


def _write_fill(
    target: Target,
    references: Sequence[Reference],
    settings: FillSettings,
    paths: Mapping[str, PathLike],
    metadata: Mapping[str, str],
    inputs: Sequence[Raster],
    feedback: Feedback,
) -> FillResult:
    raster = target.stack.raster
    filler = filling.Filler(target, references, settings, feedback.part(0, 0.15))
    error = report_errors(filler, feedback.part(0.15, 0.18))
    legend = _make_legend(references)
    outputs = {
        "image": output_like(paths["image"], raster, metadata),
        SOURCE: class_output(paths[SOURCE], metadata, legend, SOURCE),
        MASK: class_output(paths[MASK], metadata),
    }

    def work(window: Window) -> Layers:
        image, sources, mask = filler.read(window)
        return {"image": image, SOURCE: sources, MASK: mask}

    def tally(layers: Mapping[str, Pixels]) -> Array:
        sources = layers[SOURCE].values[settings.replace.select(layers[MASK].values)]
        unknown = (layers[MASK].values == NO_DATA) & ~layers["image"].gaps().all(axis=0)
        counts = np.bincount(sources, minlength=256), count_classes(layers[MASK].values)
        return np.concatenate([*counts, [np.count_nonzero(unknown)]])

    totals = write_blocks(
        target.grid,
        {key: output for key, output in outputs.items() if output.path},
        work,
        feedback.part(0.18, 1),
        inputs=[raster, *inputs, *(file for reference in references for file in reference.rasters)],
        tally=tally,
        size=filler.block_size,
    )
    cover, counts = report_cover(totals[256:-1], feedback), totals[:256].tolist()
    if totals[-1]:
        text = tr("The mask has no data at {count:,} pixels, which are unchanged and may be cloud.")
        feedback.warn(text.format(count=totals[-1]))
    for code, entry in legend.items():
        if code != ORIGINAL:
            feedback.info(tr("{source}: {count:,} pixels.", source=entry.name, count=counts[code]))
    if counts[NO_DATA]:
        text = tr("{count:,} pixels are no data, as no reference shows them: add another date.")
        feedback.warn(text.format(count=counts[NO_DATA]))
    return FillResult(
        cover, sum(counts[:INTERPOLATED]), counts[INTERPOLATED], counts[NO_DATA], error
    )


def report_errors(filler: filling.Filler, feedback: Feedback) -> float | None:
    errors, raster = filler.estimate_errors(feedback), filler.target.stack.raster
    if errors is None:
        feedback.info(tr("There is too little clear ground to estimate the fill's error."))
        return None
    named = [
        number for role, number in name_raster_bands(raster).roles.items() if not is_thermal(role)
    ]
    reflective = [error for error, number in zip(errors, raster.bands) if number in named]
    overall = float(np.sqrt(np.mean(np.square(reflective or errors))))
    text = tr("Expected error (RMSE), from hiding clear ground: {overall:.3g}. By band: {bands}")
    feedback.info(text.format(overall=overall, bands=", ".join(f"{error:.3g}" for error in errors)))
    return overall


def _make_legend(references: Sequence[Reference]) -> dict[int, LegendEntry]:
    legend = {ORIGINAL: LegendEntry(tr("The image itself"), (0, 0, 0, 0))}
    for number, reference in enumerate(references, 1):
        legend[number] = LegendEntry(f"{number}: {reference.name}", pick_colour(number))
    return {**legend, INTERPOLATED: LegendEntry(tr("Interpolated"), (150, 150, 150, 255))}
