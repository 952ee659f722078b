"""Blanking an image with a mask."""

from __future__ import annotations

from ...core.arrays.windows import Window
from ...core.base.feedback import LOGGED, Feedback
from ...core.detectors.detector import MASK
from ...core.masks.codes import Cover, MaskingSettings, blank_pixels, count_classes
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
from ...rasters.writing.output import masked_output
from ..guard import guard_outputs
from .writing import report_cover


@guard_outputs(["output"])
def apply_mask(
    image: ImageLike,
    mask: ImageLike,
    output: PathLike,
    settings: MaskingSettings | None = None,
    *,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> Cover:
    """Write the image with its masked pixels set to no data or to zero.

    Parameters
    ----------
    image : path or Image
        A raster, or a product as it was downloaded.
    mask : path or Image
        A mask in Unclouded's codes, or another tool's.
    output : path
        Where to write the image.
    settings : MaskingSettings, optional
    extent, clip : Polygons, optional
        The study area. The results cover the bounds of both, and have no data outside `clip`.
    feedback : Feedback, optional

    Returns
    -------
    Cover
        The mask's shares of cloud, shadow and snow.
    """
    masking = settings or MaskingSettings()
    region = read_region(extent, clip, feedback)
    spec = describe_scene(
        image, feedback, Needs(any_raster=True, may_be_classes=True), region=region
    )
    scene = open_scene(spec, spec.area.grid)
    file = MaskFile(mask, spec.area.grid, scene, feedback)
    like = masked_output(output, spec, record_method("applymask", masking))

    def work(window: Window) -> Layers:
        codes = file.read(window)
        return {"image": blank_pixels(scene.read_all(window), codes, masking), MASK: codes}

    counts = write_blocks(
        spec.area,
        {"image": like},
        work,
        feedback,
        inputs=[spec, file.raster],
        tally=lambda layers: count_classes(layers[MASK].values),
    )
    return report_cover(counts, feedback)
