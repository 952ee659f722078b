"""A fill that is ready to run on any window. It serves both the whole run and the preview."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, Pixels, cast_values
from ..arrays.coarse import CoarseGrid
from ..arrays.windows import Window
from ..base.feedback import Feedback
from ..masks.codes import NO_DATA
from . import seams
from .blend import (
    CORRECTED,
    INTERPOLATED,
    KEPT,
    LAST_RESORT,
    ORIGINAL,
    VEILED,
    Blend,
    Patch,
    weigh_references,
)
from .inputs import Estimate, Reference, Target, find_valid
from .regression import weigh_errors
from .settings import FillSettings
from .training import plan_patches, select_holdout, train_predictor

# Blocks have this size whatever the runner's own, so that results never depend on that.
BLOCK_SIZE = 512
_INTERPOLATION_CELLS = 250_000
_MOST_TRIALS = 12
_VEILED_WEIGHT = 0.7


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
        self.block_size = BLOCK_SIZE, BLOCK_SIZE // (2 if len(target.date.bands) > 6 else 1)
        learning = feedback.part(0, 0.9)
        predictors = {
            index + 1: train_predictor(target, reference, learning.step(index, len(references)))
            for index, reference in enumerate(references)
        }
        self._predictors = {number: found for number, found in predictors.items() if found}
        errors = [
            None if references[number - 1].is_last_resort else predictor.relative_error
            for number, predictor in self._predictors.items()
        ]
        self._weights = dict(zip(self._predictors, weigh_references(errors)))
        self._surface = self._fit_surface(feedback.part(0.9, 1)) if settings.interpolate else None

    def _fit_surface(self, feedback: Feedback) -> tuple[CoarseGrid, Array] | None:
        """A smooth surface through the clear ground, which reaches across holes of any size."""
        pixels, _, map_blocks = self.target.site
        step = math.ceil(math.sqrt(pixels.width * pixels.height / _INTERPOLATION_CELLS))
        coarse = CoarseGrid(pixels, step, map_blocks)
        values, clear, _ = coarse.gather(self.target.read_ground, feedback)
        return (coarse, seams.fill_smoothly(values, clear)) if clear.any() else None

    def read(self, window: Window) -> Filled:
        """`window` should start on a multiple of `seams.ALIGNMENT` times its step."""
        target, padded = self.target, window.grow(seams.REACH).clip(self.target.site.pixels)
        inner = window.within(padded)
        bands, codes = target.date.read(padded), target.read_mask(padded)
        gaps = ~find_valid([bands[place] for place in target.date.places_with_data])
        if gaps.any():
            gaps &= target.read_footprint(padded)
        masked = self.settings.replace.select(codes)
        holes = masked | gaps if self.settings.fill_gaps else masked
        stored = np.stack([band.raw[inner] for band in bands])
        missing = np.stack([band.gaps()[inner] for band in bands])
        sources = np.full(window.shape, ORIGINAL, np.uint8)
        if target.read_corrected:
            sources[target.read_corrected(window)] = CORRECTED
        sources[(codes[inner] == NO_DATA) | missing[target.date.places_with_data].all(axis=0)] = (
            NO_DATA
        )
        if holes[inner].any():
            values, clear = target.find_ground(bands, codes, padded)
            del bands
            keep = masked & ~gaps & target.read_translucent(padded)
            values, found = self._fill(values, clear, holes, padded, keep=keep)
            found, masked = found[inner], masked[inner]
            np.copyto(sources, found, where=holes[inner] & (masked | (found != NO_DATA)))
            replaced, unfilled = holes[inner] & (found != KEPT), found == NO_DATA
            # Where the mask has no data, a band that has some may be cloud.
            whole = masked | (codes[inner] == NO_DATA) & ~unfilled
            for plane, gap, filled, facts in zip(stored, missing, values[inner], target.date.bands):
                if facts.is_quality:
                    continue
                where = replaced & (whole | gap)
                np.copyto(plane, cast_values(filled, stored.dtype), where=where)
                np.copyto(gap, unfilled | facts.is_empty, where=where)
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
        holdout: bool = False,
    ) -> tuple[Array, Array]:
        """Values for the holes, and the source of each. `keep` is what may stay if need be."""
        blend = Blend(values.shape)
        for number, predictor in self._predictors.items():
            estimate = (predictor.estimate_holdout if holdout else predictor.estimate)(window)
            if (estimate.usable & holes).any():
                matched, weight = (
                    _match_edges(estimate, values, clear, holes),
                    self._weights[number],
                )
                blend.add(Patch(matched, estimate.usable & ~estimate.veiled, weight), number)
                if (estimate.veiled & holes).any():
                    blend.add(
                        Patch(matched, estimate.usable, weight * LAST_RESORT), VEILED + number
                    )
        filled, sources = blend.finish(), blend.sources
        if keep is not None:
            keep = keep & (sources == NO_DATA)
            sources[keep] = KEPT
            np.copyto(filled, values, where=keep)
        left = holes & (sources == NO_DATA)
        if self._surface and left.any():
            coarse, cells = self._surface
            everywhere = np.ones(left.shape, bool)
            smooth = Estimate(coarse.enlarge(cells, window).copy(), everywhere, ~everywhere)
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
            hidden = select_holdout(patch)
            holes = hidden | self.settings.replace.select(codes)
            filled, sources = self._fill(values, clear & ~hidden, holes, patch, holdout=True)
            scored = hidden & clear & (sources < INTERPOLATED)
            return np.append(
                ((filled - values)[:, scored] ** 2).sum(axis=1, dtype=float), scored.sum()
            )

        pixels, _, map_blocks = self.target.site
        patches = plan_patches(pixels, pixels)[0]
        order = np.random.default_rng(0).permutation(len(patches))
        for start in range(0, len(patches), _MOST_TRIALS):
            chosen = [patches[index] for index in order[start : start + _MOST_TRIALS]]
            totals = np.sum(list(map_blocks(chosen, try_patch, feedback)), axis=0)
            if totals[-1] >= 50:
                scales = [band.scale for band in self.target.date.bands]
                return np.sqrt(totals[:-1] / totals[-1]) * scales
        return None


def _match_edges(estimate: Estimate, values: Array, clear: Array, holes: Array) -> Array:
    """The estimate, corrected in place by how wrong it is on the clear ground around the holes."""
    known = clear & estimate.usable
    errors, weights = values - estimate.values, known.astype(np.float32)
    errors *= known
    weights[estimate.veiled] *= _VEILED_WEIGHT
    if estimate.model:
        weights *= weigh_errors(errors, estimate.model.typical_errors)
    matched = estimate.values
    matched += seams.spread_errors(errors, weights, holes & estimate.usable, estimate.guide)
    return estimate.model.keep_in_range(matched) if estimate.model else matched
