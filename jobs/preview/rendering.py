"""The frames of one request: its sketches, its draft and its true picture."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Callable

import numpy as np

from ...core.arrays.band import Band, Pixels
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.detectors.detector import MASK, Detector
from ...core.detectors.hsv import COMPOSITE
from ...core.filling.alpha import Pair
from ...core.masks.codes import NO_DATA, Classes, Cover, count_classes, shows_ground
from ...core.scenes.pairing import list_unmatched
from ...rasters.grids.viewport import Viewport
from .band_cache import BandCache
from .display import choose_rendering
from .frames import Frame, Request
from .objects import Patch
from .painting import paint_bands, paint_mask
from .restoration import Painting, RestorePreview, Scope
from .sketch import plan_sketches, sketch_holes

_SAMPLE_SIDE = 160
_WORTH_A_SKETCH = 100_000  # pixels, for a restored image
# As wide as any detector needs, so that it can use what a sketch has read.
_SKETCH_MARGIN = 40
_DRAFT_MARGIN = 128  # pixels, for clear ground to learn from


@dataclass(frozen=True)
class Renderer:
    """Makes the frames of one request, from the roughest to the true one."""

    request: Request
    viewport: Viewport
    cache: BandCache
    feedback: Feedback
    first_pass: Feedback  # which a move of the view does not cancel

    def _read(self, detector: Detector, window: Window) -> dict[str, Band]:
        scene = detector.scene
        bands = self.cache.read(scene, list(scene.roles.values()), window, self.feedback)
        return dict(zip(scene.roles, bands))

    def _view(self, margin: int, power: int = 0) -> Window:
        return self.viewport.window(self.viewport.step << power, margin)

    def sketch_mask(self, frame: Frame, detector: Detector, *, in_full: bool) -> Iterator[Frame]:
        """Rough frames of the mask, the coarsest first.

        Unless `in_full`, there is one only if the view is so slow to read that a coarser one is
        needed.
        """
        windows = plan_sketches(
            detector.scene.roles.values(), self._view(_SKETCH_MARGIN), self.cache
        )
        for window in windows if in_full else windows[:-1]:
            sketch = self._render(replace(frame, is_draft=True, is_sketch=True), detector, window)
            yield replace(sketch, patch=None)

    def draft_mask(self, frame: Frame, detector: Detector) -> Iterator[Frame]:
        """A draft of the mask from a coarser view that was read before, or else a sketch."""
        windows = [self._view(detector.overlap, power) for power in range(6)]
        bands = detector.scene.roles.values()
        held = next((w for w in windows if self.cache.holds(bands, w)), None)
        if held is None:
            yield from self.sketch_mask(frame, detector, in_full=False)
        elif held != windows[0]:
            yield self._render(replace(frame, is_draft=True), detector, held)

    def sketch_restored(
        self, frame: Frame, detector: Detector, restorer: RestorePreview
    ) -> Iterator[Frame]:
        """Rough frames of the restored image, while its first pass is still to come.

        Only the holes are painted, so the image's own layer shows around them.
        """
        request, restoring = self.request, self.request.restoring
        is_small = math.prod(restorer.spec.grid.whole.shape) < _WORTH_A_SKETCH
        if restoring is None or is_small or request.show_replaced or not request.show_restored:
            return
        is_known = restorer.has_learnt(restoring.settings, (request.settings, request.edits))
        if is_known or list_unmatched(restorer.image, restorer.references[0]):
            return
        classes = restoring.settings.replace
        view = self._view(detector.overlap)
        mask = detector.classify(self._read(detector, view), view)[MASK]
        shown = choose_rendering(restorer.spec, self.request.display)
        pair = Pair(restorer.image, restorer.references[0])
        for picture in sketch_holes(pair, shown, mask, view, self.cache, self.feedback):
            picture = self.viewport.project(picture * classes.select(mask), view, 0)
            yield replace(frame, is_draft=True, is_sketch=True, is_mask=False, picture=picture)

    def draft_restored(
        self, frame: Frame, detector: Detector, restorer: RestorePreview
    ) -> Iterator[Frame]:
        """The part in view, learnt from itself, ahead of the first pass over a large scene."""
        request, view = self.request, self._view(_DRAFT_MARGIN)
        if request.restoring is None or not (request.show_restored and restorer.wants_draft(view)):
            return
        if restorer.has_learnt(request.restoring.settings, (request.settings, request.edits)):
            return
        # The view may lack the clear ground that the scene has. Any other fault comes again.
        with suppress(UncloudedError):
            yield self._render(replace(frame, is_draft=True), detector, view, restorer.paint_draft)

    def finish(self, frame: Frame, detector: Detector, restorer: RestorePreview | None) -> Frame:
        paint = restorer.paint if restorer and self.request.show_restored else None
        return self._render(frame, detector, self._view(detector.overlap), paint)

    def _render(
        self,
        frame: Frame,
        detector: Detector,
        window: Window,
        restore: Callable[[Any, Scope, Feedback], Painting] | None = None,
    ) -> Frame:
        request, viewport = self.request, self.viewport
        bands = self._read(detector, window)
        layers: Mapping[str, Any] = detector.classify(bands, window)
        seen = {
            key: Pixels(viewport.project(layer, window, NO_DATA))
            for key, layer in layers.items()
            if isinstance(layer, np.ndarray) and layer.dtype == np.uint8
        }
        frame.cover = Cover.from_counts(count_classes(seen[MASK].values))
        frame.patch = Patch(viewport.grid, window, layers[MASK], bands)
        frame.tally = detector.tally(seen)
        thinned = (..., *(slice(None, None, n // _SAMPLE_SIDE + 1) for n in window.shape))
        frame.bands = {role: band[thinned] for role, band in bands.items()}
        composite = layers.get(COMPOSITE)
        if composite is not None:
            frame.composite = Pixels(composite.values[thinned], composite.gaps()[thinned])
        if restore and request.restoring:
            settings = request.restoring.settings
            scope = Scope(
                window,
                layers[MASK],
                detector,
                request.settings,
                request.edits,
                request.display,
                self.cache,
                self.first_pass,
            )
            picture, codes, frame.restoration_note, frame.alphas, corrected = restore(
                settings, scope, self.feedback
            )
            codes = viewport.project(codes, window, NO_DATA)
            replaced = settings.replace.select(codes)
            percent = 100 / max(np.count_nonzero(codes != NO_DATA), 1)
            frame.replaced = percent * replaced.sum()
            cleared = Classes.BOTH.select(seen[MASK].values) & shows_ground(codes)
            if corrected is not None:
                corrected = viewport.project(corrected, window, 0)
                frame.corrected = percent * corrected.sum()
                cleared &= corrected == 0
            frame.cleared = percent * cleared.sum() if request.restoring.references else 0
            if request.show_replaced:
                frame.picture = paint_mask(codes * replaced)
                return frame
        elif request.composite and composite is not None:
            channels_of_picture = [
                Band(v, missing=g) for v, g in zip(composite[0], composite.gaps())
            ]
            picture = paint_bands(channels_of_picture, [(0, 255)] * 3)
        else:
            frame.picture = paint_mask(seen[MASK].values)
            return frame
        frame.picture, frame.is_mask = viewport.project(picture, window, 0), False
        return frame
