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
from ...core.dates.screening import FirstMask, MaskPolicy
from ...core.detectors.detector import MASK
from ...core.detectors.methods import method_of
from ...core.filling.blend import CHANGED, CORRECTED, INTERPOLATED
from ...core.filling.filler import Filler
from ...core.filling.masking import prepare_fill, start_from
from ...core.filling.settings import FillSettings, RemovalSettings
from ...core.masks.codes import CLOUD, NO_DATA, Cover, count_classes
from ...core.scenes.needs import Needs
from ...core.sensors.bands import name_roles
from ...rasters.files import PathLike
from ...rasters.grids.area import Shapes
from ...rasters.grids.polygons import Polygons
from ...rasters.intake.dates import describe_references
from ...rasters.intake.shapes import read_region
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import open_scene
from ...rasters.sources.describe import describe_scene
from ...rasters.sources.image import ImageLike, Images
from ...rasters.sources.spec import SceneSpec
from ...rasters.sources.tags import record_method
from ...rasters.writing.blocks import Input, Layers, write_blocks
from ...rasters.writing.drivers import require_format_like
from ...rasters.writing.output import class_output, output_like
from ..guard import guard_outputs
from ..masks.edits import Edits
from ..masks.margin import extend_mask
from ..masks.writing import report_cover
from .report import (
    is_mostly_smeared,
    make_legend,
    report_errors,
    report_gaps,
    report_sources,
    warn_of_smears,
)

SOURCE = "source"


class FillResult(NamedTuple):
    """What a fill did. The counts are of pixels."""

    cover: Cover  # of the mask, without the veil that was corrected
    filled: int  # from references
    interpolated: int
    unfilled: int
    # The root-mean-square error of the reflective bands, if there was ground to try it on.
    expected_error: float | None
    corrected: int  # whose haze was taken out


@guard_outputs(["output", "source"])
def fill_image(
    image: ImageLike,
    mask: ImageLike,
    references: Images,
    output: PathLike,
    settings: FillSettings | None = None,
    *,
    reference_masks: Sequence[ImageLike | None] = (),
    edits: Polygons | None = None,
    source: PathLike | None = None,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> FillResult:
    """Predict the ground under a mask's cloud and shadow from other dates.

    Parameters
    ----------
    image : path or Image
        A raster, or a product as it was downloaded.
    mask : path or Image
        A mask in Unclouded's codes, or another tool's.
    references : path or Image, or a list of them
        Other dates of the same place.
    output : path
        Where to write the image.
    settings : FillSettings, optional
    reference_masks : list of paths or Images, optional
        One for each reference, or None for one whose cloud is to be detected.
    edits : Polygons, optional
        Corrections, which overrule the mask even where it was widened.
    source : path, optional
        Where to write each pixel's source: 0 is the image itself, 1, 2, … the references, 101, 102,
        … the same where they are veiled, 251 changed ground that was kept, 252 the image with
        its haze taken out, 253 a veiled pixel that was kept, and 254 interpolation.
    extent, clip : Polygons, optional
        The study area. The results cover the bounds of both, and have no data outside `clip`.
    feedback : Feedback, optional

    Returns
    -------
    FillResult
        How many pixels were filled, and the error to expect.
    """
    settings = settings or FillSettings()
    region = read_region(extent, clip, feedback)
    spec = describe_scene(image, feedback, region=region)
    require_format_like(output, spec)
    scene = open_scene(spec, spec.area.grid)
    file = MaskFile(mask, spec.area.grid, scene, feedback)
    others = describe_references(references, reference_masks, spec, feedback)
    read_mask = extend_mask(file.read, scene, spec.area, settings.detection, feedback)
    first = start_from(read_mask, settings)
    scenes = [open_scene(other, spec.area.grid, feedback) for other in others]
    edit = Edits(edits, spec.area.grid, feedback).over
    filler = prepare_fill(
        scene, first, scenes, DetectSettings(), settings, feedback.part(0, 0.3), edit
    )
    inputs: list[Input] = [spec, *others, file.raster]
    metadata = record_method("fill", settings)
    return write_fill(filler, spec, output, metadata, inputs, feedback.part(0.3, 1), source=source)


@guard_outputs(["output", "mask", "source"])
def remove_clouds(
    image: ImageLike,
    references: Images,
    output: PathLike,
    settings: FillSettings | None = None,
    *,
    detection: Settings | None = None,
    input_mask: ImageLike | None = None,
    edits: Polygons | None = None,
    mask: PathLike | None = None,
    source: PathLike | None = None,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> FillResult:
    """Find cloud and shadow on every date, let the dates judge each other, and fill.

    Parameters
    ----------
    image : path or Image
        A raster, or a product as it was downloaded.
    references : path or Image, or a list of them
        Other dates of the same place.
    output : path
        Where to write the image.
    settings : RemovalSettings or FillSettings, optional
    detection : settings, optional
        Those of any detection method. Its mask is always widened.
    input_mask : path or Image, optional
        A mask to start from, in place of `detection`.
    edits : Polygons, optional
        Corrections, which overrule the mask.
    mask : path, optional
        Where to write the mask of what was filled, in which a corrected veil is cloud too.
    source : path, optional
        As for `fill_image`.
    extent, clip : Polygons, optional
        The study area. The results cover the bounds of both, and have no data outside `clip`.
    feedback : Feedback, optional

    Returns
    -------
    FillResult
        How many pixels were filled, and the error to expect.
    """
    settings = replace(settings or RemovalSettings(), widen=True)
    detection = detection or DetectSettings()
    if isinstance(detection, DetectSettings) and detection.second_opinion:
        settings = replace(settings, second_opinion=True)
    method = method_of(detection)
    is_automatic = input_mask is None and isinstance(detection, DetectSettings)
    region = read_region(extent, clip, feedback)
    spec = describe_scene(
        image, feedback, method.list_needs(detection) if is_automatic else Needs(), region=region
    )
    require_format_like(output, spec)
    scene = open_scene(spec, spec.area.grid)
    first = FirstMask(MaskPolicy.ADVISORY)
    inputs: list[Input] = [spec]
    if input_mask is not None:
        file = MaskFile(input_mask, spec.area.grid, scene, feedback)
        read_mask = extend_mask(file.read, scene, spec.area, settings.detection, feedback)
        first = FirstMask(MaskPolicy.AT_LEAST, read_mask)
        inputs.append(file.raster)
    elif not is_automatic:
        own = _describe_for_method(spec, detection, feedback)
        detector = method.prepare(
            open_scene(own, spec.area.grid), detection, feedback.warnings_only()
        )
        first = FirstMask(MaskPolicy.ADVISORY, detector.read_mask)
        inputs.append(own)
    others = describe_references(references, (), spec, feedback)
    automatic = detection if isinstance(detection, DetectSettings) else DetectSettings()
    scenes = [open_scene(other, spec.area.grid, feedback) for other in others]
    edit = Edits(edits, spec.area.grid, feedback).over
    filler = prepare_fill(scene, first, scenes, automatic, settings, feedback.part(0, 0.3), edit)
    made_by = method.id if input_mask is None else "mask"
    metadata = record_method("removeclouds", detection, settings, mask_from=made_by)
    inputs += others
    return write_fill(
        filler, spec, output, metadata, inputs, feedback.part(0.3, 1), source=source, mask=mask
    )


def _describe_for_method(spec: SceneSpec, detection: Settings, feedback: Feedback) -> SceneSpec:
    needs = method_of(detection).list_needs(detection)
    try:
        return describe_scene(
            spec.image, feedback.progress_only(), needs, region=spec.region, opened=spec.sources
        )
    except UncloudedError as error:
        if error.field not in ("cirrus", "swir16"):
            raise
        message = tr(
            "“{method}” needs a “{role}” band, and none was found in the image: set “Method” to "
            "Automatic, which needs none, or choose the band yourself.",
            method=tr(detection.TITLE),
            role=name_roles([error.field]),
        )
        for answer in error.answers:
            message += " " + tr(
                "It also runs with a preset of this choice: {answer}.", answer=answer.label
            )
        raise UncloudedError(message, error.field) from None


def write_fill(
    filler: Filler,
    like: SceneSpec,
    output: PathLike,
    metadata: Mapping[str, str],
    inputs: Sequence[Input],
    feedback: Feedback,
    *,
    source: PathLike | None = None,
    mask: PathLike | None = None,
) -> FillResult:
    settings = filler.settings
    notes: list[str] = []
    error = report_errors(filler, replace(feedback.part(0, 0.04), info=notes.append))
    legend = make_legend([reference.scene.name for reference in filler.references])
    outputs = {
        "image": output_like(output, like, metadata),
        SOURCE: class_output(source or "", metadata, legend, SOURCE),
        MASK: class_output(mask or "", metadata),
    }

    def work(window: Window) -> Layers:
        image, sources, codes, gaps = filler.read(window)
        # A veil that was taken out was cloud all the same, and no table may call it clear.
        flags = np.where(sources == CORRECTED, np.uint8(CLOUD), codes)
        return {"image": image, SOURCE: sources, MASK: flags, "replaced": codes, "gaps": gaps}

    def tally(layers: Mapping[str, Pixels]) -> Array:
        sources, codes, gaps = (layers[key].values for key in (SOURCE, "replaced", "gaps"))
        masked = settings.replace.select(codes)
        blank = layers["image"].gaps()[filler.target.scene.places_with_data].all(axis=0)
        unknown = (codes == NO_DATA) & ~blank & ~gaps
        gaps = gaps & ~masked
        is_marked = (sources == CHANGED) | (sources == CORRECTED)
        counts = np.bincount(
            sources[masked | (gaps & settings.fill_gaps) | is_marked], minlength=256
        )
        border = blank & ~masked & ~gaps
        return np.concatenate(
            [counts, count_classes(codes), [unknown.sum(), gaps.sum(), border.sum()]]
        )

    totals = write_blocks(
        like.area,
        outputs,
        work,
        feedback.part(0.04, 1),
        inputs=inputs,
        tally=tally,
        size=filler.block_size,
    )
    counts = totals[:256].tolist()
    cover = report_cover(totals[256:-3], feedback)
    unknown, gaps, border = totals[-3:].tolist()
    if unknown:
        text = tr("The mask has no data at {count:,} pixels, which are unchanged and may be cloud.")
        feedback.warn(text.format(count=unknown))
    report_gaps(gaps, border, feedback, filled=settings.fill_gaps)
    report_sources(counts, legend, cover.pixels + gaps, feedback, interpolates=settings.interpolate)
    filled = sum(counts[1:CHANGED])
    if is_mostly_smeared(filled, counts[INTERPOLATED]):
        error = None
        warn_of_smears(counts[INTERPOLATED] / (filled + counts[INTERPOLATED]), feedback)
    else:
        feedback.info(" ".join(notes))
    return FillResult(
        cover, filled, counts[INTERPOLATED], counts[NO_DATA], error, counts[CORRECTED]
    )
