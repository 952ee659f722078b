"""VIIRS Level-1B granules: the moderate bands at 750 m, and the imagery bands at 375 m."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ....core.arrays.band import Array
from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.sensors.bands import UNVALIDATED, VIIRS, is_thermal
from ....core.sensors.repair import interpolate_rows
from ...formats.netcdf import NetcdfGroup
from ..swaths.file_names import find_beside
from ..swaths.granule import Granule, refuse_part
from ..tags import record_time
from .geometry import GEOLOCATION, ROWS_AT_ONCE, ViirsSwath

OBSERVATIONS = "observation_data"  # the group
_KINDS = {"02MOD": 2, "02IMG": 4}
# Above it are the codes for missing, deleted in the bow-tie, failed calibration and fill.
_LARGEST_COUNT = 65527


def _name_array(code: str) -> str:
    return f"{code[0]}{code[1:]:0>2}"


def is_viirs(path: str) -> bool:
    """Whether a netCDF-4 file holds VIIRS's bands or their geolocation."""
    with suppress(UncloudedError):
        bands = NetcdfGroup(path, OBSERVATIONS)
        if any(_name_array(code) in bands for code in VIIRS.bands):
            return True
        is_named_so = str(bands.metadata.get("instrument", "")).upper() == VIIRS.name
        return is_named_so and "latitude" in NetcdfGroup(path, GEOLOCATION)
    return False


class ViirsBands:
    def __init__(self, path: str) -> None:
        self.file = file = NetcdfGroup(path, OBSERVATIONS)
        self.path, self.name = path, file.name
        self.codes: Mapping[str, str] = {
            r: c for c, r in VIIRS.bands.items() if _name_array(c) in file
        }
        if not self.codes:
            message = tr(
                "“{name}” holds no VIIRS bands: choose the granule's 02MOD or 02IMG file, with its "
                "03 file beside it.",
                name=self.name,
            )
            raise UncloudedError(message)
        first = next(iter(self.codes.values()))
        self.fineness = 4 if first.startswith("I") else 2
        self._scan_rows = ViirsSwath.scan_rows * self.fineness
        rows, columns = (0, 0, *file.shape(_name_array(first)))[-2:]
        # A subset's odd last column lies off the lattice.
        self._stored_shape, self.shape = (rows, columns), (rows, columns - columns % self.fineness)
        is_whole = rows and not rows % self._scan_rows
        if not is_whole or not 2 * self.fineness <= columns <= 1600 * self.fineness:
            raise refuse_part(self, first)

    def _tabulate(self, code: str) -> Array:
        name, table = _name_array(code), np.full(2**16, np.nan, np.float32)
        facts = self.file.attributes(name)
        if is_thermal(VIIRS.bands[code]):
            kelvin = self.file.read_rows(f"{name}_brightness_temperature_lut").ravel()[: table.size]
            table[: kelvin.size] = np.where((kelvin > 0) & (kelvin < 1000), kelvin, np.nan)
        elif "scale_factor" in facts:
            table[:] = np.arange(table.size) * facts["scale_factor"] + facts.get("add_offset", 0)
        else:
            raise refuse_part(self, code)
        table[min(int(facts.get("valid_max", _LARGEST_COUNT)), _LARGEST_COUNT) + 1 :] = np.nan
        return table

    def calibrate(self, code: str, feedback: Feedback) -> Iterator[Array]:
        name, table = _name_array(code), self._tabulate(code)
        if self.file.shape(name) != self._stored_shape:
            raise refuse_part(self, code)
        for top in range(0, self.shape[0], ROWS_AT_ONCE):
            feedback.check_cancelled()
            counts = self.file.read_rows(name, top, ROWS_AT_ONCE).astype(np.uint16, copy=False)
            yield _fill_scans(table.take(counts[:, : self.shape[1]]), self._scan_rows)
        self.file.reopen()


def _fill_scans(values: Array, scan_rows: int) -> Array:
    """Fill the rows of dead detectors, and the outer ones that are deleted where scans overlap.

    A map takes the latter's ground from the next scan, if there is one.
    """
    scans = values.reshape(-1, scan_rows, values.shape[1])
    empty = np.isnan(scans).all(axis=2)
    dead = empty & (empty.sum(axis=1, keepdims=True) <= scan_rows // 8)
    for half in (scans, scans[:, ::-1]):
        for row in reversed(range(scan_rows // 8)):
            np.copyto(half[:, row], half[:, row + 1], where=np.isnan(half[:, row]))
    if not dead.any():
        return values
    gaps = np.broadcast_to(dead.reshape(-1, 1), values.shape)
    return interpolate_rows(values, gaps, scan_rows=scan_rows).astype(np.float32, copy=False)


def _open_swath(
    paths: Sequence[str], shape: tuple[int, int], facts: Mapping[str, Any], feedback: Feedback
) -> ViirsSwath:
    """The swath from the first of the geolocation files that can be read."""
    for path in paths[:-1]:
        try:
            return ViirsSwath(path, shape, facts, feedback)
        except UncloudedError as error:
            feedback.warn(tr("A file is passed over. {reason}", reason=error))
    return ViirsSwath(paths[-1], shape, facts, feedback)


class ViirsLevel1B(Granule):
    sensor = VIIRS.name

    def __init__(self, path: str, geolocation: str, feedback: Feedback) -> None:
        bands = ViirsBands(path)
        super().__init__(bands, tr("a VIIRS Level-1B granule"))
        self.callback(bands.file.close)
        self._beside, facts = find_beside(path), bands.file.metadata
        # Either places the bands of both, and the moderate one is a quarter of the size.
        found = [self._beside[kind] for kind in ("03MOD", "03IMG") if kind in self._beside]
        paths = [geolocation] if geolocation else found
        if not paths:
            message = tr(
                "“{name}” has no latitudes or longitudes: put the granule's 03MOD or 03IMG file "
                "beside it, or give that as the geolocation.",
                name=self.name,
            )
            raise UncloudedError(message, "geolocation")
        start = str(facts.get("time_coverage_start", ""))
        self.date, self.metadata = start[:10], {"PLATFORM": str(facts.get("platform", ""))}
        self.metadata.update(record_time(self.date, start[11:]))
        self.files += paths
        rows, columns = (length // bands.fineness for length in bands.shape)
        self.swath = swath = _open_swath(paths, (rows, columns), facts, feedback)
        self.callback(swath.file.close)
        feedback.info(tr(UNVALIDATED))

    def list_others(self) -> Mapping[int, str]:
        return {_KINDS[kind]: path for kind, path in self._beside.items() if kind in _KINDS}

    def open_other(self, path: str) -> ViirsBands:
        bands = ViirsBands(path)
        self.callback(bands.file.close)
        return bands
