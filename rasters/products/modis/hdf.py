"""The named arrays of an HDF4 file."""

from __future__ import annotations

from typing import Any

import numpy as np
from osgeo import gdal

from ....core.arrays.band import Array
from ....core.base.errors import UncloudedError
from ....core.base.text import tr
from ...gdal_calls import checked, numpy_type, open_dataset, reading, short_name
from ...grids.grid import Grid, read_grid

SIGNATURE = b"\x0e\x03\x13\x01"


class HdfFile:
    """Arrays are found by name in any group, since direct-broadcast files have no groups."""

    def __init__(self, path: str) -> None:
        self.path, self.name = path, short_name(path)
        if gdal.GetDriverByName("HDF4") is None:
            message = tr(
                "“{name}” is an HDF4 file, and this QGIS has no HDF4 driver, as is usual on "
                "macOS: use a QGIS whose GDAL has it, or import the file on Windows or Linux and "
                "copy the GeoTIFF that results.",
                name=self.name,
            )
            raise UncloudedError(message)
        plain = open_dataset(path)
        self.metadata: dict[str, str] = plain.GetMetadata() or {}
        self._parts = [part for part, _ in plain.GetSubDatasets()]
        self.is_on_map = read_grid(plain).transform is not None
        self._dataset = open_dataset(path, drivers=["HDF4"], arrays=True)
        self._groups: dict[str, Any] = {}
        with reading(path):
            self._index(checked(self._dataset.GetRootGroup()))
            gdal.ErrorReset()

    def _index(self, group: Any) -> None:
        for name in group.GetMDArrayNames() or ():
            self._groups.setdefault(name, group)
        for name in group.GetGroupNames() or ():
            self._index(checked(group.OpenGroup(name)))

    def close(self) -> None:
        self._groups.clear()
        self._dataset = None

    def __contains__(self, name: str) -> bool:
        return name in self._groups

    def _open(self, name: str) -> Any:
        if name not in self._groups:
            raise RuntimeError(name)
        return checked(self._groups[name].OpenMDArray(name))

    def shape(self, name: str) -> tuple[int, ...]:
        with reading(self.path):
            return tuple(dimension.GetSize() for dimension in self._open(name).GetDimensions())

    def grid(self, name: str) -> Grid:
        """GDAL's named arrays lose the place of a file's second grid, so it is opened plainly."""
        if '"' in self.path:
            message = tr(
                "GDAL cannot place “{name}” while its path has a double quote: rename it.",
                name=self.name,
            )
            raise UncloudedError(message)
        with reading(self.path):
            part = checked(next((p for p in self._parts if p.endswith(f":{name}")), None))
        return read_grid(open_dataset(part))

    def attributes(self, name: str) -> dict[str, Any]:
        with reading(self.path):
            return {item.GetName(): item.Read() for item in self._open(name).GetAttributes()}

    def read(self, name: str, plane: int | None = None) -> Array:
        """A whole array, or one plane of its first axis."""
        shape = list(self.shape(name))
        start = [0] * len(shape)
        if plane is not None:
            start[0], shape[0] = plane, 1
        with reading(self.path):
            array = self._open(name)
            dtype = numpy_type(array.GetDataType().GetNumericDataType())
            data = checked(array.Read(array_start_idx=start, count=shape))
        return np.frombuffer(data, dtype).reshape(shape if plane is None else shape[1:])
