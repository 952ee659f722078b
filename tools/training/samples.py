"""Training samples: squares of cells, each with some labelled pixels."""

from collections.abc import Sequence

import numpy as np
from sources import UNKNOWN, Scene
from weather import Weather

from unclouded.core.arrays.band import Array, as_band
from unclouded.core.clouds.features import describe_cells, describe_pixels, summarise_cells
from unclouded.core.clouds.limits import measure_levels
from unclouded.core.clouds.spectral import run_tests, with_blue

CELLS, POINTS = 24, 256
# How often each source is drawn.
_SHARES = {
    "biome": 24,
    "six-band": 5,
    "sea": 16,
    "tropics": 7,
    "alberta": 5,
    "clear-land": 18,
    "dates": 32,
}
_BAND_SETS = (
    ((), 0.3),
    (("cirrus", "lwir11"), 0.32),
    (("cirrus", "swir16", "lwir11"), 0.28),
    (("cirrus", "blue", "lwir11"), 0.04),
    (("cirrus", "blue", "green"), 0.03),
    (("cirrus", "blue", "swir16", "lwir11"), 0.03),
)
# Added light and depth of shade: under the first is clear, and over the second is not.
_CLOUDY, _SHADED = (0.006, 0.016), (0.12, 0.33)


def draw_samples(scenes: Sequence[Scene], count: int, seed: int) -> dict[str, Array]:
    random = np.random.default_rng(seed)
    weather, sources = Weather(random), [scene.source for scene in scenes]
    chances = np.array([_SHARES[source] / sources.count(source) for source in sources])
    chosen = random.choice(len(scenes), count, p=chances / chances.sum())
    samples = [_draw(scenes[index], weather) for index in chosen]
    arrays = {name: np.array([sample[name] for sample in samples]) for name in samples[0]}
    return {**arrays, "source": np.array(sources)[chosen]}


def _crop(scene: Scene, random: np.random.Generator) -> tuple[Scene, int]:
    """Around a labelled pixel, and at times with coarser pixels."""
    shrink = int(random.choice([1, 2, 2, 3] if scene.pixel_size < 20 else [1, 1, 1, 2]))
    cell = np.exp(random.uniform(np.log(45), np.log(260 if random.random() < 0.35 else 100)))
    most = min(scene.cloud.shape) // (CELLS * shrink)
    step = int(np.clip(round(cell / (scene.pixel_size * shrink)), 1, min(most, 8)))
    side, thinned = CELLS * step * shrink, np.s_[::3, ::3]
    labelled = np.argwhere((scene.cloud[thinned] != UNKNOWN) | (scene.shadow[thinned] != UNKNOWN))
    middle = 3 * labelled[random.integers(len(labelled))] if len(labelled) else np.zeros(2, int)
    top, left = np.clip(
        middle - random.integers(side, size=2), 0, np.subtract(scene.cloud.shape, side)
    )
    part = np.s_[top : top + side, left : left + side]
    offsets = [
        np.s_[row::shrink, column::shrink] for row in range(shrink) for column in range(shrink)
    ]
    bands = {role: sum(v[part][o] for o in offsets) / shrink**2 for role, v in scene.bands.items()}
    cloud, shadow = (
        labels[part][offsets[len(offsets) // 2]] for labels in (scene.cloud, scene.shadow)
    )
    return scene._replace(
        bands=bands, cloud=cloud, shadow=shadow, pixel_size=scene.pixel_size * shrink
    ), step


def _change_ground(scene: Scene, weather: Weather, dropped: Sequence[str]) -> dict[str, Array]:
    bands, chances = scene.bands, weather.random.random(4)
    if chances[3] < 0.3:
        bands = weather.add_patchwork(bands)
    if chances[0] < 0.33:
        bands = weather.add_bright_ground(bands, scene.pixel_size)
    if chances[1] < 0.42:
        bands = weather.add_water(bands, is_surface=scene.is_surface)
    elif chances[2] < 0.12 and "swir16" in bands and "swir16" not in dropped:
        bands = weather.add_snow(bands)
    return bands


def _add_weather(scene: Scene, weather: Weather) -> Scene:
    bands, light, depth = weather.add_cloud(scene.bands, is_surface=scene.is_surface)
    # A thin veil cannot be seen over snow.
    needed = _CLOUDY[1] + 0.6 * np.maximum(scene.bands["red"] - 0.25, 0)
    cloud = np.where(
        light > needed, 1, np.where((light < _CLOUDY[0]) | (scene.cloud == 1), scene.cloud, UNKNOWN)
    )
    shadow = np.where((depth < _SHADED[0]) | (scene.shadow == 1), scene.shadow, UNKNOWN)
    shadow = np.where((depth > _SHADED[1]) & (cloud == 0), 1, shadow)
    shadow = np.where(cloud == 1, np.where(light > 0.1, 0, UNKNOWN), shadow)
    return scene._replace(bands=bands, cloud=cloud, shadow=shadow)


def _draw(whole: Scene, weather: Weather) -> dict[str, Array]:
    random = weather.random
    scene, step = _crop(whole, random)
    has_cloud = (scene.cloud == 1).any()
    if random.random() < 0.4:
        bands = weather.change_level(scene.bands, is_surface=scene.is_surface)
        scene = scene._replace(bands=bands, is_surface=not scene.is_surface)
    dropped = _BAND_SETS[random.choice(len(_BAND_SETS), p=[share for _, share in _BAND_SETS])][0]
    if (scene.cloud == 0).all() and not scene.shadow.any():
        scene = scene._replace(bands=_change_ground(scene, weather, dropped))
    if random.random() < (0.12 if has_cloud else 0.5):
        scene = _add_weather(scene, weather)
    bands = weather.change_light(scene.bands, is_surface=scene.is_surface)
    bands = {role: v.astype(np.float32) for role, v in bands.items() if role not in dropped}
    levels = measure_levels(
        with_blue({role: values[::3, ::3].ravel() for role, values in bands.items()}),
        pixel_size=scene.pixel_size,
        is_surface=scene.is_surface and random.random() < 0.25,
    )
    cells = summarise_cells({role: as_band(values) for role, values in bands.items()}, step)
    known = np.flatnonzero((scene.cloud != UNKNOWN) | (scene.shadow != UNKNOWN))
    points = random.choice(known, POINTS) if known.size else np.zeros(POINTS, int)
    places = (np.array(np.divmod(points, CELLS * step))[::-1] + 0.5) / (CELLS * step) * 2 - 1
    return {
        "cells": describe_cells(
            cells, run_tests(with_blue(cells), levels), levels.is_surface
        ).astype(np.float16),
        "pixels": np.nan_to_num(
            describe_pixels({r: v.take(points) for r, v in bands.items()})
        ).astype(np.float16),
        "places": places.T.astype(np.float32),
        "labels": np.array([scene.cloud.take(points), scene.shadow.take(points)], np.int8),
    }
