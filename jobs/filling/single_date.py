"""Cleaning an image that has no other date, from file to file."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...core.arrays.windows import Window
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.clouds.settings import NEEDS, DetectSettings
from ...core.detectors.methods import method_of
from ...core.filling.blend import CORRECTED, INTERPOLATED, KEPT
from ...core.filling.settings import SingleDateSettings
from ...core.filling.single_date import prepare_single_date
from ...core.masks.codes import NO_DATA
from ...core.scenes.needs import Needs
from ...rasters.files import PathLike
from ...rasters.grids.area import Shapes
from ...rasters.intake.shapes import read_region
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import open_scene
from ...rasters.sources.describe import describe_scene
from ...rasters.sources.image import ImageLike
from ...rasters.sources.tags import record_method
from ...rasters.writing.blocks import Layers, write_blocks
from ...rasters.writing.drivers import require_format_like
from ...rasters.writing.output import class_output, output_like
from ..guard import guard_outputs
from .report import make_legend


class SingleDateResult(NamedTuple):
    """Percentages of the pixels with data: `corrected`, `interpolated`, and `left` under cloud."""

    corrected: float
    interpolated: float
    left: float


@guard_outputs(["output", "source"])
def clean_single_date(
    image: ImageLike,
    output: PathLike,
    settings: SingleDateSettings | None = None,
    *,
    mask: ImageLike | None = None,
    source: PathLike | None = None,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> SingleDateResult:
    """Take haze out of an image and interpolate across its small clouds, with no other date.

    Parameters
    ----------
    image : path or Image
        A raster, or a product as it was downloaded.
    output : path
        Where to write the image.
    settings : SingleDateSettings, optional
    mask : path or Image, optional
        By default, cloud is detected. Only what the mask flags can change.
    source : path, optional
        Where to write each pixel's source: 0 is the image itself, 252 the same without its haze,
        253 cloud that stays, and 254 interpolation.
    extent, clip : Polygons, optional
        The study area. The results cover the bounds of both, and have no data outside `clip`.
    feedback : Feedback, optional

    Returns
    -------
    SingleDateResult
    """
    settings, detection = settings or SingleDateSettings(), DetectSettings()
    needs = NEEDS if settings.correct_haze or mask is None else Needs()
    spec = describe_scene(image, feedback, needs, region=read_region(extent, clip, feedback))
    require_format_like(output, spec)
    scene = open_scene(spec, spec.area.grid)
    file = None if mask is None else MaskFile(mask, spec.area.grid, scene, feedback)
    method, detecting = method_of(detection), feedback.part(0, 0.3)
    read_mask = file.read if file else method.prepare(scene, detection, detecting).read_mask
    date = prepare_single_date(scene, read_mask, settings, feedback.part(0.3, 0.5))
    metadata = record_method("cleansingle", settings)
    legend = make_legend([])
    legend[KEPT] = legend[KEPT]._replace(name=tr("Cloud or shadow that stays"))
    outputs = {
        "image": output_like(output, spec, metadata),
        "source": class_output(source or "", metadata, legend, "source"),
    }

    def work(window: Window) -> Layers:
        values, sources, _ = date.read(window)
        return {"image": values, "source": sources}

    counts = write_blocks(
        spec.area,
        outputs,
        work,
        feedback.part(0.5, 1),
        inputs=[spec, file.raster] if file else [spec],
        tally=lambda layers: np.bincount(layers["source"].values.ravel(), minlength=256),
    )
    shares = 100 * counts[[CORRECTED, INTERPOLATED, KEPT]] / max(counts[:NO_DATA].sum(), 1)
    result = SingleDateResult(*shares.tolist())
    if result.left:
        text = tr("{share:.1f}% of the image stays hidden: only another date can show that ground.")
        feedback.warn(text.format(share=result.left))
    return result
