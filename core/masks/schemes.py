"""Providers' quality bands and other tools' masks, as tables from their bits to our codes."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from .codes import CLEAR, CLOUD, NO_DATA, SHADOW, SNOW


class Bits(NamedTuple):
    """A decoding rule: `code` applies where `width` bits from bit `first` hold one of `values`."""

    code: int
    first: int
    width: int
    values: tuple[int, ...]


class Scheme(NamedTuple):
    """The rules that turn one provider's quality band, or one tool's mask, into our codes."""

    name: str
    rules: tuple[Bits, ...]  # the first that applies wins
    layers: int = 1  # if more, each is a band of flags that counts as one bit
    values: tuple[int, ...] = ()  # all that it uses, if they are plain classes

    def read(self, layers: Array) -> Array:
        """Decode (layers, rows, columns) values into mask codes."""
        if self.layers == 1:
            return self.decode(layers[0])
        flags = ((layer > 0).astype(np.uint8) << bit for bit, layer in enumerate(layers))
        return self.decode(sum(flags, np.zeros(layers.shape[1:], np.uint8)))

    def decode(self, stored: Array) -> Array:
        if stored.dtype in (np.uint8, np.uint16, np.int16):
            return _tabulate(self.rules).take(stored.astype(np.uint16, copy=False))
        # A quality band that was exported with the imagery has become floating point.
        valid = (stored >= 0) & (stored < 2**16)
        codes = self.decode(np.where(valid, stored, 0).astype(np.uint16))
        return np.where(valid, codes, np.uint8(NO_DATA))


@lru_cache(maxsize=32)
def _tabulate(rules: tuple[Bits, ...]) -> Array:
    numbers = np.arange(2**16)
    table = np.full(numbers.size, CLEAR, np.uint8)
    for code, first, width, values in reversed(rules):
        table[np.isin((numbers >> first) & (2**width - 1), values)] = code
    return table


def _flag(code: int, bit: int) -> Bits:
    return Bits(code, bit, 1, (1,))


def _high(code: int, first: int) -> Bits:
    """The rule for a high Landsat confidence, which is 3 in its two bits."""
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
        _flag(CLOUD, 10),  # by MOD09's own test
        Bits(CLOUD, 8, 2, (2, 3)),  # average or high cirrus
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
QA60 = Scheme("Sentinel-2 QA60", (_flag(CLOUD, 10), _flag(CLOUD, 11)), values=(0, 1024, 2048, 3072))
MSK_CLASSI = Scheme(
    "Sentinel-2 MSK_CLASSI", (_flag(CLOUD, 0), _flag(CLOUD, 1), _flag(SNOW, 2)), layers=3
)
# Bit 2, the buffer around cloud and shadow, is neither.
HLS = Scheme(
    "HLS Fmask", (Bits(NO_DATA, 0, 8, (255,)), _flag(CLOUD, 1), _flag(SHADOW, 3), _flag(SNOW, 4))
)
CLOUD_QA = Scheme("Landsat 4-7 SR_CLOUD_QA", (_flag(CLOUD, 1), _flag(SHADOW, 2), _flag(SNOW, 4)))
# Its bands are clear, snow, shadow, light haze, heavy haze and cloud.
UDM2 = Scheme(
    "Planet UDM2",
    (
        Bits(NO_DATA, 0, 6, (0,)),
        Bits(CLOUD, 3, 3, (*range(1, 8),)),
        _flag(SHADOW, 2),
        _flag(SNOW, 1),
    ),
    layers=6,
)
UDM = Scheme("Planet UDM", (_flag(NO_DATA, 0), _flag(CLOUD, 1)))
MAJA = Scheme(
    "MAJA CLM", (_flag(CLOUD, 1), _flag(CLOUD, 4), _flag(CLOUD, 7), Bits(SHADOW, 5, 2, (1, 2, 3)))
)
VENUS = Scheme(
    "VENµS CLM_XS",
    (_flag(CLOUD, 1), _flag(CLOUD, 6), _flag(CLOUD, 7), Bits(SHADOW, 2, 2, (1, 2, 3))),
)
FORCE = Scheme(
    "FORCE QAI", (_flag(NO_DATA, 0), Bits(CLOUD, 1, 2, (2, 3)), _flag(SHADOW, 3), _flag(SNOW, 4))
)


def list_classes(name: str, classes: Mapping[int, tuple[int, ...]]) -> Scheme:
    """A scheme of plain classes, from the values for each of our codes. Others are no data."""
    rules = [Bits(code, 0, 16, values) for code, values in classes.items()]
    used = tuple(value for values in classes.values() for value in values)
    return Scheme(name, (*rules, Bits(NO_DATA, 0, 0, (0,))), values=used)


# 8 and 9 are cloud of medium and high probability, 10 is thin cirrus, and 1 is defective.
SCL = list_classes(
    "Sentinel-2 SCL",
    {NO_DATA: (0, 1), CLEAR: (2, 4, 5, 6, 7), CLOUD: (8, 9, 10), SHADOW: (3,), SNOW: (11,)},
)
# 1 is "marginal", which NASA still calls useful. The fill is −1.
RELIABILITY = list_classes("MOD13 pixel reliability", {CLEAR: (0, 1), SNOW: (2,), CLOUD: (3,)})
OURS = list_classes("Unclouded", {code: (code,) for code in (CLEAR, CLOUD, SHADOW, SNOW, NO_DATA)})
OMNICLOUDMASK = list_classes("OmniCloudMask", {CLEAR: (0,), CLOUD: (1, 2), SHADOW: (3,)})
PYTHON_FMASK = list_classes(
    "python-fmask", {NO_DATA: (0,), CLEAR: (1, 5), CLOUD: (2,), SHADOW: (3,), SNOW: (4,)}
)
FMASK = list_classes("Fmask", {CLEAR: (0, 1), SHADOW: (2,), SNOW: (3,), CLOUD: (4,)})
KAPPAMASK = list_classes("KappaMask", {NO_DATA: (0, 5), CLEAR: (1,), SHADOW: (2,), CLOUD: (3, 4)})
NONZERO_CLOUD = Scheme("0 clear", (Bits(CLEAR, 0, 16, (0,)), Bits(CLOUD, 0, 0, (0,))))
ZERO_CLOUD = Scheme("0 cloud", (Bits(CLOUD, 0, 16, (0,)),))

# The first that fits wins. Scene names from before Collection 1 are like LC80160372013225LGN00.
_NAMES = (
    (r"qa_pixel", QA_PIXEL),
    (r"pixel_qa", PIXEL_QA),
    (r"l[cot]8\d{13}\w*_bqa", EARLY_BQA),
    (r"bqa", BQA),
    (r"cloud_qa", CLOUD_QA),
    (r"scl|scene_classification", SCL),
    (r"qa60", QA60),
    (r"msk_classi", MSK_CLASSI),
    (r"state_(1km|500m|250m)|stateqa", STATE_1KM),
    (r"pixel[_ ]?reliability|summaryqa", RELIABILITY),
    (r"hls.*fmask", HLS),
    (r"udm2", UDM2),
    (r"udm1?", UDM),
    (r"clm_r\d", MAJA),
    (r"clm_xs", VENUS),
    (r"qai", FORCE),
)


def find_by_name(name: str) -> Scheme | None:
    """The provider's scheme that a band's or file's name points to, or None.

    Bits look alike, so only the name can tell.
    """
    for pattern, scheme in _NAMES:
        if re.search(rf"(?<![a-z]){pattern}(?![a-z])", name.lower()):
            return scheme
    return None
