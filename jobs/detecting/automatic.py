"""The automatic detector, from file to file."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays.band import Array, Band, Pixels, as_band
from ...core.arrays.windows import Window
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.clouds import automatic as clouds
from ...core.clouds.automatic import Model
from ...core.clouds.context import find_context, lay_cells, read_cells
from ...core.clouds.limits import Levels, measure_levels
from ...core.clouds.regions import LevelMap, lay_regions, list_regions
from ...core.clouds.rules import weigh_evidence
from ...core.clouds.settings import REQUIRED_ROLES, ROLES, DetectSettings
from ...core.clouds.spectral import TESTS, run_tests, with_blue
from ...core.masks.codes import CLOUD, SHADOW, Cover, MaskingSettings, compose_mask
from ...core.sensors.bands import LEVEL_KEY, SURFACE
from ...core.shadows import shade as shadows
from ...rasters.files import PathLike
from ...rasters.reading.scene import Scene, calibrate_grey_levels, open_scene
from ...rasters.sources.image import ImageLike
from ...rasters.sources.tags import record_method
from ...rasters.writing.blocks import map_blocks
from ...rasters.writing.output import Output, OutputBand
from .detector import MASK, Check, Detector, run_detector
from .places import find_local_sun, locate_middle
from .shadows import ShadeMap, describe_ground, lay_shade_cells, map_shade, survey_shade

SCORE = "score"
# Heights are matched once, so that the slider stays quick, and only to cloud that is beyond doubt.
_SURE_CLOUD = 0.1
_REGION_SAMPLE = 256  # pixels across
_WORTH_A_SKETCH = 1_000_000  # pixels
_SKETCH_ROLES = ("blue", "red", "nir", "swir16")  # each band more takes time to decode


def open_automatic_scene(image: ImageLike, settings: DetectSettings, feedback: Feedback) -> Scene:
    scene = open_scene(image, REQUIRED_ROLES, ROLES, feedback)
    empty = [role for role, c in scene.channels.items() if c.number in c.raster.empty_bands]
    if empty and not set(empty) & set(REQUIRED_ROLES):
        feedback.warn(
            tr("These bands hold no data, so they are not used: {roles}.", roles=", ".join(empty))
        )
        scene = Scene(scene.raster, {r: c for r, c in scene.channels.items() if r not in empty})
    return calibrate_grey_levels(scene, feedback)


def find_levels(scene: Scene, feedback: Feedback) -> Levels:
    return scene.remember("levels", lambda: _measure_scene(scene, feedback))


def _measure_part(
    scene: Scene, sample: Mapping[str, Band], window: Window, is_surface: bool
) -> Levels:
    sun, place = find_local_sun(scene.grid, scene.sun, window), locate_middle(scene.grid, window)
    return measure_levels(
        with_blue({role: band.values() for role, band in sample.items()}),
        sun_elevation=sun.elevation if sun else None,
        latitude=place[1] if place else None,
        pixel_size=scene.pixel_size,
        is_surface=is_surface,
    )


def _measure_scene(scene: Scene, feedback: Feedback) -> Levels:
    is_surface = scene.raster.metadata.get(LEVEL_KEY) == SURFACE
    levels = _measure_part(scene, scene.sample(feedback), scene.grid.whole, is_surface)
    for title, roles in TESTS.values():
        absent = [role for role in roles if role not in scene.channels]
        text = tr("Test skipped, with no {roles} band: {title}") if absent else tr("Test: {title}")
        feedback.info(text.format(title=tr(title), roles=", ".join(absent)))
    text = tr(
        "Limits for this scene: haze {haze:.3f}, cirrus {cirrus:.3f}, water {water_swir:.3f}."
    )
    feedback.info(text.format(**vars(levels)))
    if math.isfinite(levels.land_temperature):
        feedback.info(tr("Clear land is at {kelvin:.0f} K.", kelvin=levels.land_temperature))
    return levels


def map_levels(scene: Scene, feedback: Feedback) -> LevelMap:
    overall, grid = find_levels(scene, feedback), lay_regions(scene.grid.whole, scene.pixel_size)
    windows = list_regions(grid)
    if len(windows) == 1:
        return LevelMap(overall, grid, [])
    feedback.info(
        tr("The scene is wide, so {count} regions get limits of their own.", count=len(windows))
    )

    def measure(region: Window) -> Levels:
        sample = scene.read(region._replace(step=max(region.shape) // _REGION_SAMPLE + 1))
        return _measure_part(scene, sample, region, overall.is_surface)

    return LevelMap(overall, grid, list(map_blocks(windows, measure, feedback.quiet())))


class _Fitted(NamedTuple):
    model: Model
    # For matching shadows, if the network's cells are fine enough for that.
    ground: list[Array] | None = None


def _fit_model(scene: Scene, feedback: Feedback) -> _Fitted:
    levels, size = map_levels(scene, feedback), scene.pixel_size
    if not clouds.needs_network({r: band.raw for r, band in scene.sample(feedback).items()}, size):
        return _Fitted(Model(levels, size, None))
    grid = lay_cells(scene.grid.whole, size, map_blocks)
    cells = read_cells(grid, scene.read, feedback.part(0, 0.7), striped=scene.raster.is_striped)
    model = Model(levels, size, find_context(grid, cells, levels, feedback.part(0.7, 1)))
    if grid.step > 1.5 * lay_shade_cells(scene).step:
        return _Fitted(model)
    bands = {role: as_band(cells[role]) for role in scene.channels}
    odds = model.weigh(bands, grid.whole)
    return _Fitted(model, describe_ground(bands, odds.find_cloud(_SURE_CLOUD), odds.missing))


def _map_shade(scene: Scene, fitted: _Fitted, feedback: Feedback) -> ShadeMap:
    model, ground = fitted
    if model.context and ground:
        return map_shade(scene, model.context.grid, ground, scene.sun, feedback)

    def find_cloud(bands: Mapping[str, Band], window: Window) -> tuple[Array, Array | None]:
        odds = model.weigh(bands, window)
        return odds.find_cloud(_SURE_CLOUD if model.context else 0.5), odds.missing

    return survey_shade(scene, find_cloud, scene.sun, feedback)


def prepare_automatic(
    scene: Scene, settings: DetectSettings, feedback: Feedback, *, with_score: bool = False
) -> Detector:
    if "swir16" not in scene.channels:
        feedback.warn(tr("With no 1.6 µm band, snow cannot be told from cloud."))
    fitted = scene.remember("model", lambda: _fit_model(scene, feedback.part(0, 0.8)))
    model, shade = fitted.model, None
    if settings.shadows:
        shade = scene.remember("shade", lambda: _map_shade(scene, fitted, feedback.part(0.8, 1)))

    # The slider asks for one window again and again, and its odds stay the same.
    latest: list[tuple[Window | None, Any]] = scene.remember("odds", lambda: [(None, None)])

    def classify(bands: Mapping[str, Band], window: Window) -> dict[str, Any]:
        known, odds = latest[0]
        if known != window:
            latest[0] = _, odds = window, model.weigh(bands, window)
        cloud = odds.find_cloud(settings.sensitivity)
        shadow = shade.find(bands, cloud, window, odds.shadow) if shade else None
        layers = {MASK: compose_mask(cloud, shadow=shadow, snow=odds.snow, missing=odds.missing)}
        # The pixel inspector reads one pixel and its surroundings.
        if with_score or max(window.shape) <= 2 * overlap + 1:
            return {**layers, SCORE: Pixels(odds.score(), odds.missing)}
        return layers

    def explain(
        bands: Mapping[str, Band], layers: Mapping[str, Pixels], pixel: Window
    ) -> list[Check]:
        return _explain_pixel(bands, layers, model, model.levels.at(pixel), settings)

    def report(totals: Array, cover: Cover, feedback: Feedback) -> None:
        if "cirrus" not in scene.channels and min(cover.snow, cover.cloud) > 1:
            feedback.warn(tr("With no cirrus band, some of the snow may be ice cloud."))

    overlap = model.reach + shadows.REACH
    return Detector(
        scene, record_method("detect", settings), classify, explain, overlap, report=report
    )


def sketch_automatic(scene: Scene, settings: DetectSettings) -> Detector | None:
    """The physical rules alone, which need no first pass. None if that is done, or is short."""
    if scene.remembers("model") or scene.grid.width * scene.grid.height < _WORTH_A_SKETCH:
        return None

    def classify(bands: Mapping[str, Band], window: Window) -> dict[str, Any]:
        sample = {role: band[:: window.shape[0] // 100 + 1] for role, band in bands.items()}
        is_surface = scene.raster.metadata.get(LEVEL_KEY) == SURFACE
        levels = _measure_part(scene, sample, window, is_surface)
        found = weigh_evidence(bands, levels, scene.pixel_size * window.step)
        cloud = found.cloud(settings.sensitivity)
        return {MASK: compose_mask(cloud, snow=found.snow, missing=found.missing)}

    few = {role: channel for role, channel in scene.channels.items() if role in _SKETCH_ROLES}
    return Detector(Scene(scene.raster, few), {}, classify, lambda *pixel: [])


def _explain_pixel(
    bands: Mapping[str, Band],
    layers: Mapping[str, Pixels],
    model: Model,
    levels: Levels,
    settings: DetectSettings,
) -> list[Check]:
    code, score = (layers[key].values.item() for key in (MASK, SCORE))
    found = run_tests(with_blue({role: band.values() for role, band in bands.items()}), levels)
    margins = {tr(TESTS[name][0]): margin.item() for name, margin in found.tests.items()}
    checks = [Check(name, m > 0, tr("margin {value:+.1f}", value=m)) for name, m in margins.items()]
    name = tr("With its texture and surroundings") if model.context else tr("With its neighbours")
    detail = tr("{score:.0%} likely to be cloud", score=score)
    checks.append(Check(name, code == CLOUD, detail))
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
    """Write the mask of cloud, shadow and snow. It needs red and near infrared at least."""
    settings = settings or DetectSettings()
    scene = open_automatic_scene(image, settings, feedback)
    first = 0.45
    detector = prepare_automatic(scene, settings, feedback.part(0, first), with_score=bool(score))
    extras = {}
    if score:
        extras[SCORE] = Output(score, np.float32, [OutputBand(SCORE)], np.nan, detector.metadata)
    return run_detector(detector, output, masked, masking, extras, feedback.part(first, 1))
