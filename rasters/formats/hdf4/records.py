"""Groups and tables, which name a file's arrays and hold its attributes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ....core.arrays.band import Array
from .elements import CORRUPT, TOO_LARGE, Cursor, Damaged, Elements

GROUP_TAG, _TABLE_TAG, _ROWS_TAG = 1965, 1962, 1963
_CHARACTER, _LITTLE_ENDIAN = 4, 0x4000
_TYPES = {3: "u1", 4: "i1", 5: "f4", 6: "f8", 20: "i1", 21: "u1", 22: "i2", 23: "u2"}
_TYPES.update({24: "i4", 25: "u4"})


def find_type(code: int, *, little_endian: bool = False) -> np.dtype[Any]:
    if code & 0xFFF not in _TYPES:
        raise Damaged(CORRUPT)
    order = "<" if little_endian or code & _LITTLE_ENDIAN else ">"
    return np.dtype(order + _TYPES[code & 0xFFF])


class Group(NamedTuple):
    """An HDF4 Vgroup: a named list of elements."""

    name: str
    kind: str
    members: Sequence[tuple[int, int]]  # tag and reference

    def find(self, tag: int) -> int | None:
        return next((ref for each, ref in self.members if each == tag), None)


def read_group(elements: Elements, ref: int) -> Group:
    record = Cursor(elements.read(GROUP_TAG, ref))
    (count,) = record.unpack("H")
    members = list(zip(record.unpack(f"{count}H"), record.unpack(f"{count}H")))
    return Group(record.text(), record.text(), members)


class Table:
    """An HDF4 Vdata: a named table, which holds an attribute or an index of chunks."""

    def __init__(self, elements: Elements, ref: int) -> None:
        self._elements, self._ref = elements, ref
        record = Cursor(elements.read(_TABLE_TAG, ref))
        _, self._rows, self._row_bytes, count = record.unpack("HIHH")
        self.types, _, _, self._orders = (record.unpack(f"{count}H") for _ in range(4))
        for _ in range(count):
            record.text()
        self.name, self.kind = record.text(), record.text()

    def read_columns(self) -> list[Array]:
        """A (rows, values) array for each field."""
        size = self._rows * self._row_bytes
        data = self._elements.read(_ROWS_TAG, self._ref) if size else b""
        if len(data) < size:
            raise Damaged(TOO_LARGE)
        rows = np.frombuffer(data, np.uint8, size).reshape(size and self._rows, self._row_bytes)
        columns: list[Array] = []
        start = 0
        for code, order in zip(self.types, self._orders):
            dtype = find_type(code)
            end = start + order * dtype.itemsize
            if end > self._row_bytes:
                raise Damaged(CORRUPT)
            columns.append(
                np.frombuffer(rows[:, start:end].tobytes(), dtype).reshape(len(rows), order)
            )
            start = end
        return columns


def read_attributes(elements: Elements, group: Group) -> dict[str, Any]:
    """A group's attributes by name. Each is text, a number or a list of numbers."""
    attributes: dict[str, Any] = {}
    for ref in (ref for tag, ref in group.members if tag == _TABLE_TAG):
        table = Table(elements, ref)
        if table.kind == "Attr0.0" and table.types:
            values = table.read_columns()[0].ravel()
            if table.types[0] == _CHARACTER:
                attributes[table.name] = values.tobytes().decode("latin-1").rstrip("\0")
            else:
                attributes[table.name] = values.item() if values.size == 1 else values.tolist()
    return attributes
