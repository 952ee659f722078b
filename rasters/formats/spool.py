"""Large arrays that are kept in a file, and read by the window."""

from __future__ import annotations

import io
import mmap
import tempfile
import threading
import weakref
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, Protocol

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.windows import Window
from ..files import writing

_IN_MEMORY = 16 << 20
# Skipping fewer bytes than this costs more than reading them.
_WORTH_A_SEEK = 16 << 10


class Bytes(Protocol):
    """Stored bytes that can be read from any offset."""

    def read_into(self, offset: int, target: Array) -> None:
        """Fill a contiguous array."""


class Spool:
    """Pieces of bytes or arrays, in memory or, if `expected` is many, in a temporary file."""

    def __init__(self, expected: int, pieces: Iterable[Any]) -> None:
        with writing(tempfile.gettempdir()):
            self._file: Any = io.BytesIO() if expected <= _IN_MEMORY else tempfile.TemporaryFile()  # noqa: SIM115
        self._lock = threading.Lock()
        weakref.finalize(self, _discard, self._file)
        for piece in pieces:
            with writing(tempfile.gettempdir()):
                self._file.write(piece)
                self._file.flush()

    def read_into(self, offset: int, target: Array) -> None:
        with self._lock:
            self._file.seek(offset)
            self._file.readinto(target.reshape(-1).view(np.uint8))

    def take(self, dtype: Any, indexes: Array) -> Array:
        if isinstance(self._file, io.BytesIO):
            return np.frombuffer(self._file.getvalue(), dtype).take(indexes)
        # Mapped only for the moment, so that its pages do not pile up in our memory.
        with mmap.mmap(self._file.fileno(), 0, access=mmap.ACCESS_READ) as mapped:
            return np.frombuffer(mapped, dtype).take(indexes)


def _discard(file: Any) -> None:
    # On a full disk, closing tries the failed write again.
    with suppress(OSError):
        file.close()


def read_window(source: Bytes, dtype: Any, width: int, window: Window) -> Array:
    """Read a window from bytes that hold rows of `width` values, one after another."""
    size = np.dtype(dtype).itemsize
    stride = width * size
    if window.step == 1 and (width - window.width) * size < _WORTH_A_SEEK:
        rows = np.empty((window.height, width), dtype)
        source.read_into(window.y * stride, rows)
        return np.ascontiguousarray(rows[:, window.x : window.x + window.width])
    columns, lines = (centres.astype(np.intp) for centres in window.centres())
    values, line = np.empty(window.shape, dtype), np.empty(window.width, dtype)
    for row, y in zip(values, map(int, lines)):
        source.read_into(y * stride + window.x * size, row if window.step == 1 else line)
        if window.step > 1:
            row[:] = line[columns - window.x]
    return values
