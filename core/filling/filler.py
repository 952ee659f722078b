"""A fill that is ready to run on any window. It serves both the whole run and the preview."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, Pixels, cast_values, stack_bands, take_points
from ..arrays.coarse import CoarseGrid
from ..arrays.resample import fill_smoothly
from ..arrays.threads import map_blocks
from ..arrays.windows import Window
from ..base.feedback import Feedback
from ..masks.codes import NO_DATA, shows_ground
from . import seams
from .blend import (
    CHANGED,
    CORRECTED,
    INTERPOLATED,
    KEPT,
    LAST_RESORT,
    ORIGINAL,
    VEILED,
    Blend,
    feather,
)
from .fitting import weigh_errors
from .holes import crop_holes, map_holes
from .inputs import Estimate, Reference, Target, find_valid
from .settings import FillSettings
from .training import Predictors, plan_patches, select_holdout

# Blocks have this size whatever the runner's own, so that results never depend on that.
BLOCK_SIZE = 512
_INTERPOLATION_CELLS = 250_000
_FEW_BANDS = 6
# Patches are tried this many at a time, until so many hidden pixels have been scored.
_MOST_TRIALS, _LEAST_SCORED = 12, 50
_VEILED_WEIGHT = 0.7  # of an error on a hole's rim that was seen through a veil


class Filled(NamedTuple):
    """One window of a fill: the image, the source code of each pixel, the mask and the gaps."""

    image: Pixels
    sources: Array
    mask: Array
    gaps: Array  # the image's own, inside its footprint


class Filler:
    """Fills an image's holes from its references, window by window. It learns around those."""

    def __init__(
        self,
        target: Target,
        references: Sequence[Reference],
        settings: FillSettings,
        feedback: Feedback,
    ) -> None:
        self.target, self.references, self.settings = target, references, settings
        # A wider block wastes less on its margin, if its bands are few enough to fit in memory.
        bands = max(len(target.scene.bands), *(len(each.scene.bands) for each in references), 0)
        self.block_size = BLOCK_SIZE * (2 if bands <= _FEW_BANDS else 1), BLOCK_SIZE
        self._holes = map_holes(target, settings, feedback.part(0, 0.05))
        self._predictors = Predictors(target, references, self._holes, feedback)
        if self.has_holes:
            self._predictors.rank(feedback.part(0.05, 0.9))
        self._surface = self._fit_surface(feedback.part(0.9, 1)) if settings.interpolate else None

    @property
    def has_holes(self) -> bool:
        """Whether there is more than a speck to fill."""
        return bool(self._holes.flags.any())

    def _fit_surface(self, feedback: Feedback) -> tuple[CoarseGrid, Array] | None:
        """A smooth surface through the clear ground, which reaches across holes of any size."""
        coarse = self.target.scene.site.lay_cells(_INTERPOLATION_CELLS)
        values, clear, _ = coarse.gather(self.target.read_ground, feedback)
        return (coarse, fill_smoothly(values, clear)) if clear.any() else None

    def read(self, window: Window) -> Filled:
        """Fill one window. It should start on a multiple of `seams.ALIGNMENT` times its step."""
        # A margin takes in more of a file's tiles than the window itself has.
        return self._read(window, seams.REACH if self._holes.touches(window) else 0)

    def _read(self, window: Window, margin: int) -> Filled:
        target = self.target
        padded = window.grow(margin).clip(target.scene.site.pixels)
        inner = window.within(padded)
        bands, codes = target.scene.read_all(padded), target.read_mask(padded)
        gaps = ~find_valid([bands[place] for place in target.scene.places_with_data])
        if gaps.any():
            gaps &= target.read_footprint(padded)
        masked = self.settings.replace.select(codes)
        holes = masked | gaps if self.settings.fill_gaps else masked
        if not margin and holes.any():
            return self._read(window, seams.REACH)
        stored, missing = stack_bands([band[inner] for band in bands])
        sources = np.full(window.shape, ORIGINAL, np.uint8)
        sources[target.read_changed(window) & shows_ground(codes[inner])] = CHANGED
        if target.read_corrected:
            sources[target.read_corrected(window)] = CORRECTED
        blank = missing[target.scene.places_with_data].all(axis=0)
        sources[blank | (codes[inner] == NO_DATA)] = NO_DATA
        if holes[inner].any():
            values, clear = target.find_ground(bands, codes, padded)
            del bands
            keep = masked & ~gaps & target.read_translucent(padded)
            wanted = np.zeros_like(holes)
            wanted[inner] = holes[inner]
            # A surface is matched to the filled ground around it, even beyond the block.
            wanted = holes if self._surface else wanted
            found = self._fill_crops(values, clear, holes, wanted, padded, keep)
            found, masked = found[inner], masked[inner]
            np.copyto(sources, found, where=holes[inner] & (masked | (found != NO_DATA)))
            replaced = holes[inner] & (found != KEPT)
            unfilled = found == NO_DATA
            # Where the mask has no data, a band that has some may be cloud.
            whole = masked | (codes[inner] == NO_DATA) & ~unfilled
            for plane, gap, filled, facts in zip(
                stored, missing, values[inner], target.scene.bands
            ):
                if facts.is_quality:
                    continue
                where = replaced & (whole | gap)
                np.copyto(plane, filled, where=where)
                gap[:] = gap & ~where | where & (unfilled | facts.is_empty)
        image = Pixels(stored, missing if missing.any() else None)
        return Filled(image, sources, codes[inner], gaps[inner])

    def _fill_crops(
        self, values: Array, clear: Array, holes: Array, wanted: Array, window: Window, keep: Array
    ) -> Array:
        """As `_fill`, but the references are read only around each group of holes."""
        sources = np.full(wanted.shape, NO_DATA, np.uint8)
        for (rows, columns), own in crop_holes(wanted):
            cut, place = np.s_[..., rows, columns], window.cut(rows, columns)
            part = np.ascontiguousarray(values[cut])
            found = self._fill(part, clear[cut], holes[cut], own, place, keep[cut] & own)
            values[cut] = part
            np.copyto(sources[cut], found, where=own)
        return sources

    def _fill(
        self,
        values: Array,
        clear: Array,
        holes: Array,
        wanted: Array,
        window: Window,
        keep: Array | None = None,
        *,
        holdout: bool = False,
    ) -> Array:
        """Write into the `wanted` holes, and return the sources. `keep` may stay if need be."""
        points = np.flatnonzero(wanted)
        sources = np.full(wanted.shape, NO_DATA, np.uint8)
        blend = Blend(len(values), points.size)
        for number, weight in self._predictors.rank():
            if not blend.would_show(weight).any():
                break
            if (predictor := self._predictors.get(number)) is None:
                continue
            estimate = (predictor.estimate_holdout if holdout else predictor.estimate)(window)
            shares = {number: feather(estimate.usable & ~estimate.veiled, weight).take(points)}
            if (estimate.veiled & holes).any():
                shares[VEILED + number] = feather(estimate.usable, weight * LAST_RESORT).take(
                    points
                )
            shows = blend.would_show(np.sum(list(shares.values()), axis=0))
            if shows.any():
                matched = _match_edges(estimate, values, clear, holes, points, shows)
                for code, share in shares.items():
                    blend.add(matched, share * shows, code)
        sources.ravel()[points] = blend.sources
        if keep is not None:
            sources[keep & (sources == NO_DATA)] = KEPT
        _put_points(values, points, blend.finish(), sources.take(points) != KEPT)
        left = wanted & (sources == NO_DATA)
        if self._surface and left.any():
            coarse, cells = self._surface
            everywhere = np.ones(left.shape, bool)
            shows = left.take(points)
            smooth = Estimate.from_values(coarse.enlarge(cells, window), everywhere, ~everywhere)
            matched = _match_edges(smooth, values, clear | (wanted & ~left), left, points, shows)
            _put_points(values, points, matched, shows)
            sources[left] = INTERPOLATED
        return sources

    def estimate_errors(self, feedback: Feedback) -> Array | None:
        """Each band's root-mean-square error on clear ground that is hidden and then filled."""

        def try_patch(patch: Window) -> Array:
            values, clear, codes = self.target.read_ground(patch)
            hidden = select_holdout(patch)
            holes = hidden | self.settings.replace.select(codes)
            filled = values.copy()
            wanted = holes if self._surface else hidden
            sources = self._fill(filled, clear & ~hidden, holes, wanted, patch, holdout=True)
            scored = hidden & clear & (sources < INTERPOLATED)
            return np.append(
                ((filled - values)[:, scored] ** 2).sum(axis=1, dtype=float), scored.sum()
            )

        site = self.target.scene.site
        patches, near, _ = plan_patches(site.pixels, site.pixels, self._holes)
        # The fill has learnt most about the ground near its holes, and is used only there.
        shuffled = np.random.default_rng(0).permutation(len(patches))
        order = sorted(shuffled, key=lambda index: not near[index])
        for start in range(0, len(patches), _MOST_TRIALS):
            chosen = [patches[index] for index in order[start : start + _MOST_TRIALS]]
            totals = np.sum(list(map_blocks(chosen, try_patch, feedback)), axis=0)
            if totals[-1] >= _LEAST_SCORED:
                scales = [band.units.scale for band in self.target.scene.bands]
                return np.sqrt(totals[:-1] / totals[-1]) * scales
        return None


def _put_points(planes: Array, points: Array, values: Array, chosen: Array) -> None:
    if not chosen.all():
        points, values = points[chosen], values.compress(chosen, axis=1)
    for plane, band in zip(planes.reshape(len(planes), -1), values):
        plane[points] = cast_values(band, plane.dtype)


def _match_edges(
    estimate: Estimate, values: Array, clear: Array, holes: Array, points: Array, chosen: Array
) -> Array:
    """The estimate, corrected by how wrong it is on the clear ground around the holes.

    It is (bands, points), and means nothing at those that are not `chosen`.
    """
    wanted = np.zeros(holes.shape, bool)
    wanted.ravel()[points[chosen]] = True
    seam = seams.lay_seam(wanted, holes & estimate.usable, clear & estimate.usable & ~holes)
    predicted, guide = estimate.predict(seam.points)
    known = seam.points[seam.rim :]
    if known.size:
        errors = take_points(values, known).astype(np.float32) - predicted[:, seam.rim :]
        weights = 1 - estimate.veiled.take(known) * np.float32(1 - _VEILED_WEIGHT)
        if estimate.model:
            weights *= weigh_errors(errors, estimate.model.typical_errors)
        predicted[:, : seam.rim] += seams.spread_errors(seam, errors, weights, guide)
    numbers = np.zeros(holes.size, np.int32)
    numbers[seam.points[: seam.rim]] = np.arange(seam.rim, dtype=np.int32)
    matched = take_points(predicted, numbers.take(points))
    return estimate.model.keep_in_range(matched) if estimate.model else matched
