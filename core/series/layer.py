"""One date of a mosaic: where it shows the ground, and how well."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..arrays.band import Array, Band
from ..arrays.cells import sum_cells
from ..arrays.coarse import CoarseGrid
from ..arrays.windows import ReadMask, Window
from ..base.feedback import Feedback
from ..dates.screening import Screened
from ..haze.lifting import Haze, without_haze
from ..masks.codes import CLOUD, NO_DATA, SHADOW, shows_ground
from ..scenes.pairing import convert_bands
from ..scenes.scene import BandFacts, Scene
from .compositing import Values
from .matching import CoarseObservation, Stretch

# A veiled look costs more than any clear one, and more again in shadow and for each step of haze.
_VEILED_COST, _SHADOW_COST, _HAZE_STEP = 100, 5, 0.01
_DOUBT_RELIEF = 30  # off the cost of a look that only the other dates have flagged
# What the detector calls cloud shows no clean ground under a denser veil than this, in blue, or
# with more than this share of thick cloud around, whose fringe it then is.
_DENSEST, _BROKEN = 0.075, 0.005
_WIDE_CELL = 16  # pixels, whose mean is hardly changed by a shift of part of one
_LEAST_OF_A_CELL = 0.2  # that must show the ground, for its mean to count


class Flags(NamedTuple):
    """Where a date shows the ground in a window: clearly, or through a veil or in shadow."""

    clear: Array
    veiled: Array  # where it shows the ground through a veil or in shadow


class Layer(NamedTuple):
    """One date as an input to a mosaic: its mask, its matching bands and its haze."""

    date: Screened
    number: int  # from 1, in the order given
    days_off: int
    matched: list[BandFacts]  # of the mosaic's bands
    like: Sequence[BandFacts]  # those bands
    haze: Haze | None
    stretch: Stretch | None = None  # that gives a picture the colours of the mosaic

    def read_flags(self, window: Window) -> Flags:
        codes = self.date.read_mask(window)
        clear = shows_ground(codes)
        if self.haze is None or clear.all():
            return Flags(clear, np.zeros_like(clear))
        is_dense = self.haze.read(window).sum(axis=0) > _DENSEST
        is_fringe = self.haze.read_broken(window) > _BROKEN
        is_cloud = self._read_first(window) == CLOUD
        hidden = self.haze.read_thick(window) | (is_cloud & (is_dense | is_fringe))
        return Flags(clear, ~clear & (codes != NO_DATA) & ~hidden)

    def _read_first(self, window: Window) -> Array:
        return (self.date.first.read or self.date.first_pass.full_mask.read)(window)

    def read_first_clear(self, window: Window) -> Array:
        """Where its own mask shows ground, before the other dates added margins and haze."""
        return shows_ground(self._read_first(window))

    def read_veil_cost(self, window: Window) -> Array:
        """The cost of using each pixel where no date is clear. Least haze and no shadow wins."""
        cost = _VEILED_COST + _SHADOW_COST * (self.date.read_mask(window) == SHADOW)
        cost -= _DOUBT_RELIEF * self.read_first_clear(window)
        if self.haze is None:
            return cost.astype(np.float32)
        veil = self.haze.read(window).sum(axis=0) + self.haze.read_broken(window)
        return (cost + (veil + self.haze.overall) / _HAZE_STEP).astype(np.float32)

    @property
    def _measured(self) -> tuple[list[BandFacts], list[BandFacts]]:
        """The date's bands and the mosaic's, without those of classes."""
        places = [place for place, band in enumerate(self.like) if not band.is_quality]
        return [self.matched[place] for place in places], [self.like[place] for place in places]

    @property
    def dtype(self) -> np.dtype[Any]:
        """The float type that holds the mosaic's values with no rounding."""
        return np.result_type(np.float32, *(band.dtype for band in self.like))

    def _read(self, scene: Scene, window: Window) -> tuple[Array, Array]:
        matched, like = self._measured
        values, valid = convert_bands(scene.read_bands(matched, window), like, self.dtype)
        return self.stretch.apply(values) if self.stretch else values, valid

    def read(self, window: Window, *, as_seen: bool) -> Values:
        """The date's values in a window, in the mosaic's units.

        Unless they are read `as_seen`, they are shifted by parts of a pixel and dehazed.
        """
        scene = self.date.scene.to_nearest_pixel() if as_seen else self.date.scene
        is_moved = not as_seen and scene.read_nearest is not None
        is_adjusted = np.full(window.shape, is_moved or self.stretch is not None)
        if self.haze and not as_seen:
            scene = without_haze(scene, self.haze)
            is_adjusted |= self.haze.read_corrected(window)
        return Values(*self._read(scene, window), is_adjusted)

    def read_classes(self, window: Window) -> dict[int, Band]:
        """The date's class and quality bands in a window, by their places in the mosaic."""
        places = [place for place, band in enumerate(self.like) if band.is_quality]
        scene = self.date.scene.to_nearest_pixel()
        return dict(zip(places, scene.read_bands([self.matched[p] for p in places], window)))

    def look(
        self, cells: CoarseGrid, read_never_clear: ReadMask, feedback: Feedback, *, as_seen: bool
    ) -> CoarseObservation:
        """Read the date's ground as means in coarse cells, for matching it to the other dates."""
        step, like, scene = cells.step, self._measured[1], self.date.scene
        if as_seen or step >= _WIDE_CELL:
            scene = scene.to_nearest_pixel()
        if self.haze and not as_seen:
            scene = without_haze(scene, self.haze)

        def read(piece: Window) -> list[Array]:
            window = piece._replace(step=1)
            clear, veiled = self.read_flags(window)
            means = np.zeros((len(like), *piece.shape), np.float32)
            if not (clear.any() or veiled.any()):
                return [means, *np.zeros((2, *piece.shape), bool)]
            if veiled.any() and (doubtful := veiled & read_never_clear(window)).any():
                # Where no date is clear, one that its own mask passed is the best evidence.
                clear = clear | (doubtful & self.read_first_clear(window))
            values, valid = self._read(scene, window)
            seen = []
            for where in (veiled & valid, clear & valid):
                count = sum_cells(where, step)
                seen.append(count > _LEAST_OF_A_CELL * step**2)
                if seen[-1].any():
                    counted = values if where.all() else np.where(where, values, np.float32(0))
                    sums = np.array([sum_cells(plane, step) for plane in counted])
                    np.copyto(means, sums / np.maximum(count, 1), where=seen[-1])
            return [means, seen[1], seen[0] & ~seen[1]]

        values, clear, veiled = cells.gather(read, feedback, heavy=True)
        named = {
            band.role: plane * band.units.scale + band.units.offset
            for plane, band in zip(values, like)
            if band.role in ("blue", "red")
        }
        return CoarseObservation(
            values, clear, veiled, self.days_off, named.get("blue"), named.get("red")
        )
