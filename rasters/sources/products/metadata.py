"""The items of a product's metadata file: Landsat's MTL in its three forms, or Sentinel-2's XML.

XML is scanned for plain elements, not parsed, so entities and external references mean nothing.
"""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterator

from ....core.base.errors import UncloudedError
from ....core.base.text import tr

Item = tuple[str, str, str]  # group, key, value

_XML_TAG = re.compile(r"<([\w:.-]{1,80})(\s[^<>]{0,500})?>([^<]*)")
_BAND_ID = re.compile(r"""band_id\s*=\s*["'](\d{1,3})["']""")


class Metadata:
    """The values in a Landsat MTL or Sentinel-2 XML file, by key.

    Keys are in upper case. An XML attribute band_id="3" adds _3 to its element's key.
    """

    def __init__(self, text: str, name: str) -> None:
        self.name = name
        text = text.strip()
        scan = {"<": _scan_xml, "{": _scan_json}.get(text[:1], _scan_statements)
        try:
            items = [(g.upper(), k.upper(), v.strip().strip('"')) for g, k, v in scan(text)]
        except (ValueError, RecursionError):
            raise self.refuse(tr("is cut short or garbled")) from None
        self.is_level_2 = any(group.startswith("LEVEL2_") for group, _, _ in items)
        self._values: dict[str, str] = {}
        for group, key, value in items:
            # A Level-2 MTL repeats its keys with the values of the Level-1 scene behind it.
            if not (self.is_level_2 and group.startswith("LEVEL1_")):
                self._values.setdefault(key, value)
                self._values.setdefault(f"{group}/{key}", value)

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def text(self, *keys: str) -> str:
        """The value of the first of `keys` that is there, or ""."""
        return next((self._values[key] for key in keys if key in self._values), "")

    def number(self, *keys: str, low: float = -1e6, high: float = 1e6) -> float:
        try:
            number = float(self.text(*keys))
        except ValueError:
            number = math.nan
        if not low <= number <= high:
            raise self.refuse(tr("has no usable {key}", key=keys[0]))
        return number

    def date(self, *keys: str) -> str:
        found = re.match(r"\d{4}-\d\d-\d\d", self.text(*keys), re.ASCII)
        return found.group() if found else ""

    def find_clock(self, *keys: str) -> str:
        found = re.search(r"\d\d:\d\d:\d\d", self.text(*keys), re.ASCII)
        return found.group() if found else ""

    def refuse(self, cause: str) -> UncloudedError:
        message = tr(
            "The metadata file “{name}” {cause}: download it again.", name=self.name, cause=cause
        )
        return UncloudedError(message)


def _scan_statements(text: str) -> Iterator[Item]:
    groups: list[str] = []
    for line in text.splitlines():
        key, _, value = (part.strip() for part in line.partition("="))
        if key == "GROUP":
            groups.append(value)
        elif key == "END_GROUP" and groups:
            groups.pop()
        elif value and groups:
            yield groups[-1], key, value
    if groups:
        raise ValueError


def _scan_xml(text: str) -> Iterator[Item]:
    group = root = ""
    for tag in _XML_TAG.finditer(text):
        name, attributes, value = tag.groups("")
        root = root or name
        if not text.startswith(f"</{name}", tag.end()):
            group = name
        elif band := _BAND_ID.search(attributes):
            yield group, f"{name}_{band.group(1)}", value
        else:
            yield group, name, value
    if f"</{root}>" not in text[-2000:]:
        raise ValueError


def _scan_json(text: str) -> Iterator[Item]:
    pending = [("", json.loads(text))]
    while pending:
        group, content = pending.pop(0)
        for key, value in content.items():
            if isinstance(value, dict):
                pending.append((key, value))
            else:
                yield group, key, str(value)
