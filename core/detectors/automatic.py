"""The automatic detector, fitted to a scene."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..arrays.band import Array, Band, Pixels, as_band
from ..arrays.windows import Window
from ..base.feedback import LOGGED, Feedback
from ..base.text import tr
from ..clouds.automatic import Model, needs_network, to_probability
from ..clouds.context import find_context, lay_cells, read_cells
from ..clouds.fitting import map_levels, measure_part, view_reflectance, warn_of_bands
from ..clouds.limits import Levels
from ..clouds.pictures import find_palette, is_picture
from ..clouds.proxy_bands import with_proxy_bands
from ..clouds.rules import weigh_evidence
from ..clouds.settings import NEEDS, DetectSettings
from ..clouds.spectral import TESTS, run_tests
from ..masks.codes import CLOUD, SHADOW, Cover, compose_mask
from ..scenes.needs import Needs
from ..scenes.scene import Scene
from ..shadows import shade as shadows
from ..unet.opinion import add_second_opinion, share_time
from ..unet.packages import require_packages
from .detector import MASK, Check, Detector
from .shadows import ShadeMap, describe_ground, find_shade, lay_shade_cells, map_shade

SCORE, _ODDS = "score", "log odds"
# Heights are matched once, so that the slider stays quick, and only to cloud that is beyond doubt.
_SURE_CLOUD = 0.22
_COARSEST_FOR_SHADOWS = 1.5  # times the shadows' own cells
_NOTABLE_COVER = 1  # percent
_SKETCH_ROWS = 100  # from which a sketch takes its levels
_SKETCH_LEAN = 0.5  # a power of the sensitivity, as the network takes in more fringe than the rules
_WORTH_A_SKETCH = 1_000_000  # pixels
_SKETCH_ROLES = ("blue", "red", "nir")  # and one more, as each band takes time to decode


def list_needs(settings: DetectSettings) -> Needs:
    return NEEDS


class _Fitted(NamedTuple):
    model: Model
    # For matching shadows, if the network's cells are fine enough for that.
    ground: list[Array] | None = None


def _fit_model(scene: Scene, feedback: Feedback) -> _Fitted:
    # Taken before the levels, which would otherwise read one of their own.
    sample = {role: band.raw for role, band in scene.sample(feedback).items()}
    levels = map_levels(scene, feedback)
    size = scene.site.pixel_size
    palette = find_palette(scene, feedback)
    if not (palette or needs_network(sample, size)):
        return _Fitted(Model(levels, size, None))
    grid = lay_cells(scene.site)
    cells = read_cells(grid, scene.read, feedback.part(0, 0.7), striped=scene.is_striped)
    model = Model(levels, size, find_context(grid, cells, levels, palette, feedback.part(0.7, 1)))
    if grid.step > _COARSEST_FOR_SHADOWS * lay_shade_cells(scene.site).step:
        return _Fitted(model)
    bands = {role: as_band(cells[role]) for role in scene.roles}
    odds = model.weigh(bands, grid.whole)
    return _Fitted(model, describe_ground(bands, odds.find_cloud(_SURE_CLOUD), odds.missing))


def _map_shade(scene: Scene, fitted: _Fitted, feedback: Feedback) -> ShadeMap:
    model, ground = fitted
    if model.context and ground:
        return map_shade(scene, model.context.grid, ground, feedback)

    def find_cloud(bands: Mapping[str, Band], window: Window) -> tuple[Array, Array | None]:
        odds = model.weigh(bands, window)
        sensitivity = _SURE_CLOUD if model.context else DetectSettings.sensitivity
        return odds.find_cloud(sensitivity), odds.missing

    return find_shade(scene, find_cloud, feedback)


def prepare(scene: Scene, settings: DetectSettings, feedback: Feedback) -> Detector:
    warn_of_bands(scene, feedback)
    scene = view_reflectance(scene, feedback)
    if scene.display:
        return fit_detector(scene, settings, feedback)
    if not {"swir16", "swir22"} & set(scene.roles):
        feedback.warn(tr("With no 1.6 µm or 2.1 µm band, snow may be taken for cloud."))
    elif "swir16" not in scene.roles:
        feedback.info(tr("There is no 1.6 µm band, so 2.1 µm takes its place."))
    return fit_detector(scene, settings, feedback)


def fit_detector(scene: Scene, settings: DetectSettings, feedback: Feedback) -> Detector:
    """Fit the automatic detector to a scene that `view_reflectance` gave."""
    require_packages(settings)
    own, unets = share_time(feedback, settings)
    fitted = scene.remember("model", lambda: _fit_model(scene, own.part(0, 0.8)))
    model = fitted.model
    shade = None
    if settings.shadows:
        shade = scene.remember("shade", lambda: _map_shade(scene, fitted, own.part(0.8, 1)))
    model = add_second_opinion(model, scene, settings, unets)

    # The slider asks for one window again and again, and its odds stay the same.
    latest: list[tuple[Window | None, Any]] = scene.remember(
        ("odds", settings.second_opinion), lambda: [(None, None)]
    )

    def classify(bands: Mapping[str, Band], window: Window) -> dict[str, Any]:
        known, odds = latest[0]
        if known != window:
            odds = model.weigh(bands, window)
            latest[0] = window, odds
        cloud = odds.find_cloud(settings.sensitivity)
        shadow = shade.find(bands, cloud, window, odds.shadow) if shade else None
        mask = compose_mask(cloud, shadow=shadow, snow=odds.snow, missing=odds.missing)
        return {MASK: mask, _ODDS: Pixels(odds.cloud, odds.missing)}

    def explain(
        bands: Mapping[str, Band], layers: Mapping[str, Pixels], pixel: Window
    ) -> list[Check]:
        return _explain_pixel(bands, layers, model, model.levels.at(pixel), settings)

    def report(totals: Array, cover: Cover, feedback: Feedback) -> None:
        if "cirrus" not in scene.roles and min(cover.snow, cover.cloud) > _NOTABLE_COVER:
            feedback.warn(tr("With no cirrus band, some of the snow may be ice cloud."))

    overlap = model.reach + shadows.REACH
    return Detector(scene, classify, explain, overlap, report=report, derived={SCORE: _score})


def _score(layers: Mapping[str, Pixels]) -> Pixels:
    odds, missing = layers[_ODDS]
    return Pixels(to_probability(odds), missing)


def sketch_automatic(scene: Scene, settings: DetectSettings) -> Detector | None:
    """A quick detector for previews: the physical rules alone, which need no first pass.

    None if the first pass is done already, or the scene is a picture or small.
    """
    if math.prod(scene.site.pixels.shape) < _WORTH_A_SKETCH or is_picture(scene):
        return None
    scene = view_reflectance(scene.select(list_needs(settings).roles), LOGGED)
    if scene.remembers("model"):
        return None

    def classify(bands: Mapping[str, Band], window: Window) -> dict[str, Any]:
        stride = window.shape[0] // _SKETCH_ROWS + 1
        levels = measure_part(scene, {role: band[::stride] for role, band in bands.items()}, window)
        found = weigh_evidence(bands, levels, scene.site.pixel_size * window.step)
        cloud = found.cloud(settings.sensitivity**_SKETCH_LEAN)
        return {MASK: compose_mask(cloud, snow=found.snow, missing=found.missing)}

    swir = "swir16" if "swir16" in scene.roles else "swir22"
    return Detector(scene.select([*_SKETCH_ROLES, swir]), classify, lambda *pixel: [])


def _explain_pixel(
    bands: Mapping[str, Band],
    layers: Mapping[str, Pixels],
    model: Model,
    levels: Levels,
    settings: DetectSettings,
) -> list[Check]:
    code = layers[MASK].values.item()
    found = run_tests(
        with_proxy_bands({role: band.values() for role, band in bands.items()}), levels
    )
    margins = {tr(TESTS[name][0]): margin.item() for name, margin in found.tests.items()}
    checks = [Check(name, m > 0, tr("margin {value:+.1f}", value=m)) for name, m in margins.items()]
    if model.context and model.context.palette:
        checks = []
    name = tr("With its texture and surroundings") if model.context else tr("With its neighbours")
    if model.read_opinion:
        name = tr("With its texture, its surroundings and the second opinion")
    detail = tr("{score:.0%} likely to be cloud", score=_score(layers).values.item())
    checks.append(Check(name, code == CLOUD, detail))
    checks.append(Check(tr("The spectrum of snow or ice"), found.snow.item() > 0))
    if settings.shadows:
        checks.append(Check(tr("Dark where a cloud can shade it"), code == SHADOW))
    return checks
