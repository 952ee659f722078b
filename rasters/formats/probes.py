"""The small windows by which a large file is judged, read once however often it is opened."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Callable

from ...core.arrays.band import Array
from ...core.arrays.border import PROBE_SIDE
from ...core.arrays.windows import Window
from ..files import stamp_files

# A smaller file is quick to read, and could be rewritten within one tick of its file's clock.
_LEAST_PIXELS = 2000**2
_MOST_FILES, _MOST_BYTES = 4, 4 << 20  # the bytes are for each file


class Probes:
    """A cache of the small windows by which one raster is judged.

    It holds stored values, which do not depend on what a reader takes for no data.
    """

    def __init__(self) -> None:
        self._held: dict[tuple[Window, tuple[int, ...]], Array] = {}
        self._bytes = 0

    def read(self, bands: Sequence[int], window: Window, decode: Callable[[], Array]) -> Array:
        key = window, tuple(bands)
        if key in self._held:
            return self._held[key].copy()
        values = decode()
        if self._bytes + values.nbytes <= _MOST_BYTES:
            self._held[key] = values.copy()
            self._bytes += values.nbytes
        return values


def is_probe(window: Window) -> bool:
    return max(window.width, window.height) <= PROBE_SIDE


def share_probes(source: str, files: Sequence[str], whole: Window) -> Callable[[], Probes] | None:
    """A finder of the cache that all readers of these files share, until one of the files changes.

    A reader that held the cache itself would keep one alive for each date of a season.
    None for a raster that is small or not on disk.
    """
    is_large = whole.width * whole.height >= _LEAST_PIXELS
    is_local = all(map(os.path.isfile, files))
    return partial(_find_probes, source, stamp_files(files)) if is_large and is_local else None


@lru_cache(_MOST_FILES)
def _find_probes(*identity: object) -> Probes:
    return Probes()
