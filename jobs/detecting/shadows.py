"""Adding shadows to a cloud mask, from file to file."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Callable, NamedTuple

import numpy as np

from ...core.arrays.band import Array, Band, any_of
from ...core.arrays.coarse import CoarseGrid
from ...core.arrays.windows import Window
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.text import tr
from ...core.clouds.limits import COARSE_PIXEL
from ...core.clouds.regions import lay_regions, list_regions
from ...core.masks.codes import CLOUD, NO_DATA, SNOW, Cover, compose_mask, count_classes
from ...core.shadows import shade as shadows
from ...core.shadows.settings import OPTIONAL_ROLES, REQUIRED_ROLES, ShadowSettings
from ...rasters.files import PathLike
from ...rasters.reading.mask_file import MaskFile
from ...rasters.reading.scene import Scene, Sun, open_scene
from ...rasters.sources.image import ImageLike
from ...rasters.sources.tags import record_method
from ...rasters.writing.blocks import Layers, map_blocks, write_blocks
from ...rasters.writing.output import class_output
from .detector import MASK, report_cover
from .places import find_local_sun, offset_per_metre

# Gives where a window has cloud, and where it has no data.
CloudFinder = Callable[[Mapping[str, Band], Window], tuple[Array, "Array | None"]]

_MOST_CELLS, _ENOUGH_CELLS = 1_900_000, 300_000
_FINE_ENOUGH = 120  # metres, for a cell
_LONGEST_SHADOW = 50_000  # metres


class ShadeMap(NamedTuple):
    coarse: CoarseGrid
    limits: Array
    near_cloud: Array
    open_water: Array

    def find(
        self, bands: Mapping[str, Band], cloud: Array, window: Window, odds: Array | None = None
    ) -> Array:
        """`odds` are the network's, from how the pixels and their surroundings look."""
        limits = self.coarse.enlarge(self.limits, window)
        if not limits.any() and (odds is None or not (odds > shadows.LEAST_ODDS).any()):
            return np.zeros(cloud.shape, bool)
        ground = shadows.measure_ground(bands)
        if odds is None:
            return shadows.find_shadows(ground, cloud, limits)
        near, open_water = (
            self.coarse.read_flags(flags, smooth=False)(window) for flags in self[2:]
        )
        return shadows.find_shadows(ground, cloud, limits, odds, near, open_water)


def lay_shade_cells(scene: Scene) -> CoarseGrid:
    pixels = scene.grid.width * scene.grid.height
    quick = min(int(math.sqrt(pixels / _ENOUGH_CELLS)), round(_FINE_ENOUGH / scene.pixel_size))
    step = max(math.ceil(math.sqrt(pixels / _MOST_CELLS)), quick, 1)
    return CoarseGrid(scene.grid.whole, step, map_blocks)


def describe_ground(bands: Mapping[str, Band], cloud: Array, outside: Array | None) -> list[Array]:
    outside = np.zeros(cloud.shape, bool) if outside is None else outside
    return [*shadows.measure_ground(bands), cloud & ~outside, outside]


def survey_shade(
    scene: Scene, find_cloud: CloudFinder, sun: Sun | None, feedback: Feedback
) -> ShadeMap:
    """The first pass. Matching needs kilometres of context, so it is done on a coarse copy."""
    coarse = lay_shade_cells(scene)

    def read(window: Window) -> list[Array]:
        bands = scene.read(window)
        return describe_ground(bands, *find_cloud(bands, window))

    layers = coarse.gather(read, feedback, striped=scene.raster.is_striped)
    return map_shade(scene, coarse, layers, sun, feedback)


def map_shade(
    scene: Scene, coarse: CoarseGrid, layers: Sequence[Array], sun: Sun | None, feedback: Feedback
) -> ShadeMap:
    """From `describe_ground` at each cell. Each region of a wide scene has its own sun."""
    grid, size, cells = scene.grid, scene.pixel_size, Window(0, 0, *coarse.whole.shape[::-1])
    regions = lay_regions(cells, size * coarse.step)
    limits, cast, shadow_offset = np.empty(cells.shape, np.float32), None, None
    for region in list_regions(regions):
        padded = region.grow(math.ceil(_LONGEST_SHADOW / (size * coarse.step))).clip(cells)
        place = Window(*(n * coarse.step for n in region[:4])).clip(grid.whole)
        local = grid if place == grid.whole else grid.crop(place)
        shadow_offset = offset_per_metre(local, find_local_sun(grid, sun, place))
        brightness, unusable, cloud, outside = (layer[padded.within(cells)] for layer in layers)
        found, matched = shadows.map_shade_limits(
            shadows.Ground(brightness, unusable),
            cloud,
            outside,
            step=coarse.step,
            pixel_size=size,
            shadow_offset=shadow_offset,
            check=feedback.check_cancelled,
        )
        limits[region.within(cells)], cast = found[region.within(padded)], cast or matched
    if cast is None:
        feedback.info(tr("No cloud could be matched to dark ground."))
    else:
        down, across = cast.direction * cast.usual * coarse.step
        text = tr("Shadows lie about {across:.0f} columns and {down:.0f} rows from their clouds.")
        feedback.info(text.format(across=across, down=down))
        if shadow_offset is None:
            feedback.info(
                tr("The sun's place is not known, so their direction came from the image.")
            )
    _, unusable, cloud, outside = layers
    # The network has not learnt how coarse pixels of water look.
    water = unusable & ~outside & ~cloud & (size <= COARSE_PIXEL)
    land = ~(unusable | cloud | outside)
    near = shadows.find_near_cloud(cloud, size * coarse.step)
    return ShadeMap(coarse, limits, near, shadows.find_open_water(water, land, size * coarse.step))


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
    scene = open_scene(image, REQUIRED_ROLES, OPTIONAL_ROLES, feedback, unnamed=["nir"])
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
