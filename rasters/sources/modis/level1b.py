"""MODIS Level-1B granules, at 1 km, 500 m and 250 m."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from ....core.arrays.band import Array
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.sensors.bands import MODIS
from ....core.sensors.geolocation import SCAN_ROWS
from ....core.sensors.repair import interpolate_rows, repair_rows
from ..swaths.file_names import find_beside
from ..swaths.granule import Granule, refuse_part
from ..tags import record_time
from . import bands as modis_bands
from .files import SwathFile, open_swath_file
from .geometry import ModisSwath

# By how many of their pixels span a kilometre.
_ARRAYS = {
    1: ("EV_250_Aggr1km_RefSB", "EV_500_Aggr1km_RefSB", "EV_1KM_RefSB", "EV_1KM_Emissive"),
    2: ("EV_250_Aggr500_RefSB", "EV_500_RefSB"),
    4: ("EV_250_RefSB",),
}
LEVEL_1B_ARRAYS = tuple(name for names in _ARRAYS.values() for name in names)
_KINDS = {"021KM": 1, "02HKM": 2, "02QKM": 4}
# Band 7 is intact on Aqua and follows band 6 closely.
_GUIDES = {"6": "7"}
_ROWS_AT_ONCE = 400


class ModisBands:
    """The bands of one MODIS Level-1B file, calibrated and with dead detectors repaired."""

    def __init__(self, file: SwathFile) -> None:
        self._file, self.path, self.name = file, file.path, file.name
        self.fineness = next(
            (f for f, names in _ARRAYS.items() if any(n in file for n in names)), 1
        )
        arrays = [name for name in _ARRAYS[self.fineness] if name in file]
        rows, columns = (0, 0, *(file.shape(arrays[0]) if arrays else ()))[-2:]
        self.shape = rows, columns
        if not arrays or rows % self.fineness or columns % self.fineness:
            raise refuse_part(self, arrays[0] if arrays else "EV")
        self._places = {
            code: (name, position)
            for name in arrays
            for position, code in enumerate(modis_bands.list_codes(file.attributes(name)))
        }
        self.codes: Mapping[str, str] = {r: c for c, r in MODIS.bands.items() if c in self._places}

    def _read_counts(self, code: str) -> tuple[Array, Array]:
        """A band's counts, and the pixels of its dead detectors."""
        name, position = self._places[code]
        shape = self._file.shape(name)
        if shape[-2:] != self.shape or len(shape) > 3:
            raise refuse_part(self, name)
        counts = self._file.read(name, position if len(shape) == 3 else None)
        counts = counts.astype(np.uint16, copy=False)
        return counts, modis_bands.find_dead(counts, code, SCAN_ROWS * self.fineness)

    def _tabulate(self, code: str) -> Array:
        name, position = self._places[code]
        platform = modis_bands.name_platform(self._file.metadata, self._file.path)
        try:
            return modis_bands.tabulate(self._file.attributes(name), position, code, platform)
        except (LookupError, ValueError):
            raise refuse_part(self, name) from None

    def read_band(self, code: str) -> tuple[Array, Array]:
        """A whole band before any repair, and the pixels of its dead detectors."""
        counts, dead = self._read_counts(code)
        return _convert(self._tabulate(code), counts, dead), dead

    def calibrate(self, code: str, feedback: Feedback) -> Iterator[Array]:
        counts, dead = self._read_counts(code)
        table, scan_rows, guide = self._tabulate(code), SCAN_ROWS * self.fineness, None
        if dead.any():
            text = tr("Band {code}: repaired dead detectors in {share:.1%} of it.")
            feedback.info(text.format(code=code, share=dead.mean()))
            if (other := _GUIDES.get(code, "")) in self._places:
                guide = self._tabulate(other), self._read_counts(other)
        for top in range(0, len(counts), _ROWS_AT_ONCE):
            feedback.check_cancelled()
            rows = slice(top, top + _ROWS_AT_ONCE)
            values = _convert(table, counts[rows], dead[rows])
            if guide:
                detail = _convert(guide[0], *(part[rows] for part in guide[1]))
                values = repair_rows(values, dead[rows], detail, scan_rows=scan_rows)
            elif dead[rows].any():
                values = interpolate_rows(values, dead[rows], scan_rows=scan_rows)
            yield values.astype(np.float32, copy=False)


def _convert(table: Array, counts: Array, dead: Array) -> Array:
    values = table.take(counts)
    values[dead] = np.nan
    return values


class Level1B(Granule):
    sensor = MODIS.name

    def __init__(self, file: SwathFile, companion: SwathFile | None, feedback: Feedback) -> None:
        self.bands = bands = ModisBands(file)
        super().__init__(bands, tr("a MODIS Level-1B granule"))
        self.date = file.metadata.get("RANGEBEGINNINGDATE", "")
        self.metadata = {"PLATFORM": modis_bands.name_platform(file.metadata, file.path)}
        self.metadata.update(record_time(self.date, file.metadata.get("RANGEBEGINNINGTIME", "")))
        self.files += [companion.path] if companion else []
        rows, columns = (length // bands.fineness for length in bands.shape)
        self.swath = ModisSwath(file, (rows, columns), companion, feedback)

    def list_others(self) -> Mapping[int, str]:
        return {_KINDS[k]: path for k, path in find_beside(self.path).items() if k in _KINDS}

    def open_other(self, path: str) -> ModisBands:
        return ModisBands(open_swath_file(path))
