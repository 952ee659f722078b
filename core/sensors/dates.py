"""A scene's date, and files that hold several."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Any

from ..base.errors import Answer, UncloudedError
from ..base.text import tr

_YEAR = r"(?<!\d)((?:19|20)\d\d)"
_YEAR_FIRST = (
    rf"{_YEAR}[-_.](\d\d)[-_.](\d\d)(?!\d)",
    rf"{_YEAR}-(\d\d?)-(\d\d?)(?![^\W_])",
    rf"{_YEAR}(\d\d)(\d\d)(?:\d{{6}})?(?!\d)",
    rf"{_YEAR} ?[年년] ?(\d\d?) ?[月월] ?(\d\d?)(?!\d)",
)
# A year and a day of the year, as MODIS, AppEEARS, HLS and old Landsat names have them.
_DAY_OF_YEAR = (
    r"(?:\.A|^A|doy)(\d{4})(\d{3})(?!\d)",
    r"\.(\d{4})(\d{3})T\d{6}\.",
    r"^L[CETO]\d{7}(\d{4})(\d{3})[A-Z]{3}",
    rf"{_YEAR}[-_. ]?(?:doy|DOY)[-_. ]?(\d{{1,3}})(?!\d)",
)
# The same with nothing to mark it, so that it could be a serial number. 2018_250m is none.
_BARE_DAY_OF_YEAR = rf"{_YEAR}[-_.]?(\d{{3}})(?![^\W_])"
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NAMED_MONTH = re.compile(
    rf"(?<!\d)(\d\d?)[-_. ]?({'|'.join(_MONTHS)})[a-z]*[-_. ]?(\d{{4}})", re.IGNORECASE
)
_YEAR_LAST = re.compile(r"(?<!\d)(\d\d?)[-_./](\d\d?)[-_./]((?:19|20)\d\d)(?!\d)")
# In lower case, and without netCDF's prefix. A TIFF's own time is when it was saved.
_DATE_TAGS = (
    *("date_acquired", "sensing_time", "product_start_time", "datetime", "acquisition_time"),
    *("acquisitiondatetime", "acquisition_datetime", "acquired", "sensing_date"),
    *("time_coverage_start", "isodate", "start_date", "rangebeginningdate"),
)
_TIME_IN_TAG = re.compile(
    r"(\d{4})-?(\d\d)-?(\d\d)[T ](\d\d):(\d\d)[\d:.]* ?(?:([+-])(\d\d):?(\d\d)?)?"
)
_TIME_IN_NAME = re.compile(
    r"(?<!\d)(\d{7,8})(?:T|(?<=A\d{7})\.)(\d\d)(\d\d)\d*(?:(\+)(\d\d):?(\d\d))?"
)
_MOST_LISTED = 8


def _make_days(parts: Iterable[Sequence[Any]]) -> set[date]:
    """Those of some (year, month, day) or (year, day of the year) that are in the calendar."""
    days = set()
    for part in parts:
        year, *rest = map(int, part)
        with suppress(ValueError, OverflowError):
            day = date(year, *rest) if len(rest) == 2 else date(year, 1, 1) + timedelta(rest[0] - 1)
            if day.year == year:
                days.add(day)
    return days


def list_readings(name: str) -> set[date]:
    """The days that a name may stand for. There are several if it is ambiguous.

    Of two plain dates it is the earlier, since a scene is processed and exported after it is taken.
    """
    parts = [part for form in (*_YEAR_FIRST, *_DAY_OF_YEAR) for part in re.findall(form, name)]
    parts += [(y, _MONTHS.index(m.lower()) + 1, d) for d, m, y in _NAMED_MONTH.findall(name)]
    plain = _make_days(parts)
    # Such a match can start in the middle of a plain date, as in 2018_07_05_2024_01_05.
    rest = re.sub("|".join(_YEAR_FIRST), " ", name)
    doubtful = _make_days(re.findall(_BARE_DAY_OF_YEAR, rest)[:1])
    for first, second, year in _YEAR_LAST.findall(rest):
        either = _make_days([(year, first, second), (year, second, first)])
        (plain if len(either) == 1 else doubtful).update(either)
    if not plain:
        return doubtful
    return {min(plain), *(day for day in doubtful if day < min(plain))}


def is_date_tag(key: str) -> bool:
    return _normalise_tag(key) in _DATE_TAGS


def _normalise_tag(key: str) -> str:
    return key.lower().removeprefix("nc_global#")


def guess_date(name: str) -> str:
    """The day in a name, such as "2018-07-05", or "" if it has none or is ambiguous."""
    readings = list_readings(name)
    return readings.pop().isoformat() if len(readings) == 1 else ""


def parse_day(text: str) -> date:
    year_first = re.match(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)", text.strip())
    found = guess_date("{}-{:0>2}-{:0>2}".format(*year_first.groups()) if year_first else text)
    if not found:
        message = tr(
            "“{text}” is not a day, or is ambiguous: write it like 2018-07-05.", text=text[:40]
        )
        raise UncloudedError(message, "date")
    return date.fromisoformat(found)


def read_date(
    metadata: Mapping[str, str], path: str, key: str, band_names: Sequence[str] = ()
) -> date:
    """A scene's day: from `key` or other metadata, else from its name, bands or folder."""
    folder, name = os.path.split(os.path.abspath(path))
    tags = {_normalise_tag(tag): text for tag, text in metadata.items()}
    in_bands = set(map(guess_date, band_names)) - {""}
    for text in (
        *(tags.get(tag, "") for tag in (key.lower(), *_DATE_TAGS)),
        name,
        in_bands.pop() if len(in_bands) == 1 else "",
        os.path.basename(folder),
        _read_nested_folders(folder),
    ):
        readings = sorted(list_readings(text))
        if len(readings) == 1:
            return readings[0]
        if readings:
            message = tr(
                "The date of “{name}” could be {first} or {second}: write it in the name like "
                "2018-07-05, with no other date.",
                name=name,
                first=readings[0],
                second=readings[1],
            )
            raise UncloudedError(message, "date")
    message = tr(
        "“{name}” has no date in its metadata or its name: rename it like scene_2018-07-05.tif.",
        name=name,
    )
    raise UncloudedError(message, "date")


def read_moment(metadata: Mapping[str, str], name: str, day: date) -> datetime | None:
    """The minute of a pass in UTC, if it is known. It can be on either side of the local `day`."""
    tags = {_normalise_tag(tag): text for tag, text in metadata.items()}
    for found in filter(
        None, (_TIME_IN_TAG.search(tags.get(tag, "")) for tag in (*_DATE_TAGS, "acquisition_date"))
    ):
        with suppress(ValueError, OverflowError):
            moment = datetime.strptime(" ".join(found.groups()[:5]), "%Y %m %d %H %M") - _read_zone(
                *found.groups()[5:]
            )
            if abs((moment.date() - day).days) <= 1:
                return moment
    for digits, hours, minutes, *zone in _TIME_IN_NAME.findall(name):
        with suppress(ValueError):
            form = "%Y%m%d" if len(digits) == 8 else "%Y%j"
            moment = datetime.strptime(f"{digits} {hours}{minutes}", f"{form} %H%M")
            # Any other is the time of processing.
            if moment.date().isoformat() == guess_date(name):
                return moment - _read_zone(*zone)
    return None


def _read_zone(sign: str, hours: str, minutes: str) -> timedelta:
    """How far a time zone is ahead of UTC."""
    return timedelta(hours=int(hours or 0), minutes=int(minutes or 0)) * (-1 if sign == "-" else 1)


def _read_nested_folders(folder: str) -> str:
    """The date in a path such as 2018/7/5/0, as buckets have them, or 2018-07-05/R10m."""
    if found := re.search(r"[\\/](\d{4})[\\/](\d\d?)[\\/](\d\d?)(?:[\\/][^\\/]+){0,2}$", folder):
        return "{}-{:0>2}-{:0>2}".format(*found.groups())
    is_subfolder = re.fullmatch(r"r?\d\d?0m|img_data|bands", os.path.basename(folder).lower())
    return os.path.basename(os.path.dirname(folder)) if is_subfolder else ""


def ask_for_date(name: str, dates: Sequence[str]) -> UncloudedError:
    """The question of which of a file's `dates` is meant. Each is a day, or "" if unknown."""
    choices = [
        day if day and dates.count(day) == 1 else str(number) for number, day in enumerate(dates, 1)
    ]
    message = tr(
        "“{name}” holds {count} dates: run “Import satellite product” on it, with “Date” (DATE) "
        "set to one of {dates}.",
        name=name,
        count=len(dates),
        dates=", ".join(choices[:_MOST_LISTED] + ["…"] * (len(dates) > _MOST_LISTED)),
    )
    answers = [Answer(tr("Date {date}", date=choice), {"DATE": choice}) for choice in choices]
    return UncloudedError(message, "date", answers)


def choose_date(name: str, dates: Sequence[str], wanted: str) -> int:
    """The place among `dates` of a day, or of a number that counts from 1."""
    wanted = wanted.strip()
    day = guess_date(re.sub(r"[/. ]", "-", wanted))
    if len(dates) == 1 and not wanted:
        return 0
    if day and dates.count(day) == 1:
        return dates.index(day)
    if wanted.isdecimal() and 1 <= int(wanted) <= len(dates):
        return int(wanted) - 1
    raise ask_for_date(name, dates)
