"""From items to dates: one for each pass of a satellite, however many tiles and copies it has."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from ....core.dates.overpasses import Acquisition, group_passes
from .items import Item

# Near the poles a satellite sees a place again on its next orbit, 100 minutes later.
_LONGEST_PASS = timedelta(minutes=30)


class Overpass(NamedTuple):
    name: str  # such as Sentinel-2A_2018-07-05, and safe for a file
    day: date
    items: Sequence[Item]  # in the order that they are read


def group_overpasses(items: Iterable[Item], longitude: float) -> list[Overpass]:
    """The passes in order of time. A day is the local solar day at `longitude`."""
    ordered = sorted(_drop_copies(items), key=lambda item: item.time)
    scenes = [Acquisition(_find_day(item, longitude), item.time, item.platform) for item in ordered]
    overpasses = []
    orbits: Counter[str] = Counter()
    for places in group_passes(scenes, _LONGEST_PASS):
        day, _, platform = scenes[places[0]]
        name = f"{platform.replace(' ', '-')}_{day}"
        orbits[name.lower()] += 1
        name += f"_{orbits[name.lower()]}" * (orbits[name.lower()] > 1)
        overpasses.append(Overpass(name, day, sorted((ordered[i] for i in places), key=rank_item)))
    return overpasses


def _find_day(item: Item, longitude: float) -> date:
    return (
        item.time + timedelta(hours=0 if item.collection.is_composite else longitude / 15)
    ).date()


def rank_item(item: Item) -> tuple[float, str, float]:
    """A sort key: the tile that covers most of the area first, and then its latest processing."""
    return -item.share, item.tile, (item.time - item.generated).total_seconds()


def _drop_copies(items: Iterable[Item]) -> list[Item]:
    latest = {item.acquisition: item for item in sorted(items, key=lambda i: (i.generated, i.id))}
    return list(latest.values())
