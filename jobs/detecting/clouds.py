"""Making a mask by any method, from file to file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from osgeo import gdal

from ...core.arrays.windows import Window
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.settings import Settings
from ...core.clouds.settings import DetectSettings
from ...core.detectors.automatic import SCORE
from ...core.detectors.detector import MASK
from ...core.detectors.hsv import COMPOSITE
from ...core.detectors.methods import method_of
from ...core.detectors.multiband import TESTS, make_legend_of_tests
from ...core.masks.codes import (
    LEGEND,
    PUBLISHED_MASKING,
    Cover,
    MaskingSettings,
    blank_pixels,
    count_classes,
)
from ...core.published import hsv
from ...core.published.hsv import HsvSettings
from ...core.published.multiband import MultibandSettings
from ...core.published.threshold import ThresholdSettings
from ...rasters.files import PathLike
from ...rasters.grids.area import Area, Region, Shapes
from ...rasters.intake.shapes import read_region
from ...rasters.reading.scene import open_scene
from ...rasters.sources.describe import describe_scene
from ...rasters.sources.image import ImageLike
from ...rasters.sources.spec import SceneSpec
from ...rasters.sources.tags import record_method
from ...rasters.writing.blocks import Layers, write_blocks
from ...rasters.writing.drivers import require_format_like
from ...rasters.writing.output import Output, OutputBand, class_output, masked_output
from ..guard import guard_outputs
from ..masks.writing import report_cover

_FIRST_PASS = 0.45  # of the automatic detector's time


@guard_outputs(["output", "masked", "score"])
def detect_clouds(
    image: ImageLike,
    output: PathLike,
    settings: DetectSettings | None = None,
    *,
    masked: PathLike | None = None,
    masking: MaskingSettings | None = None,
    score: PathLike | None = None,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> Cover:
    """Write the mask of cloud, shadow and snow. It needs red and near infrared at least.

    Parameters
    ----------
    image : path or Image
        A raster, or a product as it was downloaded.
    output : path
        Where to write the mask.
    settings : DetectSettings, optional
    masked : path, optional
        Where to write the image with its masked pixels blanked.
    masking : MaskingSettings, optional
        Which pixels of `masked` are blanked, and how.
    score : path, optional
        Where to write each pixel's cloud score.
    extent, clip : Polygons, optional
        The study area. The results cover the bounds of both, and have no data outside `clip`.
    feedback : Feedback, optional

    Returns
    -------
    Cover
        The mask's shares of cloud, shadow and snow.
    """
    extras = {SCORE: Output(score or "", np.float32, [OutputBand(SCORE)], np.nan)}
    settings = settings or DetectSettings()
    spec = _describe(image, settings, read_region(extent, clip, feedback), feedback)
    return write_detection(spec, output, settings, feedback, masked, masking, extras)


@guard_outputs(["output", "masked", "tests"])
def detect_multiband(
    image: ImageLike,
    output: PathLike,
    settings: MultibandSettings | None = None,
    *,
    masked: PathLike | None = None,
    masking: MaskingSettings | None = None,
    tests: PathLike | None = None,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> Cover:
    """Write the mask by the thresholds T1-T10 of Xie et al. (2018).

    Parameters
    ----------
    image : path or Image
        A raster, or a product as it was downloaded.
    output : path
        Where to write the mask.
    settings : MultibandSettings, optional
    masked : path, optional
        Where to write the image with its masked pixels blanked.
    masking : MaskingSettings, optional
        Which pixels of `masked` are blanked, and how. By default they are 0, as in the paper.
    tests : path, optional
        Where to write which tests fired: 1, 2, 3a, 3b and 4 add 1, 2, 4, 8 and 16.
    extent, clip : Polygons, optional
        The study area. The results cover the bounds of both, and have no data outside `clip`.
    feedback : Feedback, optional

    Returns
    -------
    Cover
        The mask's shares of cloud, shadow and snow.
    """
    extras = {TESTS: class_output(tests or "", {}, make_legend_of_tests(), TESTS)}
    settings = settings or MultibandSettings()
    spec = _describe(image, settings, read_region(extent, clip, feedback), feedback)
    return write_detection(
        spec, output, settings, feedback, masked, masking or PUBLISHED_MASKING, extras
    )


@guard_outputs(["output", "masked", "composite"])
def detect_hsv(
    image: ImageLike,
    output: PathLike,
    settings: HsvSettings | None = None,
    *,
    masked: PathLike | None = None,
    masking: MaskingSettings | None = None,
    composite: PathLike | None = None,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> Cover:
    """Write the mask by hue and value, after Li and Li (2011).

    Parameters
    ----------
    image : path or Image
        With red, 1.6 µm and cirrus bands, or an 8-bit picture of them.
    output : path
        Where to write the mask.
    settings : HsvSettings, optional
    masked : path, optional
        Where to write the image with its masked pixels blanked.
    masking : MaskingSettings, optional
        Which pixels of `masked` are blanked, and how.
    composite : path, optional
        Where to write the false-colour picture.
    extent, clip : Polygons, optional
        The study area. The results cover the bounds of both, and have no data outside `clip`.
    feedback : Feedback, optional

    Returns
    -------
    Cover
        The mask's shares of cloud, shadow and snow.
    """
    bands = [OutputBand(role, colour=gdal.GCI_RedBand + i) for i, role in enumerate(hsv.ROLES)]
    extras = {COMPOSITE: Output(composite or "", np.uint8, bands)}
    settings = settings or HsvSettings()
    spec = _describe(image, settings, read_region(extent, clip, feedback), feedback)
    return write_detection(spec, output, settings, feedback, masked, masking, extras)


@guard_outputs(["output", "masked"])
def detect_threshold(
    image: ImageLike,
    output: PathLike,
    settings: ThresholdSettings | None = None,
    *,
    masked: PathLike | None = None,
    masking: MaskingSettings | None = None,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    feedback: Feedback = LOGGED,
) -> Cover:
    """Write the mask of cloud and shadow by Tian et al. (2007), from the near-infrared band.

    Parameters
    ----------
    image : path or Image
        A raster, or a product as it was downloaded.
    output : path
        Where to write the mask.
    settings : ThresholdSettings, optional
    masked : path, optional
        Where to write the image with its masked pixels blanked.
    masking : MaskingSettings, optional
        Which pixels of `masked` are blanked, and how.
    extent, clip : Polygons, optional
        The study area. The results cover the bounds of both, and have no data outside `clip`.
    feedback : Feedback, optional

    Returns
    -------
    Cover
        The mask's shares of cloud, shadow and snow.
    """
    settings = settings or ThresholdSettings()
    spec = _describe(image, settings, read_region(extent, clip, feedback), feedback)
    return write_detection(spec, output, settings, feedback, masked, masking)


def _describe(
    image: ImageLike, settings: Settings, region: Region, feedback: Feedback
) -> SceneSpec:
    return describe_scene(image, feedback, method_of(settings).list_needs(settings), region=region)


def write_detection(
    spec: SceneSpec,
    output: PathLike,
    settings: Settings,
    feedback: Feedback,
    masked: PathLike | None = None,
    masking: MaskingSettings | None = None,
    extras: Mapping[str, Output] = {},
    *,
    with_margin: bool = False,
) -> Cover:
    """Run a detection method on a described scene, write its mask, and return the cover.

    `extras` are for the method's other layers. `with_margin` is for a mask that we read back.
    """
    own = [place for place, band in enumerate(spec.bands) if band.address[0] == spec.sources[0]]
    require_format_like(masked, spec, own)
    method = method_of(settings)
    # The published methods have no first pass to speak of, so they see the whole scene.
    is_automatic = isinstance(settings, DetectSettings)
    area = spec.area if is_automatic else Area.within(spec.grid, spec.region)
    first = _FIRST_PASS if is_automatic else 0
    scene = open_scene(spec, area.grid, feedback)
    detector = method.prepare(scene, settings, feedback.part(0, first))
    metadata = record_method(method.id, settings)
    outputs = {
        MASK: class_output(output, metadata),
        **{key: replace(extra, metadata=metadata) for key, extra in extras.items() if extra.path},
        "masked": masked_output(masked or "", spec, metadata, own),
    }

    def work(window: Window) -> Layers:
        layers = dict(detector.classify(detector.scene.read(window), window))
        for key in detector.derived.keys() & outputs:
            layers[key] = detector.derived[key](layers)
        if masked:
            image = scene.read_bands([spec.bands[place] for place in own], window)
            layers["masked"] = blank_pixels(image, layers[MASK], masking or MaskingSettings())
        return layers

    totals = write_blocks(
        area.with_margin() if with_margin else area,
        outputs,
        work,
        feedback.part(first, 1),
        inputs=[spec],
        overlap=detector.overlap,
        tally=lambda layers: np.append(count_classes(layers[MASK].values), detector.tally(layers)),
    )
    cover = report_cover(totals[: len(LEGEND)], feedback)
    detector.report(totals[len(LEGEND) :], cover, feedback)
    return cover
