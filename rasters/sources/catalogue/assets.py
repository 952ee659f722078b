"""Which of an item's files hold its bands and its quality layer."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ....core.base.addresses import is_web_address
from ....core.sensors.band_names import parse_code, role_of_name
from ....core.sensors.bands import ROLES, Sensor
from ...grids.grid import Transform
from ...web.session import join_address
from .collections import QUALITY_LAYERS, QualityLayer
from .fields import as_list, as_number, as_object, as_text

_TIFF, _JPEG_2000 = re.compile(r"tiff|\.tif$"), re.compile(r"jp2")
_CRS = re.compile(r"EPSG:\d{4,6}$|(PROJ|GEO[DG]|BOUND)CR?S\[")
_PICTURES = {"visual", "thumbnail", "overview"}


class Placement(NamedTuple):
    """Where the catalogue says that a file lies. Any part may be unknown."""

    crs: str = ""
    transform: Transform | None = None
    shape: tuple[int, ...] = ()  # rows and columns


class Asset(NamedTuple):
    """One band of one file, and what the catalogue claims of it."""

    href: str
    number: int = 1
    scale: float | None = None
    offset: float | None = None
    fill: float | None = None
    is_tiff: bool = True  # so that it can be read in parts
    placement: Placement = Placement()


class _BandAsset(NamedTuple):
    key: str  # in lower case
    common_name: str
    asset: Asset
    rank: tuple[bool, bool, float]  # the least is the best


def find_assets(
    assets: Mapping[str, Any], facts: Mapping[str, Any], sensor: Sensor | None, base: str
) -> tuple[dict[str, Asset], tuple[Asset, QualityLayer] | None]:
    """The bands by role, and the quality layer.

    `facts` are the item's properties, and `base` is the address that hrefs start from.
    """
    shared = {key: value for key, value in facts.items() if key.startswith("proj:")}
    entries = ((key, {**shared, **as_object(entry)}) for key, entry in assets.items())
    candidates = [
        candidate for key, entry in entries for candidate in _read_asset(key, entry, base)
    ]
    bands: dict[str, Asset] = {}
    quality = None
    for candidate in sorted(candidates, key=lambda candidate: candidate.rank):
        layer = next(
            (q for q in QUALITY_LAYERS if re.fullmatch(q.key_pattern, candidate.key)), None
        )
        if layer:
            quality = quality or (candidate.asset, layer)
        elif role := _find_role(candidate, sensor):
            bands.setdefault(role, candidate.asset)
    # Landsat's only near infrared is a narrow one.
    if "nir" not in bands and "nir08" in bands:
        bands["nir"] = bands.pop("nir08")
    return bands, quality


def _find_role(candidate: _BandAsset, sensor: Sensor | None) -> str:
    """The role of an asset's band, by its key or else by its common name, or "".

    Common names come last, since one can stand for several bands, as "rededge" does.
    """
    if candidate.key in ROLES:
        return candidate.key
    if sensor and (code := parse_code(candidate.key)):
        role = sensor.bands.get(code.code, "")
        return role if role in ROLES else ""
    return role_of_name(candidate.common_name) or ""


def _read_asset(key: str, entry: Mapping[str, Any], base: str) -> Iterator[_BandAsset]:
    href = _choose_href(entry, base)
    kind = (as_text(entry.get("type")) or href.partition("?")[0]).lower()
    is_picture = _PICTURES & {key, *map(as_text, as_list(entry.get("roles")))}
    if not href or is_picture or not (_TIFF.search(kind) or _JPEG_2000.search(kind)):
        return
    # STAC 1.0 has two lists. STAC 1.1 has one, and may put what the bands share on the asset.
    named = as_list(entry.get("eo:bands") or entry.get("bands")) or [{}]
    stored = as_list(entry.get("raster:bands"))
    for place, band in enumerate(named):
        facts = {**entry, **as_object(band), **as_object(stored[place] if stored[place:] else {})}
        asset = Asset(
            href,
            place + 1,
            as_number(facts.get("scale"), facts.get("raster:scale")),
            as_number(facts.get("offset"), facts.get("raster:offset")),
            as_number(facts.get("nodata")),
            bool(_TIFF.search(kind)),
            _read_placement(entry),
        )
        suffix = re.search(r"_(\d{1,4})m$", key)
        size = as_number(int(suffix[1]) if suffix else None, facts.get("gsd")) or math.inf
        rank = not is_web_address(href), not asset.is_tiff, size
        name = as_text(facts.get("common_name") or facts.get("eo:common_name"))
        yield _BandAsset(key.lower() if len(named) == 1 else "", name, asset, rank)


def _read_placement(entry: Mapping[str, Any]) -> Placement:
    names = (f"EPSG:{entry.get('proj:epsg')}", *map(entry.get, ("proj:code", "proj:wkt2")))
    # GDAL would take any other text for a file or an address to read.
    crs = next(filter(_CRS.match, map(as_text, names)), "")
    numbers = [as_number(value) for value in as_list(entry.get("proj:transform"))[:6]]
    known = [number for number in numbers if number is not None]
    shape = tuple(int(as_number(size) or 0) for size in as_list(entry.get("proj:shape")))
    is_placed = len(known) == 6 and known[0] * known[4] != known[1] * known[3]
    transform = tuple(known[place] for place in (2, 0, 1, 5, 3, 4)) if is_placed else None
    return Placement(crs, transform, shape if len(shape) == 2 and min(shape) > 0 else ())


def _choose_href(entry: Mapping[str, Any], base: str) -> str:
    """An asset's address. One on the web is preferred, be it the asset's own or an alternate."""
    places = [entry, *as_object(entry.get("alternate")).values()]
    given = filter(None, (as_text(as_object(place).get("href")) for place in places))
    hrefs = [join_address(base, href) for href in given]
    return next(filter(is_web_address, hrefs), hrefs[0] if hrefs else "")
