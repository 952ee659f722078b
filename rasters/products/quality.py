"""Providers' quality bands, as tables from their bits to our mask codes."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...core.arrays.band import Array
from ...core.masks.codes import CLEAR, CLOUD, NO_DATA, SHADOW, SNOW


class Bits(NamedTuple):
    """`code` applies where the `width` bits from bit `first` hold one of `values`."""

    code: int
    first: int
    width: int
    values: tuple[int, ...]


class Scheme(NamedTuple):
    name: str
    rules: tuple[Bits, ...]  # the first that applies wins

    def decode(self, stored: Array) -> Array:
        if stored.dtype in (np.uint8, np.uint16, np.int16):
            return _tabulate(self.rules).take(stored.astype(np.uint16, copy=False))
        # A quality band that was exported with the imagery has become floating point.
        valid = (stored >= 0) & (stored < 2**16)
        codes = self.decode(np.where(valid, stored, 0).astype(np.uint16))
        return np.where(valid, codes, np.uint8(NO_DATA))


@lru_cache(maxsize=8)
def _tabulate(rules: tuple[Bits, ...]) -> Array:
    numbers = np.arange(2**16)
    table = np.full(numbers.size, CLEAR, np.uint8)
    for code, first, width, values in reversed(rules):
        table[np.isin((numbers >> first) & (2**width - 1), values)] = code
    return table


def _flag(code: int, bit: int) -> Bits:
    return Bits(code, bit, 1, (1,))


def _high(code: int, first: int) -> Bits:
    """Landsat's confidences have two bits, and 3 is high."""
    return Bits(code, first, 2, (3,))


# No Landsat pixel has all bits off, so 0 is the fill of a file that was cut or warped.
_LANDSAT_FILL = (_flag(NO_DATA, 0), Bits(NO_DATA, 0, 16, (0,)))


MOD35 = Scheme(
    "MOD35",
    (
        Bits(NO_DATA, 0, 1, (0,)),  # not determined
        Bits(CLOUD, 1, 2, (0, 1)),  # cloudy, uncertain
        Bits(SNOW, 5, 1, (0,)),
    ),
)
STATE_1KM = Scheme(
    "MOD09 state_1km",
    (
        Bits(NO_DATA, 0, 16, (65535,)),
        Bits(CLOUD, 0, 2, (1, 2)),  # cloudy, mixed
        _flag(SHADOW, 2),
        _flag(SNOW, 12),
        _flag(SNOW, 15),
    ),
)
# Bit 1, the buffer around cloud, is not cloud.
QA_PIXEL = Scheme(
    "Landsat Collection 2 QA_PIXEL",
    (*_LANDSAT_FILL, _flag(CLOUD, 3), _flag(CLOUD, 2), _flag(SHADOW, 4), _flag(SNOW, 5)),
)
BQA = Scheme(
    "Landsat Collection 1 BQA",
    (*_LANDSAT_FILL, _flag(CLOUD, 4), _high(CLOUD, 11), _high(SHADOW, 7), _high(SNOW, 9)),
)
PIXEL_QA = Scheme(
    "Landsat Collection 1 pixel_qa",
    (*_LANDSAT_FILL, _flag(CLOUD, 5), _high(CLOUD, 8), _flag(SHADOW, 3), _flag(SNOW, 4)),
)
EARLY_BQA = Scheme(
    "Landsat 8 pre-collection BQA",
    (*_LANDSAT_FILL, _high(CLOUD, 14), _high(CLOUD, 12), _high(SNOW, 10)),
)
SCL = Scheme(
    "Sentinel-2 SCL",
    (
        Bits(CLOUD, 0, 16, (8, 9, 10)),  # medium and high probability, thin cirrus
        Bits(SHADOW, 0, 16, (3,)),
        Bits(SNOW, 0, 16, (11,)),
        Bits(CLEAR, 0, 16, (2, 4, 5, 6, 7)),
        Bits(NO_DATA, 0, 0, (0,)),  # all else, such as 0 and the defective pixels of 1
    ),
)
