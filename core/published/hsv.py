"""Cloud by hue and value (Li and Li 2011, Journal of Image and Graphics 16(9), 1696-1701)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from ..arrays.band import Array, Band, BandLike, Pixels, any_of, as_band, exact, require_same_shape
from ..base.settings import Choice, Settings, setting
from ..base.text import tr_later
from ..masks.codes import compose_mask

ROLES = ("red", "swir16", "cirrus")
_CHUNK = 150_000  # pixels whose working arrays fit the processor's cache
Range = tuple[float, float]


class Stretch(Choice):
    """How reflectance is stretched into 8-bit colour."""

    FIXED = tr_later("Fixed ranges")
    PERCENTILE = tr_later("Percentile of this image")
    NONE = tr_later("None (0 to 1)")


_HUE_HELP = tr_later("Hue in degrees, limit included: 60 is yellow, 240 blue and 300 magenta.")
_VALUE_HELP = tr_later("Cloud must be brighter than this in its brightest channel, from 0 to 1.")
_RANGE_HELP = tr_later("The reflectance that the fixed stretch turns into 255.")


@dataclass(frozen=True)
class HsvSettings(Settings):
    TITLE = tr_later("Hue and value (HSV)")

    stretch: Stretch = setting(
        Stretch.FIXED,
        tr_later("Stretch"),
        tr_later(
            "How reflectance becomes 8-bit colour. Fixed ranges treat all scenes alike. A "
            "percentile stretch invents cloud in a clear scene and loses it in an overcast one. "
            "8-bit images are never stretched."
        ),
    )
    low_hue_min: float = setting(45.0, tr_later("Low cloud: hue from"), _HUE_HELP, 0, 360)
    low_hue_max: float = setting(90.0, tr_later("Low cloud: hue to"), _HUE_HELP, 0, 360)
    low_value: float = setting(0.7, tr_later("Low cloud: value above"), _VALUE_HELP, 0, 1)
    high_hue_min: float = setting(180.0, tr_later("High cloud: hue from"), _HUE_HELP, 0, 360)
    high_hue_max: float = setting(330.0, tr_later("High cloud: hue to"), _HUE_HELP, 0, 360)
    high_value: float = setting(0.5, tr_later("High cloud: value above"), _VALUE_HELP, 0, 1)
    red_max: float = setting(0.4, tr_later("Red range"), _RANGE_HELP, 0.001, 2, advanced=True)
    swir16_max: float = setting(0.3, tr_later("1.6 µm range"), _RANGE_HELP, 0.001, 2, advanced=True)
    cirrus_max: float = setting(
        0.04, tr_later("Cirrus range"), _RANGE_HELP, 0.001, 2, advanced=True
    )
    percentile: float = setting(
        2.0,
        tr_later("Percent clipped"),
        tr_later("The share of pixels that the percentile stretch clips at each end of a band."),
        0,
        49,
        advanced=True,
    )

    def check(self) -> None:
        self.require_order("low_hue_min", "low_hue_max")
        self.require_order("high_hue_min", "high_hue_max")


def find_ranges(settings: HsvSettings, samples: Sequence[BandLike] = ()) -> list[Range]:
    """The reflectances that become 0 and 255. Only the percentile stretch reads `samples`."""
    if settings.stretch is Stretch.FIXED:
        return [(0, settings.red_max), (0, settings.swir16_max), (0, settings.cirrus_max)]
    ranges: list[Range] = [(0, 1)] * 3
    if settings.stretch is Stretch.PERCENTILE:
        for channel, sample in enumerate(samples):
            values = as_band(sample).values()
            values = values[np.isfinite(values)]
            if values.size:
                low, high = np.percentile(values, [settings.percentile, 100 - settings.percentile])
                ranges[channel] = (float(low), max(float(high), float(low) + 1e-6))
    return ranges


def is_picture_channel(band: Band) -> bool:
    """Whether a band is already 8-bit colour, rather than reflectance packed into bytes."""
    return band.raw.dtype == np.uint8 and band.scale in (1, 1 / 255) and band.offset == 0


def make_composite(bands: Sequence[BandLike], ranges: Sequence[Range]) -> Pixels:
    """Stretch the red, 1.6 µm and cirrus bands into a (3, rows, columns) 8-bit picture."""
    channels = [as_band(band) for band in bands]
    require_same_shape(*(channel.raw for channel in channels))
    picture = np.empty((3, *channels[0].raw.shape), np.uint8)
    for index, (channel, (low, high)) in enumerate(zip(channels, ranges)):
        if is_picture_channel(channel):
            picture[index] = channel.raw
        else:
            levels = (channel.values() - np.float32(low)) * np.float32(255 / (high - low))
            picture[index] = np.rint(np.fmin(np.fmax(levels, 0), 255))
    missing = any_of(channel.missing for channel in channels)
    return Pixels(picture, None if missing is None else np.broadcast_to(missing, picture.shape))


def _split_hexcone(picture: Array) -> tuple[Array, Array, Array]:
    """Integers (turn, spread, top), such that hue = 60 × turn / spread and value = top / 255."""
    top = picture.max(axis=0)
    spread = (top - picture.min(axis=0)).astype(np.int16)
    red, green, blue = picture.astype(np.int16)
    is_red = picture[0] == top
    is_green = (picture[1] == top) & ~is_red
    # Multiplying by flags is several times faster than choosing by them.
    turn = (green - blue + 6 * spread * (picture[1] < picture[2])) * is_red
    turn += (blue - red + 2 * spread) * is_green
    turn += (red - green + 4 * spread) * ~(is_red | is_green)
    return turn, spread, top


def measure_hue_value(picture: Array) -> tuple[Array, Array]:
    """Hexcone hue in degrees, NaN for grey, and value from 0 to 1."""
    turn, spread, top = _split_hexcone(picture)
    return 60.0 * turn / np.where(spread > 0, spread, np.nan), top / 255


@lru_cache(maxsize=16)
def _simplify_limits(hue_min: float, hue_max: float) -> tuple[Fraction, Fraction]:
    """The least and greatest turn / spread of any 8-bit colour in a hue range."""
    spreads = range(1, 256)
    return (
        min(Fraction(math.ceil(exact(hue_min) * spread / 60), spread) for spread in spreads),
        max(Fraction(math.floor(exact(hue_max) * spread / 60), spread) for spread in spreads),
    )


def _compare_ratio(turn: Array, spread: Array, limit: Fraction) -> Array:
    """A whole number with the sign of turn / spread − limit."""
    kind = np.int16 if limit.denominator <= 20 else np.int32
    return np.multiply(turn, limit.denominator, dtype=kind) - np.multiply(
        spread, limit.numerator, dtype=kind
    )


def find_cloud_types(picture: Array, settings: HsvSettings) -> tuple[Array, Array]:
    """Where an 8-bit composite shows (low or middle cloud, high cloud), in exact arithmetic."""
    if picture.dtype != np.uint8 or len(picture) != 3:
        raise ValueError("the composite must be uint8 with shape (3, ...)")
    flat = picture.reshape(3, -1)
    low, high = np.empty((2, flat.shape[1]), bool)
    for start in range(0, flat.shape[1], _CHUNK):
        part = slice(start, start + _CHUNK)
        low[part], high[part] = _match_colours(flat[:, part], settings)
    return low.reshape(picture.shape[1:]), high.reshape(picture.shape[1:])


def _match_colours(picture: Array, settings: HsvSettings) -> tuple[Array, Array]:
    turn, spread, top = _split_hexcone(picture)

    def matches(hue_min: float, hue_max: float, value: float) -> Array:
        least, greatest = _simplify_limits(hue_min, hue_max)
        bright = (top > math.floor(exact(value) * 255)) & (spread > 0)
        return (
            bright
            & (_compare_ratio(turn, spread, least) >= 0)
            & (_compare_ratio(turn, spread, greatest) <= 0)
        )

    return (
        matches(settings.low_hue_min, settings.low_hue_max, settings.low_value),
        matches(settings.high_hue_min, settings.high_hue_max, settings.high_value),
    )


def classify_composite(composite: Pixels, settings: HsvSettings) -> Array:
    """The mask of a composite from `make_composite`."""
    low, high = find_cloud_types(composite.values, settings)
    missing = None if composite.missing is None else composite.missing[0]
    return compose_mask(low | high, missing=missing)
