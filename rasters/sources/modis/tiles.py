"""MODIS surface reflectance on a map: the daily and 8-day MOD09, and the 16-day MOD13."""

from __future__ import annotations

from itertools import product

import numpy as np

from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.masks.schemes import RELIABILITY, STATE_1KM, Scheme
from ....core.sensors.bands import MODIS
from ....core.sensors.sun import point_to_sun
from ...formats.hdf4.file import HdfFile, HdfRaster
from ...grids.align import Readable
from ...grids.grid import Grid
from ..products.gridded import GriddedProduct, Layer, scale_linearly
from ..tags import record_level, record_mean_sun
from . import bands as modis_bands

# The file's own scale is 10000 in some products and 0.0001 in others.
_FILL, _MOD13_FILL, _SCALE = -28672, -1000, 0.0001
# MOD13 names its arrays as in "250m 16 days red reflectance", and computes its indices from these.
_MOD13_BANDS = {"1": "red", "2": "NIR", "3": "blue", "7": "MIR"}
_STATE_ARRAYS = ("state_1km_1", "sur_refl_state_500m", "sur_refl_state_250m")


def find_tile_bands(file: HdfFile) -> dict[str, str]:
    """The array of each band that is there, as a subset may have only some."""
    names = ((code, f"sur_refl_b0{code}{end}") for code in "1234567" for end in ("", "_1"))
    found = {code: name for code, name in names if name in file}
    for (code, band), name in product(_MOD13_BANDS.items(), file):
        if name.endswith(f" {band} reflectance") and file.is_on_map(name):
            found[code] = name
    return found


def _list_states(file: HdfFile) -> list[str]:
    return [name for name in file if name in _STATE_ARRAYS or name.endswith(" pixel reliability")]


def is_tile(file: HdfFile) -> bool:
    return bool(find_tile_bands(file)) or bool(_list_states(file))


class SurfaceTile(GriddedProduct):
    """A tile of surface reflectance, whose quality band is its state flags or reliability."""

    sensor = MODIS.name

    def __init__(self, file: HdfFile) -> None:
        super().__init__(file.path, tr("a MODIS surface reflectance tile"))
        self._file, self._bands = file, find_tile_bands(file)
        self._states = _list_states(file)
        self._is_mod13 = any(" " in name for name in (*self._bands.values(), *self._states))
        self.native = file.grid([*self._bands.values(), *self._states][0])
        self.date = file.metadata.get("RANGEBEGINNINGDATE", "")
        self.metadata = {
            "PLATFORM": modis_bands.name_platform(file.metadata, file.path),
            **record_level(True),
        }
        # An 8-day tile has no one sun.
        angles = [name for name in ("SolarZenith_1", "SolarAzimuth_1") if name in file]
        if len(angles) == 2 and file.shape(angles[0]) == file.shape(angles[1]):
            zenith, azimuth = (file.read(name) / 100 for name in angles)
            seen = (zenith >= 0) & (np.abs(azimuth) <= 180)
            self.metadata.update(record_mean_sun(point_to_sun(zenith[seen], azimuth[seen])))

    def list_bands(self, grid: Grid, feedback: Feedback) -> dict[str, tuple[str, Layer]]:
        if not self._bands:
            raise self.refuse_without_imagery()
        convert = scale_linearly(_SCALE, 0, _MOD13_FILL if self._is_mod13 else _FILL)
        return {
            MODIS.bands[code]: (code, Layer(HdfRaster(self._file, name), convert))
            for code, name in self._bands.items()
        }

    def find_quality(self) -> tuple[Readable, list[int], Scheme] | None:
        scheme = RELIABILITY if self._is_mod13 else STATE_1KM
        return (HdfRaster(self._file, self._states[0]), [1], scheme) if self._states else None
