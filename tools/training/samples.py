"""Training samples: squares of cells, each with some labelled pixels."""

from collections.abc import Sequence

import numpy as np
from labels import Square, join_labels, needs_teacher
from patterns import Patterns
from sources import ROLES, Scene
from squares import Squares, shrink
from teacher import VIEW, VIEWS, ask_teacher

from unclouded.core.arrays.band import Array, Band
from unclouded.core.clouds.features import EXTREMES, summarise_cells

CELLS, POINTS = VIEW // 2, 384
PLANES = (*ROLES, *EXTREMES)
_MOST_NOISE = 0.001
_ONE_PIXEL_CELLS = 0.3  # the share of the coarser squares in which each pixel is a cell


class Sampler:
    def __init__(self, scenes: Sequence[Scene], snow_spectra: Array, seed: int) -> None:
        self._random = np.random.default_rng(seed)
        self._patterns = Patterns(self._random)
        self._squares = Squares(scenes, snow_spectra, self._patterns)

    def draw(self, count: int) -> dict[str, Array]:
        samples: list[dict[str, Array]] = []
        waiting: dict[bool, list[Square]] = {False: [], True: []}
        while len(samples) < count:
            square = self._squares.draw()
            if not needs_teacher(square):
                samples.append(self._describe(square, np.zeros((2, VIEW, VIEW), np.float32)))
                continue
            # The teacher has one model for six bands, and one for four.
            alike = waiting["swir16" in square.scene.bands]
            alike.append(square)
            if len(alike) == VIEWS:
                views = [{r: shrink(v, s.zoom) for r, v in s.scene.bands.items()} for s in alike]
                samples += map(self._describe, alike, ask_teacher(views))
                alike.clear()
        return {name: np.array([sample[name] for sample in samples]) for name in samples[0]}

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
        if square.zoom == 1 and random.random() < _ONE_PIXEL_CELLS:
            bands = {role: shrink(values, step) for role, values in bands.items()}
            labels = np.array([shrink(plane, step) for plane in labels])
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
