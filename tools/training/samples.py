"""Training samples: squares of cells, each with some labelled pixels."""

from collections.abc import Sequence

import numpy as np
from labels import Square, join_labels
from patterns import Patterns
from sources import ROLES, Scene, read_snow_spectra
from squares import Squares, shrink

from unclouded.core.arrays.band import Array, Band
from unclouded.core.clouds.features import EXTREMES, summarise_cells

CELLS, POINTS = Squares.view // 2, 384
PLANES = (*ROLES, *EXTREMES)
_MOST_NOISE = 0.001
_ONE_PIXEL_CELLS = 0.3  # the share of the coarser squares in which each pixel is a cell


class Sampler:
    def __init__(self, scenes: Sequence[Scene], seed: int) -> None:
        self._random = np.random.default_rng(seed)
        self._patterns = Patterns(self._random)
        self._squares = Squares(scenes, read_snow_spectra(), self._patterns)

    def draw(self, count: int) -> dict[str, Array]:
        samples = [self._describe(self._squares.draw()) for _ in range(count)]
        return {name: np.array([sample[name] for sample in samples]) for name in samples[0]}

    def _describe(self, square: Square) -> dict[str, Array]:
        scene, random = square.scene, self._random
        labels = join_labels(square)
        # Without a sensor's noise, simulated cloud would be known by its smoothness.
        noise = random.uniform(0, _MOST_NOISE) * self._patterns.draw_grain(len(scene.cloud))
        bands = {
            role: (values + np.roll(noise, 7 * place, 0) * (role != "cirrus")).astype(np.float32)
            for place, (role, values) in enumerate(scene.bands.items())
        }
        step = 2 * square.zoom
        if square.zoom == 1 and random.random() < _ONE_PIXEL_CELLS:
            bands = {role: shrink(values, step) for role, values in bands.items()}
            labels = np.array([shrink(plane, step) for plane in labels])
            step = 1
        cells = summarise_cells({role: Band(values) for role, values in bands.items()}, step)
        side = CELLS * step
        points = random.integers(side**2, size=POINTS)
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
