"""One cloud-free image from many dates. All the bands of a pixel come from one of them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.windows import Window
from ..base.errors import UncloudedError
from ..base.feedback import Feedback
from ..base.text import tr
from ..dates.screening import Screened, rank_survey
from ..dates.survey import sum_cells
from ..haze.lifting import Haze, measure_haze, without_haze
from ..masks.codes import NO_DATA, SHADOW, shows_ground
from ..scenes.pairing import convert_bands, find_twins
from ..scenes.scene import BandFacts, Scene
from .matching import Look, Match, match_looks
from .references import find_never_clear
from .settings import CompositeSettings, Compositing

MAX_DATES = 250
_CELL_SIZE, _MOST_CELLS = 60, 30_000  # metres, unless that makes too many
_LEAST_OF_A_CELL = 0.2  # that must show the ground, for its mean to count
# A veiled look costs more than any clear one, and more again in shadow and for each step of haze.
_VEILED_COST, _SHADOW_COST, _HAZE_STEP = 100, 5, 0.01
_DARKEST_MATCH = 0.2  # of its own value, so that matching takes no dark ground below black
_TIE_BREAK = 1e-4  # for each day: two looks are equally far from their median, and the nearer wins
_BLOCK_VALUES = 16_000_000  # that a median holds at once


class Layer(NamedTuple):
    """One date of a mosaic."""

    date: Screened
    number: int  # from 1, in the order given
    days_off: int
    twins: list[BandFacts]  # of the mosaic's bands
    haze: Haze | None

    def read_flags(self, window: Window) -> tuple[Array, Array]:
        """Where it is clear, and where it shows the ground through a veil or in shadow."""
        codes = self.date.read_mask(window)
        clear = shows_ground(codes)
        if self.haze is None:
            return clear, np.zeros_like(clear)
        return clear, ~clear & (codes != NO_DATA) & ~self.haze.read_thick(window)

    def read_veil_cost(self, window: Window) -> Array:
        """Of the dates that are not clear, the one with the least haze and no shadow wins."""
        cost = _VEILED_COST + _SHADOW_COST * (self.date.read_mask(window) == SHADOW)
        if self.haze is None:
            return cost.astype(np.float32)
        veil = self.haze.read(window).sum(axis=0) + self.haze.read_broken(window)
        return (cost + (veil + self.haze.overall) / _HAZE_STEP).astype(np.float32)


class Composed(NamedTuple):
    values: Array
    sources: Array  # the date's number from 1, or NO_DATA
    counts: Array  # of clear looks


def _choose_target(dates: Sequence[Screened], days: Sequence[int], order: Sequence[int]) -> int:
    """The middle of the clear looks."""
    looks = np.cumsum([np.count_nonzero(dates[index].clear) + 1 for index in order])
    return days[order[int(np.searchsorted(looks, looks[-1] / 2))]]


def _find_shared_bands(model: Scene, scenes: Sequence[Scene], feedback: Feedback) -> list[int]:
    """The places of the model's bands that all the other dates have too."""
    shared = model.places_with_data
    for scene in scenes:
        twins = find_twins(model, scene)
        shared = [place for place in shared if place in twins and not twins[place].is_empty]
        if not shared:
            text = tr(
                "“{name}” has no band in common with the other dates: leave it out, or name its "
                "bands."
            )
            raise UncloudedError(text.format(name=scene.name))
    if left_out := [place for place in model.places_with_data if place not in shared]:
        names = (model.bands[place].description or str(place + 1) for place in left_out)
        text = tr("Not every date has these bands, so they are left out: {names}.")
        feedback.warn(text.format(names=", ".join(names)))
    return shared


class Mosaic:
    """It has the bands `places` of the date `model`, in that date's units, for the day `target`."""

    def __init__(
        self,
        dates: Sequence[Screened],
        days: Sequence[int],
        target: int | None,
        settings: CompositeSettings,
        feedback: Feedback,
    ) -> None:
        # In an order of their own, so that ties never depend on the one given.
        keys = [(day, rank_survey(date.surveyed.survey)) for day, date in zip(days, dates)]
        order = sorted(range(len(dates)), key=keys.__getitem__)
        self.target = _choose_target(dates, days, order) if target is None else target

        def rank_as_model(index: int) -> tuple[bool, int]:
            """An 8-bit date would round the others."""
            return dates[index].scene.bands[0].dtype.itemsize == 1, abs(days[index] - self.target)

        self.model = min(order, key=rank_as_model)
        model = dates[self.model].scene
        self.places = _find_shared_bands(model, [date.scene for date in dates], feedback)
        self._bands = [model.bands[place] for place in self.places]
        never_clear = find_never_clear(dates)
        self._layers = []
        for step, index in enumerate(order):
            date = dates[index]
            haze = None
            if date.screening and (never_clear & date.seen).any():
                haze = measure_haze(date.scene, (), feedback.part(0, 0.4).step(step, len(order)))
            twins = find_twins(model, date.scene)
            own = [twins[place] for place in self.places]
            self._layers.append(Layer(date, index + 1, days[index] - self.target, own, haze))
        self.settings = settings
        self._is_median = settings.method is Compositing.MEDIAN
        pixels = _BLOCK_VALUES // (len(self._bands) * len(dates))
        fits = pixels >= 512**2 or not self._is_median
        self.block_size = (512, 512) if fits else (256, max(pixels // 256, 8))
        self._cells = model.site.lay_cells(_MOST_CELLS, _CELL_SIZE)
        self._matches = [] if self._is_median else self._match(feedback.part(0.4, 1))

    def _match(self, feedback: Feedback) -> list[Match]:
        count = len(self._layers)
        looks = [self._look(layer, feedback.step(i, count)) for i, layer in enumerate(self._layers)]
        veils = [layer.haze.overall if layer.haze else 0 for layer in self._layers]
        return match_looks(looks, sorted(range(count), key=veils.__getitem__))

    def _read(self, layer: Layer, window: Window) -> tuple[Array, Array]:
        """Values in the mosaic's units, and where all are valid. A median is left as measured."""
        scene = layer.date.scene
        if layer.haze and not self._is_median:
            scene = without_haze(scene, layer.haze)
        return convert_bands(scene.read_bands(layer.twins, window), self._bands)

    def _look(self, layer: Layer, feedback: Feedback) -> Look:
        step = self._cells.step

        def read(piece: Window) -> list[Array]:
            window = piece._replace(step=1)
            flags = layer.read_flags(window)
            means = np.zeros((len(self._bands), *piece.shape), np.float32)
            if not (flags[0].any() or flags[1].any()):
                return [means, *np.zeros((2, *piece.shape), bool)]
            values, valid = self._read(layer, window)
            seen = []
            for where in (flags[1] & valid, flags[0] & valid):
                count = sum_cells(where, step)
                seen.append(count > _LEAST_OF_A_CELL * step**2)
                if seen[-1].any():
                    sums = np.array(
                        [sum_cells(np.where(where, plane, 0), step) for plane in values]
                    )
                    np.copyto(means, sums / np.maximum(count, 1), where=seen[-1])
            return [means, seen[1], seen[0] & ~seen[1]]

        values, clear, veiled = self._cells.gather(read, feedback, heavy=True)
        named = {
            band.role: plane * band.units.scale + band.units.offset
            for plane, band in zip(values, self._bands)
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
        values = np.zeros((len(self._bands), *window.shape), np.float32)
        sources = np.full(window.shape, NO_DATA, np.uint8)
        # A band can have a gap that the mask does not know of, and then the next best is tried.
        while (open_ := (sources == NO_DATA) & np.isfinite(costs.min(axis=0))).any():
            best = costs.argmin(axis=0)
            for index in np.flatnonzero(np.bincount(best[open_])):
                layer, match = self._layers[index], self._matches[index]
                own, valid = self._read(layer, window)
                costs[index][~valid] = np.inf
                clear[index] &= valid
                chosen = open_ & valid & (best == index)
                offsets = self._cells.enlarge(match.offsets, window)
                matched = own * match.gains[:, None, None] + offsets
                np.maximum(matched, _DARKEST_MATCH * own, out=matched, where=own > 0)
                np.copyto(values, matched, where=chosen)
                sources[chosen] = layer.number
        return values, sources

    def _take_median(self, window: Window, clear: Array, veiled: Array) -> tuple[Array, Array]:
        stack = np.full((len(clear), len(self._bands), *window.shape), np.inf, np.float32)
        unseen = ~clear.any(axis=0)
        if unseen.any():
            costs = np.where(
                veiled, [layer.read_veil_cost(window) for layer in self._layers], np.inf
            )
            veiled = veiled & (costs == costs.min(axis=0))
        for index, layer in enumerate(self._layers):
            usable = clear[index] | (veiled[index] & unseen)
            if usable.any():
                values, valid = self._read(layer, window)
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
        days_off = np.array([abs(layer.days_off) for layer in self._layers], np.float32)
        distance *= 1 + np.float32(_TIE_BREAK) * days_off[:, None, None]
        best = distance.argmin(axis=0)
        values = np.where(count > 0, np.take_along_axis(stack, best[None, None], 0)[0], 0)
        numbers = np.array([layer.number for layer in self._layers])
        return values, np.where(count > 0, numbers[best], NO_DATA).astype(np.uint8)
