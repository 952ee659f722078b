"""Adding shadows to a cloud mask, from file to file."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Callable, NamedTuple

import numpy as np

from ...core.arrays.band import Array, Band, any_of
from ...core.arrays.coarse import CoarseGrid
from ...core.arrays.windows import Window
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.masks.codes import CLOUD, NO_DATA, SNOW, Cover, compose_mask, count_classes
from ...core.shadows import shade as shadows
from ...core.shadows.shade import ShadowSettings
from ...rasters.grids.grid import Grid
from ...rasters.reading.image import ImageLike, PathLike
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import Scene, Sun, open_scene
from ...rasters.writing.blocks import Layers, map_blocks, write_blocks
from ...rasters.writing.output import class_output, record_method
from .detector import MASK, report_cover

# Gives where a window has cloud, and where it has no data.
CloudFinder = Callable[[Mapping[str, Band], Window], tuple[Array, "Array | None"]]

_MOST_CELLS, _ENOUGH_CELLS = 1_900_000, 300_000
_FINE_ENOUGH = 120  # metres, for a cell


class ShadeMap(NamedTuple):
    coarse: CoarseGrid
    limits: Array

    def find(self, bands: Mapping[str, Band], cloud: Array, window: Window) -> Array:
        limits = self.coarse.enlarge(self.limits, window)
        if not limits.any():
            return np.zeros(cloud.shape, bool)
        return shadows.find_shadows(shadows.measure_ground(bands), cloud, limits)


def offset_per_metre(grid: Grid, sun: Sun | None) -> Array | None:
    """How many (rows, columns) a shadow lies from its cloud, for each metre of height."""
    steps = grid.ground_steps()
    if sun is None or steps is None:
        return None
    azimuth, elevation = map(math.radians, sun)
    away = -np.array([math.sin(azimuth), math.cos(azimuth)]) / math.tan(elevation)
    return np.linalg.solve(steps, away)[::-1]


def survey_shade(
    scene: Scene, find_cloud: CloudFinder, sun: Sun | None, feedback: Feedback
) -> ShadeMap:
    """The first pass. Matching needs kilometres of context, so it is done on a coarse copy."""
    grid, size = scene.grid, scene.pixel_size
    pixels = grid.width * grid.height
    quick = min(int(math.sqrt(pixels / _ENOUGH_CELLS)), round(_FINE_ENOUGH / size))
    coarse = CoarseGrid(
        grid.whole, max(math.ceil(math.sqrt(pixels / _MOST_CELLS)), quick, 1), map_blocks
    )

    def read(window: Window) -> list[Array]:
        bands = scene.read(window)
        cloud, outside = find_cloud(bands, window)
        outside = np.zeros(cloud.shape, bool) if outside is None else outside
        return [*shadows.measure_ground(bands), cloud & ~outside, outside]

    brightness, unusable, cloud, outside = coarse.gather(
        read, feedback, striped=scene.raster.is_striped
    )
    shadow_offset = offset_per_metre(grid, sun)
    limits, cast = shadows.map_shade_limits(
        shadows.Ground(brightness, unusable),
        cloud,
        outside,
        step=coarse.step,
        pixel_size=size,
        shadow_offset=shadow_offset,
        check=feedback.check_cancelled,
    )
    if cast is None:
        feedback.info(tr("No cloud could be matched to dark ground, so there are no shadows."))
    else:
        down, across = cast.direction * cast.usual * coarse.step
        text = tr("Shadows lie about {across:.0f} columns and {down:.0f} rows from their clouds.")
        feedback.info(text.format(across=across, down=down))
        if shadow_offset is None:
            feedback.info(
                tr("The sun's place is not known, so their direction came from the image.")
            )
    return ShadeMap(coarse, limits)


def add_shadows(
    image: ImageLike,
    mask: ImageLike,
    output: PathLike,
    settings: ShadowSettings | None = None,
    *,
    feedback: Feedback = LOGGED,
) -> Cover:
    """Write `mask` with the shadows of its clouds, in place of any that it had."""
    settings = settings or ShadowSettings()
    scene = open_scene(
        image, shadows.REQUIRED_ROLES, shadows.OPTIONAL_ROLES, feedback, unnamed=["nir"]
    )
    file, sun = MaskFile(mask, scene.grid, scene.raster, feedback), scene.sun
    azimuth = settings.sun_azimuth if settings.sun_azimuth is not None else sun and sun.azimuth
    if azimuth is not None:
        # The elevation only sets how far to look, so a middling one will do.
        sun = Sun(azimuth, settings.sun_elevation or (sun.elevation if sun else 40))

    def find_cloud(bands: Mapping[str, Band], window: Window) -> tuple[Array, Array]:
        codes = file.read(window)
        return codes == CLOUD, codes == NO_DATA

    shade = survey_shade(scene, find_cloud, sun, feedback.part(0, 0.4))

    def work(window: Window) -> Layers:
        bands, codes = scene.read(window), file.read(window)
        cloud, gaps = codes == CLOUD, bands["nir"].missing
        missing = any_of([codes == NO_DATA, None if gaps is None else gaps & ~cloud])
        shadow = shade.find(bands, cloud, window)
        return {MASK: compose_mask(cloud, shadow=shadow, snow=codes == SNOW, missing=missing)}

    counts = write_blocks(
        scene.grid,
        {MASK: class_output(output, record_method("shadows", settings))},
        work,
        feedback.part(0.4, 1),
        inputs=[*scene.rasters, file.raster],
        overlap=shadows.REACH,
        tally=lambda layers: count_classes(layers[MASK].values),
    )
    return report_cover(counts, feedback)
