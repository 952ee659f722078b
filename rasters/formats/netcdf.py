"""The named arrays of a netCDF-4 file, with their values as they are stored."""

from __future__ import annotations

import math
import os
import re
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ...core.arrays.band import Array
from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ..files import short_name
from ..gdal_calls import checked, numpy_type, open_dataset, reading

SIGNATURE = b"\x89HDF"
_TAIL, _PROBE, _PROBES = 1 << 15, 1 << 12, 64  # bytes, bytes, and their number in a file
_GRANULE = re.compile(r"(M[OY]D|VNP|VJ\d)0[23]", re.IGNORECASE)
_INCOMPRESSIBLE = 0.99  # of its size, that a probe of compressed data keeps
_MOST_VALUES = 200_000_000  # at once. A band of MODIS at 250 m has 44 million.


def require_end(path: str) -> None:
    """Refuse a granule that ends in zeros, as a stopped download does. HDF5 can crash on one.

    NASA compresses its arrays, which leaves no such run. In any other file it can be data.
    """
    with suppress(OSError), open(path, "rb") as file:

        def read_at(place: int) -> bytes:
            file.seek(place)
            return file.read(_PROBE)

        last = file.seek(-_TAIL, os.SEEK_END)
        if any(file.read()) or not _GRANULE.match(short_name(path)):
            return
        probes = map(read_at, range(0, last, last // _PROBES + 1))
        if any(len(zlib.compress(probe)) > _INCOMPRESSIBLE * _PROBE for probe in probes):
            text = tr("“{name}” ends in zeros, as a stopped download does: download it again.")
            raise UncloudedError(text.format(name=short_name(path)))


class NetcdfGroup:
    """The arrays in one group of a file, and in the groups inside that. It may be empty."""

    _groups: dict[str, Any]  # by the name of an array in it

    def __init__(self, path: str, group: str) -> None:
        self.path, self.name, self._group_name = path, short_name(path), group
        require_end(path)
        self.reopen()

    def reopen(self) -> None:
        """Open the file anew. This frees netCDF's cache, which keeps 16 MB of each array read."""
        self.close()
        # GDAL's plain interface would turn the rows upside down.
        self._dataset = open_dataset(self.path, drivers=["netCDF", "HDF5"], arrays=True)
        with reading(self.path):
            root = checked(self._dataset.GetRootGroup())
            self.metadata = read_attributes(root)
            if self._group_name in (root.GetGroupNames() or ()):
                self._groups = dict(_list_arrays(checked(root.OpenGroup(self._group_name))))

    def close(self) -> None:
        self._groups, self._dataset = {}, None

    def __contains__(self, name: str) -> bool:
        return name in self._groups

    def _open(self, name: str) -> Any:
        if name not in self:
            raise RuntimeError(name)
        return checked(self._groups[name].OpenMDArray(name))

    def shape(self, name: str) -> tuple[int, ...]:
        with reading(self.path):
            shape = tuple(axis.GetSize() for axis in self._open(name).GetDimensions())
        if math.prod(shape[-2:]) > _MOST_VALUES:
            text = tr("“{name}” has an array far larger than any granule's: download it again.")
            raise UncloudedError(text.format(name=self.name))
        return shape

    def attributes(self, name: str) -> dict[str, Any]:
        with reading(self.path):
            return read_attributes(self._open(name))

    def read_rows(self, name: str, top: int = 0, rows: int | None = None) -> Array:
        """A whole array, or some steps along its first axis."""
        length, *rest = self.shape(name)
        with reading(self.path):
            shape = [min(rows or length, length - top), *rest]
            return read_array(self._open(name), [top, *[0] * len(rest)], shape)


def _list_arrays(group: Any) -> Iterator[tuple[str, Any]]:
    for name in group.GetGroupNames() or ():
        yield from _list_arrays(checked(group.OpenGroup(name)))
    yield from ((name, group) for name in group.GetMDArrayNames() or ())


def read_array(array: Any, start: Sequence[int], shape: Sequence[int]) -> Array:
    """Part of one of GDAL's multidimensional arrays. Call it inside a guard."""
    dtype = numpy_type(array.GetDataType().GetNumericDataType())
    data = checked(array.Read(array_start_idx=list(start), count=list(shape)))
    return np.frombuffer(data, dtype).reshape(shape)


def read_attributes(holder: Any) -> dict[str, Any]:
    """Those of a group or an array. Call it inside a guard."""
    found = {item.GetName(): item.Read() for item in holder.GetAttributes()}
    if not hasattr(holder, "GetScale"):
        return found
    # The drivers take these out of the attributes.
    taken = {"scale_factor": holder.GetScale(), "add_offset": holder.GetOffset()}
    return {**{key: value for key, value in taken.items() if value is not None}, **found}
