"""What a raster says of one of its bands."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from osgeo import gdal

from ...core.sensors.band_names import is_quality_name
from ..files import short_name
from .side_facts import Header, find_band_name


@dataclass(frozen=True)
class BandInfo:
    number: int
    description: str
    dtype: np.dtype[Any]
    scale: float
    offset: float
    nodata: float | None
    metadata: Mapping[str, str]
    colour: int = gdal.GCI_Undefined
    file_name: str = ""  # of the file that holds this band alone, if one does
    palette: Sequence[tuple[int, ...]] = ()  # of a class map, by value
    categories: Sequence[str] = ()  # the names of its classes, by value

    @property
    def has_units(self) -> bool:
        return (self.scale, self.offset) != (1, 0)

    @property
    def is_quality(self) -> bool:
        return is_quality_name(self.description)


def read_band_info(
    dataset: Any, number: int, dtype: np.dtype[Any], header: Header, file_name: str
) -> BandInfo:
    band, count = dataset.GetRasterBand(number), dataset.RasterCount
    items = header.describe_band(number)
    items.update(band.GetMetadata("IMAGERY") or {})
    items.update(band.GetMetadata() or {})
    colours = band.GetColorTable()
    return BandInfo(
        number,
        find_band_name(band.GetDescription(), items, dataset.GetMetadata() or {}, number, count),
        dtype,
        band.GetScale() or 1.0,
        band.GetOffset() or 0.0,
        band.GetNoDataValue(),
        items,
        band.GetColorInterpretation(),
        _name_source(band, file_name if count == 1 else ""),
        tuple(map(colours.GetColorEntry, range(colours.GetCount()))) if colours else (),
        tuple(band.GetCategoryNames() or ()),
    )


def _name_source(band: Any, otherwise: str) -> str:
    """The name of the file that a VRT's band is read from, or else `otherwise`.

    A VRT that stacks one file for each band keeps their names only as its sources.
    """
    source = (band.GetMetadata("vrt_sources") or {}).get("source_0", "")
    found = re.search(r">([^<]*)</SourceFilename>\s*<SourceBand>1<", source)
    return short_name(found.group(1)) if found else otherwise
