"""Writing a mask, and telling its cover."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ...core.arrays.band import Array
from ...core.arrays.windows import ReadMask
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.detectors.detector import MASK
from ...core.masks.codes import Cover, count_classes
from ...rasters.files import PathLike
from ...rasters.grids.area import Area
from ...rasters.grids.grid import Grid
from ...rasters.writing.blocks import write_blocks
from ...rasters.writing.output import class_output


def write_mask(
    output: PathLike,
    read_mask: ReadMask,
    area: Area | Grid,
    metadata: Mapping[str, str],
    feedback: Feedback,
    **options: Any,
) -> Cover:
    """Write a mask block by block, and log and return its cover. `options` go to `write_blocks`."""
    counts = write_blocks(
        area,
        {MASK: class_output(output, metadata)},
        lambda window: {MASK: read_mask(window)},
        feedback,
        tally=lambda layers: count_classes(layers[MASK].values),
        **options,
    )
    return report_cover(counts, feedback)


def report_cover(counts: Array, feedback: Feedback) -> Cover:
    cover = Cover.from_counts(counts)
    if not cover.pixels:
        feedback.warn(tr("Every pixel is no data: check the bands and their no-data value."))
    feedback.info(
        tr(
            "Cloud {cloud:.2f}%, shadow {shadow:.2f}%, snow or ice {snow:.2f}% "
            "of {pixels:,} pixels.",
            **vars(cover),
        )
    )
    return cover
