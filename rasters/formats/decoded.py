"""Keeping what is slow to decode, so that overlapping windows and later passes do not repeat it."""

from __future__ import annotations

import math
import shutil
import tempfile
import threading
import weakref
from collections.abc import Sequence
from contextlib import suppress
from typing import IO, Any, Callable

import numpy as np

from ...core.arrays.band import Array
from ...core.arrays.windows import Window, split_window
from .open_files import count_spare_files

_SMALLEST_WIDTH, _MOST_BYTES = 1500, 64 << 20  # of a raster, and of what is decoded at once
_SMALLEST_JPEG_2000 = 100  # pixels across: even a small one is slow to decode for each probe
_STRIP_ROWS, _PIECE = 64, 512
_SPARED_BYTES = 1 << 30  # of the disk

_stores: weakref.WeakSet[DecodedStore] = weakref.WeakSet()
_stores_lock = threading.Lock()


def choose_unit(dataset: Any, pixel_bytes: int) -> tuple[int, int] | None:
    """The width and height to decode at once, or None if a file is cheap to read by the window.

    A window of JPEG 2000 costs whole tiles of a slow codec, and one of compressed rows whole rows.
    """
    width, height = dataset.GetRasterBand(1).GetBlockSize()
    if width >= dataset.RasterXSize and dataset.GetMetadataItem("COMPRESSION", "IMAGE_STRUCTURE"):
        height *= math.ceil(_STRIP_ROWS / height)
        smallest = _SMALLEST_WIDTH
    elif dataset.GetDriver().ShortName.startswith("JP2"):
        smallest = _SMALLEST_JPEG_2000
    else:
        return None
    fits = dataset.RasterXSize > smallest and width * height * pixel_bytes <= _MOST_BYTES
    return (width, height) if fits else None


class DecodedStore:
    """A cache of a raster's decoded pixels, in a nameless temporary file.

    With no room or no file to spare, pixels are decoded again.
    """

    def __init__(self, whole: Window, unit: tuple[int, int], dtype: np.dtype[Any]) -> None:
        self._whole, self._unit, self._dtype = whole, unit, dtype
        self._lock = threading.Lock()
        self._decoding: dict[Window, threading.Lock] = {}
        self._offsets: dict[Window, int] = {}  # by piece
        self._file: IO[bytes] | None = None
        self._close: Callable[[], object] = bool
        self.size = 0
        with _stores_lock:
            _stores.add(self)

    def clear(self) -> None:
        with self._lock:
            self._close()
            self._file, self._offsets, self.size = None, {}, 0

    def read(
        self, places: Sequence[int], window: Window, decode: Callable[[Window], Array]
    ) -> Array:
        """A window of the bands at `places`, from the cache or else from `decode`.

        `decode` gives all the bands of a window, as (bands, rows, columns).
        """
        values, (width, height) = np.empty((len(places), *window.shape), self._dtype), self._unit
        for y in range(window.y // height * height, window.y + window.height, height):
            for x in range(window.x // width * width, window.x + window.width, width):
                unit = Window(x, y, width, height).clip(self._whole)
                # A thread that wants the same unit waits for it, and does not decode it too.
                with self._decoding.setdefault(unit, threading.Lock()):
                    if not self._recall(unit, places, window, values):
                        decoded, part = decode(unit), unit.clip(window)
                        values[part.within(window)] = decoded[part.within(unit)][list(places)]
                        self._keep(unit, decoded)
        return values

    def _recall(self, unit: Window, places: Sequence[int], window: Window, out: Array) -> bool:
        for piece in split_window(unit, _PIECE, _PIECE):
            part = piece.clip(window)
            if not min(part.shape):
                continue
            rows = np.empty((len(places), part.height, piece.width), self._dtype)
            with self._lock:
                file: Any = self._file
                if piece not in self._offsets:
                    return False
                for plane, place in zip(rows, places):
                    row = place * piece.height + part.y - piece.y
                    file.seek(self._offsets[piece] + row * plane[0].nbytes)
                    file.readinto(plane.reshape(-1).view(np.uint8))
            out[part.within(window)] = rows[..., part.x - piece.x :][..., : part.width]
        return True

    def _keep(self, unit: Window, decoded: Array) -> None:
        with _stores_lock:
            sizes = [store.size for store in _stores if store.size]
        if not self.size and len(sizes) >= count_spare_files():
            return
        with self._lock, suppress(OSError):
            # All the stores together take no more than they leave.
            if shutil.disk_usage(tempfile.gettempdir()).free < sum(sizes) + _SPARED_BYTES:
                return
            if self._file is None:
                self._file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
                self._close = weakref.finalize(self, self._file.close)
            for piece in split_window(unit, _PIECE, _PIECE):
                data = decoded[piece.within(unit)].copy().tobytes()
                self._file.seek(self.size)
                if self._file.write(data) == len(data):
                    self._offsets[piece], self.size = self.size, self.size + len(data)
