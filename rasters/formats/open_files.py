"""Keeps few files open, as macOS allows a program only 256 by default."""

from __future__ import annotations

import threading
from typing import Protocol
from weakref import WeakKeyDictionary

# Each can have its file open once for every thread.
_MOST_HOLDERS = 40


class Holder(Protocol):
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
