"""A band in the file's own units, with what is needed to read it as reflectance."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple, Union

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array = NDArray[Any]
else:
    # QGIS 3.22 for Windows came with a numpy from before NDArray.
    Array = np.ndarray


class Pixels(NamedTuple):
    """Stored values, and where they mean nothing. `missing` is None if that is nowhere."""

    values: Array
    missing: Array | None = None

    def gaps(self) -> Array:
        """`missing` as an array in every case."""
        return np.zeros(self.values.shape, bool) if self.missing is None else self.missing


@lru_cache(maxsize=1024)
def exact(number: float) -> Fraction:
    """The fraction that was meant by a float such as 0.0001 or 1 / 255."""
    simple = Fraction(number).limit_denominator(10**7)
    # Some formats keep their scale factors in single precision.
    stored_single = float(np.float32(number)) == number
    if stored_single and float(simple) != number:
        return Fraction(str(np.float32(number)))
    return simple if float(simple) == number else Fraction(repr(float(number)))


@lru_cache(maxsize=1024)
def _in_stored_units(limit: float, scale: float, offset: float) -> Fraction:
    return (exact(limit) - exact(offset)) / exact(scale)


@dataclass(frozen=True)
class Band:
    """A band's stored values, which stand for `raw * scale + offset`. The scale is positive.

    Comparisons move the limit into stored units instead of converting the pixels. That is faster,
    and exact: a stored 2000 at scale 0.0001 is not above 0.2.
    """

    raw: Array
    scale: float = 1.0
    offset: float = 0.0
    missing: Array | None = None
    top: int | None = None  # the stored value at which it saturates, if its type could hold more

    def values(self) -> Array:
        """The scaled values as a new float32 array, NaN where missing."""
        values = self.raw.astype(np.float32)
        if self.scale != 1:
            values *= np.float32(self.scale)
        if self.offset != 0:
            values += np.float32(self.offset)
        if self.missing is not None:
            values[self.missing] = np.nan
        return values

    def with_values(self, values: Array, where: Array) -> Band:
        """A copy that has `values` at `where`, in the same units and type. Gaps stay unchanged."""
        stored = cast_values((values - self.offset) / self.scale, self.raw.dtype)
        return replace(self, raw=np.where(where & ~self.gaps(), stored, self.raw))

    def gaps(self) -> Array:
        return Pixels(self.raw, self.missing).gaps()

    @property
    def ceiling(self) -> float:
        """The greatest value that the sensor, or else an integer type, can give."""
        return self._stored_ceiling * self.scale + self.offset

    @property
    def _stored_ceiling(self) -> float:
        dtype = self.raw.dtype
        return self.top or (np.iinfo(dtype).max if dtype.kind in "iu" else math.inf)

    def saturated(self) -> Array:
        """Where the sensor could record no more, so that the true value is at least as bright."""
        if self._stored_ceiling == math.inf:
            return np.zeros(self.raw.shape, bool)
        full = self.raw == self._stored_ceiling
        return full if self.missing is None else full & ~self.missing

    def above(self, limit: float) -> Array:
        """Where the value is greater than `limit`. Meaningless where missing."""
        stored = _in_stored_units(limit, self.scale, self.offset)
        if self.raw.dtype.kind == "f":
            return self.raw > self.raw.dtype.type(float(stored))
        return self.raw > math.floor(stored)

    def below(self, limit: float) -> Array:
        """Where the value is less than `limit`. Meaningless where missing."""
        stored = _in_stored_units(limit, self.scale, self.offset)
        if self.raw.dtype.kind == "f":
            return self.raw < self.raw.dtype.type(float(stored))
        return self.raw < math.ceil(stored)

    def __getitem__(self, where: Any) -> Band:
        missing = None if self.missing is None else self.missing[where]
        return Band(self.raw[where], self.scale, self.offset, missing, self.top)


BandLike = Union[Band, Array]


def as_band(band: BandLike) -> Band:
    """Take a plain array as values in which what is NaN or masked is missing."""
    if isinstance(band, Band):
        return band
    values = np.asarray(band)
    missing = ~np.isfinite(values) | np.ma.getmask(band)
    return Band(values, missing=missing if missing.any() else None)


def join_bands(parts: Sequence[Band]) -> Band:
    """The pixels of several bands, joined into a band of one row."""
    raw = np.concatenate([part.raw.ravel() for part in parts])
    gaps = np.concatenate([part.gaps().ravel() for part in parts])
    return Band(raw[None], parts[0].scale, parts[0].offset, gaps[None])


def stack_bands(bands: Sequence[Band]) -> tuple[Array, Array]:
    """(bands, rows, columns) copies of the stored values and of their gaps."""
    return np.stack([band.raw for band in bands]), np.stack([band.gaps() for band in bands])


def any_of(flags: Iterable[Array | None]) -> Array | None:
    """The union of boolean arrays, in which None stands for all false."""
    union = None
    for flag in flags:
        if flag is not None:
            union = flag if union is None else union | flag
    return union


def take_points(planes: Array, points: Array, out: Array | None = None) -> Array:
    """Pick (planes, points) from (planes, ...), by indices into each flattened plane."""
    # Any other mode checks each place, and writes to a copy first.
    return planes.reshape(len(planes), -1).take(points, axis=1, out=out, mode="clip")


def thin_out(values: Array, most: int) -> Array:
    """No more than `most` of a row of values, at even steps."""
    return values[:: values.size // most + 1]


def require_same_shape(*arrays: Array) -> None:
    shapes = {array.shape for array in arrays}
    if len(shapes) > 1:
        raise ValueError(f"arrays must have one shape, not {sorted(shapes)}")


def cast_values(values: Array, dtype: Any) -> Array:
    """Convert to `dtype`, rounding and clipping integers so that nothing wraps."""
    if np.dtype(dtype).kind == "f":
        return values.astype(dtype)
    limits = np.iinfo(dtype)
    rounded = np.rint(values)
    if not (rounded.size and limits.min <= rounded.min() <= rounded.max() <= limits.max):
        rounded = np.clip(np.nan_to_num(rounded), limits.min, limits.max)
    return rounded.astype(dtype)


def next_value(value: Any) -> Any:
    if value.dtype.kind == "f":
        return np.nextafter(value, value.dtype.type(1 if value <= 0 else 0))
    return value.dtype.type(value - 1 if value == np.iinfo(value.dtype).max else value + 1)


@lru_cache(maxsize=1)
def _list_halves() -> Array:
    return np.arange(2**16, dtype=np.uint16).view(np.float16).astype(np.float32)


def to_float32(values: Array) -> Array:
    """A float32 copy. Half-precision values are looked up, which is several times as fast."""
    if values.dtype != np.float16:
        return values.astype(np.float32)
    return _list_halves().take(values.view(np.uint16), mode="wrap")


def clip_in_place(values: Array, low: float, high: float | None = None) -> Array:
    """Clip `values` in place and return them. NaN stays.

    numpy is many times as fast with a row of limits as with a number.
    """
    np.maximum(values, np.full(values.shape[-1:], low, values.dtype), out=values)
    if high is not None:
        np.minimum(values, np.full(values.shape[-1:], high, values.dtype), out=values)
    return values
