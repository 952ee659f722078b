"""One cloud-free image from many dates. All the bands of a pixel come from the same looks.

What the target day saw clearly is copied, in its place. Other dates are moved and matched to it.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, Pixels
from ..arrays.windows import ReadMask, Window
from ..base.feedback import Feedback
from ..base.lazy import ndimage
from ..clouds.pictures import is_picture
from ..dates.screening import Screened, rank_overview
from ..haze.lifting import measure_haze
from ..masks.codes import NO_DATA
from ..registration.shifting import NO_SHIFT, Shift
from ..scenes.pairing import find_shared_bands
from .compositing import NONE, Choice, Values, blend_best, pick_median
from .layer import Layer
from .levels import find_levels_of_dates
from .matching import CoarseObservation, Line, Match, fit_stretch, fit_to, match_observations
from .references import find_never_clear
from .season import Season
from .settings import ESTIMATE_OFFSETS, CompositeSettings, Compositing
from .surfaces import Surfaces

MAX_DATES = 250
_CELL_SIZE, _MOST_CELLS = 60, 30_000  # metres, unless that makes too many
_MOST_CELLS_OF_ALL_DATES = 1_000_000  # which keeps a long season within the memory budget
_MUCH_ALONE = 0.2  # of the cells
_BLOCK_VALUES = 16_000_000  # that a block holds at once
_WEIGHING_PLANES = 6  # that each date takes while the best looks are chosen


class Composed(NamedTuple):
    """One window of a mosaic: the image, each pixel's source date and its count of clear dates."""

    image: Pixels
    sources: Array  # the date's number from 1, with `estimate_offset` added for an estimate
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
    """The day for a mosaic that was given none: the median day, weighted by clear ground."""
    looks = np.cumsum([np.count_nonzero(dates[index].clear) + 1 for index in order])
    return days[order[int(np.searchsorted(looks, looks[-1] / 2))]]


def _may_be_hazy(date: Screened, looks: Array, *, is_target: bool) -> bool:
    """Whether a date's haze is worth measuring, which costs a run of the detector."""
    # A look that no other can check may be hazy, even if it passes for clear.
    is_alone = np.mean(date.clear & (looks == 1)) > _MUCH_ALONE and looks.max() > 1
    return bool((is_alone and not is_target) or (date.seen & (looks == 0)).any())


class Mosaic:
    """A cloud-free composite of many dates for the day `target`, read window by window.

    It has the bands `places` of the date `model`, in that date's units. The last so many `borrowed`
    dates count only where none of the others is clear.
    """

    def __init__(
        self,
        season: Season,
        target: int | None,
        settings: CompositeSettings,
        feedback: Feedback,
        borrowed: int = 0,
    ) -> None:
        dates, days = season.dates, season.days
        # In an order of their own, so that ties never depend on the one given.
        keys = [(day, rank_overview(date.first_pass.overview)) for day, date in zip(days, dates)]
        order = sorted(range(len(dates)), key=keys.__getitem__)
        self.target = _choose_target(dates, days, order) if target is None else target
        self.settings, self.own = settings, len(dates) - borrowed
        self.estimate_offset = next(step for step in ESTIMATE_OFFSETS if step >= len(dates))
        self.source_type = np.min_scalar_type(2 * self.estimate_offset)
        self._is_median = settings.method is Compositing.MEDIAN
        self._is_borrowed = np.array(order) >= self.own
        anchor = next((index for index in order if days[index] == self.target), None)
        origin = NO_SHIFT if anchor is None else season.shifts[anchor]
        self._shifts = [season.shifts[index].less(origin) for index in order]
        if anchor is not None:
            dates = [season.move_to(index, anchor) for index in range(len(dates))]
        self._anchor = None if anchor is None or self._is_median else order.index(anchor)

        def rank_as_model(index: int) -> tuple[bool, bool, int]:
            """A sort key for the date that sets the units. An 8-bit one would round the others."""
            is_8_bit = dates[index].scene.bands[0].dtype.itemsize == 1
            return is_8_bit, index >= self.own, abs(days[index] - self.target)

        self.model = min(order, key=rank_as_model)
        model = dates[self.model].scene
        self.places, matched = find_shared_bands(model, [date.scene for date in dates], feedback)
        self._bands = [model.bands[place] for place in self.places]
        looks = np.sum([date.clear for date in dates], axis=0)
        self._layers = []
        for step, index in enumerate(order):
            date, haze, is_target = dates[index], None, step == self._anchor
            if date.screening and _may_be_hazy(date, looks, is_target=is_target):
                progress = feedback.part(0, 0.4).step(step, len(order))
                haze = measure_haze(date.scene, (), settings.detection, progress)
            if haze and is_target:
                haze = haze._replace(read_mask=date.read_mask)
            days_off = days[index] - self.target
            self._layers.append(Layer(date, index + 1, days_off, matched[index], self._bands, haze))
        self._measured = [place for place, band in enumerate(self._bands) if not band.is_quality]
        self.block_size = _choose_block_size(
            len(dates), len(self._bands), is_median=self._is_median
        )
        most_cells = min(_MOST_CELLS, _MOST_CELLS_OF_ALL_DATES // len(dates))
        self._cells = model.site.lay_cells(most_cells, _CELL_SIZE)
        self._matches: list[Match] = []
        self._lines: dict[int, Line] = {}
        self._fit(dates[0].cells.read_flags(find_never_clear(dates), smooth=False), feedback)

    def _fit(self, read_never_clear: ReadMask, feedback: Feedback) -> None:
        """Match the dates or, for a median, only take a mixed season to its commoner level."""
        layers = self._layers
        levels = find_levels_of_dates([layer.date for layer in layers]) if self._is_median else []
        if self._is_median and not {True, False} <= set(levels):
            return
        looks = []
        for index, layer in enumerate(layers):
            progress = feedback.part(0.4, 1).step(index, len(layers))
            look = layer.look(self._cells, read_never_clear, progress, as_seen=self._is_median)
            looks.append(look._replace(is_borrowed=self._is_borrowed[index]))
        if not self._is_median:
            self._match_stretches(looks)
        sample = np.hstack([look.values[:, look.clear][:, :: len(looks)] for look in looks])
        self._surfaces = Surfaces.of([self._bands[place] for place in self._measured], sample)
        if self._is_median:
            wanted = levels.count(True) >= levels.count(False)
            models = [look for look, level in zip(looks, levels) if level is wanted]
            others = (index for index, level in enumerate(levels) if level is not wanted)
            self._lines = {i: fit_to(looks[i], models, self._surfaces) for i in others}
            return
        veils = [layer.haze.overall if layer.haze else 0 for layer in layers]
        order = sorted(range(len(layers)), key=veils.__getitem__)
        self._matches = match_observations(looks, order, self._anchor, self._surfaces)

    def _match_stretches(self, looks: list[CoarseObservation]) -> None:
        """Give pictures the stretch of the model, and change their `looks` with them."""
        own = next(n for n, layer in enumerate(self._layers) if layer.number == self.model + 1)
        for index, layer in enumerate(self._layers):
            if index in (own, self._anchor) or not is_picture(layer.date.scene):
                continue
            if stretch := fit_stretch(looks[index], looks[own]):
                self._layers[index] = layer._replace(stretch=stretch)
                looks[index] = looks[index]._replace(values=stretch.apply(looks[index].values))
        for index, layer in enumerate(self._layers):
            if is_picture(layer.date.scene):
                # A stretch hides how hazy a day was.
                looks[index] = looks[index]._replace(blue=None, red=None)

    def read(self, window: Window) -> Composed:
        flags = np.array([layer.read_flags(window) for layer in self._layers])
        clear, veiled = flags[:, 0], flags[:, 1]
        if self._is_borrowed.any():
            clear[self._is_borrowed] &= ~clear[~self._is_borrowed].any(axis=0)
        anchor = self._anchor
        if anchor is None or not clear[anchor].any():
            choice = self._choose(window, clear, veiled, np.ones(window.shape, bool))
        else:
            own = self._layers[anchor].read(window, as_seen=True)
            seen = clear[anchor] = clear[anchor] & own.valid
            choice = Choice(own.planes, np.full(window.shape, anchor), np.zeros_like(seen))
            # The other dates are read only under the day's own cloud.
            for cut in ndimage.find_objects((~seen).view(np.uint8)):
                part, holes = window.cut(*cut), ~seen[cut]
                rest = self._choose(part, clear[(..., *cut)], veiled[(..., *cut)], holes)
                for whole, found in zip(choice, rest):
                    np.copyto(whole[(..., *cut)], found, where=holes)
        if (choice.looks == NONE).any():
            self._close_rim(choice, window)
        numbers = np.array([layer.number for layer in self._layers], self.source_type)
        sources = numbers[choice.looks]
        sources[choice.is_estimate] += self.estimate_offset
        sources[choice.looks == NONE] = NO_DATA
        counts = clear.sum(axis=0, dtype=np.uint8)
        return Composed(self._add_classes(choice, window), sources, counts)

    def _choose(self, window: Window, clear: Array, veiled: Array, wanted: Array) -> Choice:
        """Composite the `wanted` pixels of a window, from clear dates or else from veiled ones.

        Gaps that it meets in a date's bands are taken out of `clear`.
        """
        blank = np.zeros((len(self._measured), *window.shape), self._layers[0].dtype)

        def read(index: int) -> Values:
            values = self._read_matched(window, index)
            clear[index] &= values.valid
            return values

        veiled = veiled & ~clear.any(axis=0)
        costs = np.full(clear.shape, np.inf, np.float32)
        for index in np.flatnonzero(veiled.any(axis=(1, 2))):
            np.copyto(costs[index], self._layers[index].read_veil_cost(window), where=veiled[index])
        if self._is_median:
            usable = clear | (veiled & (costs == costs.min(axis=0)))
            return pick_median(usable, read, [layer.days_off for layer in self._layers], blank)
        for cost, flags, match in zip(costs, clear & wanted, self._matches):
            if flags.any():
                np.copyto(cost, self._cells.enlarge(match.cost, window), where=flags)
        return blend_best(costs, read, self._surfaces, blank)

    def _close_rim(self, choice: Choice, window: Window) -> None:
        """Fill the strip along the edge that co-registration has moved the other dates away from.

        There the shift is left in, and the pixels are estimates.
        """
        pixels = self._cells.pixels
        for index in np.argsort([abs(layer.days_off) for layer in self._layers], kind="stable"):
            down, across = NO_SHIFT.less(self._shifts[index])
            for undo in (Shift(0, across), Shift(down, 0), Shift(down, across)):
                holes = choice.looks == NONE
                holes[undo.move(pixels).clip(window).within(window)] = False
                source = undo.move(window).clip(pixels)
                if not (holes.any() and min(source.shape)):
                    continue
                place = NO_SHIFT.less(undo).move(source).within(window)
                own = self._read_matched(source, index)
                found = holes[place] & own.valid & self._layers[index].read_flags(source).clear
                np.copyto(choice.planes[place], own.planes, where=found)
                choice.looks[place][found], choice.is_estimate[place][found] = index, True

    def _read_matched(self, window: Window, index: int) -> Values:
        own = self._layers[index].read(window, as_seen=self._is_median)
        if self._is_median and index not in self._lines:
            return own
        if self._is_median:
            planes = self._lines[index].apply(own.planes, self._surfaces)
        else:
            line, offsets, _ = self._matches[index]
            planes = line.apply(own.planes, self._surfaces, self._cells.enlarge(offsets, window))
        return Values(planes, own.valid, own.is_adjusted | (planes != own.planes).any(axis=0))

    def _add_classes(self, choice: Choice, window: Window) -> Pixels:
        """The chosen values, with class and quality bands from the date that weighs most."""
        shape = len(self._bands), *window.shape
        missing = np.broadcast_to(choice.looks == NONE, shape)
        if len(self._measured) == len(self._bands):
            return Pixels(choice.planes, missing)
        dtype = np.result_type(choice.planes, *(band.dtype for band in self._bands))
        values, missing = np.zeros(shape, dtype), missing.copy()
        values[self._measured] = choice.planes
        for index in np.unique(choice.looks[choice.looks != NONE]):
            for place, band in self._layers[index].read_classes(window).items():
                np.copyto(values[place], band.raw, where=choice.looks == index)
                np.copyto(missing[place], band.gaps(), where=choice.looks == index)
        return Pixels(values, missing)
