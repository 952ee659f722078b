"""The whole fill on arrays in memory."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ..arrays.band import Array, BandLike, Pixels, as_band, require_same_shape
from ..arrays.threads import map_blocks
from ..arrays.windows import Window, join_windows, split_window
from ..base.feedback import LOGGED, Feedback
from ..clouds.fitting import has_reflectance
from ..clouds.settings import DetectSettings
from ..dates.screening import Authority, FirstMask
from ..scenes.memory import make_scene
from ..scenes.scene import Site
from .filler import Filled
from .masking import prepare_fill, start_from
from .settings import FillSettings


def fill_arrays(
    image: Mapping[str, BandLike],
    references: Sequence[Mapping[str, BandLike]],
    mask: Array | None = None,
    settings: FillSettings | None = None,
    *,
    pixel_size: float = 30,
    feedback: Feedback = LOGGED,
) -> Filled:
    """Each date is (rows, columns) reflectance from 0 to 1 by role, with NaN or masked gaps.

    Give scaled integers as a `Band`. `mask` is in our codes, and without it cloud is detected.
    What is not filled is 0 in the result, and flagged as missing.
    """
    settings = settings or FillSettings()
    if not references:
        raise ValueError("give at least one reference")
    planes = [as_band(band).raw for date in (image, *references) for band in date.values()]
    require_same_shape(*planes, *([] if mask is None else [mask]))
    site = Site(Window(0, 0, *planes[0].shape[::-1]), pixel_size)
    ours, *others = (make_scene(str(n), date, site) for n, date in enumerate((image, *references)))
    first = FirstMask(Authority.ADVISORY)
    if mask is not None:
        codes = mask.astype(np.uint8)
        first = start_from(lambda window: codes[window.within(site.pixels)], settings)
    elif not has_reflectance(ours):
        raise ValueError("give a mask, or the red and nir bands")
    filler = prepare_fill(ours, first, others, DetectSettings(), settings, feedback.part(0, 0.3))

    def fill(window: Window) -> list[Array]:
        pixels, *layers = filler.read(window)
        return [pixels.values, pixels.gaps(), *layers]

    blocks = split_window(site.pixels, *filler.block_size)
    parts = map_blocks(blocks, fill, feedback.part(0.3, 1))
    values, missing, *layers = join_windows(site.pixels, blocks, parts)
    return Filled(Pixels(values, missing), *layers)
