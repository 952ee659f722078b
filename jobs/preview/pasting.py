"""One map view, restored with α."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from ...core.arrays.band import Array
from ...core.arrays.windows import ReadMask
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.filling.alpha import Pair
from ...core.filling.masking import widen
from ...core.published.restore import RestoreSettings, restore_bands
from ...rasters.intake.dates import describe_pair
from ...rasters.reading.scene import open_scene
from ...rasters.sources.spec import SceneSpec
from ..filling.restore import format_alphas
from ..masks.edits import Edits
from .display import choose_rendering
from .painting import paint_stored
from .restoration import Painting, RestorePreview, Restoring, Scope


class AlphaPreview(RestorePreview):
    """The preview of restoration with α."""

    _alphas: tuple[object, list[float]] = None, []
    _widened: tuple[object, ReadMask] | None = None

    def __init__(self, image: SceneSpec, restoring: Restoring, feedback: Feedback) -> None:
        self._widens = restoring.widen_first
        super().__init__(image, restoring, feedback if self._widens else feedback.progress_only())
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
        """A reader of the mask, widened if that was asked for, and its part in view."""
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
        pair = self._pair.coregister(scope.first_pass, moves=settings.register)
        key = settings.register, settings.alpha or scope.masking
        if self._alphas[0] != key:
            self._alphas = key, pair.find_alphas(settings.alpha, read_mask, scope.first_pass)
        alphas = self._alphas[1]
        note = "" if settings.alpha else tr("α by band: {values}", values=format_alphas(alphas))
        shown = choose_rendering(self.spec, scope.display)
        read = partial(scope.cache.read, feedback=feedback)
        # The cache holds bands as they lie in their files.
        ours, theirs = pair.read(scope.window, shown.places, None if settings.register else read)
        own = [alphas[place] for place in shown.places]
        restored = restore_bands(ours, theirs, mask, own, replace=settings.replace)
        return Painting(paint_stored(restored, shown, mask), mask, note, alphas)
