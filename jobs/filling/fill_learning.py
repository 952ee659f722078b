"""The first pass of a fill: learning how each reference relates to the image."""

from __future__ import annotations

import math
from typing import Callable, NamedTuple

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.filters import blur_boxes
from ...core.arrays.windows import Window, sample_windows, split_window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.filling.features import MAIN_COMPONENTS, Basis, find_basis
from ...core.filling.regression import Examples, GroundModel, fit_model
from ...core.masks.codes import Classes
from ...rasters.grids.grid import Grid
from ...rasters.reading.pairing import Stack, in_like_units, match_bands
from ...rasters.writing.blocks import map_blocks
from .fill_sources import Reference, Target

# Each cell has a regression of its own, learnt from a patch at its centre.
_CELL, _PATCH, _MOST_CELLS_ACROSS, _MOST_WHOLE_CELLS = 256, 176, 16, 25
_MOST_EXAMPLES, _MOST_IN_A_CELL = 240_000, 30_000
# With fewer clear pixels than the first, only α is learnt. Under the second, not even that.
_LEAST_FOR_REGRESSION, _LEAST_FOR_ALPHA = 500, 10
_TRIAL_SPACING, _TRIAL_RADIUS = 112, 28  # pixels


class Guess(NamedTuple):
    values: Array  # (bands, rows, columns), in the image's stored units
    usable: Array
    veiled: Array  # the part of `usable` that is seen through thin cloud, or in shadow
    guide: Array | None = None
    model: GroundModel | None = None


class Predictor(NamedTuple):
    guess: Callable[[Window], Guess]
    misfit: float | None


class Lesson(NamedTuple):
    """`trial` has not seen the ground of `hide_ground`, so it can be tested there."""

    final: Predictor
    trial: Predictor


def hide_ground(window: Window) -> Array:
    """A lattice of discs of the size of small clouds."""
    x, y = (centres % _TRIAL_SPACING - _TRIAL_SPACING / 3 for centres in window.centres())
    return np.hypot(x, y[:, None]) < _TRIAL_RADIUS


def plan_patches(grid: Grid, extent: Window) -> tuple[list[Window], int]:
    """A window in each cell, row by row and inside `extent` if it can be; and a cell's size."""
    cell = _CELL * math.ceil(max(grid.width, grid.height) / (_CELL * _MOST_CELLS_ACROSS))
    cells = split_window(grid.whole, cell, cell)
    if len(cells) * cell**2 <= _MOST_WHOLE_CELLS * _CELL**2:
        return cells, cell
    patches = [
        Window(c.x + (c.width - _PATCH) // 2, c.y + (c.height - _PATCH) // 2, _PATCH, _PATCH).clip(
            c
        )
        for c in (part.clip(extent) if min(part.clip(extent).shape) else part for part in cells)
    ]
    return patches, cell


def learn_reference(target: Target, reference: Reference, feedback: Feedback) -> Lesson | None:
    """None if the reference is of no use."""
    basis = _sample_basis(reference, feedback.part(0, 0.2))
    if basis is None:
        feedback.warn(
            tr("“{name}” shows no clear ground here, so it is not used.", name=reference.name)
        )
        return None
    patches, cell = plan_patches(target.grid, reference.extent)
    most = min(_MOST_EXAMPLES // len(patches), _MOST_IN_A_CELL)

    def collect(window: Window) -> tuple[Examples, Array]:
        values, clear, codes = target.read_ground(window)
        sight = reference.read(window)
        chosen = np.flatnonzero(clear & reference.select_training(sight))
        chosen = np.sort(np.random.default_rng(0).permutation(chosen)[:most])
        # Ground beside a hole is most like the ground in it.
        weights = 0.2 + 3 * blur_boxes(Classes.BOTH.select(codes), 61)
        layers = basis.describe(sight.values, sight.usable), values, weights
        picked = (layer.reshape(*layer.shape[:-2], -1).take(chosen, axis=-1) for layer in layers)
        return Examples(*picked), hide_ground(window).take(chosen)

    cells, hidden = zip(*map_blocks(patches, collect, feedback.part(0.2, 0.9), heavy=True))
    count = sum(part.size for part in hidden)
    if count < _LEAST_FOR_REGRESSION:
        simple = _fall_back(target, reference, patches, count, feedback)
        return Lesson(simple, simple)
    shape = -(-target.grid.height // cell), -(-target.grid.width // cell)
    final = trial = _predict_with(fit_model(basis, cells, shape, cell), reference)
    feedback.check_cancelled()
    if count - sum(part.sum() for part in hidden) > _LEAST_FOR_REGRESSION / 2:
        rest = [part.take(~unseen) for part, unseen in zip(cells, hidden)]
        trial = _predict_with(fit_model(basis, rest, shape, cell), reference)
    return Lesson(final, trial)


def _sample_basis(reference: Reference, feedback: Feedback) -> Basis | None:
    def read(window: Window) -> Array:
        sight = reference.read(window)
        return sight.values[:, reference.select_training(sight)][:, ::5]

    for patches in (6, 16):
        parts = list(
            map_blocks(sample_windows(reference.extent, patches=patches, size=64), read, feedback)
        )
        if any(part.size for part in parts):
            return find_basis(np.hstack(parts))
    return None


def _predict_with(model: GroundModel, reference: Reference) -> Predictor:
    def guess(window: Window) -> Guess:
        sight = reference.read(window)
        features = model.basis.describe(sight.values, sight.usable)
        guide = features[: min(MAIN_COMPONENTS, len(model.basis.to_components))].copy()
        values = model.predict(features, *window.centres())
        return Guess(values, sight.usable, sight.veiled, guide, model)

    return Predictor(guess, model.misfit)


def _fall_back(
    target: Target, reference: Reference, patches: list[Window], count: int, feedback: Feedback
) -> Predictor:
    """α times the matching bands, as in the published method."""
    ours, theirs = target.stack.raster, reference.stack.raster
    pairs = match_bands(ours, theirs)
    if len(pairs) < len(ours.bands):
        message = tr(
            "There is too little clear ground to learn from, and “{name}” lacks some of the "
            "image's bands to copy: use a larger area, or a reference with the same bands.",
            name=reference.name,
        )
        raise UncloudedError(message, "reference")
    places = [list(theirs.bands).index(number) for number in pairs.values()]
    matched = in_like_units(
        target.stack, Stack(theirs, [reference.stack.channels[p] for p in places])
    )
    # (bands, 2, 1, 1) arrays of scale and offset.
    own, other = (
        np.array([c.units[:2] for c in stack.channels], np.float32)[..., None, None]
        for stack in (target.stack, matched)
    )

    def convert(window: Window) -> Guess:
        sight = reference.read(window, places)
        return Guess(sight.values * other[:, 0] + other[:, 1], sight.usable, sight.veiled)

    def add_up(window: Window) -> Array:
        (values, clear, _), guess = target.read_ground(window), convert(window)
        pair = values * own[:, 0] + own[:, 1], guess.values
        return np.array([part[:, clear & guess.usable].sum(axis=1) for part in pair])

    alphas = np.ones(len(places), np.float32)
    if count >= _LEAST_FOR_ALPHA:
        sums = np.sum(list(map_blocks(patches, add_up, feedback.quiet())), axis=0)
        np.divide(sums[0], sums[1], out=alphas, where=(sums > 0).all(axis=0))
        text = tr(
            "Too little clear ground to learn from ({count} pixels): “{name}” is scaled by α."
        )
    else:
        text = tr(
            "Too little clear ground to learn from ({count} pixels): “{name}” is copied, so the "
            "filled pixels show that date and not the image's."
        )
    feedback.warn(text.format(count=count, name=reference.name))

    def guess(window: Window) -> Guess:
        found = convert(window)
        return found._replace(values=(found.values * alphas[:, None, None] - own[:, 1]) / own[:, 0])

    return Predictor(guess, None)
