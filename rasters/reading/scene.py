"""Opening a described scene on a grid."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ...core.arrays.band import Band
from ...core.arrays.windows import Window
from ...core.base.feedback import LOGGED, Feedback
from ...core.scenes.scene import BandFacts, Scene, Site
from ..grids.align import align, find_overlap
from ..grids.grid import Grid
from ..sources.spec import SceneSpec
from .mask_file import MaskFile


def open_scene(spec: SceneSpec, grid: Grid, feedback: Feedback = LOGGED) -> Scene:
    """`spec.close` lets go of its files."""
    rasters = {source: source.open(feedback.silent()) for source in spec.sources}
    views = {key: align(raster, grid, raster.name, smooth=True) for key, raster in rasters.items()}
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
                if view is rasters[source]:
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
    scene = Scene(
        spec.name,
        site,
        spec.bands,
        spec.roles,
        read_bands,
        extent,
        spec.sun,
        spec.is_surface,
        spec.is_striped,
    )
    if spec.mask is None:
        return scene
    return replace(scene, read_mask=MaskFile(spec.mask, grid, scene, feedback).read)
