"""Reading the fields of a catalogue's answer, any of which may be absent, wrong or hostile."""

from __future__ import annotations

import re
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

_TIME = re.compile(
    r"((?:19|20)\d\d-\d\d-\d\d)[Tt ](\d\d:\d\d:\d\d)(?:\.\d+)?(?:([+-]\d\d):?(\d\d))?", re.ASCII
)
_LONGEST_WORD = 100
_LARGEST_NUMBER = 1e15


def as_object(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def as_text(value: Any) -> str:
    return value if isinstance(value, str) else ""


def as_word(value: Any) -> str:
    """Text that is safe in a file's name, a message and a tag."""
    return re.sub(r"[^A-Za-z0-9.-]+", "_", as_text(value)[:_LONGEST_WORD]).strip("._-")


def as_number(*values: Any) -> float | None:
    """The first of `values` that is a finite number, or None."""
    numbers = (value for value in values if type(value) in (int, float))
    return next((float(number) for number in numbers if abs(number) < _LARGEST_NUMBER), None)


def parse_time(value: Any) -> datetime | None:
    """An RFC 3339 time in UTC and whole seconds, with no time zone attached, or None."""
    with suppress(ValueError):
        if found := _TIME.match(as_text(value)):
            day, time, hours, minutes = found.groups("0")
            ahead = timedelta(hours=abs(int(hours)), minutes=int(minutes))
            return datetime.fromisoformat(f"{day}T{time}") + (ahead if "-" in hours else -ahead)
    return None
