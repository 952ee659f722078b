"""Opening a described scene on a grid."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...core.arrays.band import Band
from ...core.arrays.windows import Window
from ...core.base.feedback import LOGGED, Feedback
from ...core.scenes.scene import BandFacts, ReadBands, Scene, Site
from ...core.scenes.tiles import join_tiles
from ...core.sensors.sun import Sun, carry_sun
from ..formats.raster import Raster
from ..grids.align import align, find_corner, find_overlap
from ..grids.grid import Grid
from ..sources.source import Source
from ..sources.spec import SceneSpec
from .mask_file import MaskFile

# A scene of up to this many times a study area and its margin is sampled whole, for its levels.
_WORTH_SAMPLING = 5


def open_scene(
    spec: SceneSpec, grid: Grid, feedback: Feedback = LOGGED, *, may_miss: bool = False
) -> Scene:
    """A `Scene` that reads the described bands, and any mask, on `grid`.

    `spec.close` lets go of its files. With `may_miss`, it need not overlap the grid.
    """
    if spec.tiles:
        scene = join_tiles([open_scene(tile, grid, feedback, may_miss=True) for tile in spec.tiles])
    else:
        scene = _open_sources(spec, grid, feedback, may_miss)
    site, extent = scene.site, find_overlap(spec.grid, grid)
    if spec.region and (corner := find_corner(spec.grid, grid)):
        whole = spec.grid.whole._replace(x=-corner[0], y=-corner[1])
        site = site._replace(whole=whole)
        if math.prod(whole.shape) <= _WORTH_SAMPLING * math.prod(grid.whole.shape):
            extent = whole
    scene = replace(scene, name=spec.name, site=site, extent=extent)
    if spec.mask is None:
        return scene
    mask = MaskFile(spec.mask, grid, scene, feedback, may_miss=may_miss)
    return replace(scene, read_mask=mask.read)


def _make_reader(
    rasters: Mapping[Source, Raster], grid: Grid, may_miss: bool, *, smooth: bool = True
) -> ReadBands:
    views = {
        key: align(raster, grid, raster.name, smooth=smooth, may_miss=may_miss)
        for key, raster in rasters.items()
    }
    is_exact = {key: find_corner(raster.grid, grid) is not None for key, raster in rasters.items()}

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

    return read_bands


def _open_sources(spec: SceneSpec, grid: Grid, feedback: Feedback, may_miss: bool) -> Scene:
    rasters = {source: source.open(feedback.progress_only()) for source in spec.sources}
    read_bands = _make_reader(rasters, grid, may_miss)
    for raster in rasters.values():
        raster.hold()

    def resample_at(down: float, across: float) -> ReadBands:
        return _make_reader(rasters, grid.move(across, down), True)

    is_resampled = all(find_corner(raster.grid, grid) is None for raster in rasters.values())
    site = Site(
        grid.whole,
        grid.pixel_size() or spec.pixel_size,
        grid.find_middle,
        lambda window: grid.crop(window).ground_steps(),
    )
    sun = _find_sun(spec, grid)
    return Scene(
        spec.name,
        site,
        spec.bands,
        spec.roles,
        read_bands,
        grid.whole,
        sun,
        spec.is_surface,
        spec.is_striped,
        resample_at=resample_at if is_resampled else None,
        read_nearest=_make_reader(rasters, grid, True, smooth=False) if is_resampled else None,
    )


def _find_sun(spec: SceneSpec, grid: Grid) -> Sun | None:
    """The sun's position at the middle of `grid`, which may be far from the scene's middle."""
    if spec.sun is None or grid.matches(spec.grid):
        return spec.sun
    middle, place = spec.grid.find_middle(spec.grid.whole), grid.find_middle(grid.whole)
    return carry_sun(spec.sun, middle, place) if middle and place else spec.sun
