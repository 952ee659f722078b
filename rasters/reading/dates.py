"""A scene's date, and files that hold several."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime

from ...core.base.errors import Answer, UncloudedError
from ...core.base.text import tr

_FORMS = (
    (r"(?<!\d)(\d{4}-\d\d-\d\d)(?!\d)", "%Y-%m-%d"),
    (r"(?<!\d)((?:19|20)\d{6})(?!\d)", "%Y%m%d"),
    (r"\.A(\d{7})\.", "%Y%j"),
    (r"\.(\d{7})T\d{6}\.", "%Y%j"),
)
_MOST_LISTED = 8


def guess_date(name: str) -> str:
    for pattern, form in _FORMS:
        for text in re.findall(pattern, name):
            with suppress(ValueError):
                return datetime.strptime(text, form).date().isoformat()
    return ""


def ask_for_date(name: str, dates: Sequence[str]) -> UncloudedError:
    """Each of `dates` is a day, or "" if that is not known."""
    choices = [
        date if date and dates.count(date) == 1 else str(number)
        for number, date in enumerate(dates, 1)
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
