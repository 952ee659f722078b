"""One cloud-free image from many dates. All the bands of a pixel come from the same looks."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.cells import sum_cells
from ..arrays.windows import Window
from ..base.errors import UncloudedError
from ..base.feedback import Feedback
from ..base.text import tr
from ..dates.screening import Screened, rank_survey
from ..haze.lifting import measure_haze, without_haze
from ..masks.codes import NO_DATA
from ..scenes.pairing import convert_bands, find_twins
from ..scenes.scene import Scene
from .layer import Layer
from .levels import find_levels_of_dates
from .matching import Look, Match, fit_to, match_looks
from .references import find_never_clear
from .settings import CompositeSettings, Compositing

MAX_DATES = 250
_CELL_SIZE, _MOST_CELLS = 60, 30_000  # metres, unless that makes too many
_WIDE_CELL = 16  # pixels, whose mean is hardly changed by a shift of part of one
_LEAST_OF_A_CELL = 0.2  # that must show the ground, for its mean to count
_MUCH_ALONE = 0.2  # of the cells
_DARKEST_MATCH = 0.2  # of its own value, so that matching takes no dark ground below black
# Looks that weigh nearly as much as the best are averaged with it, which evens out each day's
# angle of view. One fades out as its weight falls to this share of the best's.
_LEAST_BLENDED, _MOST_BLENDED = 0.3, 4
_TIE_BREAK = 1e-4  # for each day: two looks are equally far from their median, and the nearer wins
_BLOCK_VALUES = 16_000_000  # that a block holds at once
_WEIGHING_PLANES = 6  # that each date takes while the best looks are chosen


class Composed(NamedTuple):
    values: Array
    sources: Array  # the date's number from 1, or NO_DATA
    counts: Array  # of clear looks


def _choose_block_size(dates: int, bands: int, *, is_median: bool) -> tuple[int, int]:
    """A width and a height that are powers of two, as the tiles of files are."""
    pixels = _BLOCK_VALUES // (dates * (bands if is_median else _WEIGHING_PLANES))
    if pixels >= 512**2:
        return 512, 512
    # Under a tile, blocks read and write it again and again. Only a median needs them so small.
    least_rows = 8 if is_median else 256
    return 256, 2 ** int(math.log2(max(pixels // 256, least_rows)))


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


def _may_be_hazy(date: Screened, looks: Array) -> bool:
    """Whether its haze is worth measuring, which costs a run of the detector."""
    # A look that no other can check may be hazy, even if it passes for clear.
    is_alone = np.mean(date.clear & (looks == 1)) > _MUCH_ALONE and looks.max() > 1
    return bool(is_alone or (date.seen & (looks == 0)).any())


def _weigh(costs: Array) -> Array:
    """(dates, rows, columns) weights that add up to 1, or to 0 where every cost is infinite."""
    least = costs.min(axis=0)
    shares = np.exp(np.where(np.isfinite(least), least, 0) - costs)
    floor = np.float32(_LEAST_BLENDED)
    if len(costs) > _MOST_BLENDED:
        runner_up = -np.partition(-shares, _MOST_BLENDED, axis=0)[_MOST_BLENDED]
        # Just under 1, so that a tie of many leaves some weight.
        floor = np.clip(runner_up, _LEAST_BLENDED, 0.99)
    weights = np.maximum(shares - floor, 0)
    return weights / np.maximum(weights.sum(axis=0), np.float32(1e-20))


class Mosaic:
    """It has the bands `places` of the date `model`, in that date's units, for the day `target`.

    The last so many `borrowed` dates count only where none of the others is clear.
    """

    def __init__(
        self,
        dates: Sequence[Screened],
        days: Sequence[int],
        target: int | None,
        settings: CompositeSettings,
        feedback: Feedback,
        borrowed: int = 0,
    ) -> None:
        # In an order of their own, so that ties never depend on the one given.
        keys = [(day, rank_survey(date.surveyed.survey)) for day, date in zip(days, dates)]
        order = sorted(range(len(dates)), key=keys.__getitem__)
        self.target = _choose_target(dates, days, order) if target is None else target

        self.own = len(dates) - borrowed
        self._is_borrowed = np.array(order) >= self.own

        def rank_as_model(index: int) -> tuple[bool, bool, int]:
            """An 8-bit date would round the others."""
            is_8_bit = dates[index].scene.bands[0].dtype.itemsize == 1
            return is_8_bit, index >= self.own, abs(days[index] - self.target)

        self.model = min(order, key=rank_as_model)
        model = dates[self.model].scene
        self.places = _find_shared_bands(model, [date.scene for date in dates], feedback)
        self._bands = [model.bands[place] for place in self.places]
        self._read_never_clear = dates[0].cells.read_flags(find_never_clear(dates), smooth=False)
        looks = np.sum([date.clear for date in dates], axis=0)
        self._layers = []
        for step, index in enumerate(order):
            date = dates[index]
            haze = None
            if date.screening and _may_be_hazy(date, looks):
                progress = feedback.part(0, 0.4).step(step, len(order))
                haze = measure_haze(
                    date.scene, (), progress, second_opinion=settings.second_opinion
                )
            twins = find_twins(model, date.scene)
            own = [twins[place] for place in self.places]
            self._layers.append(Layer(date, index + 1, days[index] - self.target, own, haze))
        self.settings = settings
        self._is_median = settings.method is Compositing.MEDIAN
        self.block_size = _choose_block_size(
            len(dates), len(self._bands), is_median=self._is_median
        )
        self._cells = model.site.lay_cells(_MOST_CELLS, _CELL_SIZE)
        self._matches = [] if self._is_median else self._match(feedback.part(0.4, 1))
        self._lines = self._level(feedback.part(0.4, 1)) if self._is_median else {}

    def _match(self, feedback: Feedback) -> list[Match]:
        count = len(self._layers)
        looks = [self._look(layer, feedback.step(i, count)) for i, layer in enumerate(self._layers)]
        veils = [layer.haze.overall if layer.haze else 0 for layer in self._layers]
        looks = [look._replace(is_borrowed=is_so) for look, is_so in zip(looks, self._is_borrowed)]
        return match_looks(looks, sorted(range(count), key=veils.__getitem__))

    def _level(self, feedback: Feedback) -> dict[int, tuple[Array, Array]]:
        """By place, gains and offsets that take dates of a mixed season to its commoner level."""
        levels = find_levels_of_dates([layer.date for layer in self._layers])
        if not {True, False} <= set(levels):
            return {}
        wanted = levels.count(True) >= levels.count(False)
        count = len(self._layers)
        looks = [self._look(layer, feedback.step(i, count)) for i, layer in enumerate(self._layers)]
        models = [look for look, level in zip(looks, levels) if level is wanted]
        return {i: fit_to(look, models) for i, look in enumerate(looks) if levels[i] is not wanted}

    def _read(self, layer: Layer, window: Window, *, nearest: bool = False) -> tuple[Array, Array]:
        """Values in the mosaic's units, and where all are valid. A median is left as measured."""
        scene = layer.date.scene.to_nearest_pixel() if nearest else layer.date.scene
        if layer.haze and not self._is_median:
            scene = without_haze(scene, layer.haze)
        return convert_bands(scene.read_bands(layer.twins, window), self._bands)

    def _look(self, layer: Layer, feedback: Feedback) -> Look:
        step = self._cells.step

        def read(piece: Window) -> list[Array]:
            window = piece._replace(step=1)
            clear, veiled = layer.read_flags(window)
            # Where no date is clear, one that its own mask passed is the best evidence.
            doubtful = veiled & self._read_never_clear(window) & layer.read_first_clear(window)
            means = np.zeros((len(self._bands), *piece.shape), np.float32)
            if not (clear.any() or veiled.any()):
                return [means, *np.zeros((2, *piece.shape), bool)]
            values, valid = self._read(layer, window, nearest=step >= _WIDE_CELL)
            seen = []
            for where in (veiled & valid, (clear | doubtful) & valid):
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
        if self._is_borrowed.any():
            clear[self._is_borrowed] &= ~clear[~self._is_borrowed].any(axis=0)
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
        is_whole = False
        # A band can have a gap that the mask does not know of, and then all is weighed anew.
        while not is_whole:
            weights, is_whole = _weigh(costs), True
            values = np.zeros((len(self._bands), *window.shape), np.float32)
            for index in np.flatnonzero(weights.any(axis=(1, 2))):
                matched, valid = self._read_matched(index, window)
                values += weights[index] * matched
                is_whole &= not weights[index][~valid].any()
                costs[index][~valid] = np.inf
                clear[index] &= valid
        numbers = np.array([layer.number for layer in self._layers], np.uint8)
        sources = np.where(weights.any(axis=0), numbers[weights.argmax(axis=0)], np.uint8(NO_DATA))
        return values, sources

    def _read_matched(self, index: int, window: Window) -> tuple[Array, Array]:
        own, valid = self._read(self._layers[index], window)
        match = self._matches[index]
        matched = own * match.gains[:, None, None] + self._cells.enlarge(match.offsets, window)
        np.maximum(matched, _DARKEST_MATCH * own, out=matched, where=own > 0)
        return matched.astype(np.float32, copy=False), valid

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
                gains, offsets = self._lines.get(index, (1, 0))
                values = values * gains + offsets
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
