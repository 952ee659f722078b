"""Measuring one date in every zone. An executor's workers run this, so it must all pickle."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...core.arrays.band import Array, Band
from ...core.arrays.windows import ReadMask, Window
from ...core.base.errors import UncloudedError, concerning
from ...core.base.feedback import LOGGED, Feedback
from ...core.base.settings import Settings
from ...core.base.text import tr
from ...core.detectors.methods import method_of
from ...core.ice.concentration import NEEDS, map_ice
from ...core.ice.figures import measure_ice
from ...core.masks.codes import CLOUD
from ...core.scenes.scene import Scene
from ...core.sensors.indices import INDICES, measure_index
from ...core.zones.coverage import Coverage
from ...core.zones.measuring import UNSEEN, Figures, Readers, measure_zones
from ...rasters.grids.area import Area, Region, add_margin
from ...rasters.grids.grid import Grid
from ...rasters.grids.polygons import Polygons
from ...rasters.grids.zones import Zones, read_pixel_areas
from ...rasters.reading.scene import open_scene
from ...rasters.sources.spec import SceneSpec
from ..batch import Task
from .estimates import doubt_ground, has_estimates, keeps_cloud


def list_roles(name: str) -> Sequence[str]:
    """The roles that an index or a band is made from."""
    return INDICES.get(name, (name,))


def can_measure(spec: SceneSpec, name: str) -> bool:
    known = {role for role, band in spec.roles.items() if band.units.is_known}
    return spec.holds_one_value or set(list_roles(name)) <= known


def enclose(grid: Grid) -> Region:
    """A study area that is just this grid."""
    x, y = grid.outline(2)
    return Region(Polygons.from_bounds((x.min(), y.min(), x.max(), y.max()), grid.crs))


def make_unseen(zones: Zones) -> Figures:
    areas = np.zeros((UNSEEN + 1, len(zones.names)))
    areas[UNSEEN] = zones.areas
    return Figures(areas, {})


def _complete(on_grid: Array, totals: Array, is_whole: Array) -> Array:
    """The areas of the classes, so that they add up to each zone's total.

    A zone that lies wholly on the grid is shared out among them. Of any other, the rest is unseen.
    """
    areas, covered = on_grid.copy(), on_grid.sum(axis=0)
    is_shared = is_whole & (covered > 0)
    areas[:, is_shared] *= totals[is_shared] / covered[is_shared]
    areas[UNSEEN] += np.where(is_shared, 0, np.maximum(totals - covered, 0))
    return areas


class Coverages:
    """The zones' pixels on the last grid, which most series share. Workers each start anew."""

    def __init__(self, zones: Zones) -> None:
        self.zones = zones
        self._last: tuple[Grid, tuple[Coverage, Array]] | None = None

    def __reduce__(self) -> tuple[type, tuple[Zones]]:
        return Coverages, (self.zones,)

    def find(self, grid: Grid) -> tuple[Coverage, Array]:
        last = self._last
        if last is None or last[0] != grid:
            last = self._last = grid, self.zones.cover(grid)
        return last[1]


@dataclass(frozen=True)
class ZoneTask(Task[Figures]):
    """The measuring of one date in every zone, as a task of a batch."""

    spec: SceneSpec
    coverages: Coverages
    names: Sequence[str]  # of the indices and bands
    detection: Settings
    is_sea: bool = False

    def recall(self) -> Figures | None:
        return None

    def run(self, feedback: Feedback = LOGGED) -> Figures:
        zones, grid = self.coverages.zones, self.spec.grid
        with concerning(self.spec.name):
            if not (grid.transform and grid.crs):
                raise UncloudedError(
                    tr("The image has no CRS to place the zones by: georeference it.")
                )
            coverage, is_whole = self.coverages.find(grid)
            if not coverage.zones.size:
                return make_unseen(zones)
            try:
                figures = self._measure(coverage, feedback.progress_only())
            finally:
                self.spec.close()
        return figures._replace(areas=_complete(figures.areas, zones.areas, is_whole))

    def report(self, result: Figures, feedback: Feedback) -> None:
        share = 1 - result.areas[UNSEEN].sum() / max(result.areas.sum(), 1e-12)
        feedback.info(
            tr("“{name}” covers {share:.3g}% of the zones.", name=self.spec.name, share=100 * share)
        )

    def _measure(self, coverage: Coverage, feedback: Feedback) -> Figures:
        spec = self.spec
        read = add_margin(coverage.bounds, spec.grid)
        grid = spec.grid if read == spec.grid.whole else spec.grid.crop(read)
        # As a study area, so that the detector sees these pixels as it does in the whole scene.
        scene = open_scene(replace(spec, region=enclose(grid)), grid, feedback)
        read_mask = self._open_mask(scene, feedback.part(0, 0.6))
        inside = spec.region.find_window(grid) or Window(0, 0, 0, 0)
        area = Area(grid, inside, spec.region.clip if inside.width else None)
        names = [name for name in self.names if can_measure(spec, name)]
        readers = Readers(
            lambda window: area.blank_outside(read_mask(window), window),
            partial(self._read_values, scene, names),
            partial(read_pixel_areas, grid),
        )
        moved = coverage._replace(
            rows=coverage.rows - read.y,
            starts=coverage.starts - read.x,
            ends=coverage.ends - read.x,
        )
        count, progress = len(self.coverages.zones.names), feedback.part(0.6, 1)
        is_filled = has_estimates(spec)
        figures = measure_zones(moved, count, names, readers, progress, is_filled=is_filled)
        if not self.is_sea or NEEDS.find_lacking(scene.select(NEEDS.roles).roles):
            return figures
        silent = feedback.cancelling_only()
        read_ice = map_ice(scene, readers.mask, None, silent)
        ice = measure_ice(moved, count, read_ice, readers.pixel_areas, silent)
        return figures._replace(ice=np.array([ice.seen, ice.area]))

    def _open_mask(self, scene: Scene, feedback: Feedback) -> ReadMask:
        if scene.read_mask:
            return scene.read_mask
        if has_estimates(self.spec) and not keeps_cloud(self.spec):
            # With its mask lost, no pixel is known to be an observation.
            return lambda window: np.full(window.shape, CLOUD, np.uint8)
        detect = method_of(self.detection).prepare(scene, self.detection, feedback).read_mask
        return (lambda window: doubt_ground(detect(window))) if keeps_cloud(self.spec) else detect

    def _read_values(
        self, scene: Scene, names: Sequence[str], window: Window
    ) -> tuple[Mapping[str, Array], Array]:
        if self.spec.holds_one_value:
            (band,), tags, image = scene.read_all(window), self.spec.tags[0], self.spec.image
            scale = tags.scale if image.scale is None else image.scale
            offset = tags.offset if image.offset is None else image.offset
            values = Band(band.raw, scale, offset, band.missing).values()
            return dict.fromkeys(names, values), np.isfinite(values)
        roles = list(dict.fromkeys(role for name in names for role in list_roles(name)))
        facts = [scene.roles[role] for role in roles] or [scene.bands[scene.places_with_data[0]]]
        bands = scene.read_bands(facts, window)
        planes = {role: band.values() for role, band in zip(roles, bands)}
        for name in set(names) & set(INDICES):
            planes[name] = measure_index(*(planes[role] for role in INDICES[name]))
        return planes, ~np.all([band.gaps() for band in bands], axis=0)
