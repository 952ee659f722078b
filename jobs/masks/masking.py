"""Blanking an image with a mask."""

from __future__ import annotations

from ...core.arrays.windows import Window
from ...core.base.feedback import LOGGED, Feedback
from ...core.masks.codes import Cover, MaskingSettings, blank_pixels, count_classes
from ...rasters.files import PathLike
from ...rasters.reading.mask_file import MaskFile
from ...rasters.sources.image import ImageLike, as_image
from ...rasters.sources.tags import record_method
from ...rasters.writing.blocks import Layers, write_blocks
from ...rasters.writing.output import output_like
from ..detecting.detector import report_cover


def apply_mask(
    image: ImageLike,
    mask: ImageLike,
    output: PathLike,
    settings: MaskingSettings | None = None,
    *,
    feedback: Feedback = LOGGED,
) -> Cover:
    """Write the image with its masked pixels set to zero or to no data."""
    masking, raster = settings or MaskingSettings(), as_image(image).open()
    mask_file = MaskFile(mask, raster.grid, raster, feedback)

    def work(window: Window) -> Layers:
        codes = mask_file.read(window)
        return {
            "image": blank_pixels(raster.read(list(raster.bands), window), codes, masking),
            "mask": codes,
        }

    counts = write_blocks(
        raster.grid,
        {
            "image": output_like(
                output, raster, record_method("applymask", masking), protect_values=False
            )
        },
        work,
        feedback,
        inputs=[raster, mask_file.raster],
        tally=lambda layers: count_classes(layers["mask"].values),
    )
    return report_cover(counts, feedback)
