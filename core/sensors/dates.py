"""A scene's date, and files that hold several."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime

from ..base.errors import Answer, UncloudedError
from ..base.text import tr

_FORMS = (
    (r"(?<!\d)((?:19|20)\d\d[-_.]\d\d[-_.]\d\d)(?!\d)", "%Y%m%d"),
    (r"(?<!\d)((?:19|20)\d{6})(?:\d{6})?(?!\d)", "%Y%m%d"),
    (r"(?:\.A|^A|doy)(\d{7})(?!\d)", "%Y%j"),
    (r"\.(\d{7})T\d{6}\.", "%Y%j"),
    (r"^L[CETO]\d{7}(\d{7})[A-Z]{3}", "%Y%j"),
)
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
_TIME_IN_TAG = re.compile(r"\d[T ]([01]\d|2[0-3]):([0-5]\d)")
_TIME_IN_NAME = re.compile(r"(?:(?<!\d)\d{7,8}T|(?:^|[._])A\d{7}\.)([01]\d|2[0-3])([0-5]\d)")
_MOST_LISTED = 8


def _list_readings(name: str) -> set[date]:
    """More than one where day and month could be either way round."""
    for pattern, form in _FORMS:
        for text in re.findall(pattern, name):
            with suppress(ValueError):
                return {datetime.strptime(re.sub(r"\D", "", text), form).date()}
    parts = [(y, _MONTHS.index(m.lower()) + 1, d) for d, m, y in _NAMED_MONTH.findall(name)[:1]]
    for first, second, year in _YEAR_LAST.findall(name)[:1]:
        parts += [(year, first, second), (year, second, first)]
    readings = set()
    for year, month, day in parts:
        with suppress(ValueError):
            readings.add(date(int(year), int(month), int(day)))
    return readings


def guess_date(name: str) -> str:
    """It is "" if there is none, or it is ambiguous."""
    readings = _list_readings(name)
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
    """From the item `key` or another of its metadata, else its name, its bands' or its folder's."""
    folder, name = os.path.split(os.path.abspath(path))
    tags = {tag.lower().removeprefix("nc_global#"): text for tag, text in metadata.items()}
    in_bands = set(map(guess_date, band_names)) - {""}
    for text in (
        *(tags.get(tag, "") for tag in (key.lower(), *_DATE_TAGS)),
        name,
        in_bands.pop() if len(in_bands) == 1 else "",
        os.path.basename(folder),
        _read_nested_folders(folder),
    ):
        readings = sorted(_list_readings(text))
        if len(readings) == 1:
            return readings[0]
        if readings:
            message = tr(
                "The date of “{name}” could be {first} or {second}: write it in the name with the "
                "year first.",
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


def read_time(metadata: Mapping[str, str], name: str) -> str:
    """The hour and minute of a pass in UTC, such as "10:05", or "" if they are not known."""
    tags = {tag.lower().removeprefix("nc_global#"): text for tag, text in metadata.items()}
    found = [_TIME_IN_TAG.search(tags.get(tag, "")) for tag in _DATE_TAGS]
    return next(
        (":".join(each.groups()) for each in (*found, _TIME_IN_NAME.search(name)) if each), ""
    )


def _read_nested_folders(folder: str) -> str:
    """As in 2018/7/5/0, where buckets keep their scenes, or in 2018-07-05/R10m."""
    if found := re.search(r"[\\/](\d{4})[\\/](\d\d?)[\\/](\d\d?)(?:[\\/][^\\/]+){0,2}$", folder):
        return "{}-{:0>2}-{:0>2}".format(*found.groups())
    is_subfolder = re.fullmatch(r"r?\d\d?0m|img_data|bands", os.path.basename(folder).lower())
    return os.path.basename(os.path.dirname(folder)) if is_subfolder else ""


def ask_for_date(name: str, dates: Sequence[str]) -> UncloudedError:
    """Each of `dates` is a day, or "" if that is not known."""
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
