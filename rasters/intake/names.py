"""The names of the dates' outputs."""

from __future__ import annotations

import hashlib
import os
import re
from collections import Counter
from collections.abc import Sequence

from ...core.base.addresses import hide_secrets
from .date_input import DateInput

_ENDING = re.compile(r"(_MTL)?(\.tar)?\.[a-z]\w{0,3}$", re.IGNORECASE)
_LONGEST_NAME = 150  # bytes


def name_dates(dates: Sequence[DateInput], *, with_folders: bool = False) -> list[str]:
    """Names for files, which differ even where letter case does not count.

    A name holds its folders only if another is like it. `with_folders` is for an archive, in which
    a scene must keep its name while others come and go.
    """
    choices = [_list_names(date)[2 * with_folders :] for date in dates]
    counts = [Counter(name.casefold() for name in step) for step in zip(*choices)]
    names = []
    for number, own in enumerate(choices, 1):
        unique = (name for name, count in zip(own, counts) if count[name.casefold()] == 1)
        names.append(next(unique, f"{own[0]}_{number}"))
    return names


def strip_ending(name: str) -> str:
    return _ENDING.sub("", name)


def _list_names(date: DateInput) -> list[str]:
    """Its own name, that with its folder, that with all its folders, and that with a hash."""
    folder, own = os.path.split(hide_secrets(date.path))
    folder = os.path.basename(folder)
    short = strip_ending(folder if own.startswith("MTD_MSI") else own)
    short += f"_{date.number}" * bool(date.number)
    # A Landsat scene is usually alone in a folder of its own name.
    path = re.sub(r"(^|/)([^/]+)/\2$", r"\1\2", strip_ending(date.name))
    full = re.sub(r"[^\w.-]+", "_", path).lstrip(".-")
    full = full.encode(errors="replace")[-_LONGEST_NAME:].decode(errors="ignore") or "_"
    return [
        short,
        f"{folder}_{short}",
        full,
        f"{full}_{hashlib.sha256(os.fsencode(date.name)).hexdigest()[:8]}",
    ]
