"""The restored image for one map view, by α or by the seamless fill."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays.band import Array, Pixels
from ...core.arrays.threads import map_blocks
from ...core.arrays.windows import ReadMask, Window, join_windows, split_window
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.clouds.settings import DetectSettings
from ...core.dates.screening import Authority, FirstMask
from ...core.detectors.detector import Detector
from ...core.filling.alpha import Pair
from ...core.filling.blend import CORRECTED
from ...core.filling.filler import Filler
from ...core.filling.masking import prepare_fill, start_from, widen
from ...core.filling.settings import FillSettings
from ...core.published.restore import RestoreSettings, restore_bands
from ...rasters.grids.polygons import Polygons
from ...rasters.reading.scene import open_scene
from ...rasters.sources.describe import describe_scene
from ...rasters.sources.image import Image
from ...rasters.sources.references import describe_pair, describe_references
from ...rasters.sources.spec import SceneSpec
from ..filling.report import report_errors
from ..filling.restore import format_alphas
from ..masks.edits import Edits
from .band_cache import BandCache
from .display import Display, choose_look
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

    @property
    def automatic(self) -> DetectSettings:
        """How a tool that is handed the mask detects the cloud of its dates."""
        is_asked = isinstance(self.detection, DetectSettings) and self.detection.second_opinion
        return DetectSettings(second_opinion=is_asked)


class Painting(NamedTuple):
    picture: Array
    mask: Array  # as it is after widening
    note: str = ""
    alphas: Sequence[float] = ()
    corrected: Array | None = None  # 1 where haze is taken out


class RestorePreview:
    def __init__(self, image: SceneSpec, restoring: Restoring, feedback: Feedback) -> None:
        self.spec = image
        self.specs = [image, *describe_references(restoring.references, (), image, feedback)]
        self.image, *self.references = (open_scene(spec, image.grid) for spec in self.specs)

    def has_learnt(self, settings: Any, masking: object) -> bool:
        """Whether its first pass over the whole scene is done."""
        raise NotImplementedError

    def paint(self, settings: Any, scope: Scope, feedback: Feedback) -> Painting:
        raise NotImplementedError


def open_restore_preview(
    image: SceneSpec, restoring: Restoring, feedback: Feedback
) -> RestorePreview:
    kind = _FillPreview if isinstance(restoring.settings, FillSettings) else _AlphaPreview
    return kind(
        describe_scene(image.image, feedback.silent(), opened=image.sources), restoring, feedback
    )


class _AlphaPreview(RestorePreview):
    _alphas: tuple[object, list[float]] = None, []
    _widened: tuple[object, ReadMask] | None = None

    def __init__(self, image: SceneSpec, restoring: Restoring, feedback: Feedback) -> None:
        self._widens = restoring.widen_first
        super().__init__(image, restoring, feedback if self._widens else feedback.silent())
        # The algorithm has no fields for units.
        plain = replace(image.image, scale=None, offset=None)
        specs = describe_pair(plain, restoring.references[0], feedback)
        self.specs += specs
        self._pair = Pair(*(open_scene(spec, image.grid) for spec in specs))

    def has_learnt(self, settings: RestoreSettings, masking: object) -> bool:
        is_widened = not self._widens or (self._widened is not None and self._widened[0] == masking)
        return is_widened and (
            settings.alpha is not None or self._alphas[0] == (settings.register, masking)
        )

    def _find_mask(self, scope: Scope) -> tuple[ReadMask, Array]:
        """Its reader, and the part in view."""
        if not self._widens:
            return scope.detector.read_mask, scope.mask
        if self._widened is None or self._widened[0] != scope.masking:
            wider = widen(
                self.image,
                scope.detector.read_mask,
                self.references,
                scope.automatic,
                scope.first_pass,
            )
            edits = Edits(scope.edits, self.spec.grid, scope.first_pass)
            self._widened = scope.masking, edits.over(wider)
        return self._widened[1], self._widened[1](scope.window)

    def paint(self, settings: RestoreSettings, scope: Scope, feedback: Feedback) -> Painting:
        read_mask, mask = self._find_mask(scope)
        pair = self._pair.line_up(scope.first_pass, moves=settings.register)
        key = settings.register, settings.alpha or scope.masking
        if self._alphas[0] != key:
            self._alphas = key, pair.find_alphas(settings.alpha, read_mask, scope.first_pass)
        alphas = self._alphas[1]
        note = "" if settings.alpha else tr("α by band: {values}", values=format_alphas(alphas))
        shown = choose_look(self.spec, scope.display)
        read = partial(scope.cache.read, feedback=feedback)
        # The cache holds bands as they lie in their files.
        ours, theirs = pair.read(scope.window, shown.places, None if settings.register else read)
        own = [alphas[place] for place in shown.places]
        restored = restore_bands(ours, theirs, mask, own, replace=settings.replace)
        return Painting(paint_stored(restored, shown, mask), mask, note, alphas)


class _FillPreview(RestorePreview):
    _learnt: tuple[object, Filler, str] | None = None
    _painted: tuple[object, list[Array]] | None = None

    def has_learnt(self, settings: FillSettings, masking: object) -> bool:
        return self._learnt is not None and self._learnt[0] == (settings, masking)

    def _learn(
        self, settings: FillSettings, scope: Scope, feedback: Feedback
    ) -> tuple[Filler, str]:
        """Widening the automatic detector's mask is cloud removal. All else is a plain fill."""
        first = start_from(scope.detector.read_mask, settings)
        detection = scope.automatic
        if settings.widen and isinstance(scope.detection, DetectSettings):
            first, detection = FirstMask(Authority.ADVISORY), scope.detection
        notes: list[str] = []
        noting = replace(feedback, warn=notes.append)
        edit = Edits(scope.edits, self.spec.grid, noting).over
        filler = prepare_fill(self.image, first, self.references, detection, settings, noting, edit)
        if (error := report_errors(filler, feedback.silent())) is not None:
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
        shown = choose_look(self.spec, scope.display)
        display, places, _ = shown

        def fill_block(block: Window) -> list[Array]:
            image, sources, mask, _ = filler.read(block)
            corrected = (sources == CORRECTED).view(np.uint8)
            return [image.values[places], image.gaps()[places], mask, corrected]

        if self._painted is None or self._painted[0] != (key, window, display):
            # A seam is matched within its block, so these are the blocks of the run.
            across, down = (size * window.step for size in filler.block_size)
            scene = self.image.site.pixels._replace(step=window.step)
            blocks = [b for b in split_window(scene, across, down) if min(b.clip(window)[2:4])]
            (left, top, *_), last = blocks[0], blocks[-1]
            whole = Window(
                left, top, last.x + last.width - left, last.y + last.height - top, window.step
            )
            parts = map_blocks(blocks, fill_block, feedback, heavy=True)
            values, gaps, mask, corrected = (
                layer[window.within(whole)] for layer in join_windows(whole, blocks, parts)
            )
            picture = paint_stored(Pixels(values, gaps), shown, mask)
            self._painted = (key, window, display), [picture, mask, corrected]
        picture, mask, corrected = self._painted[1]
        return Painting(picture, mask, note, (), corrected)
