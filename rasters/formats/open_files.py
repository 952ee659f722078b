"""The files that were read last, which stay open and keep their blocks in GDAL's cache.

Few stay open, since macOS allows only 256 by default and Windows cannot remove an open one.
Only small ones keep their blocks. Such a file is often a single block, which each small window
would otherwise decode again.
"""

from __future__ import annotations

import math
import os
import shutil
import sys
import threading
from typing import Any, Protocol
from weakref import WeakKeyDictionary

# Each can have its file open once for every thread.
_MOST_HOLDERS = 40
_SPARE_SHARE = 0.15  # of the files that a program may open
_WINDOWS_FILES = 8192  # which is its C library's limit
# Decoded, and for each thread that reads.
_MOST_BYTES_OF_A_FILE, _MOST_BYTES = 12 << 20, 24 << 20


class Holder(Protocol):
    """A reader that keeps a file open, and can be told to close it or to drop its cached blocks."""

    path: str

    def release(self) -> None: ...

    def drop_blocks(self) -> None: ...


_lock = threading.Lock()
# With the bytes that each has in GDAL's cache. The last used comes last.
_holders: WeakKeyDictionary[Holder, int] = WeakKeyDictionary()


def note_use(holder: Holder, cached_bytes: int = 0) -> None:
    """Make room for a file. Those that were used longest ago drop their blocks, or close."""
    with _lock:
        before = _holders.pop(holder, None)
        _holders[holder] = cached_bytes
        if before == cached_bytes:
            return
        to_close = list(_holders)[:-_MOST_HOLDERS]
        for each in to_close:
            del _holders[each]
        total, to_flush = 0, []
        for each, size in reversed(list(_holders.items())):
            total += size
            if size and total > _MOST_BYTES:
                to_flush.append(each)
                _holders[each] = 0
    for each in to_close:
        each.release()
    for each in to_flush:
        each.drop_blocks()


def measure_if_small(dataset: Any, pixel_bytes: int) -> int:
    """The bytes of all a file's blocks, or 0 if they are too many to keep."""
    # A VRT's blocks are those of its sources, which may be of any size.
    if dataset.GetDriver().ShortName == "VRT":
        return 0
    width, height = dataset.GetRasterBand(1).GetBlockSize()
    blocks = math.ceil(dataset.RasterXSize / width) * math.ceil(dataset.RasterYSize / height)
    size = int(blocks * width * height * pixel_bytes)
    return size if size <= _MOST_BYTES_OF_A_FILE else 0


def count_spare_files() -> int:
    """How many files may stay open merely to save time."""
    if sys.platform == "win32":
        return int(_SPARE_SHARE * _WINDOWS_FILES)
    import resource

    allowed = resource.getrlimit(resource.RLIMIT_NOFILE)[0]
    return sys.maxsize if allowed == resource.RLIM_INFINITY else int(_SPARE_SHARE * allowed)


def remove_folder(folder: str) -> None:
    """Close the files that are open in a folder, and remove it with all that is in it.

    A cancelled job's traceback still holds what the job had opened.
    """
    with _lock:
        holders = list(_holders)
    inside = os.path.join(os.path.abspath(folder), "")
    for holder in holders:
        if os.path.abspath(holder.path).startswith(inside):
            holder.release()
    shutil.rmtree(folder, ignore_errors=True)
