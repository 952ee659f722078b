"""Reading a result's source layer as a mask, in which every estimate is cloud."""

from __future__ import annotations

from typing import Callable

import numpy as np

from ...core.arrays.band import Array
from ...core.filling.blend import CHANGED, KEPT, ORIGINAL
from ...core.masks.codes import NO_DATA, compose_mask
from ...core.series.settings import ESTIMATE_OFFSETS
from ..formats.raster import Raster
from ..sources.tags import DATE_KEY, METHOD_KEY, MOSAIC_METHODS


def is_source_layer(raster: Raster) -> bool:
    names = [band.description for band in raster.bands.values()]
    return names == ["source"] and METHOD_KEY in raster.metadata


def read_as_mask(raster: Raster) -> Callable[[Array], Array]:
    """A decoder to mask codes. Cloud that stayed holds no estimate either, and is no data."""
    observed, unseen = [ORIGINAL, CHANGED], [KEPT, NO_DATA]
    if raster.metadata[METHOD_KEY] in MOSAIC_METHODS:
        observed, unseen = _list_own_dates(raster), [NO_DATA]
    return lambda codes: compose_mask(~np.isin(codes, observed), missing=np.isin(codes, unseen))


def _list_own_dates(raster: Raster) -> list[int]:
    """The numbers of a mosaic's dates that are of its own day, going by their legend."""
    (band,), day = raster.bands.values(), raster.metadata.get(DATE_KEY)
    last = ESTIMATE_OFFSETS[band.dtype != np.uint8]
    return [n for n in range(1, last + 1) if day and day in band.metadata.get(f"CLASS_{n}", "")]
