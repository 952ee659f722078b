"""Bands that were read for a view, kept so that a change of settings reads nothing."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np

from ...core.arrays.band import Band
from ...core.arrays.threads import map_blocks
from ...core.arrays.windows import Window, split_window
from ...core.base.feedback import Feedback
from ...core.scenes.scene import BandFacts, Scene

_BUDGET = 200_000_000  # bytes
_STRIP_ROWS = 512


class BandCache:
    """A cache of the bands read from scenes on one grid, which drops the least recently used.

    Windows must start on a multiple of their step.
    """

    def __init__(self) -> None:
        self._bands: dict[tuple[BandFacts, Window], Band] = {}  # the last used comes last

    def _find(self, band: BandFacts, window: Window) -> Band | None:
        for key in reversed(self._bands):
            owner, held = key
            covers = held.step == window.step and window.clip(held) == window
            if covers and (owner.address, owner.units) == (band.address, band.units):
                self._bands[key] = self._bands.pop(key)
                return self._bands[key][window.within(held)]
        return None

    def holds(self, bands: Iterable[BandFacts], window: Window) -> bool:
        return all(self._find(band, window) is not None for band in bands)

    def read(
        self, scene: Scene, wanted: Sequence[BandFacts], window: Window, feedback: Feedback
    ) -> list[Band]:
        absent = [band for band in wanted if self._find(band, window) is None]
        if absent:
            strips = split_window(window, window.width, max(_STRIP_ROWS, window.step))
            parts = list(map_blocks(strips, partial(scene.read_bands, absent), feedback))
            for facts, pieces in zip(absent, zip(*parts)):
                self._bands[facts, window] = _stack_rows(pieces)
        bands = [band for facts in wanted if (band := self._find(facts, window))]
        while sum(band.raw.nbytes + band.raw.size for band in self._bands.values()) > _BUDGET:
            del self._bands[next(iter(self._bands))]
        return bands


def _stack_rows(pieces: Sequence[Band]) -> Band:
    missing = None
    if any(piece.missing is not None for piece in pieces):
        missing = np.vstack([piece.gaps() for piece in pieces])
    return Band(np.vstack([p.raw for p in pieces]), pieces[0].scale, pieces[0].offset, missing)
