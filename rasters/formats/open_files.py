"""Keeps few files open. macOS allows only 256 by default, and Windows cannot remove an open one."""

from __future__ import annotations

import os
import shutil
import sys
import threading
from typing import Protocol
from weakref import WeakKeyDictionary

# Each can have its file open once for every thread.
_MOST_HOLDERS = 40
_SPARE_SHARE = 0.15  # of the files that a program may open
_WINDOWS_FILES = 8192  # which is its C library's limit


class Holder(Protocol):
    path: str

    def release(self) -> None: ...


_lock = threading.Lock()
_holders: WeakKeyDictionary[Holder, None] = WeakKeyDictionary()  # the last used comes last


def note_use(holder: Holder) -> None:
    """Those that were used longest ago let go of their files, and open them again when needed."""
    with _lock:
        _holders.pop(holder, None)
        _holders[holder] = None
        stale = list(_holders)[:-_MOST_HOLDERS]
        for each in stale:
            del _holders[each]
    for each in stale:
        each.release()


def count_spare_files() -> int:
    """How many may stay open merely to save time."""
    if sys.platform == "win32":
        return int(_SPARE_SHARE * _WINDOWS_FILES)
    import resource

    allowed = resource.getrlimit(resource.RLIMIT_NOFILE)[0]
    return sys.maxsize if allowed == resource.RLIM_INFINITY else int(_SPARE_SHARE * allowed)


def remove_folder(folder: str) -> None:
    """With all that is in it. A cancelled job's traceback still holds what the job had opened."""
    with _lock:
        holders = list(_holders)
    inside = os.path.join(os.path.abspath(folder), "")
    for holder in holders:
        if os.path.abspath(holder.path).startswith(inside):
            holder.release()
    shutil.rmtree(folder, ignore_errors=True)
