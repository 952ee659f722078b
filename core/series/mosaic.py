"""One cloud-free image from many dates. All the bands of a pixel come from one of them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Callable, NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.coarse import CoarseGrid
from ..arrays.windows import Window
from ..base.feedback import Feedback
from ..dates.date import BandFacts, Site
from ..dates.survey import sum_cells
from ..haze.lifting import Haze
from ..masks.codes import NO_DATA, SHADOW, shows_ground
from .matching import Look, match_looks
from .screening import Screened
from .settings import CompositeSettings, Compositing

MAX_DATES = 250
_CELL_SIZE, _MOST_CELLS = 60, 30_000
_VEILED_COST, _SHADOW_COST, _HAZE_STEP = 100, 5, 0.01
_BLOCK_VALUES = 16_000_000  # that a median holds at once


class Layer(NamedTuple):
    """One date of a mosaic."""

    # (bands, rows, columns) values in the mosaic's units, and where all of them are valid.
    read: Callable[[Window], tuple[Array, Array]]
    screened: Screened
    days_off: int
    haze: Haze | None = None

    def read_flags(self, window: Window) -> tuple[Array, Array]:
        """Where it is clear, and where it shows the ground through a veil or in shadow."""
        codes = self.screened.read_mask(window)
        clear = shows_ground(codes)
        if self.haze is None:
            return clear, np.zeros_like(clear)
        return clear, ~clear & (codes != NO_DATA) & ~self.haze.read_thick(window)

    def read_veil_cost(self, window: Window) -> Array:
        """Of the dates that are not clear, the one with the least haze and no shadow wins."""
        cost = _VEILED_COST + _SHADOW_COST * (self.screened.read_mask(window) == SHADOW)
        if self.haze is None:
            return cost.astype(np.float32)
        veil = self.haze.read(window).sum(axis=0) + self.haze.read_broken(window)
        return (cost + (veil + self.haze.overall) / _HAZE_STEP).astype(np.float32)


class Composed(NamedTuple):
    values: Array
    sources: Array  # the date's number from 1, or NO_DATA
    counts: Array  # of clear looks


class Mosaic:
    def __init__(
        self,
        site: Site,
        layers: Sequence[Layer],
        bands: Sequence[BandFacts],
        settings: CompositeSettings,
        feedback: Feedback,
    ) -> None:
        self._layers, self._bands = layers, len(bands)
        self._facts = bands
        self._is_median = settings.method is Compositing.MEDIAN
        side = math.sqrt(_BLOCK_VALUES / (len(bands) * len(layers))) if self._is_median else 512
        self.block_size = (512, 512) if side >= 512 else (256, max(int(side**2) // 256, 8))
        least = math.ceil(math.sqrt(site.pixels.width * site.pixels.height / _MOST_CELLS))
        step = max(least, round(_CELL_SIZE / site.pixel_size), 1)
        self._cells = CoarseGrid(site.pixels, step, site.map_blocks)
        if not self._is_median:
            count = len(layers)
            looks = [self._look(layer, feedback.step(i, count)) for i, layer in enumerate(layers)]
            veils = [layer.haze.overall if layer.haze else 0 for layer in layers]
            self._matches = match_looks(looks, sorted(range(count), key=veils.__getitem__))

    def _look(self, layer: Layer, feedback: Feedback) -> Look:
        step = self._cells.step

        def read(piece: Window) -> list[Array]:
            window = piece._replace(step=1)
            flags = layer.read_flags(window)
            means = np.zeros((self._bands, *piece.shape), np.float32)
            if not (flags[0].any() or flags[1].any()):
                return [means, *np.zeros((2, *piece.shape), bool)]
            values, valid = layer.read(window)
            seen = []
            for where in (flags[1] & valid, flags[0] & valid):
                count = sum_cells(where, step)
                seen.append(count > 0.2 * step**2)
                if seen[-1].any():
                    sums = np.array(
                        [sum_cells(np.where(where, plane, 0), step) for plane in values]
                    )
                    np.copyto(means, sums / np.maximum(count, 1), where=seen[-1])
            return [means, seen[1], seen[0] & ~seen[1]]

        values, clear, veiled = self._cells.gather(read, feedback, heavy=True)
        named = {
            band.role: plane * band.scale + band.offset
            for plane, band in zip(values, self._facts)
            if band.role in ("blue", "red")
        }
        return Look(values, clear, veiled, layer.days_off, named.get("blue"), named.get("red"))

    def read(self, window: Window) -> Composed:
        flags = np.array([layer.read_flags(window) for layer in self._layers])
        clear, veiled = flags[:, 0], flags[:, 1]
        compose = self._take_median if self._is_median else self._take_best
        values, sources = compose(window, clear, veiled)
        return Composed(values, sources, clear.sum(axis=0, dtype=np.uint8))

    def _take_best(self, window: Window, clear: Array, veiled: Array) -> tuple[Array, Array]:
        costs = np.array([self._cells.enlarge(match.cost, window) for match in self._matches])
        if not clear.any(axis=0).all():
            for cost, flags, layer in zip(costs, veiled, self._layers):
                if flags.any():
                    np.copyto(cost, layer.read_veil_cost(window), where=flags)
        else:
            veiled = veiled & False
        costs[~(clear | veiled)] = np.inf
        values = np.zeros((self._bands, *window.shape), np.float32)
        sources = np.full(window.shape, NO_DATA, np.uint8)
        # A band can have a gap that the mask does not know of, and then the next best is tried.
        while (open_ := (sources == NO_DATA) & np.isfinite(costs.min(axis=0))).any():
            best = costs.argmin(axis=0)
            for index in np.flatnonzero(np.bincount(best[open_])):
                (own, valid), match = self._layers[index].read(window), self._matches[index]
                costs[index][~valid] = np.inf
                clear[index] &= valid
                chosen = open_ & valid & (best == index)
                matched = own * match.gains[:, None, None] + self._cells.enlarge(
                    match.offsets, window
                )
                # Matching must not take dark ground below black.
                np.copyto(
                    values, np.where(own > 0, np.maximum(matched, 0.2 * own), matched), where=chosen
                )
                sources[chosen] = index + 1
        return values, sources

    def _take_median(self, window: Window, clear: Array, veiled: Array) -> tuple[Array, Array]:
        stack = np.full((len(clear), self._bands, *window.shape), np.inf, np.float32)
        unseen = ~clear.any(axis=0)
        if unseen.any():
            costs = np.where(
                veiled, [layer.read_veil_cost(window) for layer in self._layers], np.inf
            )
            veiled = veiled & (costs == costs.min(axis=0))
        for index, layer in enumerate(self._layers):
            usable = clear[index] | (veiled[index] & unseen)
            if usable.any():
                values, valid = layer.read(window)
                clear[index] &= valid
                np.copyto(stack[index], values, where=usable & valid)
        usable = np.isfinite(stack[:, 0])
        count = usable.sum(axis=0)
        middle = np.array([np.maximum(count - 1, 0) // 2, np.minimum(count // 2, len(stack) - 1)])
        distance = np.zeros(usable.shape, np.float32)
        for planes in stack.swapaxes(0, 1):
            median = np.take_along_axis(np.sort(planes, axis=0), middle, 0).mean(axis=0)
            median[count == 0] = 0
            distance += np.abs(planes - median) / (np.abs(median) + np.float32(1e-3))
        # Two looks are equally far from their median, and the nearer in time wins.
        distance *= (
            1
            + np.float32(1e-4)
            * np.array([abs(layer.days_off) for layer in self._layers], np.float32)[:, None, None]
        )
        best = distance.argmin(axis=0)
        values = np.where(count > 0, np.take_along_axis(stack, best[None, None], 0)[0], 0)
        return values, np.where(count > 0, best + 1, NO_DATA).astype(np.uint8)
