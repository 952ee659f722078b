"""One group of a netCDF-4 file, with its values as they are stored."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.arrays.band import Array
from ...files import short_name
from ...gdal_calls import checked, numpy_type, open_dataset, reading

SIGNATURE = b"\x89HDF"
OBSERVATIONS, GEOLOCATION = "observation_data", "geolocation_data"


class NetcdfGroup:
    """The arrays of one group in a netCDF-4 file. It is empty if the file has no such group."""

    def __init__(self, path: str, group: str) -> None:
        self.path, self.name, self._group_name = path, short_name(path), group
        self.reopen()

    def reopen(self) -> None:
        """Open the file anew. This frees netCDF's cache, which keeps 16 MB of each array read."""
        self.close()
        # GDAL's plain interface would turn the rows upside down.
        self._dataset = open_dataset(self.path, drivers=["netCDF", "HDF5"], arrays=True)
        with reading(self.path):
            root = checked(self._dataset.GetRootGroup())
            self.metadata = _read_attributes(root)
            is_there = self._group_name in (root.GetGroupNames() or ())
            self._group = checked(root.OpenGroup(self._group_name)) if is_there else None
            self._names = set(self._group.GetMDArrayNames() or ()) if self._group else set()

    def close(self) -> None:
        self._group = self._dataset = None

    def __contains__(self, name: str) -> bool:
        return name in self._names

    def _open(self, name: str) -> Any:
        if name not in self._names:
            raise RuntimeError(name)
        return checked(self._group.OpenMDArray(name))  # type: ignore[union-attr]

    def shape(self, name: str) -> tuple[int, ...]:
        with reading(self.path):
            return tuple(axis.GetSize() for axis in self._open(name).GetDimensions())

    def attributes(self, name: str) -> dict[str, Any]:
        with reading(self.path):
            array = self._open(name)
            # The netCDF driver takes these out of the attributes.
            taken = {"scale_factor": array.GetScale(), "add_offset": array.GetOffset()}
            return {**{k: v for k, v in taken.items() if v is not None}, **_read_attributes(array)}

    def read(self, name: str, top: int = 0, rows: int | None = None) -> Array:
        length, *rest = self.shape(name)
        shape = [min(rows or length, length - top), *rest]
        with reading(self.path):
            array = self._open(name)
            dtype = numpy_type(array.GetDataType().GetNumericDataType())
            data = checked(array.Read(array_start_idx=[top, *[0] * len(rest)], count=shape))
        return np.frombuffer(data, dtype).reshape(shape)


def _read_attributes(holder: Any) -> dict[str, Any]:
    return {item.GetName(): item.Read() for item in holder.GetAttributes()}
