"""Opening a described scene on a grid."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from ...core.arrays.band import Band
from ...core.arrays.windows import Window
from ...core.base.feedback import LOGGED, Feedback
from ...core.scenes.scene import BandFacts, Scene, Site
from ...core.sensors.sun import Sun, carry_sun
from ..grids.align import align, find_corner, find_overlap
from ..grids.grid import Grid
from ..sources.spec import SceneSpec
from .mask_file import MaskFile

# A scene of up to this many times a study area and its margin is sampled whole, for its levels.
_WORTH_SAMPLING = 5


def open_scene(spec: SceneSpec, grid: Grid, feedback: Feedback = LOGGED) -> Scene:
    """`spec.close` lets go of its files."""
    rasters = {source: source.open(feedback.silent()) for source in spec.sources}
    views = {key: align(raster, grid, raster.name, smooth=True) for key, raster in rasters.items()}
    is_exact = {key: find_corner(raster.grid, grid) is not None for key, raster in rasters.items()}
    for raster in rasters.values():
        raster.hold()

    def read_bands(bands: Sequence[BandFacts], window: Window) -> list[Band]:
        found = {}
        for source, view in views.items():
            own = [band for band in bands if band.address[0] == source]
            if not own:
                continue
            pixels = view.read([band.address[1] for band in own], window)
            for index, band in enumerate(own):
                values = pixels.values[index]
                if is_exact[source]:
                    values = values.astype(band.dtype, copy=False)
                missing = None if pixels.missing is None else pixels.missing[index]
                found[band] = Band(values, band.units.scale, band.units.offset, missing)
        return [found[band] for band in bands]

    site = Site(
        grid.whole,
        grid.pixel_size() or spec.pixel_size,
        grid.find_middle,
        lambda window: grid.crop(window).ground_steps(),
    )
    extent = find_overlap(spec.grid, grid)
    if spec.region and (corner := find_corner(spec.grid, grid)):
        whole = spec.grid.whole._replace(x=-corner[0], y=-corner[1])
        site = site._replace(whole=whole)
        if math.prod(whole.shape) <= _WORTH_SAMPLING * math.prod(grid.whole.shape):
            extent = whole
    scene = Scene(
        spec.name,
        site,
        spec.bands,
        spec.roles,
        read_bands,
        extent,
        _find_sun(spec, grid),
        spec.is_surface,
        spec.is_striped,
    )
    if spec.mask is None:
        return scene
    return replace(scene, read_mask=MaskFile(spec.mask, grid, scene, feedback).read)


def _find_sun(spec: SceneSpec, grid: Grid) -> Sun | None:
    """At the middle of `grid`, which may be far from the scene's."""
    if spec.sun is None or grid.matches(spec.grid):
        return spec.sun
    middle, place = spec.grid.find_middle(spec.grid.whole), grid.find_middle(grid.whole)
    return carry_sun(spec.sun, middle, place) if middle and place else spec.sun
