"""The texts that HDF-EOS adds to a file: its inventory, and where its grids lie."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from osgeo import osr

from ...grids.crs import LONGITUDE_LATITUDE, to_wkt
from ...grids.grid import Grid

# The numbers of the General Cartographic Transformation Package.
_PROJECTIONS = {"ALBERS": 3, "LAMCC": 4, "MERCAT": 5, "PS": 6, "POLYC": 7, "EQUIDC": 8, "TM": 9}
_PROJECTIONS.update(STEREO=10, LAMAZ=11, AZMEQD=12, SNSOID=16, EQRECT=17)
_WGS_84 = 12
_ITEM = re.compile(r"^[ \t]*(\w{1,80})[ \t]*=[ \t]*([^\r\n]*)", re.MULTILINE)


def _list_items(attributes: Mapping[str, Any], title: str) -> Iterator[tuple[str, str]]:
    """The keys and values in one HDF-EOS text, such as "coremetadata".

    A long text is split over attributes that end in .0, .1 and so on.
    """
    texts = {key.lower(): value for key, value in attributes.items() if isinstance(value, str)}
    text = "".join(texts.get(title + end, "") for end in ("", *(f".{n}" for n in range(10))))
    return ((found[1], found[2].strip('" \t\0')) for found in _ITEM.finditer(text))


def read_inventory(attributes: Mapping[str, Any]) -> dict[str, str]:
    """The inventory metadata, such as SHORTNAME and RANGEBEGINNINGDATE.

    NASA's subsetters keep it as the old core metadata, which is read too.
    """
    found: dict[str, str] = {}
    for title in ("coremetadata", "oldcoremetadata"):
        name = ""
        for key, value in _list_items(attributes, title):
            if key == "OBJECT":
                name = value
            elif key == "VALUE":
                found.setdefault(name, value)
    return found


def describe_grids(attributes: Mapping[str, Any]) -> dict[str, dict[str, str]]:
    """For each array on a map, the items of its grid."""
    grids: dict[str, dict[str, str]] = {}
    items: dict[str, str] | None = None
    for key, value in _list_items(attributes, "structmetadata"):
        if key in ("GridName", "SwathName"):
            items = {} if key == "GridName" else None
        elif items is not None and key == "DataFieldName":
            grids[value] = items
        elif items is not None:
            items.setdefault(key, value)
    return grids


def make_grid(items: Mapping[str, str]) -> Grid:
    """The grid that HDF-EOS items describe. LookupError or ValueError if it is not understood."""
    width, height = int(items["XDim"]), int(items["YDim"])
    corners = _parse_numbers(items["UpperLeftPointMtrs"] + "," + items["LowerRightMtrs"])
    projection = items["Projection"].replace("GCTP_", "")
    left, top, right, bottom = map(_unpack_angle, corners) if projection == "GEO" else corners
    if projection == "GEO" and right < left:
        right += 360
    is_upright = items.get("GridOrigin", "HDFE_GD_UL") == "HDFE_GD_UL"
    if not (is_upright and width > 0 and height > 0 and left < right and bottom < top):
        raise ValueError(projection)
    transform = left, (right - left) / width, 0, top, 0, (bottom - top) / height
    return Grid(width, height, transform, _make_crs(projection, items))


def _parse_numbers(text: str) -> list[float]:
    numbers = [float(part.strip("() ")) for part in text.split(",")]
    if not all(abs(number) < 1e10 for number in numbers):
        raise ValueError(text)
    return numbers


def _unpack_angle(packed: float) -> float:
    """Degrees, from an angle packed as DDDMMMSSS.SS."""
    degrees, rest = divmod(abs(packed), 1e6)
    minutes, seconds = divmod(rest, 1e3)
    return math.copysign(degrees + minutes / 60 + seconds / 3600, packed)


def _make_crs(projection: str, items: Mapping[str, str]) -> str:
    """The WKT of a grid's GCTP projection.

    MODIS is located on WGS 84, so that is the datum unless the projection has its own shape.
    """
    if projection == "GEO":
        return to_wkt(LONGITUDE_LATITUDE)
    if projection == "UTM":
        zone = int(items["ZoneCode"])
        if not 0 < abs(zone) <= 60:
            raise ValueError(zone)
        return to_wkt(f"EPSG:{(32600 if zone > 0 else 32700) + abs(zone)}")
    numbers = [*_parse_numbers(items["ProjParams"]), *[0.0] * 15][:15]
    reference = osr.SpatialReference()
    datum = -1 if numbers[0] > 0 else _WGS_84
    if reference.ImportFromUSGS(_PROJECTIONS[projection], 0, numbers, datum):
        raise ValueError(projection)
    reference.SetProjCS(f"HDF-EOS {projection}")
    return str(reference.ExportToWkt())
