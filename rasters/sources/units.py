"""The units of bands that are picked from rasters."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...core.base.errors import UncloudedError
from ...core.sensors.stored import Holder, StoredBand, judge_units
from ...core.sensors.units import Units
from ..formats.band_info import BandInfo
from ..formats.raster import Raster
from ..formats.side_facts import BITS_KEY
from .tags import REFLECTANCE, UNITS_KEY


class Pick(NamedTuple):
    """One band of a raster, and the role that it was picked for."""

    raster: Raster
    number: int
    role: str = ""

    @property
    def band(self) -> BandInfo:
        return self.raster.bands[self.number]

    def as_stored(self) -> StoredBand:
        raster, band = self.raster, self.band
        labels = tuple(each.description or each.file_name for each in raster.bands.values())
        is_imported = raster.metadata.get("UNCLOUDED_METHOD") == "import"
        return StoredBand(
            Holder(raster.name, labels, raster.metadata.get("PLATFORM", "")),
            self.role,
            band.description or band.file_name,
            band.dtype,
            lambda: raster.sample_values(self.number),
            band.scale,
            band.offset,
            band.file_name,
            band.is_quality,
            is_imported or band.metadata.get(UNITS_KEY) == REFLECTANCE,
            int(bits) if (bits := band.metadata.get(BITS_KEY, "")[:2]).isdecimal() else 0,
            _states_offset({**raster.metadata, **band.metadata}),
        )


def _states_offset(metadata: Mapping[str, str]) -> bool:
    """Whether it has the items that GDAL copies from a Sentinel-2 product with the offset."""
    stated = metadata.get("BOA_ADD_OFFSET") or metadata.get("RADIO_ADD_OFFSET")
    if stated:
        return stated == "-1000"
    # Older versions of GDAL copy only this.
    return bool(re.match(r"0[4-9]\.\d\d$", metadata.get("PROCESSING_BASELINE", "")))


def find_units(
    picks: Sequence[Pick], scale: float | None, offset: float | None, *, takes_counts: bool = False
) -> tuple[dict[Pick, Units], UncloudedError | None]:
    units, question = judge_units(
        [pick.as_stored() for pick in picks], scale, offset, takes_counts=takes_counts
    )
    return dict(zip(picks, units)), question
