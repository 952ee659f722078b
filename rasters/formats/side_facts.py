"""What a raster says of its bands and its date in places that GDAL does not look."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from ...core.base.errors import UncloudedError
from ..files import read_start
from . import cresda

BITS_KEY = "COUNT_BITS"  # the metadata item of a band of raw counts, which says how many they have
_MOST_BYTES = 1 << 20
_ITEM = re.compile(r"^[ \t]*([^=\n;{}]+?)[ \t]*=[ \t]*(\{[^}]*\}|[^\n]*)", re.MULTILINE)
_GENERIC_NAME = re.compile(r"(band|layer)?[ _]?\d*", re.IGNORECASE)
# Metadata items that hold one band's name, and that list all of them.
_OWN_NAME = ("description", "band_name", "bandname", "common_name", "name", "long_name")
_ALL_NAMES = ("band_names", "bandnames", "bands", "long_name", "band_order")
# From an ENVI header, to the metadata items that we read.
_SCENE_ITEMS = {
    "acquisition time": "ACQUISITION_TIME",
    "acquisition date": "ACQUISITION_DATE",
    "platform": "PLATFORM",
    "sun azimuth": "SUN_AZIMUTH",
    "sun elevation": "SUN_ELEVATION",
}


class Header(NamedTuple):
    """The items of an ENVI header, which ENVI also puts beside a TIFF, or of Gaofen's .xml."""

    path: str = ""
    items: Mapping[str, str] = {}

    def describe_scene(self) -> dict[str, str]:
        return {tag: self.items[key] for key, tag in _SCENE_ITEMS.items() if key in self.items}

    def describe_band(self, number: int) -> dict[str, str]:
        lists = {"wavelength": "wavelength", "band_name": "band names"}
        found = {"wavelength_units": self.items.get("wavelength units", "")}
        found[BITS_KEY] = self.items.get("count bits", "")
        for tag, key in lists.items():
            values = _split_list(self.items.get(key, ""))
            found[tag] = values[number - 1] if number <= len(values) else ""
        return {tag: value for tag, value in found.items() if value}


def list_header_names(name: str) -> list[str]:
    stems = name, os.path.splitext(name)[0]
    return [stem + ending for stem in stems for ending in (".hdr", ".HDR")]


def read_header(path: str, dataset: Any) -> Header:
    """The header beside a raster, or an empty one.

    ENVI's must fit the raster's size, since a header of that name may be another file's.
    """
    size = {
        "bands": dataset.RasterCount,
        "samples": dataset.RasterXSize,
        "lines": dataset.RasterYSize,
    }
    for name in filter(os.path.isfile, list_header_names(path)):
        with suppress(UncloudedError):
            text = read_start(name, _MOST_BYTES).decode("utf-8-sig", "replace").replace("\r", "\n")
            items = {key.lower(): value.strip() for key, value in _ITEM.findall(text)}
            if text.lstrip().startswith("ENVI") and all(
                items.get(key) == str(value) for key, value in size.items()
            ):
                return Header(name, items)
    for name in filter(os.path.isfile, cresda.list_metadata_names(path)):
        if items := cresda.read_metadata(name):
            return Header(name, cresda.describe_scene(items, dataset.GetMetadata("RPC") or {}))
    return Header()


def find_data_file(path: str) -> str:
    """The file that a user means by choosing an ENVI header, SNAP's .dim or Gaofen's .xml."""
    stem, ending = os.path.splitext(path)
    if ending.lower() == ".dim" and os.path.isdir(stem + ".data"):
        return stem + ".data"
    if ending.lower() in (".xml", ".rpb") and cresda.read_metadata(stem + ".xml"):
        return next(filter(os.path.isfile, (stem + ".tiff", stem + ".tif")), path)
    if ending.lower() != ".hdr" or not os.path.isfile(path):
        return path
    folder, header = os.path.split(path)
    names = [name for name in os.listdir(folder or os.curdir) if is_data_of(name, header)]
    files = filter(os.path.isfile, (os.path.join(folder, name) for name in sorted(names)))
    return max(files, key=os.path.getsize, default=path)


def is_data_of(name: str, header: str) -> bool:
    is_side_file = re.search(
        r"\.(hdr|xml|ovr|sta|enp|prj|txt|json|qml|rpb|png|jpg|zip|\w\ww)$", name.lower()
    )
    return header in list_header_names(name) and (not is_side_file or name.lower().endswith(".raw"))


def find_band_name(
    description: str, own: Mapping[str, str], scene: Mapping[str, str], number: int, count: int
) -> str:
    """A band's description or, if that is only its number, a name from the metadata.

    `own` is the band's metadata, and `scene` the file's.
    """
    own, scene = ({key.lower(): value for key, value in each.items()} for each in (own, scene))
    lists = (_split_list(scene.get(key, "")) for key in _ALL_NAMES)
    names = [
        description,
        *(own.get(key, "") for key in _OWN_NAME),
        *(scene.get(key.format(number), "") for key in ("band_{}", "band_{}_name", "band{}")),
        *(names[number - 1] for names in lists if len(names) == count),
    ]
    return next((name for name in names if not _GENERIC_NAME.fullmatch(name)), description)


def _split_list(text: str) -> Sequence[str]:
    """The items of a list as ENVI, Python or JSON write one, or with only spaces between."""
    inner = text.strip().strip("{}[]()")
    parts = re.split(r"[,;]", inner) if re.search("[,;]", inner) else inner.split()
    return [part.strip().strip("'\"") for part in parts if part.strip()]
