"""A catalogue's item: one tile of one pass."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from enum import Enum, auto
from typing import Any, NamedTuple

from osgeo import ogr

from ....core.base.errors import UncloudedError
from ....core.sensors.bands import SENSORS, Sensor
from ....core.sensors.sun import Sun
from ...gdal_calls import checked, guarded
from ...grids.grid import Bounds
from ...web.session import join_address
from .assets import Asset, find_assets
from .collections import PLATFORMS, Collection, QualityLayer, find_collection
from .fields import as_list, as_number, as_object, as_text, as_word, parse_time

_FIRST_RAISED_BASELINE = 4


class Offset(Enum):
    """Whether Sentinel-2's offset of 1000 is in the stored numbers."""

    AS_DECLARED = auto()
    ABSENT = auto()
    PRESENT = auto()
    IN_DOUBT = auto()


class Item(NamedTuple):
    """What we use of a STAC item, which is one tile of one overpass."""

    id: str
    collection: Collection
    sensor: Sensor | None
    platform: str
    time: datetime
    tile: str
    acquisition: tuple[object, ...]  # equal for the copies that processing again makes
    generated: datetime
    bands: Mapping[str, Asset]
    quality: tuple[Asset, QualityLayer] | None
    offset: Offset
    sun: Sun | None
    credit: str
    share: float  # of the area that was searched, which its footprint covers
    cloud: float | None  # percent of the whole tile, by the catalogue


def parse_item(feature: Any, base: str, collection_id: str, boxes: list[Bounds]) -> Item | None:
    """The item that a STAC feature describes, or None if it has no time.

    `boxes` are the area that was searched, in degrees.
    """
    feature = as_object(feature)
    facts, name = as_object(feature.get("properties")), as_word(feature.get("id"))
    times = (facts.get(key) for key in ("datetime", "start_datetime", "end_datetime"))
    time = next(filter(None, map(parse_time, times)), None)
    if time is None:
        return None
    collection_id = as_word(feature.get("collection")) or as_word(collection_id)
    collection = find_collection(collection_id)
    sensor = _find_sensor(name, collection_id, collection)
    links = map(as_object, as_list(feature.get("links")))
    own = next((as_text(link.get("href")) for link in links if link.get("rel") == "self"), "")
    assets = as_object(feature.get("assets"))
    bands, quality = find_assets(assets, facts, sensor, join_address(base, own))
    tile = as_word(facts.get("grid:code") or facts.get("s2:mgrs_tile")).removeprefix("MGRS-")
    generated = facts.get("s2:generation_time") or facts.get("processing:datetime")
    return Item(
        name,
        collection,
        sensor,
        _name_platform(as_word(facts.get("platform")), name, collection_id),
        time,
        tile,
        _identify_acquisition(facts, tile or name, time),
        parse_time(generated) or parse_time(facts.get("created")) or time,
        bands,
        quality,
        _judge_offset(facts, name, bands) if collection.has_baselines else Offset.AS_DECLARED,
        _read_sun(facts),
        collection.credit.format(year=time.year) or collection_id,
        _measure_share(feature.get("geometry"), boxes),
        as_number(facts.get("eo:cloud_cover")),
    )


def _find_sensor(name: str, collection_id: str, collection: Collection) -> Sensor | None:
    # HLS has one collection for each sensor, and names it as its files do.
    names = name, re.sub(r"^HLS2?-?", "HLS.", collection_id.upper())
    for sensor in collection.sensors or SENSORS:
        if any(re.match(sensor.file_pattern, each) for each in names):
            return sensor
    return collection.sensors[0] if collection.sensors else None


def _name_platform(platform: str, name: str, collection_id: str) -> str:
    for text in (platform, name):
        for pattern, form in PLATFORMS:
            if found := re.search(pattern, text.lower()):
                return form.format("".join(found.groups("")).upper())
    return platform or collection_id or "scene"


def _identify_acquisition(
    facts: Mapping[str, Any], tile: str, time: datetime
) -> tuple[object, ...]:
    """A key that is equal for the reprocessed copies of one tile.

    The two halves of a tile that ESA has cut differ in when their datastrips start.
    """
    datastrip = as_text(facts.get("s2:datastrip_id") or facts.get("eopf:datastrip_id"))
    start = re.search(r"_S(\d{8}T\d{6})", datastrip)
    return tile, time, start and start[1]


def _judge_offset(facts: Mapping[str, Any], name: str, bands: Mapping[str, Asset]) -> Offset:
    """Whether a Sentinel-2 item's stored numbers hold the offset of 1000.

    It is judged by the processing baseline and never the date, since old scenes are reprocessed.
    """
    stated = facts.get("s2:processing_baseline") or facts.get("processing:version")
    product = as_text(facts.get("s2:product_uri") or facts.get("sentinel:product_id")) or name
    major = re.match(r"\d{1,2}(?=\.)", str(stated)) or re.search(r"(?<=_N)\d\d(?=\d\d_)", product)
    is_raised = major is not None and int(major[0]) >= _FIRST_RAISED_BASELINE
    # Earth Search's older collection declares an offset that it has taken off. Its flag for
    # that can be trusted only where it is true.
    was_applied = facts.get("earthsearch:boa_offset_applied")
    if was_applied is True or (was_applied is False and major and not is_raised):
        return Offset.ABSENT
    if was_applied is False:
        return Offset.IN_DOUBT
    if any(asset.offset is not None for asset in bands.values()):
        return Offset.AS_DECLARED
    if major is None:
        return Offset.IN_DOUBT
    return Offset.PRESENT if is_raised else Offset.ABSENT


def _read_sun(facts: Mapping[str, Any]) -> Sun | None:
    azimuth = as_number(facts.get("view:sun_azimuth"), facts.get("s2:mean_solar_azimuth"))
    zenith = as_number(facts.get("s2:mean_solar_zenith"))
    elevation = as_number(facts.get("view:sun_elevation"), None if zenith is None else 90 - zenith)
    return None if azimuth is None or elevation is None else Sun(azimuth, elevation)


def _measure_share(geometry: Any, boxes: list[Bounds]) -> float:
    """The share of the searched area that a footprint covers.

    It only decides which tile is read first, so a broken footprint counts as none.
    """
    if as_object(geometry).get("type") not in ("Polygon", "MultiPolygon"):
        return 0
    # Only these two fields are passed on: GDAL would follow a link in a "crs".
    text = json.dumps({key: geometry.get(key) for key in ("type", "coordinates")})
    with suppress(UncloudedError), guarded(str):
        footprint = checked(ogr.CreateGeometryFromJson(text))
        parts = footprint if footprint.GetGeometryName() == "MULTIPOLYGON" else [footprint]
        # A tile on the date line that was not cut there goes round the world the other way.
        if any(part.GetEnvelope()[1] - part.GetEnvelope()[0] > 180 for part in parts):
            return 0
        covered = total = 0.0
        for west, south, east, north in boxes:
            ring = f"{west} {south},{east} {south},{east} {north},{west} {north},{west} {south}"
            box = ogr.CreateGeometryFromWkt(f"POLYGON(({ring}))")
            shared = checked(box.Intersection(footprint))
            covered += shared.GetArea() if shared.GetDimension() == 2 else 0
            total += box.GetArea()
        return round(covered / total, 2) if total else 0
    return 0
