"""Training samples: squares of cells, each with some labelled pixels."""

from collections import Counter
from collections.abc import Sequence

import ground
import numpy as np
from labels import Square, join_labels, needs_teacher
from patterns import Patterns
from scipy import ndimage
from sources import ROLES, Scene
from teacher import VIEW, VIEWS, ask_teacher
from weather import add_cloud

from unclouded.core.arrays.band import Array, Band
from unclouded.core.clouds.features import EXTREMES, summarise_cells

CELLS, POINTS = VIEW // 2, 384
PLANES = (*ROLES, *EXTREMES)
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
_EVEN_HAZE = 0.015
_MOST_NOISE = 0.001
_DARKEST_LAND = 0.06  # in the near infrared
_CLEAR_IRISH_BLUE = 0.07


def _shrink(values: Array, factor: int) -> Array:
    rows, columns = (size // factor * factor for size in values.shape)
    offsets = np.ndindex(factor, factor)
    return sum(values[y:rows:factor, x:columns:factor] for y, x in offsets) / np.float32(factor**2)


def _coarsen(scene: Scene, factor: int) -> Scene:
    """The scene as a sensor with larger pixels would see it."""
    return scene._replace(
        bands={role: _shrink(values, factor) for role, values in scene.bands.items()},
        cloud=_shrink(scene.cloud, factor),
        shadow=_shrink(scene.shadow, factor),
        pixel_size=scene.pixel_size * factor,
    )


def _close_gaps(scene: Scene) -> tuple[Scene, Array]:
    """With the nearest pixel in each gap, and the places that a square may be centred on."""
    gaps = np.isnan(sum(scene.bands.values()))
    nearest = tuple(ndimage.distance_transform_edt(gaps, return_indices=True)[1])
    scene = scene._replace(bands={role: plane[nearest] for role, plane in scene.bands.items()})
    inland = ~ndimage.maximum_filter(gaps, VIEW // 2)
    labelled = inland & np.isfinite(scene.cloud + scene.shadow)
    if scene.source == "sea" and labelled.any():
        inland = labelled
    return scene, np.argwhere(inland if inland.any() else ~gaps).astype(np.int16)


class Sampler:
    def __init__(self, scenes: Sequence[Scene], snow_spectra: Array, seed: int) -> None:
        self._random = np.random.default_rng(seed)
        self._patterns = Patterns(self._random)
        self._snow_spectra = snow_spectra
        self._versions = [
            [_close_gaps(_coarsen(s, factor)) for factor in (1, 2, 3)] for s in scenes
        ]
        counts = Counter(scene.source for scene in scenes)
        shares = np.array([_SHARES[scene.source] / counts[scene.source] for scene in scenes])
        self._chances = shares / shares.sum()
        ireland = next(scene for scene in scenes if scene.source == "ireland")
        blue = np.nan_to_num(ireland.bands["blue"][:, : ireland.cloud.shape[1] * 3 // 5])
        self._real_cloud = np.maximum(blue - _CLEAR_IRISH_BLUE, 0)

    def draw(self, count: int) -> dict[str, Array]:
        samples: list[dict[str, Array]] = []
        waiting: dict[bool, list[Square]] = {False: [], True: []}
        while len(samples) < count:
            square = self._change(self._cut())
            if not needs_teacher(square):
                samples.append(self._describe(square, np.zeros((2, VIEW, VIEW), np.float32)))
                continue
            # The teacher has one model for six bands, and one for four.
            alike = waiting["swir16" in square.scene.bands]
            alike.append(square)
            if len(alike) == VIEWS:
                views = [{r: _shrink(v, s.zoom) for r, v in s.scene.bands.items()} for s in alike]
                samples += map(self._describe, alike, ask_teacher(views))
                alike.clear()
        return {name: np.array([sample[name] for sample in samples]) for name in samples[0]}

    def _cut(self) -> Square:
        """Most squares have cells of about 60 m, and the rest of 40 m to several hundred."""
        random = self._random
        versions = self._versions[random.choice(len(self._versions), p=self._chances)]
        if versions[0][0].pixel_size < 20:
            choices = (1, 3), (1, 3), (1, 3), (1, 2), (2, 1), (2, 2), (3, 1), (3, 1), (3, 2)
        else:
            choices = (1, 1), (1, 1), (1, 1), (1, 1), (1, 2), (1, 2), (1, 3), (2, 1), (3, 1)
        factor, zoom = choices[random.integers(len(choices))]
        scene, middles = versions[factor - 1]
        side = VIEW * zoom
        middle = middles[random.integers(len(middles))] + random.integers(-side, side, 2) // 4
        places = self._patterns.draw_places(scene.cloud.shape, side, middle)
        bands = {role: values.take(places) for role, values in scene.bands.items()}
        if "swir22" in bands and "swir16" not in bands:
            bands["swir16"] = bands["swir22"] * random.uniform(1, 2)
        if "swir16" in bands:
            # Dry air lets the ground show at 1.38 µm.
            leak = self._patterns.draw_between(0.002, 0.012 if random.random() < 0.8 else 0.08)
            bands["cirrus"] = bands.get("cirrus", 0.0005) + leak * bands["nir"]
        cut = scene._replace(
            bands=bands, cloud=scene.cloud.take(places), shadow=scene.shadow.take(places)
        )
        return Square(cut, zoom)

    def _change(self, square: Square) -> Square:
        scene, random = square.scene, self._random
        is_clear = bool((scene.cloud == 0).all() and not scene.shadow.any())
        if is_clear and not scene.has_snow and scene.source != "sea-ice":
            scene = self._change_ground(scene)
        has_cloud = bool((scene.cloud == 1).any())
        is_sea = (scene.bands["nir"] < _DARKEST_LAND).mean() > 0.8
        if random.random() > (0.1 if has_cloud else 0.65 if is_sea else 0.45 if is_clear else 0.3):
            return square._replace(scene=scene)
        bands, light, depth = add_cloud(scene.bands, self._patterns, self._real_cloud)
        # People take a faint, even veil for the day's haze, and draw a cloud's outline loosely.
        light = light - min(0.6 * light.min(), 0 if is_sea else _EVEN_HAZE)
        light = np.maximum(light, 0.5 * ndimage.uniform_filter(light, 2 * square.zoom + 1))
        # A thin veil is plain over dark water, and cannot be seen over snow.
        light = light * np.where(scene.bands["nir"] < _DARKEST_LAND, 2.6, 1)
        light = light / (1 + 10 * np.maximum(scene.bands["blue"] - 0.25, 0))
        return Square(scene._replace(bands=bands), square.zoom, light, depth)

    def _change_ground(self, scene: Scene) -> Scene:
        bands, patterns, random = scene.bands, self._patterns, self._random
        is_land = (bands["nir"] > _DARKEST_LAND).mean() > 0.3
        if is_land and random.random() < 0.6:
            bands = ground.tint(bands, patterns)
        if is_land and random.random() < 0.25:
            bands = ground.add_patchwork(bands, patterns)
        if is_land and scene.pixel_size < 50 and random.random() < 0.22:
            bands = ground.add_suburb(bands, patterns, scene.pixel_size)
        if is_land and random.random() < 0.25:
            bands = ground.add_bright_ground(bands, patterns, scene.pixel_size)
        kind, side = random.random(), len(scene.cloud)
        if not is_land and kind < 0.75:
            bands = ground.add_water(bands, patterns, np.ones((side, side), bool))
        elif kind < 0.38:
            bands = ground.add_water(bands, patterns, patterns.draw_region(side))
        elif kind < 0.52 and "swir16" in bands:
            bands = ground.add_snow(bands, patterns, self._snow_spectra)
            scene = scene._replace(has_snow=True)
        return scene._replace(bands=bands)

    def _describe(self, square: Square, taught: Array) -> dict[str, Array]:
        scene, random = square.scene, self._random
        labels, is_known = join_labels(square, taught)
        # Without a sensor's noise, simulated cloud would be known by its smoothness.
        noise = random.uniform(0, _MOST_NOISE) * self._patterns.draw_grain(len(scene.cloud))
        bands = {
            role: (values + np.roll(noise, 7 * place, 0) * (role != "cirrus")).astype(np.float32)
            for place, (role, values) in enumerate(scene.bands.items())
        }
        step = 2 * square.zoom
        if square.zoom == 1 and random.random() < 0.3:
            # Where pixels are coarse, each is a cell.
            bands = {role: _shrink(values, step) for role, values in bands.items()}
            labels = np.array([_shrink(plane, step) for plane in labels])
            is_known, step = is_known[::step, ::step], 1
        cells = summarise_cells({role: Band(values) for role, values in bands.items()}, step)
        side = CELLS * step
        points = random.integers(side**2, size=POINTS)
        if is_known.any():
            points[::2] = random.choice(np.flatnonzero(is_known), POINTS // 2)
        absent = np.full((side, side), np.nan, np.float32)
        rows, columns = np.divmod(points, side)
        return {
            "cells": np.array([cells.get(n, absent[:CELLS, :CELLS]) for n in PLANES], np.float16),
            "pixels": np.array([bands.get(r, absent).take(points) for r in ROLES], np.float16),
            "places": ((np.array([columns, rows]).T + 0.5) / side * 2 - 1).astype(np.float32),
            "labels": labels.reshape(2, -1)[:, points].astype(np.float16),
            "source": np.array(scene.source),
            "has_snow": np.array(scene.has_snow),
        }
