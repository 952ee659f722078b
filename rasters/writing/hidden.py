"""Hidden folders for unfinished work, and telling a running job's from a dead one's."""

from __future__ import annotations

import os
import shutil
import sys
import time
import uuid
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import IO

from ..formats.open_files import remove_folder

HIDDEN_PREFIX = ".unclouded-"
LOCK = ".lock"
# A folder with no lock is an older release's, or on a disk that has no locks.
_LONGEST_JOB = 24 * 3600  # seconds


class HiddenFolder:
    """A hidden folder for unfinished work, which holds a lock until it is removed.

    The system lets go of the lock if the process dies.
    """

    def __init__(self, parent: str) -> None:
        os.makedirs(parent, exist_ok=True)
        # On Windows, files made in a folder from mkdtemp stay private to their owner.
        self.path = os.path.join(parent, HIDDEN_PREFIX + uuid.uuid4().hex[:8])
        os.mkdir(self.path)
        lock = os.path.join(self.path, LOCK)
        self._lock = open(lock, "wb")  # noqa: SIM115
        if not _try_lock(self._lock):
            os.remove(lock)

    def __enter__(self) -> HiddenFolder:
        return self

    def __exit__(self, *details: object) -> None:
        self.remove()

    def remove(self) -> None:
        self._lock.close()
        remove_folder(self.path)


def _try_lock(file: IO[bytes]) -> bool:
    if sys.platform == "win32":
        # There, an open file is its own lock.
        return True
    import fcntl

    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True


def _is_abandoned(folder: Path) -> bool:
    lock = folder / LOCK
    if not lock.exists():
        touched = max(path.stat().st_mtime for path in (folder, *folder.iterdir()))
        return time.time() - touched > _LONGEST_JOB
    if sys.platform == "win32":
        lock.unlink()
        return True
    with lock.open("ab") as file:
        return _try_lock(file)


def remove_leftovers(folder: str, parts: Iterable[str]) -> None:
    """Remove the hidden folders that a killed run or worker left in `folder` and its `parts`."""
    for part in (".", *parts):
        for hidden in Path(folder, part).glob(HIDDEN_PREFIX + "*"):
            with suppress(OSError):
                if _is_abandoned(hidden):
                    shutil.rmtree(hidden)
