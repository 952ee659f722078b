"""HTML pages and CSV tables. Text is escaped here, so that no name becomes markup or a formula."""

from __future__ import annotations

import csv
import io
import re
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


def make_csv(heading: str, rows: Iterable[Sequence[str]]) -> str:
    """With a byte-order mark, which makes Excel read names as UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows([heading.split(","), *(map(_as_plain_text, row) for row in rows)])
    return "\ufeff" + text.getvalue()


def _as_plain_text(text: str) -> str:
    """A spreadsheet runs a cell that starts like a formula, and may split one at ; or a tab."""
    return re.sub(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@])", r"\1'", text)
