"""Finding the other files of a granule, by the names that NASA and direct broadcast give."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

_PATTERNS = (
    r"(?P<craft>M[OY]D)(?P<kind>021KM|02HKM|02QKM|03)(_NRT)?[._]A?(?P<time>\d{5,7}[._]\d{4})",
    r"(?P<craft>VNP|VJ\d)(?P<kind>0[23](MOD|IMG))(_NRT)?\.A(?P<time>\d{7}\.\d{4})",
    r"(?P<kind>V(L1B|GEO)[MI])_(?P<craft>[A-Z0-9]+)_D(?P<time>\d{8}_T\d{4})",
    r"(?P<craft>[AT]1)\.(?P<time>\d{5}\.\d{4})\.(?P<kind>1000M|500M|250M|GEO)\.",
)
_BROADCAST_KINDS = {"1000M": "021KM", "500M": "02HKM", "250M": "02QKM", "GEO": "03"}
_BROADCAST_KINDS.update(VL1BM="02MOD", VL1BI="02IMG", VGEOM="03MOD", VGEOI="03IMG")
# The first of these that is there stands for its granule in a folder.
IMAGERY_KINDS = ("021KM", "02HKM", "02QKM", "02MOD", "02IMG")
_FINEST_FIRST = ("02QKM", "02HKM", "02IMG")


class GranuleFile(NamedTuple):
    craft: str
    time: str
    kind: str


def parse_name(name: str) -> GranuleFile | None:
    text = name.upper()
    if text.endswith((".HDF", ".NC")) and ".EV_" not in text:
        for found in filter(None, (re.match(pattern, text) for pattern in _PATTERNS)):
            kind = _BROADCAST_KINDS.get(found["kind"], found["kind"])
            return GranuleFile(found["craft"], found["time"], kind)
    return None


def read_start_time(name: str) -> datetime | None:
    file = parse_name(name)
    try:
        digits = re.sub(r"\D", "", file.time if file else "")
        return datetime.strptime(digits, "%Y%j%H%M" if len(digits) == 11 else "%y%j%H%M")
    except ValueError:
        return None


def group_by_granule(names: Iterable[str]) -> dict[tuple[str, str], dict[str, str]]:
    """Each granule's names by kind. Of two versions of a file, the later is taken."""
    granules: dict[tuple[str, str], dict[str, str]] = {}
    for name in sorted(names):
        if file := parse_name(name):
            granules.setdefault(file[:2], {})[file.kind] = name
    return granules


def find_finest(path: str) -> str:
    """The granule's file with the finest pixels, of this one and those beside it."""
    own = parse_name(os.path.basename(path))
    files = {**find_beside(path), own.kind: path} if own else {}
    return next((files[kind] for kind in _FINEST_FIRST if kind in files), path)


def find_beside(path: str) -> dict[str, str]:
    """The paths of the granule's other kinds of file in the same folder."""
    folder, name = os.path.split(os.path.abspath(path))
    own = parse_name(name)
    names = group_by_granule(os.listdir(folder)).get(own[:2], {}) if own else {}
    return {k: os.path.join(folder, other) for k, other in names.items() if own and k != own.kind}
