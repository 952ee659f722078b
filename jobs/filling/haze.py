"""Taking thin cloud out of an image, from file to file."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ...core.arrays.band import Array, Pixels, stack_bands
from ...core.arrays.windows import Window
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.clouds.settings import NEEDS, DetectSettings
from ...core.haze.lifting import require_haze, without_haze
from ...rasters.files import PathLike
from ...rasters.grids.area import Shapes
from ...rasters.intake.dates import describe_references
from ...rasters.intake.shapes import read_region
from ...rasters.reading.scene import open_scene
from ...rasters.sources.describe import describe_scene
from ...rasters.sources.image import ImageLike, Images
from ...rasters.sources.tags import record_method
from ...rasters.writing.blocks import Layers, write_blocks
from ...rasters.writing.drivers import require_format_like
from ...rasters.writing.output import Output, OutputBand, output_like
from ..guard import guard_outputs


class HazeResult(NamedTuple):
    """How much of an image was dehazed, and how much is under thick cloud.

    Both are percentages of the pixels that have data.
    """

    corrected: float
    thick: float


@guard_outputs(["output", "haze"])
def remove_haze(
    image: ImageLike,
    output: PathLike,
    *,
    references: Images = (),
    haze: PathLike | None = None,
    second_opinion: bool = False,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> HazeResult:
    """Subtract thin cloud and haze.

    Parameters
    ----------
    image : path or Image
        A raster, or a product as it was downloaded.
    output : path
        Where to write the image.
    references : path or Image, or a list of them, optional
        Other dates, which help to tell haze from bright ground.
    haze : path, optional
        Where to write what was taken from blue.
    second_opinion : bool, optional
        Average the automatic detector with ukis-csmask's U-Net, which must be installed.
    extent, clip : Polygons, optional
        The study area. The results cover the bounds of both, and have no data outside `clip`.
    feedback : Feedback, optional

    Returns
    -------
    HazeResult
        The shares that were corrected, and that are under thick cloud.
    """
    region = read_region(extent, clip, feedback)
    spec = describe_scene(image, feedback, NEEDS, region=region)
    require_format_like(output, spec)
    others = describe_references(references, (), spec, feedback) if references else []
    scene, *scenes = (open_scene(each, spec.area.grid) for each in (spec, *others))
    detection = DetectSettings(second_opinion=second_opinion)
    found = require_haze(scene, scenes, detection, feedback.part(0, 0.4))
    clear = without_haze(scene, found)
    metadata = record_method("removehaze")
    outputs = {
        "image": output_like(output, spec, metadata),
        "haze": Output(haze or "", np.float32, [OutputBand("haze")], np.nan, metadata),
    }

    def work(window: Window) -> Layers:
        values, missing = stack_bands(clear.read_all(window))
        blank = np.asarray(missing[clear.places_with_data].all(axis=0))
        return {
            "image": Pixels(values, missing),
            "haze": Pixels(found.read(window).sum(axis=0), blank),
            "thick": found.read_thick(window),
        }

    def tally(layers: Mapping[str, Pixels]) -> Array:
        valid = ~layers["haze"].gaps()
        flags = valid, valid & (layers["haze"].values > 0), valid & layers["thick"].values
        return np.array([np.count_nonzero(each) for each in flags])

    inputs = [spec, *others]
    counts = write_blocks(
        spec.area, outputs, work, feedback.part(0.4, 1), inputs=inputs, tally=tally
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
