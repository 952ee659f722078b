"""One map view of an image that is cleaned with no other date."""

from __future__ import annotations

import numpy as np

from ...core.arrays.band import Pixels
from ...core.base.feedback import Feedback
from ...core.filling.blend import CORRECTED, INTERPOLATED
from ...core.filling.settings import SingleDateSettings
from ...core.filling.single_date import SingleDate, prepare_single_date
from ...core.masks.codes import NO_DATA
from .display import choose_rendering
from .painting import paint_stored
from .restoration import Painting, RestorePreview, Scope


class SingleDatePreview(RestorePreview):
    """The preview of taking out haze and closing small holes."""

    _learnt: tuple[object, SingleDate] | None = None

    def has_learnt(self, settings: SingleDateSettings, masking: object) -> bool:
        # So that no sketch is made, for which there is no reference to paste.
        return True

    def paint(self, settings: SingleDateSettings, scope: Scope, feedback: Feedback) -> Painting:
        key = settings.correct_haze, scope.masking
        if self._learnt is None or self._learnt[0] != key:
            read_mask = scope.detector.read_mask
            self._learnt = (
                key,
                prepare_single_date(self.image, read_mask, settings, scope.first_pass),
            )
        image, sources, mask = self._learnt[1]._replace(settings=settings).read(scope.window)
        shown = choose_rendering(self.spec, scope.display)
        picture = paint_stored(
            Pixels(image.values[shown.places], image.gaps()[shown.places]), shown
        )
        # Only what is interpolated counts as replaced.
        replaced = np.where((sources == INTERPOLATED) | (mask == NO_DATA), mask, np.uint8(0))
        return Painting(picture, replaced, corrected=(sources == CORRECTED).view(np.uint8))
