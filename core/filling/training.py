"""The first pass of a fill: learning how each reference relates to the image."""

from __future__ import annotations

import math
import threading
from collections.abc import Sequence
from functools import partial
from typing import Callable, NamedTuple

import numpy as np

from ..arrays.band import Array, take_points
from ..arrays.filters import blur_boxes
from ..arrays.threads import map_blocks
from ..arrays.windows import Window, sample_windows, split_window
from ..base.feedback import Feedback
from ..base.text import tr
from ..masks.codes import Classes
from ..scenes.scene import Site
from .blend import weigh_references
from .fallback import fall_back
from .features import Basis, find_basis
from .fitting import TrainingSample, fit_models
from .holes import HoleMap
from .inputs import Estimate, Reference, Target
from .regression import GroundModel

_TILE = 256  # pixels. Each tile has a regression of its own.
_MOST_TILES_ACROSS = 16  # beyond which they grow
_MOST_WHOLE_TILES = 25  # beyond which only a patch at the centre of each is read
_PATCH = 176  # pixels, or half the width of a small tile
_MOST_SAMPLES, _LEAST_SAMPLES = 240_000, 60_000  # pixels, from all the tiles and from a few
_FAR_SPACING = 4  # tiles. Away from the holes, these few keep the scene's rarer covers in the fit.
_ENOUGH_NEAR = 5000  # clear pixels. With fewer from those tiles, all the others are read too.
_MOST_IN_A_TILE = 30_000
_LEAST_FOR_REGRESSION = 500  # clear pixels
_LEAST_FOR_OPTIONAL = 1500  # the same, for a reference that the fill can do without
_LEAST_USUAL = 0.4  # share of a tile's clear ground. With less, the holes have likely changed too.
_FAR_WEIGHT = 0.2  # of a pixel far from any hole
_NEAR_WEIGHT = 3  # added for the share of holes around it: such ground is most like that in them
_NEAR = 61  # pixels: the width of the blur that gives that share
_HOLDOUT_SPACING = 112  # pixels
_HOLDOUT_RADIUS = 28  # pixels


class Predictor(NamedTuple):
    """Estimates the image from one reference."""

    estimate: Callable[[Window], Estimate]
    # Trained without the ground of `select_holdout`, so that it can be tested there.
    estimate_holdout: Callable[[Window], Estimate]
    relative_error: float | None  # None if there was too little ground to fit a regression


def select_holdout(window: Window) -> Array:
    """The pixels held out to test a fill: a lattice of discs of the size of small clouds."""
    x, y = (centres % _HOLDOUT_SPACING - _HOLDOUT_SPACING / 3 for centres in window.centres())
    return x**2 < _HOLDOUT_RADIUS**2 - y[:, None] ** 2


def plan_patches(
    pixels: Window, extent: Window, holes: HoleMap
) -> tuple[list[Window], list[bool], int]:
    """A window in each tile, whether that tile is near a hole, and a tile's size.

    The windows go row by row, and lie inside `extent` if they can.
    """
    tile = _TILE * math.ceil(max(pixels.shape) / (_TILE * _MOST_TILES_ACROSS))
    tiles = split_window(pixels, tile, tile)
    near = [holes.touches(each.grow(tile // 4)) for each in tiles]
    if len(tiles) * tile**2 <= _MOST_WHOLE_TILES * _TILE**2:
        return tiles, near, tile
    patches, side = [], min(_PATCH, tile // 2)
    for whole in tiles:
        part = whole.clip(extent) if min(whole.clip(extent).shape) else whole
        x, y = part.x + (part.width - side) // 2, part.y + (part.height - side) // 2
        patches.append(Window(x, y, side, side).clip(part))
    return patches, near, tile


class Predictors:
    """A fill's predictors, by their references' numbers. Each is trained when first asked for."""

    def __init__(
        self, target: Target, references: Sequence[Reference], holes: HoleMap, feedback: Feedback
    ) -> None:
        self._target, self._holes, self._feedback = target, holes, feedback.warnings_only()
        self._references = dict(enumerate(references, 1))
        self._trained: dict[int, Predictor | None] = {}
        self._lock = threading.Lock()

    def get(self, number: int, feedback: Feedback | None = None) -> Predictor | None:
        """The predictor of a reference, or None if that is of no use."""
        feedback = feedback or self._feedback
        with self._lock:
            if number not in self._trained:
                reference = self._references[number]
                self._trained[number] = _train(self._target, reference, self._holes, feedback)
            return self._trained[number]

    def rank(self, feedback: Feedback | None = None) -> list[tuple[int, float]]:
        """Numbers and weights, the best first. A last resort needs no training to come last."""
        errors: dict[int, float | None] = {}
        for number, reference in self._references.items():
            progress = feedback and feedback.step(number - 1, len(self._references))
            if reference.is_last_resort:
                errors[number] = None
            elif predictor := self.get(number, progress):
                errors[number] = predictor.relative_error
        weights = weigh_references(list(errors.values()))
        return sorted(zip(errors, weights), key=lambda pair: -pair[1])


def _train(
    target: Target, reference: Reference, holes: HoleMap, feedback: Feedback
) -> Predictor | None:
    """Learn to estimate the image from one reference. None if the reference is of no use."""
    site = target.scene.site
    basis = _sample_basis(reference, site, feedback.part(0, 0.2))
    if basis is None:
        feedback.warn(
            tr("“{name}” shows no clear ground here, so it is not used.", name=reference.scene.name)
        )
        return None
    patches, near, tile = plan_patches(site.pixels, reference.scene.extent, holes)
    shape = -(-site.pixels.height // tile), -(-site.pixels.width // tile)
    is_read = np.reshape(near, shape)
    is_read[1::_FAR_SPACING, 1::_FAR_SPACING] = True
    first = [patch for patch, flag in zip(patches, is_read.flat) if flag] or patches
    most = min(max(_MOST_SAMPLES // len(patches), _LEAST_SAMPLES // len(first)), _MOST_IN_A_TILE)

    def collect(window: Window) -> TrainingSample:
        values, clear, codes = target.read_ground(window)
        seen = reference.read(window)
        clear &= reference.select_training(seen)
        # A flood would teach the model to put water wherever the reference shows such fields.
        usual = clear & ~target.read_new_ground(window)
        is_enough = np.count_nonzero(usual) > _LEAST_USUAL * np.count_nonzero(clear)
        chosen = np.flatnonzero(usual if is_enough else clear)
        chosen = np.sort(np.random.default_rng(0).permutation(chosen)[:most])
        hidden = select_holdout(window)
        chosen = chosen[np.argsort(hidden.take(chosen), kind="stable")]
        weights = _FAR_WEIGHT + _NEAR_WEIGHT * blur_boxes(Classes.BOTH.select(codes), _NEAR)
        features = basis.describe(seen.values, seen.usable, *np.divmod(chosen, window.shape[1]))
        return TrainingSample(
            features, take_points(values, chosen), weights.take(chosen), hidden.take(chosen)
        )

    samples = dict(zip(first, map_blocks(first, collect, feedback.part(0.2, 0.9), heavy=True)))
    if sum(part.weights.size for part in samples.values()) < _ENOUGH_NEAR:
        rest = [patch for patch in patches if patch not in samples]
        samples.update(zip(rest, map_blocks(rest, collect, feedback.warnings_only(), heavy=True)))
    nothing = samples[first[0]].take(np.s_[:0])
    tiles = [samples.get(patch, nothing) for patch in patches]
    count = sum(part.weights.size for part in tiles)
    if reference.is_optional and count < _LEAST_FOR_OPTIONAL:
        return None
    if count < _LEAST_FOR_REGRESSION:
        simple = fall_back(target, reference, patches, count, feedback)
        return Predictor(simple, simple, None)
    full, holdout = fit_models(basis, tiles, shape, tile)
    feedback.check_cancelled()
    if count - sum(part.is_hidden.sum() for part in tiles) <= _LEAST_FOR_REGRESSION / 2:
        holdout = full
    return Predictor(
        partial(_estimate, full, reference),
        partial(_estimate, holdout, reference),
        full.relative_error,
    )


def _sample_basis(reference: Reference, site: Site, feedback: Feedback) -> Basis | None:
    def read(window: Window) -> Array:
        seen = reference.read(window)
        return seen.values[:, reference.select_training(seen)][:, ::5]

    for patches in (6, 16):  # a sparse look, and a closer one if that finds only cloud
        windows = sample_windows(reference.scene.extent, patches=patches, size=64)
        parts = list(map_blocks(windows, read, feedback))
        if any(part.size for part in parts):
            return find_basis(np.hstack(parts))
    return None


def _estimate(model: GroundModel, reference: Reference, window: Window) -> Estimate:
    seen = reference.read(window)
    return Estimate(
        partial(model.predict, seen.values, seen.usable, window), seen.usable, seen.veiled, model
    )
