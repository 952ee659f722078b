"""A mask that is made once and read many times, kept in memory at a fraction of its size."""

from __future__ import annotations

import zlib

import numpy as np

from .band import Array
from .windows import Window


class HeldMask:
    """Any thread may add a piece. Pieces must cover every window that is read."""

    def __init__(self) -> None:
        self._pieces: dict[Window, bytes] = {}

    def add(self, window: Window, codes: Array) -> None:
        self._pieces[window] = zlib.compress(codes.tobytes(), 1)

    def read(self, window: Window) -> Array:
        codes = np.empty(window.shape, np.uint8)
        x, y = (centres.astype(np.intp) for centres in window.centres())
        for piece, packed in self._pieces.items():
            if min(piece.clip(window).shape):
                columns = slice(*np.searchsorted(x, [piece.x, piece.x + piece.width]))
                rows = slice(*np.searchsorted(y, [piece.y, piece.y + piece.height]))
                held = np.frombuffer(zlib.decompress(packed), np.uint8).reshape(piece.shape)
                codes[rows, columns] = held[y[rows] - piece.y][:, x[columns] - piece.x]
        return codes
