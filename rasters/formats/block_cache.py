"""The small files that were read last keep their blocks in GDAL's cache.

Such a file is often a single block, which each small window would otherwise decode again.
"""

from __future__ import annotations

import math
import threading
from typing import Any, Protocol
from weakref import WeakKeyDictionary

# Decoded, and for each thread that reads.
_MOST_BYTES_OF_A_FILE, _MOST_BYTES = 12 << 20, 24 << 20


class Holder(Protocol):
    def drop_blocks(self) -> None: ...


_lock = threading.Lock()
_sizes: WeakKeyDictionary[Holder, int] = WeakKeyDictionary()  # the last used comes last


def measure_if_small(dataset: Any, pixel_bytes: int) -> int | None:
    """The bytes of all a file's blocks, or None if they are too many to keep."""
    # A VRT's blocks are those of its sources, which may be of any size.
    if dataset.GetDriver().ShortName == "VRT":
        return None
    width, height = dataset.GetRasterBand(1).GetBlockSize()
    blocks = math.ceil(dataset.RasterXSize / width) * math.ceil(dataset.RasterYSize / height)
    size = int(blocks * width * height * pixel_bytes)
    return size if size <= _MOST_BYTES_OF_A_FILE else None


def note_blocks(holder: Holder, size: int) -> None:
    """Those that were read longest ago make room for it."""
    stale = []
    with _lock:
        _sizes.pop(holder, None)
        total = size
        for other, other_size in reversed(list(_sizes.items())):
            total += other_size
            if total > _MOST_BYTES:
                stale.append(other)
                del _sizes[other]
        _sizes[holder] = size
    for other in stale:
        other.drop_blocks()
