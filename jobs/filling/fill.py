"""The seamless fill, and cloud removal in one step, from file to file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.arrays.band import Array, Pixels
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.settings import Settings
from ...core.base.text import tr
from ...core.clouds.settings import DetectSettings
from ...core.filling.blend import CORRECTED, INTERPOLATED
from ...core.filling.filler import Filler
from ...core.filling.masking import Authority, FirstMask, mask_dates
from ...core.filling.settings import FillSettings
from ...core.haze.lifting import without_haze
from ...core.masks.codes import NO_DATA, Cover, count_classes
from ...rasters.files import PathLike
from ...rasters.formats.raster import Raster
from ...rasters.grids.polygons import Polygons
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import Scene
from ...rasters.sources.image import ImageLike
from ...rasters.sources.tags import record_method
from ...rasters.writing.blocks import Layers, write_blocks
from ...rasters.writing.output import class_output, output_like
from ..detecting.detector import MASK, report_cover
from ..detecting.methods import method_of
from ..masks.edits import Edits
from .dates import DateFiles, check_screening, list_rasters, open_date, open_references
from .haze import find_haze
from .report import make_legend, report_errors, report_gaps, report_sources

SOURCE = "source"


class _Counts(NamedTuple):
    cover: Cover  # of the mask
    filled: int  # pixels, from references
    interpolated: int
    unfilled: int
    # The root-mean-square error of the reflective bands, if there was ground to try it on.
    expected_error: float | None


class FillResult(_Counts):
    # Pixels whose haze was taken out. It is no field, since programs unpack the five.
    corrected = 0


def fill_image(
    image: ImageLike,
    mask: ImageLike,
    references: Sequence[ImageLike],
    output: PathLike,
    settings: FillSettings | None = None,
    *,
    reference_masks: Sequence[ImageLike | None] = (),
    edits: Polygons | None = None,
    source: PathLike | None = None,
    feedback: Feedback = LOGGED,
) -> FillResult:
    """Predict the ground under a mask's cloud and shadow from other dates.

    In `source`, 0 is the image itself, 1, 2, … the references, 101, 102, … the same where they
    are veiled, 253 a doubtful pixel that was kept, and 254 interpolation. `edits` overrule
    the mask, even where it was widened.
    """
    settings, date = settings or FillSettings(), open_date(image, feedback.silent())
    file = MaskFile(mask, date.grid, date.stack.raster, feedback)
    others = open_references(references, reference_masks, date, feedback)
    first = FirstMask.from_mask(file.read, settings)
    filler = prepare_fill(
        date, others, first, DetectSettings(), settings, feedback.part(0, 0.3), edits
    )
    inputs = [*list_rasters(date, *others), file.raster]
    paths = {"image": output, SOURCE: source or "", MASK: ""}
    metadata = record_method("fill", settings)
    return write_fill(filler, date.stack.raster, paths, metadata, inputs, feedback.part(0.3, 1))


def remove_clouds(
    image: ImageLike,
    references: Sequence[ImageLike],
    output: PathLike,
    settings: FillSettings | None = None,
    *,
    detection: Settings | None = None,
    input_mask: ImageLike | None = None,
    edits: Polygons | None = None,
    mask: PathLike | None = None,
    source: PathLike | None = None,
    feedback: Feedback = LOGGED,
) -> FillResult:
    """Find cloud and shadow on every date, let the dates judge each other, and fill.

    `detection` is the settings of any method, and `input_mask` a mask to start from in its place.
    Either is always widened, and `edits` then overrule it. `mask` is where to write the one that
    was filled.
    """
    settings = replace(settings or FillSettings(), widen=True)
    detection = detection or DetectSettings()
    automatic = detection if isinstance(detection, DetectSettings) else DetectSettings()
    is_automatic = input_mask is None and automatic is detection
    date = open_date(
        image, feedback if is_automatic else feedback.silent(), needs_bands=is_automatic
    )
    first, inputs = FirstMask(Authority.ADVISORY), list_rasters(date)
    if input_mask is not None:
        file = MaskFile(input_mask, date.grid, date.stack.raster, feedback)
        first, inputs = FirstMask(Authority.AT_LEAST, file.read), [*inputs, file.raster]
    elif not is_automatic:
        method = method_of(detection)
        scene = _open_for_method(date.image, detection, feedback)
        detector = method.prepare(scene, detection, feedback.quiet())
        first, inputs = FirstMask(Authority.ADVISORY, detector.read_mask), [*inputs, *scene.rasters]
    others = open_references(references, (), date, feedback)
    filler = prepare_fill(date, others, first, automatic, settings, feedback.part(0, 0.3), edits)
    inputs += list_rasters(*others)
    paths = {"image": output, SOURCE: source or "", MASK: mask or ""}
    made_by = "mask" if input_mask is not None else method_of(detection).id
    metadata = record_method("removeclouds", detection, settings, mask_from=made_by)
    return write_fill(filler, date.stack.raster, paths, metadata, inputs, feedback.part(0.3, 1))


def _open_for_method(image: ImageLike, detection: Settings, feedback: Feedback) -> Scene:
    try:
        return method_of(detection).open_scene(image, detection, feedback)
    except UncloudedError as error:
        if error.field not in ("cirrus", "swir16"):
            raise
        message = tr(
            "“{method}” needs a “{role}” band, and none was found in the image: set “Method” to "
            "Automatic, which needs none, or choose the band yourself.",
            method=tr(detection.TITLE),
            role=error.field,
        )
        raise UncloudedError(message, error.field) from None


def prepare_fill(
    image: DateFiles,
    references: Sequence[DateFiles],
    first: FirstMask,
    detection: DetectSettings,
    settings: FillSettings,
    feedback: Feedback,
    edits: Polygons | None = None,
) -> Filler:
    """Mask each date, and learn how each reference relates to the image."""
    dates = [reference.date for reference in references]
    if settings.screen_references:
        check_screening(dates, feedback, strict=first.read is None)
    # With an exact mask, no other pixel may change.
    corrects = settings.correct_haze and first.authority is not Authority.EXACT
    haze = find_haze(image, references, feedback.part(0, 0.2)) if corrects else None
    haze = haze.keep_thin() if haze else None
    target, others = mask_dates(
        image.site,
        without_haze(image.date, haze) if haze else image.date,
        dates,
        first,
        detection,
        feedback.part(0.2, 0.6),
        screen_references=settings.screen_references,
    )
    target = target._replace(
        read_mask=Edits(edits, image.grid, feedback).over(target.read_mask),
        read_corrected=haze.read_corrected if haze else None,
    )
    return Filler(target, others, settings, feedback.part(0.6, 1))


def write_fill(
    filler: Filler,
    like: Raster,
    paths: Mapping[str, PathLike],
    metadata: Mapping[str, str],
    inputs: Sequence[Raster],
    feedback: Feedback,
) -> FillResult:
    settings, error = filler.settings, report_errors(filler, feedback.part(0, 0.04))
    legend = make_legend([reference.name for reference in filler.references])
    outputs = {
        "image": output_like(paths["image"], like, metadata),
        SOURCE: class_output(paths.get(SOURCE, ""), metadata, legend, SOURCE),
        MASK: class_output(paths.get(MASK, ""), metadata),
    }

    def work(window: Window) -> Layers:
        return dict(zip(("image", SOURCE, MASK, "gaps"), filler.read(window)))

    def tally(layers: Mapping[str, Pixels]) -> Array:
        sources, codes, gaps = (layers[key].values for key in (SOURCE, MASK, "gaps"))
        masked = settings.replace.select(codes)
        blank = layers["image"].gaps()[filler.target.date.places_with_data].all(axis=0)
        unknown, gaps = (codes == NO_DATA) & ~blank & ~gaps, gaps & ~masked
        counts = np.bincount(
            sources[masked | (gaps & settings.fill_gaps) | (sources == CORRECTED)], minlength=256
        )
        border = blank & ~masked & ~gaps
        return np.concatenate(
            [counts, count_classes(codes), [unknown.sum(), gaps.sum(), border.sum()]]
        )

    totals = write_blocks(
        like.grid,
        {key: output for key, output in outputs.items() if output.path},
        work,
        feedback.part(0.04, 1),
        inputs=inputs,
        tally=tally,
        size=filler.block_size,
    )
    cover, counts = report_cover(totals[256:-3], feedback), totals[:256].tolist()
    unknown, gaps, border = totals[-3:].tolist()
    if unknown:
        text = tr("The mask has no data at {count:,} pixels, which are unchanged and may be cloud.")
        feedback.warn(text.format(count=unknown))
    report_gaps(gaps, border, feedback, filled=settings.fill_gaps)
    report_sources(counts, legend, cover.pixels + gaps, feedback)
    result = FillResult(
        cover, sum(counts[1:CORRECTED]), counts[INTERPOLATED], counts[NO_DATA], error
    )
    result.corrected = counts[CORRECTED]
    return result
