"""A MODIS swath's file: HDF4 up to Collection 6.1, and netCDF-4 from Collection 7."""

from __future__ import annotations

import re
from typing import Union

from ....core.arrays.band import Array
from ...files import read_start
from ...formats.hdf4.eos import read_inventory
from ...formats.hdf4.file import HdfFile
from ...formats.netcdf import SIGNATURE, NetcdfGroup
from ..swaths.file_names import read_start_time


class NetcdfSwath(NetcdfGroup):
    """A file of Collection 7, which reads as the HDF4 file with the same arrays does."""

    def __init__(self, path: str) -> None:
        super().__init__(path, "HDFEOS")

    def reopen(self) -> None:
        super().reopen()
        facts = {key.upper(): v for key, v in self.metadata.items() if isinstance(v, str)}
        facts.update(read_inventory(self.metadata))
        start = facts.get("TIME_COVERAGE_START") or str(read_start_time(self.name))
        if found := re.match(r"(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)", start):
            facts = {"RANGEBEGINNINGDATE": found[1], "RANGEBEGINNINGTIME": found[2], **facts}
        self.metadata = {"ASSOCIATEDPLATFORMSHORTNAME": facts.get("PLATFORM", ""), **facts}

    def read(self, name: str, plane: int | None = None) -> Array:
        """A whole array, or one plane of its first axis."""
        if plane is None:
            return self.read_rows(name)
        values = self.read_rows(name, plane, 1)[0]
        self.reopen()
        return values


SwathFile = Union[HdfFile, NetcdfSwath]


def open_swath_file(path: str) -> SwathFile:
    return NetcdfSwath(path) if read_start(path).startswith(SIGNATURE) else HdfFile(path)
