"""The manual as web pages, since many computers have nothing that opens Markdown."""

from __future__ import annotations

import re
from html import escape, unescape
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingUtils
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices, QGuiApplication, QTextDocument

from ...core.base.text import tr
from .assets import PLUGIN_FOLDER

_STYLE = "<style>body{max-width:60em;margin:2em auto}img{max-width:100%}td{padding:.3em}</style>"


def describe_parameters(algorithm: Any) -> list[tuple[str, str, str, str]]:
    """Each parameter's name, label, default and help."""
    rows = []
    for parameter in algorithm.parameterDefinitions():
        if parameter.name() == "VERBOSE_LOG":
            continue
        default, help = parameter.defaultValue(), parameter.help()
        if parameter.type() == "enum":
            options = ", ".join(f"{n} = {text}" for n, text in enumerate(parameter.options()))
            help = f"{help} {options}."
        shown = str(default) if isinstance(default, (int, float, str)) else ""
        rows.append((parameter.name(), parameter.description(), shown, help))
    return rows


def locate_algorithm_help(algorithm: Any) -> str:
    """The address of a page that is made from the algorithm itself, in the user's language."""
    from ...jobs.pages import make_page, make_table, tag

    heading = tr("Name"), tr("Parameter"), tr("Default"), tr("Meaning")
    parts = [tag("p", line) for line in algorithm.shortHelpString().split("\n")]
    parts += [tag("p", algorithm.id()), make_table(heading, describe_parameters(algorithm))]
    if isinstance(QGuiApplication.instance(), QGuiApplication):
        parts.append(f'<a href="{escape(locate_manual("choosing"))}">{escape(tr("Manual"))}</a>')
    return _write(f"algorithm_{algorithm.name()}.html", make_page(algorithm.displayName(), parts))


def locate_manual(page: str) -> str:
    """The address of a page of `docs/user/`. All are written, so that their links work."""
    images = QUrl.fromLocalFile(str(PLUGIN_FOLDER / "docs" / "images")).toString()
    addresses = {}
    for path in (PLUGIN_FOLDER / "docs").glob("*/*.md"):
        document = QTextDocument()
        document.setMarkdown(path.read_text("utf-8"))
        html = re.sub(r'href="([\w./-]+)\.md', r'href="\1.html', document.toHtml())
        html = re.sub(r"<(h[1-6])\b(.*?</\1>)", _name_heading, html)
        html = html.replace('src="../images', f'src="{escape(images)}')
        html = html.replace("</head>", f'<meta charset="utf-8">{_STYLE}</head>')
        addresses[path.stem] = _write(f"{path.parent.name}/{path.stem}.html", html)
    return addresses[page]


def open_manual(page: str) -> None:
    QDesktopServices.openUrl(QUrl(locate_manual(page)))


def _name_heading(heading: re.Match[str]) -> str:
    """The heading with the anchor that GitHub gives it. Qt gives it none."""
    words = unescape(re.sub("<.*?>", "", heading[0])).lower()
    anchor = re.sub(r"[^\w -]", "", words).replace(" ", "-")
    return f'<{heading[1]} id="{anchor}"{heading[2]}'


def _write(name: str, html: str) -> str:
    path = Path(QgsProcessingUtils.tempFolder(), "unclouded_help", name)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(html, "utf-8")
    except OSError:
        # QGIS then hides its Help button.
        return ""
    return str(QUrl.fromLocalFile(str(path)).toString())
