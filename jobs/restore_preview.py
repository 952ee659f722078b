"""The restored image for one map view, by α or by the seamless fill."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..core import seams
from ..core.band import Array, Pixels
from ..core.clouds import DetectSettings
from ..core.feedback import Feedback
from ..core.fill import FillSettings
from ..core.restore import RestoreSettings, restore_bands
from ..core.text import tr
from ..rasters.band_cache import BandCache
from ..rasters.blocks import map_blocks
from ..rasters.grid import Window
from ..rasters.image import Image
from ..rasters.pairing import Stack, open_pair
from ..rasters.raster import Raster
from ..rasters.sampling import split_window
from .cloud_search import find_all_cloud
from .detection import Detector
from .display import choose_colours
from .fill import open_whole, report_errors
from .fill_learning import Target
from .fill_sources import Reference, open_references
from .filler import Filler
from .painting import paint_stored
from .restore import compute_alphas, format_alphas


class Restoring(NamedTuple):
    references: tuple[Image, ...]
    settings: RestoreSettings | FillSettings


class Scope(NamedTuple):
    """The part of the scene in view, and what has been worked out for it."""

    window: Window
    mask: Array
    detector: Detector
    detection: Any  # its settings
    cache: BandCache
    lasting: Feedback  # for first passes, which a move of the view does not cancel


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
    return _AlphaPreview(image, restoring.references[0], feedback)


class _AlphaPreview(RestorePreview):
    def __init__(self, image: Image, reference: Image, feedback: Feedback) -> None:
        ours, self._theirs = open_pair(replace(image, scale=None, offset=None), reference, feedback)
        super().__init__(ours, [self._theirs.raster])
        self._alphas: tuple[object, list[float]] = None, []

    def paint(self, settings: RestoreSettings, scope: Scope, feedback: Feedback) -> Painting:
        if settings.alpha is not None:
            alphas, note = [settings.alpha] * len(self.stack.channels), ""
        else:
            if self._alphas[0] != scope.detection:
                found = compute_alphas(
                    self.stack, self._theirs, scope.detector.read_mask, scope.lasting
                )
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
        restored = restore_bands(ours, theirs, scope.mask, shown, replace=settings.replace)
        return Painting(self.colour(restored), note, alphas)


class _FillPreview(RestorePreview):
    def __init__(self, image: Image, references: Sequence[Image], feedback: Feedback) -> None:
        stack, self._image, self._images = open_whole(image), image, references
        # Their faults show at once, and the slow search for their cloud waits until it is needed.
        open_references(references, (), stack.raster, None, feedback)
        super().__init__(stack, [])
        self._references: tuple[object, list[Reference]] = None, []
        self._learnt: tuple[object, Filler, str] | None = None
        self._painted: tuple[object, Array] | None = None

    def _learn(
        self, settings: FillSettings, scope: Scope, feedback: Feedback
    ) -> tuple[Filler, str]:
        """With the automatic detector this is cloud removal, and otherwise a fill of the mask."""
        is_automatic = isinstance(scope.detection, DetectSettings)
        screen = scope.detection if is_automatic else DetectSettings()
        screen = screen if settings.screen_references else None
        if not self._references[1] or self._references[0] != screen:
            others = open_references(
                self._images,
                (),
                self.stack.raster,
                screen,
                feedback,
                like=self._image if is_automatic else None,
            )
            self._references = screen, others
            self.rasters[1:] = [raster for other in others for raster in other.rasters]
        target, others = Target(self.stack, scope.detector.read_mask), self._references[1]
        if is_automatic:
            target = find_all_cloud(self.stack, scope.detector, others, feedback)
        notes: list[str] = []
        filler = Filler(target, others, settings, replace(feedback, warn=notes.append))
        report_errors(filler, replace(feedback, info=notes.append))
        return filler, "\n".join(notes)

    def paint(self, settings: FillSettings, scope: Scope, feedback: Feedback) -> Painting:
        key, window = (settings, scope.detection), scope.window
        if self._learnt is None or self._learnt[0] != key:
            self._learnt = key, *self._learn(settings, scope, scope.lasting)
        _, filler, note = self._learnt

        def paint_block(block: Window) -> Array:
            image = filler.read(block).image
            return self.colour(Pixels(image.values[self.shown], image.gaps()[self.shown]))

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
            picture = np.empty(whole.shape, np.uint32)
            for part, block in zip(map_blocks(blocks, paint_block, feedback, heavy=True), blocks):
                picture[block.within(whole)] = part
            self._painted = (key, window), picture[window.within(whole)]
        return Painting(self._painted[1], note)
