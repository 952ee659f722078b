"""Reading every n-th pixel of a band, from an overview that we choose ourselves.

GDAL's own choice varies with its version and settings, and a remote file must know it beforehand.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.windows import Window
from ..gdal_calls import checked, gdal_type

_ROUNDING = 1.05  # an overview's size is rounded, so it can be a little coarser than its name
_STRIP_PIXELS = 4_000_000
# Where writers say how they made a file's overviews, as (item, domain).
_RESAMPLING_TAGS = (
    ("OVERVIEW_RESAMPLING", "IMAGE_STRUCTURE"),
    ("OVR_RESAMPLING_ALG", ""),
    ("resampling", "rio_overview"),
)


def choose_overview(width: int, widths: Sequence[int], step: int) -> int | None:
    """The place among `widths` of the coarsest overview that is fine enough, or None."""
    usable = [place for place, own in enumerate(widths) if width <= _ROUNDING * step * own]
    return min(usable, key=widths.__getitem__, default=None)


def overviews_keep_codes(dataset: Any, files: Sequence[str]) -> bool:
    """Whether a file's overviews are known to hold its own values, and no averages of them."""
    said = {(dataset.GetMetadataItem(*tag) or "").lower() for tag in _RESAMPLING_TAGS}
    is_ours = bool(dataset.GetMetadataItem("UNCLOUDED_METHOD"))
    has_others = any(file.lower().endswith((".ovr", ".aux")) for file in files)
    return (is_ours or bool(said & {"nearest", "mode"})) and not has_others


def read_thinned(band: Any, window: Window, dtype: Any, *, use_overviews: bool = True) -> Array:
    """The pixels at the window's centres. Call it inside a guard."""
    overviews = [band.GetOverview(n) for n in range(band.GetOverviewCount() * use_overviews)]
    place = choose_overview(band.XSize, [each.XSize for each in overviews], window.step)
    source = band if place is None else overviews[place]
    scales = source.XSize / band.XSize, source.YSize / band.YSize
    columns, rows = ((at * scale).astype(np.intp) for at, scale in zip(window.centres(), scales))
    left, width = int(columns[0]), int(columns[-1] - columns[0]) + 1
    strips, parts = (rows - rows[0]) // max(_STRIP_PIXELS // width, 1), []
    for chosen in np.split(rows, np.flatnonzero(np.diff(strips)) + 1):
        top, height = int(chosen[0]), int(chosen[-1] - chosen[0]) + 1
        data = checked(source.ReadRaster(left, top, width, height, buf_type=gdal_type(dtype)))
        parts.append(
            np.frombuffer(data, dtype).reshape(height, width)[chosen - top][:, columns - left]
        )
    return np.concatenate(parts)
