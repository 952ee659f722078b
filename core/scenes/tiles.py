"""One date from the tiles of an overpass."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays.band import Array, Band, cast_values
from ..arrays.windows import Window
from ..masks.codes import NO_DATA
from .pairing import convert_bands, match_bands
from .scene import BandFacts, Scene


def join_tiles(tiles: Sequence[Scene]) -> Scene:
    """One scene from several tiles, with the bands of the first.

    Each pixel is from the first tile that has it.
    """
    first, *others = tiles
    own = {band.address: band for band in first.bands}
    matched = [
        {
            first.bands[place].address: counterpart
            for place, counterpart in match_bands(first, other).items()
        }
        for other in others
    ]

    def complete(band: Band, facts: BandFacts, window: Window) -> Band:
        for other, known in zip(others, matched):
            if band.missing is None or not band.missing.any() or facts.address not in known:
                continue
            theirs = other.read_bands([known[facts.address]], window)
            values, valid = convert_bands(theirs, [own[facts.address]])
            raw = np.where(band.missing & valid, cast_values(values[0], band.raw.dtype), band.raw)
            band = replace(band, raw=raw, missing=band.missing & ~valid)
        return band

    def read_bands(bands: Sequence[BandFacts], window: Window) -> list[Band]:
        found = first.read_bands(bands, window)
        return [complete(band, facts, window) for band, facts in zip(found, bands)]

    masks = [tile.read_mask for tile in tiles if tile.read_mask]

    def read_mask(window: Window) -> Array:
        codes: Array = np.full(window.shape, NO_DATA, np.uint8)
        for read in masks:
            codes = np.where(codes == NO_DATA, read(window), codes)
        return codes

    read_nearest = None
    if any(tile.read_nearest for tile in tiles):
        nearest = [replace(tile.to_nearest_pixel(), read_nearest=None) for tile in tiles]
        read_nearest = join_tiles(nearest).read_bands
    return replace(
        first,
        read_bands=read_bands,
        read_mask=read_mask if masks else None,
        resample_at=None,
        read_nearest=read_nearest,
    )
