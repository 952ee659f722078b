"""A fill that is ready to run on any window. It serves both the whole run and the preview."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays.band import Array, Pixels, cast_values
from ...core.arrays.coarse import CoarseGrid
from ...core.arrays.windows import Window
from ...core.base.feedback import Feedback
from ...core.filling import seams
from ...core.filling.blend import (
    INTERPOLATED,
    KEPT,
    LAST_RESORT,
    ORIGINAL,
    VEILED,
    Blend,
    FillSettings,
    Patch,
    weigh_references,
)
from ...core.filling.regression import weigh_errors
from ...core.masks.codes import NO_DATA
from ...rasters.writing.blocks import map_blocks
from .fill_learning import Guess, hide_ground, learn_reference, plan_patches
from .fill_sources import Reference, Target, find_valid

# Blocks have this size whatever the runner's own, so that results never depend on that.
BLOCK_SIZE = 512
_INTERPOLATION_CELLS = 250_000
_MOST_TRIALS = 12
_TRUST_IN_VEILED = 0.7


class Filled(NamedTuple):
    image: Pixels
    sources: Array
    mask: Array
    gaps: Array  # the image's own, inside its footprint


class Filler:
    def __init__(
        self,
        target: Target,
        references: Sequence[Reference],
        settings: FillSettings,
        feedback: Feedback,
    ) -> None:
        self.target, self.references, self.settings = target, references, settings
        # Half the rows keep an image of many bands within the memory budget.
        self.block_size = BLOCK_SIZE, BLOCK_SIZE // (2 if len(target.stack.channels) > 6 else 1)
        learning = feedback.part(0, 0.9)
        lessons = {
            index + 1: learn_reference(target, reference, learning.step(index, len(references)))
            for index, reference in enumerate(references)
        }
        self._lessons = {number: lesson for number, lesson in lessons.items() if lesson}
        misfits = [lesson.final.misfit for lesson in self._lessons.values()]
        self._weights = dict(zip(self._lessons, weigh_references(misfits)))
        self._backdrop = (
            self._paint_backdrop(feedback.part(0.9, 1)) if settings.interpolate else None
        )

    def _paint_backdrop(self, feedback: Feedback) -> tuple[CoarseGrid, Array] | None:
        """A smooth surface through the clear ground, which reaches across holes of any size."""
        grid = self.target.grid
        coarse = CoarseGrid(
            grid.whole,
            math.ceil(math.sqrt(grid.width * grid.height / _INTERPOLATION_CELLS)),
            map_blocks,
        )
        values, clear, _ = coarse.gather(self.target.read_ground, feedback)
        return (coarse, seams.fill_smoothly(values, clear)) if clear.any() else None

    def read(self, window: Window) -> Filled:
        """`window` should start on a multiple of `seams.ALIGNMENT` times its step."""
        target, padded = self.target, window.grow(seams.REACH).clip(self.target.grid.whole)
        inner = window.within(padded)
        bands, codes = target.stack.read(padded), target.read_mask(padded)
        gaps = ~find_valid([band for band, empty in zip(bands, target.stack.empty) if not empty])
        if gaps.any():
            gaps &= target.read_footprint(padded)
        masked = self.settings.replace.select(codes)
        holes = masked | gaps if self.settings.fill_gaps else masked
        stored = np.stack([band.raw[inner] for band in bands])
        missing = np.stack([band.gaps()[inner] for band in bands])
        sources = np.full(window.shape, ORIGINAL, np.uint8)
        sources[(codes[inner] == NO_DATA) | missing.all(axis=0)] = NO_DATA
        if holes[inner].any():
            values, clear = target.find_ground(bands, codes, padded)
            del bands
            keep = masked & ~gaps & target.read_doubtful(padded)
            values, found = self._fill(values, clear, holes, padded, keep=keep)
            found, masked = found[inner], masked[inner]
            np.copyto(sources, found, where=holes[inner] & (masked | (found != NO_DATA)))
            replaced, unfilled = holes[inner] & (found != KEPT), found == NO_DATA
            # Where the mask has no data, a band that has some may be cloud.
            whole = masked | (codes[inner] == NO_DATA) & ~unfilled
            for plane, gap, filled, empty in zip(
                stored, missing, values[inner], target.stack.empty
            ):
                where = replaced & (whole | gap)
                np.copyto(plane, cast_values(filled, stored.dtype), where=where)
                np.copyto(gap, unfilled | empty, where=where)
        image = Pixels(stored, missing if missing.any() else None)
        return Filled(image, sources, codes[inner], gaps[inner])

    def _fill(
        self,
        values: Array,
        clear: Array,
        holes: Array,
        window: Window,
        *,
        keep: Array | None = None,
        trial: bool = False,
    ) -> tuple[Array, Array]:
        """Values for the holes, and the source of each. `keep` is what may stay if need be."""
        blend = Blend(values.shape)
        for number, lesson in self._lessons.items():
            guess = (lesson.trial if trial else lesson.final).guess(window)
            if (guess.usable & holes).any():
                matched, weight = _match_edges(guess, values, clear, holes), self._weights[number]
                blend.add(Patch(matched, guess.usable & ~guess.veiled, weight), number)
                if (guess.veiled & holes).any():
                    blend.add(Patch(matched, guess.usable, weight * LAST_RESORT), VEILED + number)
        filled, sources = blend.finish(), blend.sources
        if keep is not None:
            keep = keep & (sources == NO_DATA)
            sources[keep] = KEPT
            np.copyto(filled, values, where=keep)
        left = holes & (sources == NO_DATA)
        if self._backdrop and left.any():
            coarse, cells = self._backdrop
            everywhere = np.ones(left.shape, bool)
            smooth = Guess(coarse.enlarge(cells, window).copy(), everywhere, ~everywhere)
            known = np.where(holes, filled, values)
            np.copyto(
                filled, _match_edges(smooth, known, clear | (holes & ~left), left), where=left
            )
            sources[left] = INTERPOLATED
        return filled, sources

    def estimate_errors(self, feedback: Feedback) -> Array | None:
        """Each band's root-mean-square error on clear ground that is hidden and then filled."""

        def try_patch(patch: Window) -> Array:
            values, clear, codes = self.target.read_ground(patch)
            hidden = hide_ground(patch)
            holes = hidden | self.settings.replace.select(codes)
            filled, sources = self._fill(values, clear & ~hidden, holes, patch, trial=True)
            scored = hidden & clear & (sources < INTERPOLATED)
            return np.append(
                ((filled - values)[:, scored] ** 2).sum(axis=1, dtype=float), scored.sum()
            )

        patches = plan_patches(self.target.grid, self.target.grid.whole)[0]
        order = np.random.default_rng(0).permutation(len(patches))
        for start in range(0, len(patches), _MOST_TRIALS):
            chosen = [patches[index] for index in order[start : start + _MOST_TRIALS]]
            totals = np.sum(list(map_blocks(chosen, try_patch, feedback)), axis=0)
            if totals[-1] >= 50:
                scales = [channel.units.scale for channel in self.target.stack.channels]
                return np.sqrt(totals[:-1] / totals[-1]) * scales
        return None


def _match_edges(guess: Guess, values: Array, clear: Array, holes: Array) -> Array:
    """The guess, corrected in place by how wrong it is on the clear ground around the holes."""
    known = clear & guess.usable
    errors, trust = values - guess.values, known.astype(np.float32)
    errors *= known
    trust[guess.veiled] *= _TRUST_IN_VEILED
    if guess.model:
        trust *= weigh_errors(errors, guess.model.typical_errors)
    matched = guess.values
    matched += seams.spread_errors(errors, trust, holes & guess.usable, guess.guide)
    return guess.model.keep_in_range(matched) if guess.model else matched
