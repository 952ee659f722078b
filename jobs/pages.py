"""HTML pages and CSV tables. Text is escaped here, so that no name becomes markup or a formula."""

from __future__ import annotations

import csv
import io
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from html import escape
from typing import Union
from urllib.parse import quote

from ..core.base.errors import UncloudedError
from ..core.base.text import tr
from ..rasters.files import PathLike
from ..rasters.writing.staging import Stage

Cell = Union[str, float, None]

PAGE_SIGN = "body{font-family:sans-serif;margin:2em;color:#222;background:#fff}"
_STYLE = PAGE_SIGN + (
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
    """A whole HTML page with a title. `parts` are finished HTML."""
    head = f'<meta charset="utf-8">{tag("title", title)}<style>{_STYLE}</style>'
    body = "\n".join([tag("h1", title), *parts])
    return f"<!DOCTYPE html>\n<html><head>{head}</head><body>\n{body}\n</body></html>\n"


def make_csv(heading: str, rows: Iterable[Sequence[Cell]]) -> str:
    """The text of a CSV file, with a byte-order mark that makes Excel read names as UTF-8."""
    text = io.StringIO()
    plain = ([_as_plain_text(c) if isinstance(c, str) else c for c in row] for row in rows)
    csv.writer(text).writerows([heading.split(","), *plain])
    return "\ufeff" + text.getvalue()


def require_csv(path: PathLike) -> None:
    if not os.fspath(path).lower().endswith(".csv"):
        raise UncloudedError(tr("The table is a CSV file: end its name in .csv."), "output")


def write_table(
    stage: Stage, path: PathLike, types: Mapping[str, str], rows: Iterable[Sequence[Cell]]
) -> None:
    """Write a CSV, and a .csvt of its columns' `types`, or QGIS would take numbers for text."""
    stage.write_text(path, make_csv(",".join(types), rows))
    stage.write_text(
        f"{os.path.splitext(path)[0]}.csvt", ",".join(f'"{kind}"' for kind in types.values()) + "\n"
    )


@lru_cache(1 << 16)
def _as_plain_text(text: str) -> str:
    """Text with a ' before whatever a spreadsheet would run as a formula.

    A spreadsheet runs a cell that starts like one, and may split a cell at ; or a tab.
    """
    return re.sub(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@])", r"\1'", text)
