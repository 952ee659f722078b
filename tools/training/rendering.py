"""Reflectance as people save it: with any stretch, gamma, white balance and JPEG noise."""

import io

import numpy as np
from atmosphere import Bands, draw_light
from patterns import Patterns
from PIL import Image
from scipy import ndimage

from unclouded.core.arrays.band import Array

BANDS = ("red", "green", "blue", "nir")
_SURFACE, _HAZY, _RADIANCE = 0.35, 0.2, 0.3  # how often a picture is of each
_THICKEST_HAZE = 0.07  # that is even, and so no cloud
# How often the ends of a stretch are fixed, are the brightest value, or are percentiles of all
# bands or of each.
_STRETCHES = {"fixed": 0.36, "brightest": 0.26, "together": 0.16, "apart": 0.22}
_DARKEST_PICTURE = 3.5  # the most that white is beyond the brightest pixel
_BLURRED, _SHARPENED, _COMPRESSED = 0.25, 0.1, 0.4


def render(bands: Bands, rest: Bands, patterns: Patterns) -> tuple[Array, Array]:
    """The (BANDS, rows, columns) picture of a square, and that of some pixels of its whole image.

    The square and the `rest` of its image decide the stretch. Values run from 0 to 1.
    """
    random = patterns.random
    light = draw_light(random, 1, is_surface=random.random() < _SURFACE)
    gains, offsets = np.array([light[role] for role in BANDS], np.float32).transpose(1, 0, 2)
    if random.random() < _HAZY:
        offsets += random.uniform(0, _THICKEST_HAZE) * np.array([[0.7], [0.85], [1], [0.5]])
    if random.random() < _RADIANCE:
        # Counts follow the sun's spectrum and each band's gain.
        cast = np.exp(
            random.uniform(0, 0.5) * np.array([[-1], [0], [1], [-1]])
            + random.normal(0, 0.1, (4, 1))
        )
        gains, offsets = gains * cast, offsets * cast
    shape = bands["red"].shape
    square, others = (np.array([each[role].ravel() for role in BANDS]) for each in (bands, rest))
    values = (np.hstack([square, others]) * gains + offsets).astype(np.float32)
    black, white = _draw_ends(_thin(values, square.shape[1]), patterns)
    values = retouch(np.clip((values - black) / np.maximum(white - black, 0.01), 0, 1), patterns)
    picture = degrade(values[:, : square.shape[1]].reshape(-1, *shape), patterns)
    return picture, _thin(values, square.shape[1])


def _thin(values: Array, count: int) -> Array:
    """About a thousand of the first `count` pixels, and all the others."""
    return np.hstack([values[:, : count : count // 1000 | 1], values[:, count:]])


def _draw_ends(sample: Array, patterns: Patterns) -> tuple[Array, Array]:
    """The reflectance of black and of white, by band."""
    random = patterns.random
    kind = random.choice(list(_STRETCHES), p=list(_STRETCHES.values()))
    clipped = random.choice([0.1, 0.5, 2, 2, 4])
    if kind == "apart":
        return tuple(np.percentile(sample, [clipped, 100 - clipped], axis=1, keepdims=True))
    black, white = np.percentile(sample[:3], [clipped, 100 - clipped])
    if kind != "together":
        black *= random.random() * (random.random() < 0.3)
        white = (
            patterns.draw_between(0.2, 1.1)
            if kind == "fixed"
            else sample[:3].max() * patterns.draw_between(0.9, 1.6)
        )
        white = min(white, _DARKEST_PICTURE * sample[:3].max())
    nir_white = max(white, sample[3].max()) * patterns.draw_between(0.8, 1.6)
    return np.full((4, 1), black), np.array([[white]] * 3 + [[nir_white]])


def retouch(values: Array, patterns: Patterns) -> Array:
    """(BANDS, pixels) with another gamma, saturation and white balance."""
    random = patterns.random
    if random.random() < 0.5:
        values = values ** np.float32(1 / patterns.draw_between(0.85, 2.3))
    grey = values[:3].mean(axis=0)
    values[:3] = grey + np.float32(patterns.draw_between(0.75, 1.35)) * (values[:3] - grey)
    balance = np.exp(random.normal(0, 0.12 if random.random() < 0.25 else 0.03, (4, 1)))
    return np.clip(values * balance.astype(np.float32), 0, 1)


def degrade(picture: Array, patterns: Patterns) -> Array:
    """(BANDS, rows, columns) as they are after resampling, rounding to 8 bits and compression."""
    random, kind = patterns.random, patterns.random.random()
    if kind < _BLURRED + _SHARPENED:
        blurred = ndimage.gaussian_filter(picture, (0, *[random.uniform(0.5, 1.5)] * 2))
        picture = blurred if kind < _BLURRED else 2 * picture - blurred
    stored = np.rint(255 * np.clip(picture, 0, 1)).astype(np.uint8)
    if random.random() < _COMPRESSED:
        file = io.BytesIO()
        Image.fromarray(np.moveaxis(stored[:3], 0, 2)).save(
            file, "JPEG", quality=int(random.integers(50, 96))
        )
        stored[:3] = np.moveaxis(np.asarray(Image.open(file)), 2, 0)
    return stored / np.float32(255)
