"""Where an image has no data: by its tags, by impossible values, and by untagged fill."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from functools import cached_property, partial
from typing import Any, Callable, NamedTuple, Protocol

import numpy as np

from .band import Array, Pixels, any_of
from .border import Border, find_border, find_impossible, list_sides, may_have_border
from .frame import find_frame
from .windows import Window

Ranges = Sequence[tuple[float, float]]

_UINT16_FILL = 65535
_ROWS_PROBED, _LEAST_SIDE = 17, 8  # for zeros along the edge


class BandTags(Protocol):
    @property
    def dtype(self) -> np.dtype[Any]: ...

    @property
    def nodata(self) -> float | None: ...

    @property
    def is_quality(self) -> bool: ...


class Reader(NamedTuple):
    """The reading functions of an image that is open."""

    read_values: Callable[[Sequence[int], Window], Array]  # (bands, rows, columns), as stored
    read_transparency: Callable[[Window], Array | None] = lambda window: None


class StoredImage:
    """Numbered bands that are read with their gaps. Files and arrays both go by these rules.

    A subclass gives `whole`, `bands` and `open_reader`.
    """

    bands: Mapping[int, BandTags]
    extra_nodata: Mapping[int, Ranges] = {}  # by band number, with 0 for all bands
    zero_is_value = False  # so that an untagged 0 is no fill, as masks and pictures need
    holds_flags = False  # so that a signed type's negative values are bits, and no fill
    has_transparency = False
    is_picture = False  # so that its bands are marked as red, green and blue for show
    focus: Window | None = None  # the part that will be read, to which its samples then keep

    @property
    def whole(self) -> Window:
        raise NotImplementedError

    def open_reader(self) -> AbstractContextManager[Reader]:
        raise NotImplementedError

    @property
    def imagery(self) -> list[int]:
        """The numbers of the bands that are not quality layers."""
        return [number for number, band in self.bands.items() if not band.is_quality]

    def read(self, bands: Sequence[int], window: Window) -> Pixels:
        fills = self._fills
        with self.open_reader() as reader:
            values = reader.read_values(bands, window)
            filled = [self._find_fill(reader, values, bands, window, fill) for fill in fills]
            shared = any_of([reader.read_transparency(window), *filled])
        if self._frame:
            shared = any_of([shared, if_any(~_is_inside(self._frame, window))])
        else:
            shared = any_of([shared, self._find_border(values, bands, window)])
        gaps = [self._find_gaps(plane, number) for plane, number in zip(values, bands)]
        if all(gap is None for gap in gaps):
            return Pixels(values, None if shared is None else np.broadcast_to(shared, values.shape))
        missing = np.zeros(values.shape, bool)
        for plane, gap in zip(missing, gaps):
            plane |= any_of([gap, shared, np.array(False)])
        return Pixels(values, missing)

    def _find_gaps(self, values: Array, number: int) -> Array | None:
        gaps = []
        tag, kind = self.bands[number].nodata, values.dtype.kind
        if tag is not None and fits_type(tag, values.dtype) and not math.isnan(tag):
            gaps.append(if_any(values == values.dtype.type(tag)))
        is_unsigned = kind == "u" or (kind == "i" and self.holds_flags)
        if not is_unsigned:
            gaps.append(find_impossible(values))
        for low, high in (*self.extra_nodata.get(0, ()), *self.extra_nodata.get(number, ())):
            if kind == "f":
                low, high = values.dtype.type(low), values.dtype.type(high)
            gaps.append(if_any((values >= low) & (values <= high)))
        return any_of(gaps)

    def _find_fill(
        self, reader: Reader, values: Array, bands: Sequence[int], window: Window, fill: int
    ) -> Array | None:
        """Where every band is `fill` or NaN. The other bands are read only if need be."""
        planes = [plane for plane, n in zip(values, bands) if not self.bands[n].is_quality]
        if not planes:
            return None
        if values.dtype.kind == "u" and (planes[0].max() if fill else planes[0].min()) != fill:
            return None
        found = planes[0] == fill
        for plane in planes[1:] if found.any() else ():
            found &= (plane == fill) | np.isnan(plane)
        others = [number for number in self.imagery if number not in bands]
        if others and found.any():
            rest = reader.read_values(others, window)
            found &= ((rest == fill) | np.isnan(rest)).all(axis=0)
        return if_any(found)

    def _find_border(self, values: Array, bands: Sequence[int], window: Window) -> Array | None:
        border = None if self.zero_is_value else self._border
        if border is None:
            return None
        wanted = dict(zip(self.imagery, border.values))
        found = np.ones(window.shape, bool)
        for plane, number in zip(values, bands):
            if number in wanted:
                found &= plane == wanted.pop(number)
                if not found.any():
                    return None
        if wanted:
            with self.open_reader() as reader:
                others = reader.read_values(list(wanted), window)
            found &= (others == np.array(list(wanted.values()))[:, None, None]).all(axis=0)
        return if_any(found & border.read_extent(window) if border.read_extent else found)

    @cached_property
    def _frame(self) -> Window | None:
        is_picture = [band.dtype for band in self.bands.values()] == [np.uint8] * 3
        if self.zero_is_value or self.has_transparency or not is_picture:
            return None
        with self.open_reader() as reader:
            return find_frame(self.whole, partial(reader.read_values, list(self.bands)))

    @cached_property
    def _border(self) -> Border | None:
        def read(window: Window) -> Array:
            with self.open_reader() as reader:
                return reader.read_values(self.imagery, window)

        def is_known(value: float) -> bool:
            first = self.imagery[0]
            gaps = self._find_gaps(np.array([value]).astype(self.bands[first].dtype), first)
            return gaps is not None or value in self._fills

        if not self.imagery or (self.focus and not may_have_border(self.focus, read, is_known)):
            return None
        return find_border(self.whole, read, is_known)

    @property
    def _fills(self) -> tuple[int, ...]:
        """The values that mean no data where every band has them."""
        if self.zero_is_value or not self._zero_looks_like_fill:
            return ()
        # In three colours, it is white.
        may_be_fill = next(iter(self.bands.values())).dtype == np.uint16 and len(self.bands) != 3
        return (0, _UINT16_FILL) if may_be_fill else (0,)

    @cached_property
    def _zero_looks_like_fill(self) -> bool:
        first = next(iter(self.bands.values()))
        if first.nodata is not None or self.has_transparency:
            return False
        if len(self.bands) >= (4 if first.dtype == np.uint8 or self.is_picture else 2):
            return True
        # In one band or a picture, 0 can be real black. It is fill if it lines the edge.
        height, width = self.whole.shape
        with self.open_reader() as reader:

            def find_zeros(window: Window) -> Array:
                return ~np.asarray(reader.read_values(list(self.bands), window).any(axis=0))

            if self.focus and not any(find_zeros(side).any() for side in list_sides(self.focus)):
                return False
            rows = np.linspace(0, height - 1, _ROWS_PROBED)
            zeros = np.concatenate([find_zeros(Window(0, int(y), width, 1)) for y in rows])
        sides = (zeros[0], zeros[-1], zeros[:, 0], zeros[:, -1])
        return min(width, height) >= _LEAST_SIDE and max(side.mean() for side in sides) > 0.5


def _is_inside(frame: Window, window: Window) -> Array:
    x, y = window.centres()
    rows = (y > frame.y) & (y < frame.y + frame.height)
    return rows[:, None] & (x > frame.x) & (x < frame.x + frame.width)


def fits_type(value: float, dtype: np.dtype[Any]) -> bool:
    if dtype.kind == "f":
        return not math.isfinite(value) or abs(value) <= float(np.finfo(dtype).max)
    return float(value).is_integer() and np.iinfo(dtype).min <= value <= np.iinfo(dtype).max


def if_any(flags: Array) -> Array | None:
    return flags if flags.any() else None
