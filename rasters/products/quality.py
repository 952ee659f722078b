"""Providers' quality bands, as tables from their bits to our mask codes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...core.band import Array
from ...core.masks import CLEAR, CLOUD, NO_DATA, SNOW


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
        numbers = np.arange(2**16)
        table = np.full(numbers.size, CLEAR, np.uint8)
        for code, first, width, values in reversed(self.rules):
            table[np.isin((numbers >> first) & (2**width - 1), values)] = code
        return table.take(stored.astype(np.uint16, copy=False))


MOD35 = Scheme(
    "MOD35",
    (
        Bits(NO_DATA, 0, 1, (0,)),  # not determined
        Bits(CLOUD, 1, 2, (0, 1)),  # cloudy, uncertain
        Bits(SNOW, 5, 1, (0,)),
    ),
)
