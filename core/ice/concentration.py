"""Ice concentration in one pass: (pixel − water) / (ice − water), as in Liu et al. (2016)."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Callable, NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.coarse import CoarseGrid
from ..arrays.filters import grow_flags
from ..arrays.windows import ReadMask, Window
from ..base.feedback import Feedback
from ..clouds.proxy_bands import with_swir16
from ..masks.codes import NO_DATA, shows_ground
from ..scenes.needs import Needs
from ..scenes.scene import Scene
from . import surfaces
from .codes import FULL, HIDDEN, LAND
from .tie_points import TiePoints, estimate_air, lay_nodes, measure_warmth, tie_ice, tie_water

NEEDS = Needs(("red", "nir"), ("blue", "swir16", "swir22", "lwir11"))
_MOST_SAMPLES = 1_000_000
_SURE = 0.9  # that a pixel is ice, for it to set a tie point
_SURF = 300  # metres from land, within which white may be foam, and so is no proof of ice
# Water varies too, so up to this share of the way from it to ice counts as open.
_OPEN = 0.1


class _View(NamedTuple):
    """A window's bands, which are NaN wherever no sea shows, and the codes of those pixels."""

    sea: Mapping[str, Array]
    codes: Array
    kelvin: Array  # of clear land too

    def weigh(self, ties: TiePoints, window: Window) -> tuple[dict[str, Array], Array]:
        """Each band's rise above clear water, and how surely that is from ice."""
        rise = {role: self.sea[role] - ties.read(v, window) for role, v in ties.water.items()}
        roughness = surfaces.measure_roughness(self.sea["nir"], self.codes == 0)
        return rise, surfaces.weigh_ice(rise, self.sea.get("lwir11"), roughness)


def map_ice(
    scene: Scene, read_mask: ReadMask, read_land: ReadMask | None, feedback: Feedback
) -> ReadMask:
    """A reader of a pass's ice codes. What looks like land is land, whatever `read_land` says."""
    scene = scene.select(NEEDS.roles)

    def view(window: Window) -> _View:
        bands = with_swir16({role: band.values() for role, band in scene.read(window).items()})
        mask = read_mask(window)
        codes = np.where(shows_ground(mask), surfaces.find_land(bands) * LAND, HIDDEN)
        codes[(mask == NO_DATA) | np.isnan(bands["red"] + bands["nir"])] = NO_DATA
        if read_land:
            codes[read_land(window)] = LAND
        sea = {role: np.where(codes, np.float32(np.nan), band) for role, band in bands.items()}
        kelvin = np.where(shows_ground(mask), bands.get("lwir11", np.nan), np.float32(np.nan))
        return _View(sea, codes.astype(np.uint8), kelvin)

    ties = _find_ties(scene, view, feedback)

    def read(window: Window) -> Array:
        padded = window.grow(surfaces.REACH).clip(scene.site.pixels)
        seen = view(padded)
        if seen.codes.all():
            return seen.codes[window.within(padded)]
        rise, is_ice = seen.weigh(ties, padded)
        share = np.clip((rise["red"] / ties.read(ties.ice, padded) - _OPEN) / (1 - _OPEN), 0, 1)
        percent = np.nan_to_num(np.rint(FULL * share * is_ice))
        percent *= ties.read(ties.has_ice, padded) > 0.5
        percent[surfaces.find_glare(rise)] = HIDDEN
        percent[surfaces.find_cold_cloud(seen.kelvin, ties.read(ties.warmth, padded))] = HIDDEN
        return np.where(seen.codes, seen.codes, percent.astype(np.uint8))[window.within(padded)]

    return read


def _find_ties(scene: Scene, view: Callable[[Window], _View], feedback: Feedback) -> TiePoints:
    sample = CoarseGrid.within_budget(scene.site.pixels, _MOST_SAMPLES)
    roles = list(view(Window(0, 0, 1, 1)).sea)

    def read(window: Window) -> list[Array]:
        sea, codes, kelvin = view(window)
        return [codes, kelvin, *sea.values()]

    codes, kelvin, *planes = sample.gather(read, feedback, striped=scene.is_striped)
    seen, nodes = (
        _View(dict(zip(roles, planes)), codes, kelvin),
        lay_nodes(sample, scene.site.pixel_size),
    )
    water = tie_water(nodes, sample, seen.sea, estimate_air(scene.sun, is_surface=scene.is_surface))
    nothing = np.zeros(nodes.whole.shape, np.float32)
    ties = TiePoints(nodes, water, nothing, nothing, measure_warmth(nodes, sample, kelvin))
    rise, is_ice = seen.weigh(ties, sample.whole)
    is_ice[surfaces.find_cold_cloud(kelvin, ties.read(ties.warmth, sample.whole))] = 0
    surf = grow_flags(codes == LAND, _SURF / (scene.site.pixel_size * sample.step))
    ice, has_ice = tie_ice(nodes, sample, rise["red"], (is_ice > _SURE) & ~surf)
    return ties._replace(ice=ice, has_ice=has_ice)
