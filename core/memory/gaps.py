"""Where arrays have no data, by the rules that hold for a file."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays.band import Array, any_of
from ..arrays.border import find_border, find_impossible
from ..arrays.windows import Window, cut_window
from ..sensors.band_names import is_quality_name
from .containers import Plane

_PICTURE_BANDS = 3


def find_gaps(planes: Sequence[Plane], *, black_is_value: bool) -> list[Array | None]:
    """For each band, or None if it has none."""
    imagery = [np.asarray(plane.values) for plane in planes if not is_quality_name(plane.name)]
    shared = None
    if imagery and not (black_is_value and imagery[0].dtype == np.uint8):
        shared = _find_margin(imagery, planes[0].nodata)
    found = []
    for plane in planes:
        values = np.asarray(plane.values)
        gaps = np.ma.getmaskarray(plane.values) | (values == plane.nodata)
        gaps = any_of([gaps, find_impossible(values), shared])
        found.append(gaps if gaps is not None and gaps.any() else None)
    return found


def _find_margin(bands: Sequence[Array], nodata: float | None) -> Array | None:
    """Where every band has a usual fill, or the value of a border."""
    dtype = bands[0].dtype
    pixels = Window(0, 0, *bands[0].shape[::-1])
    # In one band or a picture, 0 can be real black.
    may_be_black = len(bands) <= (_PICTURE_BANDS if dtype == np.uint8 else 1)
    fills = []
    if nodata is None and not may_be_black:
        fills = [0, 65535] if dtype == np.uint16 else [0]
    found = [np.all([(band == fill) | np.isnan(band) for band in bands], axis=0) for fill in fills]

    def read(window: Window) -> Array:
        return np.array([cut_window(band, window) for band in bands])

    def is_known(value: float) -> bool:
        return value in (nodata, *fills) or find_impossible(np.array([value])) is not None

    if border := find_border(pixels, read, is_known):
        flat = np.all([band == value for band, value in zip(bands, border.values)], axis=0)
        found.append(flat & border.read_extent(pixels) if border.read_extent else flat)
    return any_of(found)
