"""Samples and batches for the network that reads colour pictures and raw counts."""

from collections.abc import Sequence

import numpy as np
from batches import Batch, turn
from datasets import list_pictures, read
from labels import Square, join_labels
from patterns import Patterns
from rendering import BANDS, degrade, render, retouch
from samples import POINTS
from scipy import ndimage
from sources import Scene
from squares import PictureSquares

from unclouded.core.arrays.band import Array, Band
from unclouded.core.clouds import colours
from unclouded.core.clouds.features import summarise_cells
from unclouded.core.masks.codes import CLOUD, SHADOW

CELLS = PictureSquares.view // 2
_PLANES = (*BANDS, "least red", "most red")
_REAL_PICTURES = 0.14  # of the samples
_WITH_OTHER_GROUND = 0.3  # how often the rest of an image is unlike the square
_OTHER_PIXELS = 1000
_SMOOTH_SNOW = 0.1  # the spread of its brightness, under which colour cannot tell it from cloud
_GROUPS, _GROUP_SIZE, _WITH_NIR = 3, 4, 0.2
_INSIDE = np.s_[..., 2:-2, 2:-2]  # some pictures have a dark frame
_MOST_NOISE = 0.0015


class ColourSampler:
    """Its `scenes` are labelled throughout."""

    def __init__(self, scenes: Sequence[Scene], seed: int) -> None:
        self._random = np.random.default_rng(seed)
        self._patterns = Patterns(self._random)
        scenes = [s._replace(bands={role: s.bands[role] for role in BANDS}) for s in scenes]
        self._squares = PictureSquares(scenes, np.empty(0), self._patterns)
        self._pictures = [
            (c.name.partition("_")[0], read(c.image)[:3][_INSIDE], c.truth[_INSIDE])
            for c in list_pictures()
        ]

    def draw(self, count: int) -> dict[str, Array]:
        samples, last = [], self._squares.draw()
        while len(samples) < count:
            if self._random.random() < _REAL_PICTURES:
                samples.append(self._cut_picture())
                continue
            square = self._squares.draw()
            red = square.scene.bands["red"]
            if not (square.scene.has_snow and red.std() < _SMOOTH_SNOW * red.mean()):
                samples.append(self._render(square, last))
                last = square
        return {name: np.array([sample[name] for sample in samples]) for name in samples[0]}

    def _render(self, square: Square, other: Square) -> dict[str, Array]:
        random, scene = self._random, square.scene
        labels = join_labels(square)
        noise = random.uniform(0, _MOST_NOISE) * self._patterns.draw_grain(len(scene.cloud))
        bands = {role: scene.bands[role] + np.roll(noise, 7 * n, 0) for n, role in enumerate(BANDS)}
        count = _OTHER_PIXELS * (random.random() < _WITH_OTHER_GROUND)
        places = random.integers(other.scene.cloud.size, size=count)
        rest = {role: values.take(places) for role, values in other.scene.bands.items()}
        picture, sample = render(bands, rest, self._patterns)
        return self._describe(picture, sample, labels, scene.source)

    def _cut_picture(self) -> dict[str, Array]:
        random = self._random
        source, stored, truth = self._pictures[random.integers(len(self._pictures))]
        values = np.vstack([stored, stored[:1]]).reshape(4, -1) / np.float32(255)
        black = values.min(axis=1, keepdims=True) * random.random() * (random.random() < 0.5)
        values = np.clip((values - black) * self._patterns.draw_between(0.7, 1.5), 0, 1).astype(
            np.float32
        )
        values = retouch(values, self._patterns).reshape(4, *truth.shape)
        # Only Sentinel-2's have their shadows labelled.
        shadow = truth == SHADOW if source.startswith("l") else np.full(truth.shape, np.nan)
        zoom = self._patterns.draw_between(0.33, 1.4)
        picture = ndimage.zoom(values, (1, zoom, zoom), order=1)
        labels = ndimage.zoom(
            np.array([truth == CLOUD, shadow], np.float32), (1, zoom, zoom), order=0
        )
        places = self._patterns.draw_places(
            labels.shape[1:], 2 * CELLS, random.integers(labels.shape[1:])
        )
        picture, labels = (each.reshape(len(each), -1)[:, places] for each in (picture, labels))
        picture, sample = degrade(picture, self._patterns), values.reshape(4, -1)[:, ::37]
        picture[3] = np.nan
        return self._describe(picture, sample, labels, source)

    def _describe(
        self, picture: Array, sample: Array, labels: Array, source: str
    ) -> dict[str, Array]:
        side = picture.shape[1]
        cells = summarise_cells(dict(zip(BANDS, map(Band, picture))), side // CELLS)
        points = self._random.integers(side**2, size=POINTS)
        tones = colours.measure_tones(dict(zip(BANDS, sample)))
        return {
            "cells": np.array([cells[name] for name in _PLANES], np.float16),
            "pixels": picture.reshape(4, -1)[:3, points].astype(np.float16),
            "tones": np.array([[level[role] for role in BANDS] for level in tones], np.float32),
            "places": ((np.array(np.divmod(points, side)[::-1]).T + 0.5) / side * 2 - 1).astype(
                np.float32
            ),
            "labels": labels.reshape(2, -1)[:, points].astype(np.float16),
            "source": np.array(source),
        }


class ColourBatches:
    def __init__(self, samples: dict[str, Array], kept: Array, seed: int) -> None:
        self._samples, self._random = samples, np.random.default_rng(seed)
        self._kept = np.flatnonzero(kept)

    def draw(self) -> Batch:
        random, chosen = self._random, self._random.choice(self._kept, _GROUPS * _GROUP_SIZE)
        cells, pixels, levels = (
            self._samples[k][chosen].astype(np.float32) for k in ("cells", "pixels", "tones")
        )
        cells[random.random(len(chosen)) > _WITH_NIR, BANDS.index("nir")] = np.nan

        def list_tones(axes: int) -> colours.Tones:
            shaped = levels.transpose(1, 2, 0).reshape(3, len(BANDS), -1, *[1] * axes)
            return colours.Tones(*(dict(zip(BANDS, level)) for level in shaped))

        features = colours.describe_cells(dict(zip(_PLANES, cells.swapaxes(0, 1))), list_tones(2))
        own = colours.describe_pixels(dict(zip(BANDS, pixels.swapaxes(0, 1))), list_tones(1))
        features, places = turn(features.swapaxes(0, 1), self._samples["places"][chosen], random)
        labels = self._samples["labels"][chosen].astype(np.float32)
        return Batch(
            np.ascontiguousarray(features),
            np.stack(own, axis=1),
            np.ascontiguousarray(places),
            labels,
        )
