"""The frame of the HTML reports. Text is escaped here, so that no name becomes markup."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from urllib.parse import quote

_STYLE = (
    "body{font-family:sans-serif;margin:2em;color:#222;background:#fff}"
    "table{border-collapse:collapse;margin:1em 0}"
    "th,td{border:1px solid #bbb;padding:.3em .7em;text-align:left}"
    "th{background:#eee}"
    ".gallery{display:grid;grid-template-columns:repeat(auto-fill,260px);gap:1.2em}"
    "figure{margin:0;overflow-wrap:anywhere}"
    "figure img{display:block;width:260px;height:260px;object-fit:contain;background:#eee}"
)


def tag(name: str, text: object) -> str:
    return f"<{name}>{escape(str(text))}</{name}>"


def link(path: str, text: str) -> str:
    return f'<a href="{escape(quote(path))}">{escape(text)}</a>'


def make_table(heading: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    lines = ["".join(tag("th", cell) for cell in heading)]
    lines += ["".join(tag("td", cell) for cell in row) for row in rows]
    return "<table>" + "".join(f"<tr>{line}</tr>\n" for line in lines) + "</table>"


def make_page(title: str, parts: Iterable[str]) -> str:
    """`parts` are finished HTML."""
    head = f'<meta charset="utf-8">{tag("title", title)}<style>{_STYLE}</style>'
    body = "\n".join([tag("h1", title), *parts])
    return f"<!DOCTYPE html>\n<html><head>{head}</head><body>\n{body}\n</body></html>\n"
