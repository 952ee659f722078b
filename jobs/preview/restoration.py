"""The restored image for one map view, by α or by the seamless fill."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays.band import Array, Pixels
from ...core.arrays.windows import ReadMask, Window, join_windows, split_window
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.clouds.settings import DetectSettings
from ...core.filling.blend import CORRECTED
from ...core.filling.filler import Filler
from ...core.filling.masking import Authority, FirstMask
from ...core.filling.settings import FillSettings
from ...core.published.restore import RestoreSettings, restore_bands
from ...rasters.formats.raster import Raster
from ...rasters.grids.polygons import Polygons
from ...rasters.reading.pairing import Stack, open_pair
from ...rasters.sources.image import Image
from ...rasters.writing.blocks import map_blocks
from ..detecting.detector import Detector
from ..filling.dates import DateFiles, list_rasters, open_date, open_references
from ..filling.fill import prepare_fill
from ..filling.report import report_errors
from ..filling.restore import compute_alphas, format_alphas
from ..filling.widening import widen
from ..masks.edits import Edits
from .band_cache import BandCache
from .display import Display, choose_colours, choose_look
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
    detection: Any  # its settings, or the mask that it reads
    edits: Polygons | None
    display: Display | None
    cache: BandCache
    first_pass: Feedback  # for first passes, which a move of the view does not cancel

    @property
    def masking(self) -> object:
        """All that the mask depends on."""
        return self.detection, self.edits


class Painting(NamedTuple):
    picture: Array
    mask: Array  # as it is after widening
    note: str = ""
    alphas: Sequence[float] = ()
    corrected: Array | None = None  # 1 where haze is taken out


class RestorePreview:
    def __init__(self, stack: Stack, others: Sequence[Raster]) -> None:
        self.stack, self.rasters = stack, [stack.raster, *others]
        self._natural = choose_colours(stack.raster)

    def has_learnt(self, settings: Any, masking: object) -> bool:
        """Whether its first pass over the whole scene is done."""
        raise NotImplementedError

    def paint(self, settings: Any, scope: Scope, feedback: Feedback) -> Painting:
        raise NotImplementedError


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

    def has_learnt(self, settings: RestoreSettings, masking: object) -> bool:
        is_widened = not self._dates or (self._widened is not None and self._widened[0] == masking)
        return is_widened and (settings.alpha is not None or self._alphas[0] == masking)

    def _find_mask(self, scope: Scope) -> tuple[ReadMask, Array]:
        """Its reader, and the part in view."""
        if not self._dates:
            return scope.detector.read_mask, scope.mask
        if self._widened is None or self._widened[0] != scope.masking:
            image, *others = self._dates
            wider = widen(image, others, scope.detector.read_mask, scope.first_pass)
            edits = Edits(scope.edits, image.grid, scope.first_pass)
            self._widened = scope.masking, edits.over(wider)
        return self._widened[1], self._widened[1](scope.window)

    def paint(self, settings: RestoreSettings, scope: Scope, feedback: Feedback) -> Painting:
        read_mask, mask = self._find_mask(scope)
        if settings.alpha is not None:
            alphas, note = [settings.alpha] * len(self.stack.channels), ""
        else:
            if self._alphas[0] != scope.masking:
                found = compute_alphas(self.stack, self._theirs, read_mask, scope.first_pass)
                self._alphas = scope.masking, found
            alphas = self._alphas[1]
            note = tr("α by band: {values}", values=format_alphas(alphas))
        display, places = choose_look(self.stack.raster, scope.display, self._natural)
        ours, theirs = (
            scope.cache.read([stack.channels[index] for index in places], scope.window, feedback)
            for stack in (self.stack, self._theirs)
        )
        shown = [alphas[index] for index in places]
        restored = restore_bands(ours, theirs, mask, shown, replace=settings.replace)
        picture = paint_stored(restored, self.stack.raster, display, mask)
        return Painting(picture, mask, note, alphas)


class _FillPreview(RestorePreview):
    def __init__(self, image: Image, references: Sequence[Image], feedback: Feedback) -> None:
        self._date = open_date(image, feedback.silent())
        self._others = open_references(references, (), self._date, feedback)
        super().__init__(self._date.stack, list_rasters(self._date, *self._others))
        self._learnt: tuple[object, Filler, str] | None = None
        self._painted: tuple[object, list[Array]] | None = None

    def has_learnt(self, settings: FillSettings, masking: object) -> bool:
        return self._learnt is not None and self._learnt[0] == (settings, masking)

    def _learn(
        self, settings: FillSettings, scope: Scope, feedback: Feedback
    ) -> tuple[Filler, str]:
        """Widening the automatic detector's mask is cloud removal. All else is a plain fill."""
        first, detection = FirstMask.from_mask(scope.detector.read_mask, settings), DetectSettings()
        if settings.widen and isinstance(scope.detection, DetectSettings):
            first, detection = FirstMask(Authority.ADVISORY), scope.detection
        notes: list[str] = []
        noting = replace(feedback, warn=notes.append)
        filler = prepare_fill(
            self._date, self._others, first, detection, settings, noting, scope.edits
        )
        if (error := report_errors(filler, feedback.silent())) is not None:
            notes.append(tr("Expected error of the fill (RMSE): {error:.2g}", error=error))
        return filler, "\n".join(notes)

    def paint(self, settings: FillSettings, scope: Scope, feedback: Feedback) -> Painting:
        key, window = (settings, scope.masking), scope.window
        if self._learnt is None or self._learnt[0] != key:
            self._learnt = key, *self._learn(settings, scope, scope.first_pass)
        _, filler, note = self._learnt

        display, places = choose_look(self.stack.raster, scope.display, self._natural)

        def fill_block(block: Window) -> list[Array]:
            image, sources, mask, _ = filler.read(block)
            corrected = (sources == CORRECTED).view(np.uint8)
            return [image.values[places], image.gaps()[places], mask, corrected]

        if self._painted is None or self._painted[0] != (key, window, display):
            # A seam is matched within its block, so these are the blocks of the run.
            across, down = (size * window.step for size in filler.block_size)
            scene = filler.target.site.pixels._replace(step=window.step)
            blocks = [b for b in split_window(scene, across, down) if min(b.clip(window)[2:4])]
            (left, top, *_), last = blocks[0], blocks[-1]
            whole = Window(
                left, top, last.x + last.width - left, last.y + last.height - top, window.step
            )
            parts = map_blocks(blocks, fill_block, feedback, heavy=True)
            values, gaps, mask, corrected = (
                layer[window.within(whole)] for layer in join_windows(whole, blocks, parts)
            )
            picture = paint_stored(Pixels(values, gaps), self.stack.raster, display, mask)
            self._painted = (key, window, display), [picture, mask, corrected]
        picture, mask, corrected = self._painted[1]
        return Painting(picture, mask, note, (), corrected)
