"""Taking thin cloud out of an image, from file to file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays.band import Array, Pixels
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.haze.lifting import Haze, measure_haze, without_haze
from ...rasters.files import PathLike
from ...rasters.sources.image import ImageLike
from ...rasters.sources.tags import record_method
from ...rasters.writing.blocks import Layers, write_blocks
from ...rasters.writing.output import Output, OutputBand, output_like
from .dates import DateFiles, list_rasters, open_date, open_references


class HazeResult(NamedTuple):
    """Percentages of the pixels that have data."""

    corrected: float
    thick: float


def find_haze(image: DateFiles, others: Sequence[DateFiles], feedback: Feedback) -> Haze | None:
    """None if the image's reflectance is not known."""
    ours = image.date.reflectance
    # 8-bit numbers with no calibration give a reflectance that the stored bands do not share.
    if ours is None or any(c.units.scale == 1 / 255 for c in image.stack.channels):
        return None
    references = [other.date.reflectance for other in others if other.date.reflectance]
    return measure_haze(image.site, ours, references[:3], feedback)


def remove_haze(
    image: ImageLike,
    output: PathLike,
    *,
    references: Sequence[ImageLike] = (),
    haze: PathLike | None = None,
    feedback: Feedback = LOGGED,
) -> HazeResult:
    """Subtract thin cloud and haze. `haze` is where to write what was taken from blue."""
    files = open_date(image, feedback, needs_bands=True)
    others = open_references(references, (), files, feedback) if references else []
    found = find_haze(files, others, feedback.part(0, 0.4))
    if found is None:
        message = tr(
            "Haze is measured in reflectance, and this image is 8-bit with no calibration: import "
            "it as a product, or set its scale and offset."
        )
        raise UncloudedError(message, "scale")
    clear, metadata = without_haze(files.date, found), record_method("removehaze")
    outputs = {"image": output_like(output, files.stack.raster, metadata)}
    if haze:
        outputs["haze"] = Output(haze, np.float32, [OutputBand("haze")], np.nan, metadata)

    def work(window: Window) -> Layers:
        bands = clear.read(window)
        missing = np.stack([band.gaps() for band in bands])
        blank = np.asarray(missing[clear.places_with_data].all(axis=0))
        return {
            "image": Pixels(np.stack([band.raw for band in bands]), missing),
            "haze": Pixels(found.read(window).sum(axis=0), blank),
            "thick": found.read_thick(window),
        }

    def tally(layers: Mapping[str, Pixels]) -> Array:
        valid = ~layers["haze"].gaps()
        flags = valid, valid & (layers["haze"].values > 0), valid & layers["thick"].values
        return np.array([np.count_nonzero(each) for each in flags])

    inputs = list_rasters(files, *others)
    counts = write_blocks(
        files.grid, outputs, work, feedback.part(0.4, 1), inputs=inputs, tally=tally
    )
    result = HazeResult(*(100 * counts[1:] / max(counts[0], 1)).tolist())
    feedback.info(tr("Haze was taken out of {corrected:.1f}% of the image.", **result._asdict()))
    if result.thick:
        text = tr(
            "{thick:.1f}% of the image is under thick cloud, which stays: run “Remove clouds” with "
            "another date to replace it."
        )
        feedback.warn(text.format(thick=result.thick))
    return result
