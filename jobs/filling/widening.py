"""Widening a mask to what other dates show that it missed, from file to file."""

from __future__ import annotations

from collections.abc import Sequence

from ...core.arrays.windows import ReadMask
from ...core.base.feedback import LOGGED, Feedback
from ...core.clouds.settings import DetectSettings
from ...core.filling.masking import Authority, FirstMask, mask_dates
from ...core.masks.codes import Cover, count_classes
from ...rasters.files import PathLike
from ...rasters.grids.polygons import Polygons
from ...rasters.reading.mask_file import MaskFile
from ...rasters.sources.image import ImageLike
from ...rasters.sources.tags import record_method
from ...rasters.writing.blocks import write_blocks
from ...rasters.writing.output import class_output
from ..detecting.detector import MASK, report_cover
from ..masks.edits import Edits
from .dates import DateFiles, list_rasters, open_date, open_references


def widen(
    image: DateFiles, others: Sequence[DateFiles], read_mask: ReadMask, feedback: Feedback
) -> ReadMask:
    """Breaks in the cloud stay clear, since α is computed from them."""
    first, dates = FirstMask(Authority.AT_LEAST, read_mask), [other.date for other in others]
    target, _ = mask_dates(
        image.site, image.date, dates, first, DetectSettings(), feedback, keep_clear_ground=True
    )
    return target.read_mask


def widen_mask(
    image: ImageLike,
    mask: ImageLike,
    references: Sequence[ImageLike],
    output: PathLike,
    *,
    edits: Polygons | None = None,
    feedback: Feedback = LOGGED,
) -> Cover:
    """Write `mask` with the fringe, haze and shadow that it missed. `edits` overrule both."""
    date = open_date(image, feedback.silent())
    file = MaskFile(mask, date.grid, date.stack.raster, feedback)
    others = open_references(references, (), date, feedback)
    read_wider = widen(date, others, file.read, feedback.part(0, 0.85))
    read_wider = Edits(edits, date.grid, feedback).over(read_wider)
    counts = write_blocks(
        file.grid,
        {MASK: class_output(output, record_method("widenmask"))},
        lambda window: {MASK: read_wider(window)},
        feedback.part(0.85, 1),
        inputs=[*list_rasters(date, *others), file.raster],
        tally=lambda layers: count_classes(layers[MASK].values),
    )
    return report_cover(counts, feedback)
