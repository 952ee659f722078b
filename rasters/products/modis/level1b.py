"""MODIS products in sensor geometry: Level-1B at 1 km, and the MOD35 cloud mask."""

from __future__ import annotations

import math
from typing import Callable

import numpy as np

from ....core.arrays.band import Array
from ....core.arrays.windows import Window
from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.masks.codes import NO_DATA
from ....core.masks.schemes import MOD35
from ....core.sensors.bands import MODIS, ROLES, describe_band, is_thermal
from ....core.sensors.repair import interpolate_rows, repair_rows
from ....core.sensors.sun import MIN_ELEVATION
from ...grids.grid import Grid
from ..product import Imagery, Product, record_level, record_mean_sun
from ..target_grid import GridRequest
from . import bands as modis_bands
from .gridding import Swath, SwathMap
from .hdf import HdfFile

LEVEL_1B_ARRAYS = (
    "EV_250_Aggr1km_RefSB",
    "EV_500_Aggr1km_RefSB",
    "EV_1KM_RefSB",
    "EV_1KM_Emissive",
)
# MOD05 carries a copy of the first byte of MOD35.
CLOUD_MASK_ARRAYS = ("Cloud_Mask", "Cloud_Mask_QA")
# Band 7 is intact on Aqua and follows band 6 closely.
_GUIDES = {"6": "7"}


class _SwathProduct(Product):
    # The whole granule is held, which leaves less memory for blocks.
    block_size = 512, 512

    def __init__(
        self, file: HdfFile, kind: str, array: str, companion: HdfFile | None, feedback: Feedback
    ) -> None:
        super().__init__(file.path, kind)
        self.file = file
        self.date = file.metadata.get("RANGEBEGINNINGDATE", "")
        self.files += [companion.path] if companion else []
        rows, columns = file.shape(array)[-2:]
        self.swath = Swath(file, (rows, columns), companion, feedback)

    def choose_grid(self, request: GridRequest, feedback: Feedback) -> Grid:
        return self.swath.choose_grid(request)


class CloudMask(_SwathProduct):
    def __init__(self, file: HdfFile, companion: HdfFile | None, feedback: Feedback) -> None:
        self._array = next(name for name in CLOUD_MASK_ARRAYS if name in file)
        kind = tr("a {product} file", product=file.metadata.get("SHORTNAME", "MODIS")[:20])
        super().__init__(file, kind, self._array, companion, feedback)

    def read_first_byte(self) -> Array:
        plane = 0 if len(self.file.shape(self._array)) == 3 else None
        return self.file.read(self._array, plane).astype(np.uint8)

    def open_quality(self, grid: Grid, feedback: Feedback) -> Callable[[Window], Array]:
        mask = MOD35.decode(self.read_first_byte())
        if (mask == NO_DATA).all():
            message = tr(
                "“{name}” is {kind} in which no pixel is determined: use the granule's MOD35 file.",
                name=self.name,
                kind=self.kind,
            )
            raise UncloudedError(message)
        on_map = SwathMap(self.swath, grid)
        return lambda window: on_map.read(mask, window, NO_DATA)


class Level1B(_SwathProduct):
    def __init__(self, file: HdfFile, companion: HdfFile | None, feedback: Feedback) -> None:
        arrays = [name for name in LEVEL_1B_ARRAYS if name in file]
        super().__init__(file, tr("a MODIS Level-1B granule"), arrays[0], companion, feedback)
        self._platform = modis_bands.name_platform(file.metadata)
        self._places = {
            code.strip("\0 "): (name, position)
            for name in arrays
            for position, code in enumerate(
                str(file.attributes(name).get("band_names", "")).split(",")
            )
        }

    def open_imagery(self, grid: Grid, sun_correction: bool, feedback: Feedback) -> Imagery:
        sun = self.swath.sun_direction()
        lit = sun[..., 2] > math.sin(math.radians(MIN_ELEVATION))
        if not lit.any():
            raise self.refuse_night()
        codes = {role: code for code, role in MODIS.bands.items() if code in self._places}
        roles = [role for role in ROLES if role in codes]
        if not roles:
            raise self._damaged("band_names")
        stack = np.empty((len(roles), *lit.shape), np.float32)
        for index, role in enumerate(roles):
            feedback.check_cancelled()
            stack[index] = self._read_repaired(codes[role], feedback)
            if sun_correction and not is_thermal(role):
                stack[index] /= np.where(lit, sun[..., 2], 1)
        stack[:, ~lit] = np.nan
        if not lit.all():
            feedback.info(
                tr(
                    "The sun is too low in {share:.1%} of the granule, which becomes no data.",
                    share=1 - lit.mean(),
                )
            )
        on_map = SwathMap(self.swath, grid)
        metadata = {
            "PLATFORM": self._platform,
            **record_level(False),
            **_record_shown_sun(sun, lit, on_map, grid),
        }
        descriptions = [describe_band(role, MODIS.name, codes[role]) for role in roles]
        return Imagery(descriptions, lambda window: on_map.read(stack, window, np.nan), metadata)

    def read_band(self, code: str) -> tuple[Array, Array]:
        """Reflectance × cos(zenith) or kelvin, with NaN in gaps; and the dead detectors' pixels."""
        name, position = self._places[code]
        thermal = is_thermal(MODIS.bands[code])
        if self.file.shape(name)[1:] != (self.swath.rows, self.swath.columns):
            raise self._damaged(name)
        try:
            scale, offset = modis_bands.read_calibration(
                self.file.attributes(name), position, thermal
            )
        except (LookupError, ValueError):
            raise self._damaged(name) from None
        counts = self.file.read(name, position).astype(np.uint16, copy=False)
        values, dead = (
            modis_bands.calibrate(counts, code, scale, offset),
            modis_bands.find_dead(counts, code),
        )
        values[dead] = np.nan
        return modis_bands.to_temperature(values, self._platform, code) if thermal else values, dead

    def _read_repaired(self, code: str, feedback: Feedback) -> Array:
        values, dead = self.read_band(code)
        if not dead.any():
            return values
        feedback.info(
            tr(
                "Band {code}: repaired dead detectors in {share:.1%} of it.",
                code=code,
                share=dead.mean(),
            )
        )
        if _GUIDES.get(code) in self._places:
            return repair_rows(values, dead, self.read_band(_GUIDES[code])[0])
        return interpolate_rows(values, dead)

    def _damaged(self, part: str) -> UncloudedError:
        message = tr(
            "The {part} of “{name}” is not as in a Level-1B file: download the granule again.",
            part=part,
            name=self.name,
        )
        return UncloudedError(message)


def _record_shown_sun(sun: Array, lit: Array, on_map: SwathMap, grid: Grid) -> dict[str, str]:
    """The sun's mean direction over the part of the swath that the grid shows."""
    coarse = grid.whole._replace(step=max(grid.width, grid.height) // 128 + 1)
    shown = on_map.read(np.arange(lit.size, dtype=np.int32).reshape(lit.shape), coarse, -1)
    shown = shown[shown >= 0]
    shown = shown[lit.ravel()[shown]]
    return record_mean_sun(sun.reshape(-1, 3)[shown] if shown.size else sun[lit])
