"""Rough pictures of a view, to show while the true one is worked out."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from functools import partial

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.windows import Window
from ...core.base.feedback import Feedback
from ...core.filling.alpha import Pair
from ...core.published.restore import restore_bands, sum_clear_ground
from ...core.scenes.scene import BandFacts
from .band_cache import BandCache
from .display import Shown
from .painting import paint_stored

# A view of more pixels than this takes about a second to decode.
_QUICK_PIXELS = 3000**2
# Most of a file's tiles hold none of this many pixels across, and so are not decoded.
_ACROSS = 14


def plan_sketches(bands: Collection[BandFacts], window: Window, cache: BandCache) -> list[Window]:
    """The window, after a far coarser one if it is slow to read."""
    is_quick = window.width * window.height <= _QUICK_PIXELS or cache.holds(bands, window)
    if is_quick or all(band.address[0].open().has_overviews for band in bands):
        return [window]
    step = 2 ** math.ceil(math.log2(max(window.width, window.height) / _ACROSS))
    return [window._replace(step=step), window]


def sketch_holes(
    pair: Pair, shown: Shown, mask: Array, view: Window, cache: BandCache, feedback: Feedback
) -> Iterator[Array]:
    """Pictures of `view`, which `mask` is of: the reference, scaled by the α of the view alone."""
    matched = [pair.matched[place] for place in shown.places if place in pair.matched]
    for window in plan_sketches(matched, view, cache):
        ours, theirs = pair.read(window, shown.places, partial(cache.read, feedback=feedback))
        coarse = _resample(mask, view, window)
        sums = sum_clear_ground(ours, theirs, coarse)
        alphas = [own / other if min(own, other) > 0 else 1.0 for own, other in sums]
        pasted = restore_bands(ours, theirs, np.ones(window.shape, np.uint8), alphas)
        yield _resample(paint_stored(pasted, shown, coarse), window, view)


def _resample(values: Array, source: Window, target: Window) -> Array:
    """The values of `source` at the step of `target`, which covers the same rectangle."""
    rows, columns = (
        ((np.arange(count) + 0.5) * had / count).astype(np.intp)
        for had, count in zip(source.shape, target.shape)
    )
    return values[rows][:, columns]
