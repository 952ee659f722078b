"""A mask that is made once and read many times, kept in memory at a fraction of its size."""

from __future__ import annotations

import zlib
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from .band import Array
from .windows import Window, split_window

_PIECE = 280  # pixels: about half of what is added, and of what is read


class MemoryMask:
    """A mask kept compressed in memory, built block by block.

    Any thread may add a block. The blocks must cover every window that is read.
    """

    def __init__(self) -> None:
        # By their top and height, then by their left and width.
        self._rows: dict[tuple[int, int], dict[tuple[int, int], bytes | int]] = {}

    def add(self, window: Window, codes: Array) -> None:
        for piece in split_window(window, _PIECE, _PIECE):
            packed = _pack(codes[piece.within(window)])
            self._rows.setdefault((piece.y, piece.height), {})[piece.x, piece.width] = packed

    def read(self, window: Window) -> Array:
        codes = np.empty(window.shape, np.uint8)
        x, y = (centres.astype(np.intp) for centres in window.centres())
        for height, rows, own_rows, pieces in _find_pieces(self._rows, y):
            for width, columns, own_columns, packed in _find_pieces(pieces, x):
                if isinstance(packed, int):
                    codes[rows, columns] = packed
                    continue
                held = np.frombuffer(zlib.decompress(packed), np.uint8).reshape(height, width)
                codes[rows, columns] = held[own_rows][:, own_columns]
        return codes


def _pack(codes: Array) -> bytes | int:
    """Compress a piece. One of a single class, as most are, is kept as its code."""
    if (codes == codes[0, 0]).all():
        return int(codes[0, 0])
    # On a slice, `tobytes` copies one value at a time while it holds up the other threads.
    return zlib.compress(codes.copy().tobytes(), 1)


def _find_pieces(
    pieces: Mapping[tuple[int, int], Any], places: Array
) -> Iterator[tuple[int, slice, Array | slice, Any]]:
    """The pieces that hold some of the `places` along one axis.

    Each comes as its length, which of the places it holds, where they lie in it, and the piece.
    """
    low, high = int(places[0]), int(places[-1])
    for (start, length), piece in pieces.items():
        if start <= high and start + length > low:
            wanted = slice(*np.searchsorted(places, [start, start + length]))
            own = places[wanted] - start
            is_run = own.size and own[-1] - own[0] + 1 == own.size
            yield length, wanted, slice(own[0], own[-1] + 1) if is_run else own, piece
