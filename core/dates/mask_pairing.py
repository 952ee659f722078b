"""Which mask belongs to which date."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from typing import Callable, NamedTuple

from ..base.errors import UncloudedError
from ..base.text import tr


class Label(NamedTuple):
    """What tells a date or a mask from the others."""

    name: str  # without its ending
    day: str = ""  # such as "2018-07-05", if its own name or metadata says
    hints: Collection[str] = ()  # days that it may be of, by its folder or by an ambiguous name


def pair_masks(
    dates: Sequence[Label],
    masks: Sequence[Label],
    fits: Callable[[int, int], bool] = lambda mask, date: True,
) -> list[int]:
    """For each date, the place of its mask among as many `masks`.

    A mask goes to the date whose name it holds, or else to one of its day. Among several, it goes
    to one whose pixels it `fits`. The order decides the rest.
    """
    names = [_spell(date.name) for date in dates]
    wishes = [_list_wishes(mask, dates, names) for mask in masks]
    for place, wished in enumerate(wishes):
        if len(wished) > 1:
            wishes[place] = [date for date in wished if fits(place, date)] or wished
    chosen: dict[int, int] = {}
    for place in sorted(range(len(masks)), key=lambda place: len(wishes[place])):
        free = [date for date in wishes[place] if date not in chosen]
        if not free:
            text = tr(
                "The mask “{mask}” is named or dated for a date that is not there, or that has a "
                "mask already: give one mask for each date."
            )
            raise UncloudedError(text.format(mask=masks[place].name), "mask")
        chosen[free[0]] = place
    return [chosen[date] for date in range(len(dates))]


def _spell(name: str) -> str:
    """Its words and numbers between spaces, so that farm1 is not found in farm12_mask."""
    return " ".join(["", *re.findall(r"[^\W_]+", name.casefold()), ""])


def _list_wishes(mask: Label, dates: Sequence[Label], names: Sequence[str]) -> list[int]:
    """The places of the dates that a mask could be of."""
    possible = [i for i, date in enumerate(dates) if not mask.day or date.day in ("", mask.day)]
    own = _spell(mask.name)
    if named := [i for i in possible if names[i].strip() and names[i] in own]:
        longest = max(len(names[i]) for i in named)
        possible = [i for i in named if len(names[i]) == longest]
    days = [mask.day] if mask.day else mask.hints
    return [i for i in possible if dates[i].day in days] or possible
