"""The automatic detector, from file to file."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...core.arrays.band import Array, Band, Pixels
from ...core.arrays.windows import Window
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.clouds import automatic as clouds
from ...core.clouds.automatic import DetectSettings
from ...core.clouds.limits import Levels, measure_levels
from ...core.clouds.spectral import TESTS, run_tests
from ...core.masks.codes import CLOUD, SHADOW, Cover, MaskingSettings, compose_mask
from ...core.sensors.bands import LEVEL_KEY, SURFACE
from ...core.shadows import shade as shadows
from ...rasters.reading.image import ImageLike, PathLike
from ...rasters.reading.scene import Scene, calibrate_grey_levels, open_scene
from ...rasters.writing.output import Output, OutputBand, record_method
from .detector import MASK, Check, Detector, run_detector
from .shadows import ShadeMap, survey_shade

SCORE = "score"


def open_automatic_scene(image: ImageLike, settings: DetectSettings, feedback: Feedback) -> Scene:
    scene = open_scene(image, clouds.REQUIRED_ROLES, clouds.OPTIONAL_ROLES, feedback)
    empty = [role for role, c in scene.channels.items() if c.number in c.raster.empty_bands]
    if empty and not set(empty) & set(clouds.REQUIRED_ROLES):
        feedback.warn(
            tr("These bands hold no data, so they are not used: {roles}.", roles=", ".join(empty))
        )
        scene = Scene(scene.raster, {r: c for r, c in scene.channels.items() if r not in empty})
    return calibrate_grey_levels(scene, feedback)


def find_levels(scene: Scene, feedback: Feedback) -> Levels:
    return scene.remember("levels", lambda: _measure_scene(scene, feedback))


def _measure_scene(scene: Scene, feedback: Feedback) -> Levels:
    levels = measure_levels(
        {role: band.values() for role, band in scene.sample(feedback).items()},
        sun_elevation=scene.sun.elevation if scene.sun else None,
        pixel_size=scene.pixel_size,
        is_surface=scene.raster.metadata.get(LEVEL_KEY) == SURFACE,
    )
    for title, roles in TESTS.values():
        absent = [role for role in roles if role not in scene.channels]
        text = tr("Test skipped, with no {roles} band: {title}") if absent else tr("Test: {title}")
        feedback.info(text.format(title=tr(title), roles=", ".join(absent)))
    text = tr(
        "Limits for this scene: haze {haze:.3f}, cirrus {cirrus:.3f}, water {water_swir:.3f}."
    )
    feedback.info(text.format(**vars(levels)))
    if levels.land_temperature is not None:
        feedback.info(tr("Clear land is at {kelvin:.0f} K.", kelvin=levels.land_temperature))
    return levels


def prepare_automatic(
    scene: Scene, settings: DetectSettings, feedback: Feedback, *, with_score: bool = False
) -> Detector:
    levels, size = find_levels(scene, feedback), scene.pixel_size
    if "swir16" not in scene.channels:
        feedback.warn(tr("With no 1.6 µm band, snow cannot be told from cloud."))

    def find_cloud(bands: Mapping[str, Band], window: Window) -> tuple[Array, Array | None]:
        evidence = clouds.weigh_evidence(bands, levels, size * window.step)
        # Heights are matched once, at the default, so that the slider stays quick.
        return evidence.cloud(DetectSettings.sensitivity), evidence.missing

    shade: ShadeMap | None = None
    if settings.shadows:
        shade = scene.remember(
            "shade", lambda: survey_shade(scene, find_cloud, scene.sun, feedback)
        )

    def classify(bands: Mapping[str, Band], window: Window) -> dict[str, Any]:
        evidence = clouds.weigh_evidence(bands, levels, size * window.step)
        cloud = evidence.cloud(settings.sensitivity)
        shadow = shade.find(bands, cloud, window) if shade else None
        mask = compose_mask(cloud, shadow=shadow, snow=evidence.snow, missing=evidence.missing)
        return {
            MASK: mask,
            **({SCORE: Pixels(evidence.score(), evidence.missing)} if with_score else {}),
        }

    def explain(bands: Mapping[str, Band], layers: Mapping[str, Pixels]) -> list[Check]:
        return _explain_pixel(bands, layers[MASK].values.item(), levels, settings)

    def report(totals: Array, cover: Cover, feedback: Feedback) -> None:
        if "cirrus" not in scene.channels and min(cover.snow, cover.cloud) > 1:
            feedback.warn(tr("With no cirrus band, some of the snow may be ice cloud."))

    overlap = clouds.measure_reach(size) + shadows.REACH
    return Detector(
        scene, record_method("detect", settings), classify, explain, overlap, report=report
    )


def _explain_pixel(
    bands: Mapping[str, Band], code: int, levels: Levels, settings: DetectSettings
) -> list[Check]:
    found = run_tests({role: band.values() for role, band in bands.items()}, levels)
    needed = 2 - 4 * settings.sensitivity
    margins = {tr(TESTS[name][0]): margin.item() - needed for name, margin in found.tests.items()}
    checks = [Check(name, m > 0, tr("margin {value:+.1f}", value=m)) for name, m in margins.items()]
    if any(check.passed for check in checks) != (code == CLOUD):
        checks.append(Check(tr("Its neighbours decided"), True))
    checks.append(Check(tr("The spectrum of snow or ice"), found.snow.item() > 0))
    if settings.shadows:
        checks.append(Check(tr("Dark where a cloud can shade it"), code == SHADOW))
    return checks


def detect_clouds(
    image: ImageLike,
    output: PathLike,
    settings: DetectSettings | None = None,
    *,
    masked: PathLike | None = None,
    masking: MaskingSettings | None = None,
    score: PathLike | None = None,
    feedback: Feedback = LOGGED,
) -> Cover:
    """Write the mask of cloud, shadow and snow. It needs blue, red and near infrared at least."""
    settings = settings or DetectSettings()
    scene = open_automatic_scene(image, settings, feedback)
    first = 0.35 if settings.shadows else 0
    detector = prepare_automatic(scene, settings, feedback.part(0, first), with_score=bool(score))
    extras = {}
    if score:
        extras[SCORE] = Output(score, np.float32, [OutputBand(SCORE)], np.nan, detector.metadata)
    return run_detector(detector, output, masked, masking, extras, feedback.part(first, 1))
