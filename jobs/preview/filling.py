"""One map view, filled with no seam."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...core.arrays.band import Array, Pixels
from ...core.arrays.threads import map_blocks
from ...core.arrays.windows import Window, join_windows, split_window
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.clouds.settings import DetectSettings
from ...core.dates.screening import FirstMask, MaskPolicy
from ...core.filling.blend import CORRECTED
from ...core.filling.filler import Filler
from ...core.filling.masking import prepare_fill, start_from
from ...core.filling.settings import FillSettings
from ...core.scenes.excerpt import hold_mask, make_excerpt
from ..filling.report import report_errors
from ..masks.edits import Edits
from .display import Shown, choose_rendering
from .painting import paint_stored
from .restoration import Painting, RestorePreview, Scope

# A draft is worth its time in a scene of this many pixels, and this many times the view's.
_WORTH_A_DRAFT, _TIMES_THE_VIEW = 4_000_000, 3


class FillPreview(RestorePreview):
    """The preview of the seamless fill."""

    _learnt: tuple[object, Filler, str] | None = None
    _painted: tuple[object, Painting] | None = None

    def has_learnt(self, settings: FillSettings, masking: object) -> bool:
        return self._learnt is not None and self._learnt[0] == (settings, masking)

    def _learn(
        self, settings: FillSettings, scope: Scope, feedback: Feedback
    ) -> tuple[Filler, str]:
        """The first pass over the whole scene: a fitted filler, and the notes to show with it.

        Widening the automatic detector's mask is cloud removal. All else is a plain fill.
        """
        first = start_from(scope.detector.read_mask, settings)
        detection = scope.automatic
        if settings.widen and isinstance(scope.detection, DetectSettings):
            first, detection = FirstMask(MaskPolicy.ADVISORY), scope.detection
        notes: list[str] = []
        noting = replace(feedback, warn=notes.append)
        edit = Edits(scope.edits, self.spec.grid, noting).over
        filler = prepare_fill(self.image, first, self.references, detection, settings, noting, edit)
        if (error := report_errors(filler, feedback.progress_only())) is not None:
            notes.append(
                tr(
                    "Expected error where a reference shows the ground (RMSE): {error:.2g}",
                    error=error,
                )
            )
        return filler, "\n".join(notes)

    def paint(self, settings: FillSettings, scope: Scope, feedback: Feedback) -> Painting:
        key, window = (settings, scope.masking), scope.window
        if self._learnt is None or self._learnt[0] != key:
            self._learnt = key, *self._learn(settings, scope, scope.first_pass)
        _, filler, note = self._learnt
        shown = choose_rendering(self.spec, scope.display)
        if self._painted is None or self._painted[0] != (key, window, shown.display):
            painting = _paint_window(filler, window, shown, feedback)
            self._painted = (key, window, shown.display), painting._replace(note=note)
        return self._painted[1]

    def wants_draft(self, view: Window) -> bool:
        pixels = math.prod(self.image.site.pixels.shape)
        return pixels >= max(_WORTH_A_DRAFT, _TIMES_THE_VIEW * math.prod(view.shape))

    def paint_draft(self, settings: FillSettings, scope: Scope, feedback: Feedback) -> Painting:
        window = scope.window
        image, *references = (
            make_excerpt(scene, window, scope.cache.read(scene, scene.bands, window, feedback))
            for scene in (self.image, *self.references)
        )
        # The view's mask knows the whole scene, so the draft may only add to it.
        first = start_from(hold_mask(scope.mask), settings)
        # Pixels that are thinned out show no shift, and the second opinion is slow.
        quick = replace(
            settings, register=settings.register and window.step == 1, second_opinion=False
        )
        filler = prepare_fill(
            image, first, references, DetectSettings(), quick, feedback.progress_only()
        )
        shown = choose_rendering(self.spec, scope.display)
        return _paint_window(filler, image.site.pixels, shown, feedback)


def _paint_window(filler: Filler, window: Window, shown: Shown, feedback: Feedback) -> Painting:
    def fill_block(block: Window) -> list[Array]:
        image, sources, mask, _ = filler.read(block)
        corrected = (sources == CORRECTED).view(np.uint8)
        return [image.values[shown.places], image.gaps()[shown.places], mask, corrected]

    # A seam is matched within its block, so these are the blocks of the run.
    across, down = (size * window.step for size in filler.block_size)
    scene = filler.target.scene.site.pixels._replace(step=window.step)
    blocks = [b for b in split_window(scene, across, down) if min(b.clip(window)[2:4])]
    (left, top, *_), last = blocks[0], blocks[-1]
    whole = Window(left, top, last.x + last.width - left, last.y + last.height - top, window.step)
    parts = map_blocks(blocks, fill_block, feedback, heavy=True)
    values, gaps, mask, corrected = (
        layer[window.within(whole)] for layer in join_windows(whole, blocks, parts)
    )
    return Painting(paint_stored(Pixels(values, gaps), shown, mask), mask, corrected=corrected)
