"""An array's bytes in row order, however they are stored. What is packed is unpacked once."""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from ....core.arrays.band import Array
from ....core.base.text import tr_later
from ..spool import Bytes, Spool
from .elements import CHUNKED, COMPRESSED, CORRUPT, EXTERNAL, TOO_LARGE, Cursor, Damaged, Elements
from .records import Table

DATA_TAG, _PACKED_TAG = 702, 40
# The most that is held at once. MODIS's largest array has a third of it.
MAX_BYTES = 512 << 20
_DEFLATE, _BEST_DEFLATE_RATIO = 4, 1032
_OTHER_CODERS = {1: "RLE", 2: "N-bit", 3: "Huffman", 5: "SZIP", 7: "JPEG"}
_PIECE = 1 << 20

_BAD_STREAM = tr_later("its compressed data are corrupt")
_ELSEWHERE = tr_later("it keeps its data in other files")


class Unsupported(Exception):
    """The data have an encoding that we do not unpack. The error's text is its name."""


class Constant:
    """An array that was never written."""

    def __init__(self, value: Array) -> None:
        self._value = value

    def read_into(self, offset: int, target: Array) -> None:
        target[...] = self._value


def measure_data(elements: Elements, ref: int) -> int:
    """The size of an array's data in bytes, or 0 if only unpacking would tell."""
    is_plain = elements.read_header(DATA_TAG, ref)[0] not in (COMPRESSED, CHUNKED, EXTERNAL)
    return elements.locate(DATA_TAG, ref).size if is_plain else 0


def open_data(elements: Elements, ref: int | None, shape: tuple[int, ...], fill: Array) -> Bytes:
    """A reader of an array's bytes. `fill` has the array's type, and stands in for absent data."""
    size = math.prod(shape) * fill.itemsize
    kind, header = elements.read_header(DATA_TAG, ref or 0)
    if kind == EXTERNAL:
        # Following it would let a file make us read any other.
        raise Damaged(_ELSEWHERE)
    if kind == CHUNKED:
        return Spool(size, [_join_chunks(elements, header, shape, fill.dtype)])
    if kind == COMPRESSED:
        _, length, packed, _, coder = header.unpack("HIHHH")
        if length:
            return Spool(size, _unpack(elements, packed, coder, size))
    elif ref is not None and elements.holds(DATA_TAG, ref):
        runs = elements.locate(DATA_TAG, ref)
        if runs.size < size:
            raise Damaged(TOO_LARGE)
        return runs
    _require_room(elements, size)
    return Constant(fill)


def _require_room(elements: Elements, size: int) -> None:
    if size > min(MAX_BYTES, elements.size * _BEST_DEFLATE_RATIO):
        raise Damaged(TOO_LARGE)


def _unpack(elements: Elements, ref: int, coder: int, size: int) -> Iterator[bytes]:
    """Decompress an element into pieces that add up to exactly `size` bytes.

    The stream is read to its end, where its checksum is.
    """
    if coder in _OTHER_CODERS:
        raise Unsupported(_OTHER_CODERS[coder])
    if coder not in (0, _DEFLATE):
        raise Damaged(CORRUPT)
    runs, inflater = elements.locate(_PACKED_TAG, ref), zlib.decompressobj()
    if size > runs.size * _BEST_DEFLATE_RATIO:
        raise Damaged(TOO_LARGE)
    for offset in range(0, runs.size, _PIECE // 4):
        data = runs.read(offset, _PIECE // 4)
        while not inflater.eof:
            try:
                piece = inflater.decompress(data, _PIECE) if coder else data[:size]
            except zlib.error:
                raise Damaged(_BAD_STREAM) from None
            size -= len(piece)
            if size < 0:
                raise Damaged(_BAD_STREAM)
            yield piece
            data = inflater.unconsumed_tail
            if not data and len(piece) < _PIECE:
                break
    if size or (coder and not inflater.eof):
        raise Damaged(_BAD_STREAM)


def _join_chunks(elements: Elements, header: Cursor, shape: tuple[int, ...], dtype: Any) -> Array:
    *_, table, _, _, rank = header.unpack("IBIIIIHHHHI")
    if rank != len(shape):
        raise Damaged(CORRUPT)
    _, lengths, chunk = zip(*(header.unpack("III") for _ in shape))
    fill = header.take(*header.unpack("I"))
    columns = Table(elements, table).read_columns()
    is_table = [(c.dtype.kind, c.shape[1]) for c in columns] == [("i", rank), ("u", 1), ("u", 1)]
    if not is_table or lengths != shape or len(fill) != dtype.itemsize or not all(chunk):
        raise Damaged(CORRUPT)
    origins, tags, refs = columns
    size = math.prod(chunk) * dtype.itemsize
    for claimed in (math.prod(shape) * dtype.itemsize, size * len(origins) // 2, size):
        _require_room(elements, claimed)
    values = np.full(shape, np.frombuffer(fill, dtype)[0], dtype)
    for row in np.hstack([origins, tags, refs]):
        *origin, tag, ref = map(int, row)
        if not all(0 <= n * side < length for n, side, length in zip(origin, chunk, shape)):
            raise Damaged(CORRUPT)
        target = values[tuple(slice(n * side, (n + 1) * side) for n, side in zip(origin, chunk))]
        # Chunks at the far edges are stored whole.
        stored = np.frombuffer(_read_chunk(elements, tag, ref, size), dtype).reshape(chunk)
        target[...] = stored[tuple(map(slice, target.shape))]
    return values.reshape(-1).view(np.uint8)


def _read_chunk(elements: Elements, tag: int, ref: int, size: int) -> bytes:
    kind, header = elements.read_header(tag, ref)
    if kind == COMPRESSED:
        _, _, packed, _, coder = header.unpack("HIHHH")
        return b"".join(_unpack(elements, packed, coder, size))
    data = elements.locate(tag, ref).read(0, size)
    if len(data) < size:
        raise Damaged(TOO_LARGE)
    return data
