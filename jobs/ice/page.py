"""The bulletin's table, and its page."""

from __future__ import annotations

import datetime
import math
from collections.abc import Iterator, Sequence
from html import escape
from typing import NamedTuple

import numpy as np

from ...core.base.text import tr
from ...core.ice.codes import EXTENT_FROM, FULL, HIDDEN, LAND
from ...core.ice.edge import UNSEEN, WATER
from ..pages import Cell, make_page, make_table, tag
from ..svg import element
from ..tables.charts import PARTLY_OBSERVED, Line, draw_lines
from ..tables.columns import round_area, to_percent
from ..tables.report import MOST_CHARTED
from .change import Change
from .looks import list_colours
from .map_drawing import BLANK, COAST, EDGES, ZONE
from .one_day import DayResult

_LEAST_PERCENT = 0.01  # so that a zone of which a little was seen does not read as unseen
_LEAST_OBSERVED = 80  # percent of a zone, for a day to be on its curve


class Row(NamedTuple):
    """One zone on one day. The names are the table's columns, and NaN is an empty cell."""

    zone: str
    date: str
    observed_percent: float
    extent_km2: float
    area_km2: float
    concentration_percent: float
    change_km2: float
    change_since: str
    edge_nmi: float
    hidden_edge_nmi: float

    def list_cells(self) -> list[Cell]:
        return [None if isinstance(cell, float) and math.isnan(cell) else cell for cell in self]


COLUMNS = {**dict.fromkeys(Row._fields, "Real"), "zone": "String"}
COLUMNS.update(date="Date", change_since="Date")


def list_rows(names: Sequence[str], day: DayResult, changes: Sequence[Change]) -> Iterator[Row]:
    sea, seen, extent, area, edge, hidden = np.array(day[2:])
    gains = np.array([gain for _, gain in changes])
    figures = (
        np.where(seen > 0, np.maximum(to_percent(seen, sea), _LEAST_PERCENT), 0),
        *(np.where(seen > 0, round_area(each), np.nan) for each in (extent, area)),
        to_percent(area, extent),
        np.sign(gains) * round_area(np.abs(gains)),
    )
    distances = np.round([edge, hidden], 1).T.tolist()
    for name, first, (since, _), last in zip(names, np.transpose(figures), changes, distances):
        yield Row._make([name, day.day, *first.tolist(), since, *last])


def make_bulletin_page(
    rows: Sequence[Row], drawings: Sequence[tuple[str, str]], notes: Sequence[str]
) -> str:
    """The page. `drawings` are each day with its map, and `notes` say what was assumed."""
    parts = [tag("p", note) for note in notes]
    for day, drawing in reversed(drawings):
        frame = '<div style="display:flex;flex-wrap:wrap;gap:1.5em;break-inside:avoid">'
        parts += [tag("h2", day), frame, drawing, _make_legend(), "</div>"]
    parts += [tag("h2", tr("Figures by zone")), _make_table(rows), tag("p", _explain_table())]
    for zone in list(dict.fromkeys(row.zone for row in rows))[:MOST_CHARTED]:
        parts.append(_draw_curve(zone, [row for row in rows if row.zone == zone]))
    return make_page(tr("Sea-ice bulletin"), parts)


def _make_legend() -> str:
    colours = {code: "rgb({},{},{})".format(*e.colour) for code, e in list_colours().items()}
    fills = [(tr("Open water"), colours[0])]
    fills += [(tr("Ice, {percent}%", percent=p), colours[p]) for p in (EXTENT_FROM, 50, FULL)]
    fills += [(tr("Cloud or its shadow"), colours[HIDDEN]), (tr("Land"), colours[LAND])]
    fills.append((tr("Night, or no data"), BLANK))
    keys = [(n, element("rect", width=24, height=12, fill=f, stroke="#888")) for n, f in fills]
    lines = [(tr("The ice's edge"), EDGES[WATER]), (tr("Ice goes out of sight"), EDGES[UNSEEN])]
    lines += [(tr("Coast"), COAST), (tr("Zone"), ZONE)]
    keys += [(name, element("path", d="M0,6H24", **style)) for name, style in lines]
    items = (f"{element('svg', key, width=24, height=12)} {escape(name)}" for name, key in keys)
    return f"<p>{'<br>'.join(items)}</p>"


def _make_table(rows: Sequence[Row]) -> str:
    heading = [tr("Zone"), tr("Day"), tr("Seen, %"), tr("Extent, km²"), tr("Area, km²")]
    heading += [tr("Mean concentration, %"), tr("Change, km²"), tr("Since")]
    heading += [tr("Edge from the coast, nmi"), tr("Out of sight at, nmi")]

    def show(cell: Cell) -> str:
        return f"{cell:,.1f}" if isinstance(cell, float) else cell or ""

    return make_table(heading, (list(map(show, row.list_cells())) for row in rows))


def _explain_table() -> str:
    return tr(
        "Extent is the area of the pixels with 15% of ice or more, and area is the sum of their "
        "ice. Both count only the sea that was seen. Change is that of the extent, where both "
        "days saw the sea. Where the ice goes out of sight, its edge may lie further out."
    )


def _draw_curve(zone: str, rows: Sequence[Row]) -> str:
    times = [datetime.datetime.fromisoformat(row.date) for row in rows]
    extents = np.array([row.extent_km2 for row in rows])
    is_whole = np.array([row.observed_percent >= _LEAST_OBSERVED for row in rows])
    partly = tr("Under {percent}% observed", percent=_LEAST_OBSERVED)
    lines = [
        Line(tr("Observed"), np.where(is_whole, extents, np.nan)),
        Line(partly, np.where(is_whole, np.nan, extents), style=PARTLY_OBSERVED),
    ]
    span = 0, max(float(np.nan_to_num(extents).max()), 1)
    return draw_lines(tr("{zone}: extent, in km²", zone=zone), times, lines, span)
