"""Where arrays have no data, by the rules that hold for a file."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any, NamedTuple

import numpy as np

from ..arrays.band import Array
from ..arrays.no_data import Reader, StoredImage, if_any
from ..arrays.windows import Window, cut_window
from ..sensors.band_names import is_quality_name
from .containers import Plane


class _Tags(NamedTuple):
    dtype: np.dtype[Any]
    nodata: float | None
    is_quality: bool


class _Planes(StoredImage):
    def __init__(self, planes: Sequence[Plane]) -> None:
        self._values = [np.asarray(plane.values) for plane in planes]
        self.bands = {
            place: _Tags(plane.values.dtype, plane.nodata, is_quality_name(plane.name))
            for place, plane in enumerate(planes)
        }

    @property
    def whole(self) -> Window:
        return Window(0, 0, *self._values[0].shape[::-1])

    def open_reader(self) -> AbstractContextManager[Reader]:
        def read(bands: Sequence[int], window: Window) -> Array:
            return np.array([cut_window(self._values[place], window) for place in bands])

        return nullcontext(Reader(read))


def find_gaps(planes: Sequence[Plane], *, black_is_value: bool) -> list[Array | None]:
    """Where each band has no data, or None for a band with no gap."""
    image = _Planes(planes)
    image.zero_is_value = black_is_value and planes[0].values.dtype == np.uint8
    gaps = image.read(list(image.bands), image.whole).gaps()
    return [if_any(gap | np.ma.getmask(plane.values)) for gap, plane in zip(gaps, planes)]
