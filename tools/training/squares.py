"""Squares cut from the real scenes, with simulated ground and weather laid over them."""

from collections import Counter
from collections.abc import Mapping, Sequence

import ground
import numpy as np
from labels import Square
from patterns import Patterns
from scipy import ndimage
from sources import Scene
from weather import add_cloud, draw_faint_opacity, draw_opacity

from unclouded.core.arrays.band import Array

Scales = Sequence[tuple[int, int]]

# How often each source is drawn.
_SHARES = {
    "biome": 15,
    "six-band": 4,
    "sea": 13,
    "tropics": 5,
    "alberta": 6,
    "clear-land": 17,
    "dates": 20,
    "open water": 14,
    "hard-ground": 7,
    "sea-ice": 3,
    "ireland": 5,
    "products": 4,
}
# (times coarser than the scene, half the pixels across a cell). Most give cells of about 60 m.
_FINE_SCALES = (1, 3), (1, 3), (1, 3), (1, 2), (2, 1), (2, 2), (3, 1), (3, 1), (3, 2)
_COARSE_SCALES = (1, 1), (1, 1), (1, 1), (1, 1), (1, 2), (1, 2), (1, 3), (2, 1), (3, 1)
_PICTURE_SCALES = (
    ((1, 1), (1, 1), (1, 1), (1, 2), (1, 2), (1, 3), (2, 1), (3, 1)),
    ((1, 1), (1, 1), (1, 1), (1, 2), (2, 1)),
)
# Pictures are mostly of land.
_PICTURE_SHARES = {**_SHARES, "sea": 6, "open water": 5, "sea-ice": 2, "dates": 32}
_FINE_PIXEL, _COARSEST_FOR_HOUSES = 20, 50  # metres

# How often cloudless ground is changed in each way.
_TINTED, _PATCHED, _BUILT_UP, _BRIGHTENED = 0.6, 0.25, 0.22, 0.25
_NEW_SEA, _FLOODED, _SNOWED = 0.75, 0.38, 0.14
# How often cloud is added to a square that has some, to sea, to clear land, and to the rest.
_ON_CLOUD, _ON_SEA, _ON_CLEAR, _ON_UNKNOWN = 0.1, 0.65, 0.45, 0.3

_DARKEST_LAND = 0.06  # in the near infrared
_LEAST_LAND, _LEAST_SEA = 0.3, 0.8  # shares of a square
_EVEN_HAZE = 0.015  # the most of a veil that people take for the day's haze
_PLAINER_ON_WATER = 2.6
_BRIGHT_GROUND, _HIDDEN_BY_BRIGHTNESS = 0.25, 10  # in blue, and for each unit beyond it
_CLEAR_IRISH_BLUE = 0.07


def shrink(values: Array, factor: int) -> Array:
    rows, columns = (size // factor * factor for size in values.shape)
    offsets = np.ndindex(factor, factor)
    return sum(values[y:rows:factor, x:columns:factor] for y, x in offsets) / np.float32(factor**2)


def _coarsen(scene: Scene, factor: int) -> Scene:
    """The scene as a sensor with larger pixels would see it."""
    return scene._replace(
        bands={role: shrink(values, factor) for role, values in scene.bands.items()},
        cloud=shrink(scene.cloud, factor),
        shadow=shrink(scene.shadow, factor),
        pixel_size=scene.pixel_size * factor,
    )


def _close_gaps(scene: Scene) -> tuple[Scene, Array]:
    """With the nearest pixel in each gap, and the places that a square may be centred on."""
    gaps = np.isnan(sum(scene.bands.values()))
    nearest = tuple(ndimage.distance_transform_edt(gaps, return_indices=True)[1])
    scene = scene._replace(bands={role: plane[nearest] for role, plane in scene.bands.items()})
    inland = ~ndimage.maximum_filter(gaps, Squares.view // 2)
    labelled = inland & np.isfinite(scene.cloud + scene.shadow)
    if scene.source == "sea" and labelled.any():
        inland = labelled
    return scene, np.argwhere(inland if inland.any() else ~gaps).astype(np.int16)


def _measure_real_cloud(scenes: Sequence[Scene]) -> Array:
    """Ireland's ground is dark in blue, so what is brighter gives the shapes of real cloud."""
    ireland = next(scene for scene in scenes if scene.source == "ireland")
    within_swath = ireland.bands["blue"][:, : ireland.cloud.shape[1] * 3 // 5]
    return np.maximum(np.nan_to_num(within_swath) - _CLEAR_IRISH_BLUE, 0)


def _weigh_veil(light: Array, under: Scene, zoom: int, *, is_sea: bool) -> Array:
    """The light that a cloud adds, counted as someone who labels it would see it."""
    light = light - min(0.6 * light.min(), 0 if is_sea else _EVEN_HAZE)
    # People draw an outline loosely.
    light = np.maximum(light, 0.5 * ndimage.uniform_filter(light, 2 * zoom + 1))
    light = light * np.where(under.bands["nir"] < _DARKEST_LAND, _PLAINER_ON_WATER, 1)
    return light / (1 + _HIDDEN_BY_BRIGHTNESS * np.maximum(under.bands["blue"] - _BRIGHT_GROUND, 0))


class Squares:
    """Draws the squares that the network for reflectance learns from."""

    view = 80  # pixels across, at a zoom of 1
    scales: tuple[Scales, Scales] = _FINE_SCALES, _COARSE_SCALES
    shares: Mapping[str, int] = _SHARES
    faint, dried_out = 0.25, 0.15  # shares of the cloud that is added, and of cloudless land

    def __init__(self, scenes: Sequence[Scene], snow_spectra: Array, patterns: Patterns) -> None:
        self._patterns, self._random = patterns, patterns.random
        self._snow_spectra = snow_spectra
        self._real_cloud = _measure_real_cloud(scenes)
        self._versions = [[_close_gaps(_coarsen(s, n)) for n in (1, 2, 3)] for s in scenes]
        counts = Counter(scene.source for scene in scenes)
        chances = np.array([self.shares[scene.source] / counts[scene.source] for scene in scenes])
        self._chances = chances / chances.sum()

    def draw(self) -> Square:
        scene, zoom = self._cut()
        is_clear = bool((scene.cloud == 0).all() and not scene.shadow.any())
        if is_clear and not scene.has_snow and scene.source != "sea-ice":
            scene = self._change_ground(scene)
        is_sea = (scene.bands["nir"] < _DARKEST_LAND).mean() > _LEAST_SEA
        chance = _ON_SEA if is_sea else _ON_CLEAR if is_clear else _ON_UNKNOWN
        if (scene.cloud == 1).any():
            chance = _ON_CLOUD
        if self._random.random() > chance:
            return Square(scene, zoom)
        bands, light, depth = add_cloud(scene.bands, self._patterns, self._draw_opacity)
        veil = _weigh_veil(light, scene, zoom, is_sea=is_sea)
        return Square(scene._replace(bands=bands), zoom, veil, depth)

    def _draw_opacity(self, side: int) -> Array:
        if self._random.random() < self.faint:
            return draw_faint_opacity(side, self._patterns)
        return draw_opacity(side, self._patterns, self._real_cloud)

    def _cut(self) -> tuple[Scene, int]:
        random = self._random
        versions = self._versions[random.choice(len(self._versions), p=self._chances)]
        scales = self.scales[versions[0][0].pixel_size >= _FINE_PIXEL]
        factor, zoom = scales[random.integers(len(scales))]
        scene, middles = versions[factor - 1]
        side = self.view * zoom
        middle = middles[random.integers(len(middles))] + random.integers(-side, side, 2) // 4
        places = self._patterns.draw_places(scene.cloud.shape, side, middle)
        bands = {role: values.take(places) for role, values in scene.bands.items()}
        if "swir22" in bands and "swir16" not in bands:
            bands["swir16"] = bands["swir22"] * random.uniform(1, 2)
        if "swir16" in bands:
            # Dry air lets the ground show at 1.38 µm.
            leak = self._patterns.draw_between(0.002, 0.012 if random.random() < 0.8 else 0.08)
            bands["cirrus"] = bands.get("cirrus", 0.0005) + leak * bands["nir"]
        cloud, shadow = scene.cloud.take(places), scene.shadow.take(places)
        return scene._replace(bands=bands, cloud=cloud, shadow=shadow), zoom

    def _change_ground(self, scene: Scene) -> Scene:
        bands, patterns, random = scene.bands, self._patterns, self._random
        is_land = (bands["nir"] > _DARKEST_LAND).mean() > _LEAST_LAND
        if is_land and random.random() < self.dried_out:
            return scene._replace(bands=ground.dry_out(bands, patterns))
        if is_land and random.random() < _TINTED:
            bands = ground.tint(bands, patterns)
        if is_land and random.random() < _PATCHED:
            bands = ground.add_patchwork(bands, patterns)
        if is_land and scene.pixel_size < _COARSEST_FOR_HOUSES and random.random() < _BUILT_UP:
            bands = ground.add_suburb(bands, patterns, scene.pixel_size)
        if is_land and random.random() < _BRIGHTENED:
            bands = ground.add_bright_ground(bands, patterns, scene.pixel_size)
        kind, side = random.random(), len(scene.cloud)
        if not is_land and kind < _NEW_SEA:
            bands = ground.add_water(bands, patterns, np.ones((side, side), bool))
        elif kind < _FLOODED:
            bands = ground.add_water(bands, patterns, patterns.draw_region(side))
        elif kind < _FLOODED + _SNOWED and "swir16" in bands:
            bands = ground.add_snow(bands, patterns, self._snow_spectra)
            scene = scene._replace(has_snow=True)
        return scene._replace(bands=bands)


class PictureSquares(Squares):
    """Draws those for pictures. They are larger, with more bare soil and more faint cloud."""

    view = 112
    scales = _PICTURE_SCALES
    shares = _PICTURE_SHARES
    faint, dried_out = 0.45, 0.3
