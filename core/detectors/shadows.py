"""Where in a scene its clouds can cast shadows. It is worked out once, on a coarse copy."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Callable, NamedTuple

import numpy as np

from ..arrays.band import Array, Band
from ..arrays.coarse import CoarseGrid
from ..arrays.windows import Window
from ..base.feedback import Feedback
from ..base.text import tr
from ..clouds.limits import COARSE_PIXEL
from ..clouds.pictures import has_proxy_nir
from ..clouds.regions import lay_regions, list_regions
from ..scenes.scene import Scene, Site
from ..shadows import shade as shadows

# Gives where a window has cloud, and where it has no data.
CloudFinder = Callable[[Mapping[str, Band], Window], tuple[Array, "Array | None"]]

_MOST_CELLS, _ENOUGH_CELLS = 1_900_000, 300_000
_FINE_ENOUGH = 120  # metres, for a cell
_LONGEST_SHADOW = 50_000  # metres


class ShadeMap(NamedTuple):
    """Where in a scene shadows can lie, by cell, and how dark ground must be to count as one."""

    coarse: CoarseGrid
    limits: Array
    near_cloud: Array
    open_water: Array
    by_colour: bool  # so that the near infrared is only a proxy

    def find(
        self, bands: Mapping[str, Band], cloud: Array, window: Window, odds: Array | None = None
    ) -> Array:
        """The shadow pixels of a window.

        `odds` are the network's log odds of shadow, from how the pixels and their surroundings
        look.
        """
        limits = self.coarse.enlarge(self.limits, window)
        if not limits.any() and (odds is None or not (odds > shadows.LEAST_ODDS).any()):
            return np.zeros(cloud.shape, bool)
        ground = shadows.measure_ground(bands)
        if odds is None:
            return shadows.find_shadows(ground, cloud, limits)
        near, open_water = (
            self.coarse.read_flags(flags, smooth=False)(window)
            for flags in (self.near_cloud, self.open_water)
        )
        return shadows.find_shadows(
            ground, cloud, limits, odds, near, open_water, by_colour=self.by_colour
        )


def lay_shade_cells(site: Site) -> CoarseGrid:
    return site.lay_cells(_MOST_CELLS, _FINE_ENOUGH, _ENOUGH_CELLS)


def describe_ground(bands: Mapping[str, Band], cloud: Array, outside: Array | None) -> list[Array]:
    outside = np.zeros(cloud.shape, bool) if outside is None else outside
    return [*shadows.measure_ground(bands), cloud & ~outside, outside]


def find_shade(scene: Scene, find_cloud: CloudFinder, feedback: Feedback) -> ShadeMap:
    """Read a coarse copy of the scene, and map where its clouds can cast shadows.

    Matching needs kilometres of context, so it cannot be done block by block.
    """
    coarse = lay_shade_cells(scene.site)

    def read(window: Window) -> list[Array]:
        bands = scene.read(window)
        return describe_ground(bands, *find_cloud(bands, window))

    layers = coarse.gather(read, feedback, striped=scene.is_striped)
    return map_shade(scene, coarse, layers, feedback)


def map_shade(
    scene: Scene, coarse: CoarseGrid, layers: Sequence[Array], feedback: Feedback
) -> ShadeMap:
    """Map where clouds can cast shadows, from the layers of `describe_ground` at each cell.

    Each region of a wide scene has its own sun.
    """
    size = scene.site.pixel_size
    cells = Window(0, 0, *coarse.whole.shape[::-1])
    limits = np.empty(cells.shape, np.float32)
    cast = shadow_offset = None
    for region in list_regions(lay_regions(cells, size * coarse.step)):
        padded = region.grow(math.ceil(_LONGEST_SHADOW / (size * coarse.step))).clip(cells)
        place = Window(*(n * coarse.step for n in region[:4])).clip(scene.site.pixels)
        shadow_offset = scene.find_shadow_offset(place)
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
        limits[region.within(cells)] = found[region.within(padded)]
        cast = cast or matched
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
    open_water = shadows.find_open_water(water, land, size * coarse.step)
    return ShadeMap(coarse, limits, near, open_water, has_proxy_nir(scene))
