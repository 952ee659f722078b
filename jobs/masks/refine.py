"""Cleaning a mask, from file to file."""

from __future__ import annotations

import numpy as np

from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.masks.codes import Cover, count_classes
from ...core.masks.refine import Distance, RefineSettings, refine_codes
from ...rasters.reading.image import ImageLike, PathLike
from ...rasters.reading.mask_file import MaskFile
from ...rasters.writing.blocks import write_blocks
from ...rasters.writing.output import class_output, record_method
from ..detecting.detector import MASK, report_cover

_MAX_GROWTH = 500  # pixels


def refine_mask(
    mask: ImageLike,
    output: PathLike,
    settings: RefineSettings | None = None,
    *,
    feedback: Feedback = LOGGED,
) -> Cover:
    """Smooth a mask, drop its specks, fill its holes and grow it, in that order."""
    chosen, file = settings or RefineSettings(), MaskFile(mask, feedback=feedback)
    spacing = (1.0, 1.0)
    if chosen.distance_unit is Distance.METRES:
        steps = file.grid.ground_steps()
        if steps is None:
            message = tr("The mask has no CRS to measure metres in: give the growth in pixels.")
            raise UncloudedError(message, "distance_unit")
        # Rounded, so that 60 m is two 30 m pixels despite the projection's scale.
        across, down = (float(f"{size:.2g}") for size in np.hypot(*steps))
        spacing = down, across
    if chosen.growth(spacing) > _MAX_GROWTH:
        message = tr(
            "The growth is past the limit of {limit} pixels: lower it, or check its unit.",
            limit=_MAX_GROWTH,
        )
        raise UncloudedError(message, "grow_cloud")
    counts = write_blocks(
        file.grid,
        {MASK: class_output(output, record_method("refinemask", chosen))},
        lambda window: {MASK: refine_codes(file.read(window), chosen, spacing=spacing)},
        feedback,
        inputs=[file.raster],
        overlap=chosen.reach(spacing),
        tally=lambda layers: count_classes(layers[MASK].values),
    )
    return report_cover(counts, feedback)
