"""The .xml beside a scene of Gaofen, Ziyuan or Huanjing, as China's CRESDA writes it."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime, timedelta

import numpy as np

from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...core.sensors.sun import locate_sun
from ..files import read_start, short_name

# Of a satellite in its metadata, and of its files' names.
SATELLITE = r"(gf|zy|hj)-?\d"
_ITEM = re.compile(r"<(\w{1,40})>([^<]{1,80})</")
_DELIVERED = re.compile(rf"{SATELLITE}[\w.]*_L1A\d+(-\w{{1,4}})?\.tiff?$", re.IGNORECASE)
_LEAST_BANDS = 4  # so that a mask of the same name is no scene
_MOST_BYTES = 1 << 20
_TEN_BITS = re.compile(r"(GF1|GF2|ZY3\d*)$")  # the others have twelve
_BEIJING = timedelta(hours=8)
_USUAL_PASS = 11  # hours, in local solar time


def list_metadata_names(path: str) -> list[str]:
    """Where a scene's metadata can be. GF-6's wide scenes come in three numbered parts with one."""
    stem = os.path.splitext(path)[0]
    stems = dict.fromkeys([stem, re.sub(r"-\d$", "", stem)])
    return [each + ending for each in stems for ending in (".xml", ".XML")]


def read_metadata(path: str) -> dict[str, str]:
    """The items of such a file, by their names in lower case. It is empty for any other file."""
    with suppress(UncloudedError):
        text = read_start(path, _MOST_BYTES).decode("latin-1")
        items = {key.lower(): value.strip() for key, value in reversed(_ITEM.findall(text))}
        if re.match(SATELLITE, items.get("satelliteid", "").lower()):
            return items
    return {}


def describe_scene(items: Mapping[str, str], rpc: Mapping[str, str]) -> dict[str, str]:
    """The satellite, the bits of its counts, the day, the time and the sun, as far as known."""
    satellite = re.sub(r"\W", "", items["satelliteid"]).upper()
    sensor = re.sub(r"\W", "", items.get("sensorid", ""))
    facts = {"platform": f"{satellite} {sensor}".strip()}
    facts["count bits"] = "10" if _TEN_BITS.match(satellite) else "12"
    with suppress(LookupError, ValueError):
        stated = next(filter(None, map(items.get, ("centertime", "starttime"))), "")
        time = datetime.fromisoformat(stated[:19])
        facts["acquisition date"] = time.date().isoformat()
        lon, lat = (
            float(items.get(f"center{name}") or items.get(f"topleft{name}") or rpc[key])
            for name, key in (("longitude", "LONG_OFF"), ("latitude", "LAT_OFF"))
        )
        time = _find_utc(time, lon)
        facts["acquisition date"] = (time + timedelta(hours=lon / 15)).date().isoformat()
        facts["acquisition time"] = f"{time.isoformat()}Z"
        facts.update(_read_sun(items, time, lon, lat))
    return facts


def _find_utc(stated: datetime, longitude: float) -> datetime:
    """Some satellites' times are UTC and others' are Beijing's. All pass in the late morning."""

    def measure_doubt(time: datetime) -> float:
        return abs((time.hour + time.minute / 60 + longitude / 15 - _USUAL_PASS + 12) % 24 - 12)

    return min(stated, stated - _BEIJING, key=measure_doubt)


def _read_sun(items: Mapping[str, str], time: datetime, lon: float, lat: float) -> dict[str, str]:
    """Older files give the sun's elevation under the name of its zenith, so the clock decides."""
    angle = float(items.get("solarelevation") or items["solarzenith"])
    expected = np.degrees(np.arcsin(locate_sun(time, np.array([lon]), np.array([lat]))[0, 2]))
    elevation = min(angle, 90 - angle, key=lambda each: abs(each - expected))
    return {"sun azimuth": str(float(items["solarazimuth"])), "sun elevation": f"{elevation:g}"}


def require_rpcs(path: str, band_count: int, *, has_header: bool) -> None:
    """Refuse a file with no place if it is such a scene, whose .rpb file is damaged or missing."""
    has_metadata = any(map(read_metadata, filter(os.path.isfile, list_metadata_names(path))))
    is_scene = has_metadata or (band_count >= _LEAST_BANDS and _DELIVERED.match(short_name(path)))
    if not (is_scene or has_header):
        return
    stem = os.path.splitext(path)[0]
    for name in filter(os.path.isfile, (f"{stem}.rpb", f"{stem}.RPB")):
        text = tr("“{name}” is damaged, so the scene has no place: download or unpack it again.")
        raise UncloudedError(text.format(name=os.path.basename(name)))
    if not is_scene:
        return
    message = tr(
        "“{name}” is missing, so the scene has no place: put that file beside the image. To work "
        "with no place, copy the image alone under a name of your own.",
        name=f"{os.path.basename(stem)}.rpb",
    )
    raise UncloudedError(message)
