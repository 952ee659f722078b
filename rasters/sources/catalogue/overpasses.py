"""From items to dates: one for each pass of a satellite, however many tiles and copies it has."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from .items import Item

# Near the poles a satellite sees a place again on its next orbit, 100 minutes later.
_LONGEST_PASS = timedelta(minutes=30)


class Overpass(NamedTuple):
    name: str  # such as Sentinel-2A_2018-07-05, and safe for a file
    day: date
    items: Sequence[Item]  # in the order that they are read


def group_overpasses(items: Iterable[Item], longitude: float) -> list[Overpass]:
    """In order of time. A day is the local solar day at `longitude`."""
    days: dict[tuple[date, str], list[Item]] = defaultdict(list)
    for item in sorted(_drop_copies(items), key=lambda item: item.time):
        ahead = timedelta(hours=0 if item.collection.is_composite else longitude / 15)
        days[(item.time + ahead).date(), item.platform.replace(" ", "-").lower()].append(item)
    overpasses = []
    for (day, _), of_day in days.items():
        for number, tiles in enumerate(_split_orbits(of_day), 1):
            name = f"{tiles[0].platform.replace(' ', '-')}_{day}" + f"_{number}" * (number > 1)
            overpasses.append(Overpass(name, day, sorted(tiles, key=rank_item)))
    return overpasses


def rank_item(item: Item) -> tuple[float, str, float]:
    """The tile that covers most of the area comes first, and then its latest processing."""
    return -item.share, item.tile, (item.time - item.generated).total_seconds()


def _drop_copies(items: Iterable[Item]) -> list[Item]:
    latest = {item.acquisition: item for item in sorted(items, key=lambda i: (i.generated, i.id))}
    return list(latest.values())


def _split_orbits(items: Sequence[Item]) -> list[list[Item]]:
    orbits = [[items[0]]]
    for item in items[1:]:
        if item.time - orbits[-1][-1].time > _LONGEST_PASS:
            orbits.append([])
        orbits[-1].append(item)
    return orbits
