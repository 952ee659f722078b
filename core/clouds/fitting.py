"""The automatic detector's view of a scene: its reflectance, and the limits that suit it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..arrays.band import Band
from ..arrays.threads import map_blocks
from ..arrays.windows import Window
from ..base.feedback import Feedback
from ..base.text import tr
from ..scenes.scene import BandFacts, ReadBands, Scene
from ..sensors.bands import name_roles
from ..sensors.uncalibrated import guess_units
from ..sensors.units import BYTE
from .limits import Levels, measure_levels
from .pictures import is_picture, view_picture
from .proxy_bands import list_served_roles, with_proxy_bands
from .regions import LevelMap, lay_regions, list_regions
from .settings import REQUIRED_ROLES, ROLES
from .spectral import TESTS

_REGION_SAMPLE = 256  # pixels across


def has_reflectance(scene: Scene) -> bool:
    """Whether a scene has the bands that the detector needs."""
    return set(REQUIRED_ROLES) <= set(scene.select(ROLES).roles) or is_picture(scene)


def view_reflectance(scene: Scene, feedback: Feedback) -> Scene:
    """The detector's roles that hold data, with rough reflectance if they have no other."""
    if is_picture(scene):
        return (
            scene
            if scene.display
            else scene.remember("picture", lambda: view_picture(scene, feedback))
        )
    if not any(scene.roles[role].is_empty for role in REQUIRED_ROLES):
        scene = scene.select([r for r in ROLES if r in scene.roles and not scene.roles[r].is_empty])
    if not any(band.units.is_grey_level for band in scene.roles.values()):
        return scene
    return scene.remember("calibrated", lambda: _calibrate(scene, scene.sample(feedback)))


def warn_of_bands(scene: Scene, feedback: Feedback) -> None:
    """Say what `view_reflectance` leaves out, or has to guess."""
    if is_picture(scene):
        text = tr(
            "By colour alone, snow and salt can be taken for cloud, and an even haze or a faint "
            "shadow for clear ground."
        )
        feedback.warn(text)
        return
    view = view_reflectance(scene, feedback)
    if empty := [role for role in scene.select(ROLES).roles if role not in view.roles]:
        text = tr("These bands hold no data, so they are not used: {roles}.")
        feedback.warn(text.format(roles=name_roles(empty)))
    if scene.roles["red"].units.is_grey_level:
        feedback.warn(view.roles["red"].units.warning)


def _calibrate(scene: Scene, sample: Mapping[str, Band]) -> Scene:
    def calibrate(band: BandFacts) -> BandFacts:
        if not band.units.is_grey_level:
            return band
        seen = sample.get(band.role, sample["nir"])
        return band._replace(units=guess_units(band.role, seen.raw[~seen.gaps()]))

    roles = {role: calibrate(band) for role, band in scene.roles.items()}
    view = replace(scene, bands=list(map(calibrate, scene.bands)), roles=roles)
    wide = {b.address for b in scene.bands if b.units.is_grey_level and b.dtype != np.uint8}
    if not wide:
        return view

    def mark_top(read: ReadBands) -> ReadBands:
        """8-bit counts saturate at 255 in a wider type too."""
        return lambda facts, window: [
            replace(band, top=BYTE) if each.address in wide else band
            for each, band in zip(facts, read(facts, window))
        ]

    nearest = view.read_nearest and mark_top(view.read_nearest)
    return replace(view, read_bands=mark_top(view.read_bands), read_nearest=nearest)


def find_levels(scene: Scene, feedback: Feedback, copy: Scene | None = None) -> Levels:
    """The detector's limits for the whole of a scene that `view_reflectance` gave.

    A borrowed `copy` of the scene may have read its sample already.
    """

    def measure() -> Levels:
        # From a copy, or each date of a series would keep its sample in memory.
        return measure_part(scene, (copy or scene.borrow()).sample(feedback), scene.site.pixels)

    return scene.remember("levels", measure)


def measure_part(scene: Scene, sample: Mapping[str, Band], window: Window) -> Levels:
    sun = scene.find_sun(window)
    place = scene.site.locate(window)
    return measure_levels(
        with_proxy_bands({role: band.values() for role, band in sample.items()}),
        sun_elevation=sun.elevation if sun else None,
        latitude=place[1] if place else None,
        pixel_size=scene.site.pixel_size,
        is_surface=scene.is_surface,
    )


def map_levels(scene: Scene, feedback: Feedback) -> LevelMap:
    overall = find_levels(scene, feedback)
    if not scene.display:
        _log_levels(scene, overall, feedback)
    grid = lay_regions(scene.site.pixels, scene.site.pixel_size)
    windows = list_regions(grid)
    if len(windows) == 1:
        return LevelMap(overall, grid, [])
    text = tr("The scene is wide, so {count} regions get limits of their own.")
    feedback.info(text.format(count=len(windows)))
    scene = replace(scene, is_surface=overall.is_surface)

    def measure(region: Window) -> Levels:
        sample = scene.read(region.thin_to(_REGION_SAMPLE))
        return measure_part(scene, sample, region)

    return LevelMap(overall, grid, list(map_blocks(windows, measure, feedback.warnings_only())))


def _log_levels(scene: Scene, levels: Levels, feedback: Feedback) -> None:
    for title, roles in TESTS.values():
        absent = [role for role in roles if role not in list_served_roles(scene.roles)]
        text = tr("Test skipped, with no {roles} band: {title}") if absent else tr("Test: {title}")
        feedback.info(text.format(title=tr(title), roles=name_roles(absent)))
    text = tr(
        "Limits for this scene: haze {haze:.3f}, cirrus {cirrus:.3f}, water {water_swir:.3f}."
    )
    feedback.info(text.format(**vars(levels)))
    if math.isfinite(levels.land_temperature):
        feedback.info(tr("Clear land is at {kelvin:.0f} K.", kelvin=levels.land_temperature))
