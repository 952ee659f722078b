"""The restored image for one map view, by α or by the seamless fill."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ...core.arrays.band import Array, Pixels
from ...core.arrays.windows import ReadMask, Window, join_windows, split_window
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.clouds.automatic import DetectSettings
from ...core.filling import seams
from ...core.filling.filler import Filler
from ...core.filling.masking import Authority, FirstMask
from ...core.filling.settings import FillSettings
from ...core.published.restore import RestoreSettings, restore_bands
from ...rasters.reading.band_cache import BandCache
from ...rasters.reading.image import Image
from ...rasters.reading.pairing import Stack, open_pair
from ...rasters.reading.raster import Raster
from ...rasters.writing.blocks import map_blocks
from ..detecting.detector import Detector
from ..filling.dates import DateFiles, list_rasters, open_date, open_references
from ..filling.fill import prepare_fill
from ..filling.report import report_errors
from ..filling.restore import compute_alphas, format_alphas
from ..filling.widening import widen
from .display import choose_colours
from .painting import paint_stored


class Restoring(NamedTuple):
    references: tuple[Image, ...]
    settings: RestoreSettings | FillSettings
    widen_first: bool = False  # for α, whose own settings are the published ones


class Scope(NamedTuple):
    """The part of the scene in view, and what has been worked out for it."""

    window: Window
    mask: Array
    detector: Detector
    detection: Any  # its settings
    cache: BandCache
    first_pass: Feedback  # for first passes, which a move of the view does not cancel


class Painting(NamedTuple):
    picture: Array
    note: str = ""
    alphas: Sequence[float] = ()


class RestorePreview:
    def __init__(self, stack: Stack, others: Sequence[Raster]) -> None:
        self.stack, self.rasters = stack, [stack.raster, *others]
        self._display = choose_colours(stack.raster)
        self.shown = [list(stack.raster.bands).index(number) for number in self._display.bands]

    def paint(self, settings: Any, scope: Scope, feedback: Feedback) -> Painting:
        raise NotImplementedError

    def colour(self, pixels: Pixels) -> Array:
        return paint_stored(pixels, self.stack.raster, self._display)


def open_restore_preview(image: Image, restoring: Restoring, feedback: Feedback) -> RestorePreview:
    if isinstance(restoring.settings, FillSettings):
        return _FillPreview(image, restoring.references, feedback)
    return _AlphaPreview(image, restoring, feedback)


class _AlphaPreview(RestorePreview):
    def __init__(self, image: Image, restoring: Restoring, feedback: Feedback) -> None:
        plain = replace(image, scale=None, offset=None)
        ours, self._theirs = open_pair(plain, restoring.references[0], feedback)
        self._dates: list[DateFiles] = []
        if restoring.widen_first:
            date = open_date(image, feedback.silent())
            self._dates = [date, *open_references(restoring.references, (), date, feedback)]
        super().__init__(ours, [self._theirs.raster, *list_rasters(*self._dates)])
        self._alphas: tuple[object, list[float]] = None, []
        self._widened: tuple[object, ReadMask] | None = None

    def _find_mask(self, scope: Scope) -> tuple[ReadMask, Array]:
        """Its reader, and the part in view."""
        if not self._dates:
            return scope.detector.read_mask, scope.mask
        if self._widened is None or self._widened[0] != scope.detection:
            image, *others = self._dates
            wider = widen(image, others, scope.detector.read_mask, scope.first_pass)
            self._widened = scope.detection, wider
        return self._widened[1], self._widened[1](scope.window)

    def paint(self, settings: RestoreSettings, scope: Scope, feedback: Feedback) -> Painting:
        read_mask, mask = self._find_mask(scope)
        if settings.alpha is not None:
            alphas, note = [settings.alpha] * len(self.stack.channels), ""
        else:
            if self._alphas[0] != scope.detection:
                found = compute_alphas(self.stack, self._theirs, read_mask, scope.first_pass)
                self._alphas = scope.detection, found
            alphas = self._alphas[1]
            note = tr("α by band: {values}", values=format_alphas(alphas))
        ours, theirs = (
            scope.cache.read(
                [stack.channels[index] for index in self.shown], scope.window, feedback
            )
            for stack in (self.stack, self._theirs)
        )
        shown = [alphas[index] for index in self.shown]
        restored = restore_bands(ours, theirs, mask, shown, replace=settings.replace)
        return Painting(self.colour(restored), note, alphas)


class _FillPreview(RestorePreview):
    def __init__(self, image: Image, references: Sequence[Image], feedback: Feedback) -> None:
        self._date = open_date(image, feedback.silent())
        self._others = open_references(references, (), self._date, feedback)
        super().__init__(self._date.stack, list_rasters(self._date, *self._others))
        self._learnt: tuple[object, Filler, str] | None = None
        self._painted: tuple[object, Array] | None = None

    def _learn(
        self, settings: FillSettings, scope: Scope, feedback: Feedback
    ) -> tuple[Filler, str]:
        """Widening the automatic detector's mask is cloud removal. All else is a plain fill."""
        first, detection = FirstMask.from_mask(scope.detector.read_mask, settings), DetectSettings()
        if settings.widen and isinstance(scope.detection, DetectSettings):
            first, detection = FirstMask(Authority.ADVISORY), scope.detection
        notes: list[str] = []
        noting = replace(feedback, warn=notes.append)
        filler = prepare_fill(self._date, self._others, first, detection, settings, noting)
        report_errors(filler, replace(feedback, info=notes.append))
        return filler, "\n".join(notes)

    def paint(self, settings: FillSettings, scope: Scope, feedback: Feedback) -> Painting:
        key, window = (settings, scope.detection), scope.window
        if self._learnt is None or self._learnt[0] != key:
            self._learnt = key, *self._learn(settings, scope, scope.first_pass)
        _, filler, note = self._learnt

        def paint_block(block: Window) -> list[Array]:
            image = filler.read(block).image
            return [self.colour(Pixels(image.values[self.shown], image.gaps()[self.shown]))]

        if self._painted is None or self._painted[0] != (key, window):
            unit = seams.ALIGNMENT * window.step
            left, top = window.x % unit, window.y % unit
            whole = Window(
                window.x - left,
                window.y - top,
                window.width + left,
                window.height + top,
                window.step,
            )
            blocks = split_window(whole, *(size * window.step for size in filler.block_size))
            parts = map_blocks(blocks, paint_block, feedback, heavy=True)
            (picture,) = join_windows(whole, blocks, parts)
            self._painted = (key, window), picture[window.within(whole)]
        return Painting(self._painted[1], note)
