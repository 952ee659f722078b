"""Charts over time, as SVG that a page holds itself, so that it needs no network."""

from __future__ import annotations

import datetime
import math
from collections import Counter
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

import numpy as np

from ...core.arrays.band import Array
from ..svg import INK, element, label_at

_WIDTH, _HEIGHT = 760, 250
_LEFT, _RIGHT, _TOP, _BOTTOM = 56, 735, 50, 222  # of the plot
_RULES = "#ddd"
_LEVELS, _MOST_TIMES = 5, 8  # about so many labels on each axis
_WIDEST_BAR, _LETTER = 28, 7  # pixels
_LEAST_SPAN = 0.05  # of the values, so that noise is not blown up

Span = tuple[float, float]


class Style(NamedTuple):
    fill: str
    colour: str
    is_joined: bool = False


OBSERVED = Style("#1b6e3c", "#1b6e3c", is_joined=True)
PARTLY_OBSERVED = Style("#aaa", "#888")
ESTIMATED = Style("#fff", "#c2570c")


class Line(NamedTuple):
    label: str
    values: Array  # NaN is left out
    spreads: Array | None = None
    style: Style = OBSERVED


class Layer(NamedTuple):
    label: str
    percents: Array
    colour: str


class _Axes:
    def __init__(self, times: Sequence[datetime.datetime], low: float, high: float) -> None:
        self._start, self._span = min(times), max(times) - min(times)
        self._has_hours = any(time.hour or time.minute for time in times)
        rough = (high - low) / _LEVELS
        decade = 10 ** math.floor(math.log10(rough))
        step = next(size * decade for size in (1, 2, 5, 10) if size * decade >= rough)
        self._levels = np.arange(math.floor(low / step), math.ceil(high / step) + 1) * step
        self.x = np.array([self._place(time) for time in times])

    def _place(self, time: datetime.datetime) -> float:
        share = (time - self._start) / self._span if self._span else 0.5
        return _LEFT + _WIDEST_BAR + share * (_RIGHT - _LEFT - 2 * _WIDEST_BAR)

    def y(self, values: Array) -> Array:
        return np.interp(values, self._levels[[0, -1]], [_BOTTOM, _TOP])

    def draw(self) -> list[str]:
        parts = []
        for level, y in zip(self._levels, self.y(self._levels)):
            parts.append(element("line", x1=_LEFT, x2=_RIGHT, y1=y, y2=y, stroke=_RULES))
            parts.append(label_at(f"{round(level, 6):g}", _LEFT - 6, y + 4, "end"))
        for time, label in self._list_times():
            x = self._place(time)
            parts.append(element("line", x1=x, x2=x, y1=_BOTTOM, y2=_BOTTOM + 5, stroke=INK))
            parts.append(label_at(label, x, _BOTTOM + 19, "middle"))
        return parts

    def _list_times(self) -> list[tuple[datetime.datetime, str]]:
        start, span = self._start, self._span
        if self._has_hours and span < datetime.timedelta(2):
            times = sorted({start + span * quarter / 4 for quarter in range(5)})
            return [(time, time.isoformat(" ", "minutes")) for time in times]
        midnight = datetime.datetime.combine(start.date(), datetime.time())
        days = [midnight + datetime.timedelta(day) for day in range(span.days + 2)]
        days = [day for day in days if start <= day <= start + span]
        months = [day for day in days if day.day == 1]
        ticks, length = (months, len("2018-07")) if len(months) > 2 else (days, len("2018-07-05"))
        return [(t, t.isoformat()[:length]) for t in ticks[:: -(-len(ticks) // _MOST_TIMES)]]


def _frame(title: str, keys: Sequence[tuple[str, str, str]], parts: list[str]) -> str:
    """The SVG of a whole chart: its title, its legend and its `parts`.

    `keys` are the legend's labels, each with its fill and its outline.
    """
    x, head = float(_LEFT), [label_at(title, _LEFT, 16, font_weight="bold")]
    for label, fill, outline in keys:
        head.append(element("circle", cx=x + 5, cy=32, r=5, fill=fill, stroke=outline))
        head.append(label_at(label, x + 14, 36))
        # A Chinese character is as wide as two letters.
        x += 30 + _LETTER * sum(1 if letter.isascii() else 2 for letter in label)
    size = {"width": _WIDTH, "height": _HEIGHT, "viewBox": f"0 0 {_WIDTH} {_HEIGHT}"}
    return element("svg", "".join([*head, *parts]), font_size=12, role="img", **size)


def draw_lines(
    title: str,
    times: Sequence[datetime.datetime],
    lines: Sequence[Line],
    span: Span | None = None,
) -> str:
    """An SVG chart of values over time, or "" if all are NaN."""
    lines = [line for line in lines if np.isfinite(line.values).any()]
    if not lines:
        return ""
    reaches = [0 if line.spreads is None else line.spreads for line in lines]
    low = np.nanmin([line.values - reach for line, reach in zip(lines, reaches)])
    high = np.nanmax([line.values + reach for line, reach in zip(lines, reaches)])
    low, high = span or (low, high)
    axes = _Axes(times, low, max(high, low + _LEAST_SPAN))
    parts, keys = axes.draw(), []
    for line in lines:
        keys.append((line.label, line.style.fill, line.style.colour))
        parts += _draw_line(line, times, axes)
    return _frame(title, keys, parts)


def _draw_line(line: Line, times: Sequence[datetime.datetime], axes: _Axes) -> list[str]:
    fill, colour, is_joined = line.style
    known, y, parts = np.flatnonzero(np.isfinite(line.values)), axes.y(line.values), []
    if is_joined:
        points = " ".join(f"{axes.x[place]:.1f},{y[place]:.1f}" for place in known)
        parts.append(element("polyline", points=points, fill="none", stroke=colour))
    for place in known:
        x, value = axes.x[place], line.values[place]
        if line.spreads is not None:
            y1, y2 = axes.y(value + line.spreads[place] * np.array([-1, 1]))
            parts.append(element("line", x1=x, x2=x, y1=y1, y2=y2, stroke=colour, opacity="0.35"))
        tip = element("title", escape(f"{times[place].date()}: {value:.4g}"))
        parts.append(element("circle", tip, cx=x, cy=y[place], r=3.5, fill=fill, stroke=colour))
    return parts


def draw_shares(title: str, times: Sequence[datetime.datetime], layers: Sequence[Layer]) -> str:
    """One bar for each time, stacked to 100%. Those of one time stand side by side."""
    axes = _Axes(times, 0, 100)
    gap = np.diff(np.unique(axes.x)).min(initial=np.inf) / max(Counter(times).values())
    width = float(np.clip(0.8 * gap, min(2, _WIDTH / 2 / len(times)), _WIDEST_BAR))
    lefts = axes.x - width / 2
    for place in range(1, lefts.size):
        lefts[place] = max(lefts[place], lefts[place - 1] + width)
    parts, below = axes.draw(), np.zeros(len(times))
    for _, percents, colour in layers:
        tops, bottoms = axes.y(below + percents), axes.y(below)
        for x, top, bottom in zip(lefts, tops, bottoms):
            if bottom > top:
                box = {"x": x, "y": top, "width": width, "height": bottom - top}
                parts.append(element("rect", "", fill=colour, **box))
        below += percents
    return _frame(title, [(label, colour, colour) for label, _, colour in layers], parts)
