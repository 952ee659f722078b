"""Rough pictures of a view, to show while the true one is worked out."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.windows import Window
from ...core.base.feedback import Feedback
from ...core.published.restore import restore_bands, sum_clear_ground
from ...rasters.reading.pairing import open_pair
from ...rasters.reading.scene import Channel
from ...rasters.sources.image import Image
from .band_cache import BandCache
from .display import Display, choose_colours, choose_look
from .painting import paint_stored

# A view of more pixels than this takes about a second to decode.
_QUICK_PIXELS = 3000**2
# Most of a file's tiles hold none of this many pixels across, and so are not decoded.
_ACROSS = 14


def plan_sketches(channels: Sequence[Channel], window: Window, cache: BandCache) -> list[Window]:
    """The window, after a far coarser one if it is slow to read."""
    is_quick = window.width * window.height <= _QUICK_PIXELS or cache.holds(channels, window)
    if is_quick or all(channel.raster.has_overviews for channel in channels):
        return [window]
    step = 2 ** math.ceil(math.log2(max(window.width, window.height) / _ACROSS))
    return [window._replace(step=step), window]


class RestoreSketch:
    """The reference in the holes, scaled by the α of the view alone."""

    def __init__(self, image: Image, reference: Image, cache: BandCache) -> None:
        self._pair = open_pair(
            replace(image, scale=None, offset=None), reference, Feedback().silent()
        )
        self.rasters, self._cache = [stack.raster for stack in self._pair], cache
        self._natural = choose_colours(self.rasters[0])

    def _choose(self, given: Display | None) -> tuple[Display, list[list[Channel]]]:
        display, places = choose_look(self.rasters[0], given, self._natural)
        return display, [[stack.channels[place] for place in places] for stack in self._pair]

    def plan(self, view: Window, given: Display | None) -> list[Window]:
        return plan_sketches(self._choose(given)[1][1], view, self._cache)

    def paint(
        self, mask: Array, view: Window, window: Window, given: Display | None, feedback: Feedback
    ) -> Array:
        """All of `view`, which `mask` is of, from a `window` that may be coarser."""
        display, channels = self._choose(given)
        ours, theirs = (self._cache.read(each, window, feedback) for each in channels)
        mask = _resample(mask, view, window)
        sums = sum_clear_ground(ours, theirs, mask)
        alphas = [own / other if min(own, other) > 0 else 1.0 for own, other in sums]
        pasted = restore_bands(ours, theirs, np.ones(window.shape, np.uint8), alphas)
        return _resample(paint_stored(pasted, self.rasters[0], display, mask), window, view)


def _resample(values: Array, source: Window, target: Window) -> Array:
    """To another step over the same rectangle."""
    rows, columns = (
        ((np.arange(count) + 0.5) * had / count).astype(np.intp)
        for had, count in zip(source.shape, target.shape)
    )
    return values[rows][:, columns]
