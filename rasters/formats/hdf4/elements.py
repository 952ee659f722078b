"""The lowest level of a file: runs of bytes, each named by a tag and a reference number."""

from __future__ import annotations

import struct
from bisect import bisect_right
from itertools import accumulate
from typing import IO, Any

import numpy as np

from ....core.arrays.band import Array
from ....core.base.text import tr_later

SIGNATURE = b"\x0e\x03\x13\x01"
# An element whose tag has this bit holds only a header, which says how its data are stored.
SPECIAL = 0x4000
LINKED, EXTERNAL, COMPRESSED, CHUNKED = 1, 2, 3, 5
_UNUSED_TAG, _BLOCK_TAG = 1, 20
_HEADER_TAGS = 1962, 1965  # of a table and of a group

CUT = tr_later("it ends too early")
UNFINISHED = tr_later("it ends in zeros, as a download that stopped does")
LOOP = tr_later("its blocks form a loop")
TOO_LARGE = tr_later("it claims more data than it holds")
CORRUPT = tr_later("its structure is corrupt")


class Damaged(Exception):
    """The file is damaged. The error's text is the reason, not yet translated."""


class Cursor:
    """Takes big-endian fields from a record, in order."""

    def __init__(self, data: bytes) -> None:
        self._data, self._place = data, 0

    def take(self, count: int) -> bytes:
        if not 0 <= count <= len(self._data) - self._place:
            raise Damaged(CORRUPT)
        self._place += count
        return self._data[self._place - count : self._place]

    def unpack(self, layout: str) -> tuple[Any, ...]:
        return struct.unpack(">" + layout, self.take(struct.calcsize(">" + layout)))

    def text(self) -> str:
        return self.take(*self.unpack("H")).decode("utf-8", "replace").rstrip("\0")


class Runs:
    """One element's bytes, wherever in the file they lie."""

    def __init__(self, elements: Elements, runs: list[tuple[int, int]]) -> None:
        self._elements, self._runs = elements, runs
        self._starts = [0, *accumulate(length for _, length in runs)]
        self.size = self._starts[-1]

    def read_into(self, offset: int, target: Array) -> None:
        rest, file = target.reshape(-1).view(np.uint8), self._elements.file
        if offset + rest.size > self.size:
            raise Damaged(TOO_LARGE)
        while rest.size:
            index = bisect_right(self._starts, offset) - 1
            count = min(rest.size, self._starts[index + 1] - offset)
            file.seek(self._runs[index][0] + offset - self._starts[index])
            if file.readinto(rest[:count]) != count:  # type: ignore[attr-defined]
                raise Damaged(CUT)
            offset, rest = offset + count, rest[count:]

    def read(self, offset: int, count: int) -> bytes:
        data = np.empty(min(count, self.size - offset), np.uint8)
        self.read_into(offset, data)
        return data.tobytes()


class Elements:
    """The index of a file's elements, which reads them by tag and reference number.

    Its owner attaches the open file for each use.
    """

    def __init__(self, file: IO[bytes]) -> None:
        self.size = file.seek(0, 2)
        self.attach(file)
        self._places: dict[tuple[int, int], tuple[int, int]] = {}
        offset, seen = len(SIGNATURE), set()
        while offset:
            if offset in seen:
                raise Damaged(LOOP)
            seen.add(offset)
            count, following = Cursor(self._read_at(offset, 6)).unpack("HI")
            if not count:
                raise Damaged(UNFINISHED)
            self._note(self._read_at(offset + 6, 12 * count))
            offset = following
        self._require_end()

    def _require_end(self) -> None:
        """Refuse a file whose last header is all zeros, as a download that stopped leaves it."""
        headers = [place for (tag, _), place in self._places.items() if tag in _HEADER_TAGS]
        offset, length = max(headers, default=(0, 0))
        if length and not any(self._read_at(offset, length)):
            raise Damaged(UNFINISHED)

    def attach(self, file: IO[bytes]) -> None:
        self.file = file
        # Records that overlap could otherwise make a small file endless work.
        self._allowance = 4 * self.size

    def _note(self, descriptors: bytes) -> None:
        for tag, ref, offset, length in struct.iter_unpack(">HHii", descriptors):
            if not (tag or ref or offset or length):
                raise Damaged(UNFINISHED)
            if tag != _UNUSED_TAG:
                place = (offset, length) if offset >= 0 and length > 0 else (0, 0)
                if sum(place) > self.size:
                    raise Damaged(CUT)
                self._places[tag, ref] = place

    def _read_at(self, offset: int, count: int) -> bytes:
        if offset + count > self.size:
            raise Damaged(CUT)
        return self._spend(Runs(self, [(offset, count)]))

    def _spend(self, runs: Runs) -> bytes:
        self._allowance -= runs.size
        if self._allowance < 0:
            raise Damaged(LOOP)
        return runs.read(0, runs.size)

    def list_refs(self, tag: int) -> list[int]:
        return [ref for each, ref in self._places if each == tag]

    def holds(self, tag: int, ref: int) -> bool:
        return any(self._places.get((each, ref), (0, 0))[1] for each in (tag, tag | SPECIAL))

    def read_header(self, tag: int, ref: int) -> tuple[int, Cursor]:
        """How an element is stored, which is 0 if plainly, and the rest of its header."""
        if (tag | SPECIAL, ref) not in self._places:
            return 0, Cursor(b"")
        header = Cursor(self._read_at(*self._places[tag | SPECIAL, ref]))
        return header.unpack("H")[0], header

    def locate(self, tag: int, ref: int) -> Runs:
        """Where the bytes lie of an element that is plain or in linked blocks."""
        kind, header = self.read_header(tag, ref)
        if kind == LINKED:
            return self._follow_links(header)
        return Runs(self, [self._place(tag, ref)])

    def read(self, tag: int, ref: int) -> bytes:
        return self._spend(self.locate(tag, ref))

    def _place(self, tag: int, ref: int) -> tuple[int, int]:
        if (tag, ref) not in self._places:
            raise Damaged(CORRUPT)
        return self._places[tag, ref]

    def _follow_links(self, header: Cursor) -> Runs:
        left, _, count, table = header.unpack("IIIH")
        if left > self.size:
            raise Damaged(TOO_LARGE)
        runs, seen = [], set()
        while left and table:
            following, *blocks = Cursor(self._read_at(*self._place(_BLOCK_TAG, table))).unpack(
                f"{count + 1}H"
            )
            for ref in (table, *filter(None, blocks)):
                if ref in seen:
                    raise Damaged(LOOP)
                seen.add(ref)
            for ref in blocks:
                if left:
                    offset, length = self._place(_BLOCK_TAG, ref)
                    runs.append((offset, min(length, left)))
                    left -= runs[-1][1]
            table = following
        if left:
            raise Damaged(TOO_LARGE)
        return Runs(self, runs)
