"""Bands that were read for a view, kept so that a change of settings reads nothing."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core.arrays.band import Band
from ...core.arrays.windows import Window, split_window
from ...core.base.feedback import Feedback
from ...rasters.reading.scene import Channel, read_channels
from ...rasters.writing.blocks import map_blocks

_BUDGET = 200_000_000  # bytes
_STRIP_ROWS = 512


def _identify(channel: Channel) -> object:
    return channel.raster.path, channel.number, channel.units, channel.raster.zero_is_value


class BandCache:
    """Windows must start on a multiple of their step."""

    def __init__(self) -> None:
        self._bands: dict[tuple[object, Window], Band] = {}  # the last used comes last

    def _find(self, channel: Channel, window: Window) -> Band | None:
        for key in reversed(self._bands):
            owner, held = key
            covers = held.step == window.step and window.clip(held) == window
            if covers and owner == _identify(channel):
                self._bands[key] = self._bands.pop(key)
                return self._bands[key][window.within(held)]
        return None

    def holds(self, channels: Sequence[Channel], window: Window) -> bool:
        return all(self._find(channel, window) is not None for channel in channels)

    def read(self, channels: Sequence[Channel], window: Window, feedback: Feedback) -> list[Band]:
        absent = [channel for channel in channels if self._find(channel, window) is None]
        if absent:
            strips = split_window(window, window.width, max(_STRIP_ROWS, window.step))
            parts = list(map_blocks(strips, lambda strip: read_channels(absent, strip), feedback))
            for channel, pieces in zip(absent, zip(*parts)):
                self._bands[_identify(channel), window] = _stack_rows(pieces)
        bands = [band for channel in channels if (band := self._find(channel, window))]
        while sum(band.raw.nbytes + band.raw.size for band in self._bands.values()) > _BUDGET:
            del self._bands[next(iter(self._bands))]
        return bands


def _stack_rows(pieces: Sequence[Band]) -> Band:
    missing = None
    if any(piece.missing is not None for piece in pieces):
        missing = np.vstack([piece.gaps() for piece in pieces])
    return Band(np.vstack([p.raw for p in pieces]), pieces[0].scale, pieces[0].offset, missing)
