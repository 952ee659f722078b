"""The columns of a table by zone. Programs read their names, which are never translated."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from ...core.arrays.band import Array
from ...core.dates.overpasses import Acquisition
from ...core.masks.codes import CLEAR, SNOW
from ...core.zones.measuring import UNSEEN, Figures
from ...core.zones.statistics import Summary
from ..pages import Cell

CLASSES = ("clear", "cloud", "shadow", "snow", "unseen")
_AREA_DIGITS, _AREA_DECIMALS, _PERCENT_DECIMALS, _VALUE_DECIMALS = 7, 8, 2, 5
_LARGEST_FIELD, _HECTARES = 10, 100  # km² of a typical zone that is a field, and hectares in a km²
_LABELS = {"zone": "String", "date": "Date", "time": "String"}


class Pass(NamedTuple):
    """One date's figures. Its day and time are one moment in UTC, if the time is known."""

    day: str
    time: str  # or ""
    scene: str
    figures: Figures
    place: int = 0  # which of the places that lie far apart it shows

    @classmethod
    def of(cls, taken: Acquisition, scene: str, figures: Figures, place: int = 0) -> Pass:
        day, time = (
            f"{taken.moment:%Y-%m-%d %H:%M}".split() if taken.moment else (str(taken.day), "")
        )
        return cls(day, time, scene, figures, place)


class Table(NamedTuple):
    """The figures of every zone on every pass, by column."""

    zones: Sequence[str]
    passes: Sequence[Pass]
    names: Sequence[str]  # of the indices and bands
    columns: dict[str, Array]  # (zones, passes), with NaN for an empty cell

    @property
    def types(self) -> dict[str, str]:
        return {**_LABELS, **dict.fromkeys(self.columns, "Real"), "scene": "String"}

    def list_rows(self) -> Iterator[list[Cell]]:
        numbers = np.stack(list(self.columns.values()), axis=-1)
        for zone, of_zone, has_rows in zip(self.zones, numbers, self._choose_rows()):
            cells = of_zone.astype(object)
            cells[np.isnan(of_zone)] = None
            for each, row in compress(zip(self.passes, cells.tolist()), has_rows):
                yield [zone, each.day, each.time, *row, each.scene]

    def _choose_rows(self) -> Array:
        """(zones, passes) flags of the rows to write: none for the dates of another place."""
        places = np.array([each.place for each in self.passes])
        seen = np.stack([each.figures.areas[:UNSEEN].any(axis=0) for each in self.passes], axis=-1)
        shown = np.stack(
            [seen[:, places == p].any(axis=1) for p in range(places.max() + 1)], axis=-1
        )
        return (shown | ~shown.any(axis=1, keepdims=True))[:, places]


def make_table(
    zones: Sequence[str], passes: Sequence[Pass], names: Sequence[str], *, is_sea: bool
) -> Table:
    figures = [each.figures for each in passes]
    areas = np.stack([each.areas for each in figures], axis=-1)
    columns = {f"{name}_km2": round_area(area) for name, area in zip(CLASSES, areas)}
    seen = areas[CLEAR] + areas[SNOW]
    columns["observed_percent"] = to_percent(seen, areas.sum(axis=0))
    if is_sea:
        none = np.zeros((2, len(zones)))
        sea, ice = np.stack([none if each.ice is None else each.ice for each in figures], axis=-1)
        columns["ice_km2"] = np.where(sea > 0, round_area(ice), np.nan)
        columns["ice_percent"] = to_percent(ice, sea)
    empty = np.full(len(zones), np.nan)

    def add_summaries(prefix: str, summaries: Sequence[Summary | None]) -> None:
        stacked = np.stack([each or (empty,) * 3 for each in summaries], axis=-1)
        for measure, values in zip(("mean", "median", "std"), stacked):
            columns[f"{prefix}_{measure}"] = values.round(_VALUE_DECIMALS)

    for name in names:
        add_summaries(name, [each.observed.get(name) for each in figures])
    if any(each.estimated is not None for each in figures):
        shares = [empty if each.estimated is None else each.estimated for each in figures]
        columns["estimated_percent"] = (100 * np.stack(shares, axis=-1)).round(_PERCENT_DECIMALS)
        for name in names:
            add_summaries(f"{name}_filled", [each.filled.get(name) for each in figures])
    if not is_sea and np.median(areas.sum(axis=0)) < _LARGEST_FIELD:
        columns["zone_ha"] = round_area(_HECTARES * areas.sum(axis=0))
        for name, area in zip(CLASSES, areas):
            columns[f"{name}_ha"] = round_area(_HECTARES * area)
    return Table(zones, passes, names, columns)


def round_area(areas: Array) -> Array:
    """Areas rounded to significant digits, as a zone can be a garden or an ocean."""
    before_point = np.floor(np.log10(np.maximum(areas, 10.0**-_AREA_DECIMALS))) + 1
    factors = 10 ** np.clip(_AREA_DIGITS - before_point, 0, _AREA_DECIMALS)
    return np.round(areas * factors) / factors


def to_percent(part: Array, whole: Array) -> Array:
    return (100 * part / np.where(whole > 0, whole, np.nan)).round(_PERCENT_DECIMALS)
