"""The restored image, for one map view."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from ..core.band import Array, Band
from ..core.feedback import Feedback
from ..core.restore import RestoreSettings, restore_bands
from ..core.text import tr
from ..rasters.band_cache import BandCache
from ..rasters.grid import Window
from ..rasters.image import Image
from ..rasters.pairing import open_pair
from .detection import Detector
from .display import choose_colours
from .painting import paint_bands
from .restore import compute_alphas, format_alphas


class Restoring(NamedTuple):
    references: tuple[Image, ...]
    settings: RestoreSettings


class RestorePreview:
    def __init__(self, image: Image, restoring: Restoring, feedback: Feedback) -> None:
        plain = replace(image, scale=None, offset=None)
        self._ours, self._theirs = open_pair(plain, restoring.references[0], feedback)
        self._display = choose_colours(self._ours.raster)
        self._shown = [list(self._ours.raster.bands).index(n) for n in self._display.bands]
        self._alphas: tuple[object, list[float]] = None, []

    def close(self) -> None:
        self._ours.raster.close()
        self._theirs.raster.close()

    def paint(
        self,
        restoring: Restoring,
        detector: Detector,
        mask: Array,
        window: Window,
        cache: BandCache,
        feedback: Feedback,
    ) -> tuple[Array, list[float], str]:
        """The picture of `window`, the α of each band, and a line that says how it was made."""
        settings = restoring.settings
        if settings.alpha is not None:
            alphas, note = [settings.alpha] * len(self._ours.channels), ""
        else:
            if self._alphas[0] != detector.metadata:
                found = compute_alphas(self._ours, self._theirs, detector.read_mask, feedback)
                self._alphas = detector.metadata, found
            alphas = self._alphas[1]
            note = tr("α by band: {values}", values=format_alphas(alphas))
        ours, theirs = (
            cache.read([stack.channels[index] for index in self._shown], window, feedback)
            for stack in (self._ours, self._theirs)
        )
        shown = [alphas[index] for index in self._shown]
        restored = restore_bands(ours, theirs, mask, shown, replace=settings.replace)
        facts = [self._ours.raster.bands[number] for number in self._display.bands]
        bands = [
            Band(values, fact.scale, fact.offset, gaps)
            for values, gaps, fact in zip(restored.values, restored.gaps(), facts)
        ]
        return paint_bands(bands, self._display.ranges), alphas, note
