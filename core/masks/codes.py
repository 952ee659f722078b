"""Mask codes, which stored masks depend on, and what is done with any mask."""

from __future__ import annotations

import colorsys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array, Band, Pixels, stack_bands
from ..arrays.windows import ReadMask, Window
from ..base.settings import Choice, Settings, setting
from ..base.text import tr_later

CLEAR, CLOUD, SHADOW, SNOW, NO_DATA = 0, 1, 2, 3, 255


class LegendEntry(NamedTuple):
    name: str
    colour: tuple[int, int, int, int]


# Colours that neither cloud nor ground has, and that stay apart for colour-blind readers.
LEGEND = {
    CLEAR: LegendEntry(tr_later("Clear"), (0, 0, 0, 0)),
    CLOUD: LegendEntry(tr_later("Cloud"), (255, 194, 10, 255)),
    SHADOW: LegendEntry(tr_later("Cloud shadow"), (156, 60, 200, 255)),
    SNOW: LegendEntry(tr_later("Snow or ice"), (64, 208, 240, 255)),
}


def pick_colour(number: int, *, is_pale: bool = False) -> tuple[int, int, int, int]:
    """An RGBA colour for a number. Steps of the golden ratio keep any few hues far apart."""
    colour = colorsys.hsv_to_rgb(number * 0.618 % 1, 0.35 if is_pale else 0.75, 0.95)
    red, green, blue = (round(255 * part) for part in colour)
    return red, green, blue, 255


class Classes(Choice):
    """Which classes of a mask to act on: cloud, shadow or both."""

    BOTH = tr_later("Cloud and shadow")
    CLOUD = tr_later("Cloud only")
    SHADOW = tr_later("Shadow only")

    def select(self, mask: Array) -> Array:
        """Where `mask` holds these classes."""
        if self is Classes.BOTH:
            return (mask == CLOUD) | (mask == SHADOW)
        return mask == (CLOUD if self is Classes.CLOUD else SHADOW)


class Blank(Choice):
    """What masked pixels are set to."""

    ZERO = tr_later("Zero")
    NO_DATA = tr_later("No data")


@dataclass(frozen=True)
class MaskingSettings(Settings):
    remove: Classes = setting(
        Classes.BOTH,
        tr_later("Classes to blank"),
        tr_later("Which classes of the mask are blanked in the masked image."),
    )
    masked_value: Blank = setting(
        Blank.NO_DATA,
        tr_later("Blank them with"),
        tr_later(
            "Zero shows as black, as in Xie et al. (2018). No data is transparent, and stays "
            "out of statistics."
        ),
    )


# The multi-band method of Xie et al. (2018) ends in an image whose cloud is 0.
PUBLISHED_MASKING = MaskingSettings(masked_value=Blank.ZERO)


def compose_mask(
    cloud: Array,
    *,
    shadow: Array | None = None,
    snow: Array | None = None,
    missing: Array | None = None,
) -> Array:
    """Join boolean layers into mask codes. No data beats cloud, then shadow, then snow."""
    mask = cloud.astype(np.uint8)
    for code, layer in ((SHADOW, shadow), (SNOW, snow)):
        if layer is not None:
            mask += (layer & (mask == CLEAR)).view(np.uint8) * np.uint8(code)
    if missing is not None:
        mask |= missing.astype(np.uint8) * np.uint8(NO_DATA)
    return mask


def shows_ground(mask: Array) -> Array:
    return (mask == CLEAR) | (mask == SNOW)


def unite_masks(read_first: ReadMask, read_second: ReadMask) -> ReadMask:
    """The second mask, with the first one's cloud and shadow on top."""

    def read(window: Window) -> Array:
        first = read_first(window)
        return np.where(Classes.BOTH.select(first), first, read_second(window))

    return read


def keep_seen(read_mask: ReadMask, read_first: ReadMask) -> ReadMask:
    """A second mask, which flags nothing that the first shows as ground."""

    def read(window: Window) -> Array:
        first = read_first(window)
        return np.where(shows_ground(first), first, read_mask(window))

    return read


def blank_pixels(bands: Sequence[Band], mask: Array, settings: MaskingSettings) -> Pixels:
    """Blank the masked pixels of an image, as (bands, rows, columns) stored values.

    Where the mask has no data the result has none, since it may be cloud.
    """
    blanked = settings.remove.select(mask)
    values, missing = stack_bands(bands)
    missing |= mask == NO_DATA
    if settings.masked_value is Blank.NO_DATA:
        return Pixels(values, missing | blanked)
    return Pixels(np.where(blanked, values.dtype.type(0), values), missing & ~blanked)


def count_classes(mask: Array) -> Array:
    """The numbers of clear, cloud, shadow and snow pixels, in that order."""
    return np.array([np.count_nonzero(mask == code) for code in LEGEND], np.int64)


@dataclass(frozen=True)
class Cover:
    """The cloud, shadow and snow cover of a mask, in percent of the `pixels` that have data."""

    cloud: float
    shadow: float
    snow: float
    pixels: int

    @classmethod
    def from_counts(cls, counts: Array) -> Cover:
        total = int(counts.sum())
        cloud, shadow, snow = (100 * int(count) / max(total, 1) for count in counts[1:])
        return cls(cloud, shadow, snow, total)
