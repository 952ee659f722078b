"""The page of charts that goes with a table by zone."""

from __future__ import annotations

import datetime
from collections.abc import Iterator, Mapping

import numpy as np

from ...core.arrays.band import Array
from ...core.base.text import tr
from ...core.masks.codes import CLOUD, LEGEND, SHADOW, SNOW
from ...core.sensors.bands import ROLES
from ..pages import make_page, make_table, tag
from .charts import ESTIMATED, PARTLY_OBSERVED, Layer, Line, Span, draw_lines, draw_shares
from .columns import CLASSES, Table

MOST_CHARTED = 30  # zones
# The gaps in a cloud are other ground than the whole zone, and are often hazy.
_LEAST_OBSERVED = 80  # percent of a zone, for a date to be on its curve
_CLEAR_COLOUR, _UNSEEN_COLOUR = "#4c9a5f", "#d0d0d0"


def doubt_lack_of_ice(table: Table) -> str:
    """A warning if no pass shows ice, or "". Masks that call ice cloud make any sea look open."""
    ice = table.columns.get("ice_km2")
    if ice is None or np.isnan(ice).all() or np.nansum(ice) > 0:
        return ""
    return tr(
        "No pass shows any ice. That means open water only if the masks can tell ice: use the "
        "automatic detector, or T1-T10 with its snow option, on images with a 1.6 µm band."
    )


def make_report(table: Table) -> str:
    parts = [tag("p", doubt)] if (doubt := doubt_lack_of_ice(table)) else []
    if len(table.zones) > MOST_CHARTED:
        text = tr("These are the first {count} of {total:,} zones. The table has them all.")
        parts.append(tag("p", text.format(count=MOST_CHARTED, total=len(table.zones))))
    spans = {name: _find_span(table, name) for name in table.names}
    for place, zone in enumerate(table.zones[:MOST_CHARTED]):
        columns = {name: values[place] for name, values in table.columns.items()}
        parts += [tag("h2", zone), *_draw_zone(table, columns, spans)]
    return make_page(tr("Figures by zone"), parts)


def _find_span(table: Table, name: str) -> Span | None:
    """The range that all the charts of an index share, so that zones can be compared."""
    means, spreads, filled = (
        table.columns.get(f"{name}_{part}", table.columns[f"{name}_mean"])[:MOST_CHARTED]
        for part in ("mean", "std", "filled_mean")
    )
    values = np.array([means - spreads, means + spreads, filled])
    return (np.nanmin(values), np.nanmax(values)) if np.isfinite(values).any() else None


def _draw_zone(
    table: Table, columns: Mapping[str, Array], spans: Mapping[str, Span | None]
) -> Iterator[str]:
    times = [datetime.datetime.fromisoformat(f"{p.day}T{p.time or '00:00'}") for p in table.passes]
    if "ice_percent" in columns:
        yield _list_ice(table, columns)
        ice = Line(tr("Observed"), columns["ice_percent"])
        yield draw_lines(tr("Ice, in percent of the sea that was seen"), times, [ice], (0, 100))
    for name in table.names:
        title = tr(ROLES[name].label) if name in ROLES else name.upper()
        means, spreads = columns[f"{name}_mean"], columns[f"{name}_std"]
        is_whole = columns["observed_percent"] >= _LEAST_OBSERVED
        label = tr("Observed: mean and standard deviation")
        partly = tr("Under {percent}% observed", percent=_LEAST_OBSERVED)
        lines = [
            Line(label, np.where(is_whole, means, np.nan), spreads),
            Line(partly, np.where(is_whole, np.nan, means), spreads, PARTLY_OBSERVED),
        ]
        if "estimated_percent" in columns:
            has_estimates = np.nan_to_num(columns["estimated_percent"]) > 0
            filled = np.where(has_estimates, columns[f"{name}_filled_mean"], np.nan)
            lines.append(Line(tr("With estimates from other dates"), filled, style=ESTIMATED))
        nothing = tr("{name}: no date has both its bands and a clear pixel.", name=title)
        yield draw_lines(title, times, lines, spans[name]) or tag("p", nothing)
    areas = np.array([columns[f"{name}_km2"] for name in CLASSES])
    clear, cloud, shadow, snow, unseen = 100 * areas / np.maximum(areas.sum(axis=0), 1e-12)
    layers = [Layer(tr("Clear"), clear, _CLEAR_COLOUR)]
    for code, percents in ((SNOW, snow), (SHADOW, shadow), (CLOUD, cloud)):
        colour = "#{:02x}{:02x}{:02x}".format(*LEGEND[code].colour)
        layers.append(Layer(tr(LEGEND[code].name), percents, colour))
    layers.append(Layer(tr("Unseen"), unseen, _UNSEEN_COLOUR))
    yield draw_shares(tr("Cover, in percent of the zone"), times, layers)


def _list_ice(table: Table, columns: Mapping[str, Array]) -> str:
    """The bulletin, of the passes that saw some of the sea."""
    heading = [
        tr("Pass, in UTC"),
        tr("Scene"),
        tr("Sea that was seen"),
        tr("Ice, in km²"),
        tr("Ice's share of that"),
    ]
    figures = zip(*(columns[name] for name in ("observed_percent", "ice_km2", "ice_percent")))
    rows = [
        [f"{each.day} {each.time}", each.scene, f"{seen:.1f}%", f"{area:,.1f}", f"{share:.1f}%"]
        for each, (seen, area, share) in zip(table.passes, figures)
        if np.isfinite(share)
    ]
    return make_table(heading, rows) if rows else tag("p", tr("No pass has seen this sea."))
