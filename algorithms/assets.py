"""The files that ship with the plugin."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices, QIcon

from .. import resources

PLUGIN_FOLDER = Path(resources.__file__).parent


def load_icon() -> Any:
    return QIcon(":/plugins/unclouded/icons/unclouded.svg")


def locate_help(page: str, anchor: str = "") -> str:
    """The address of a page of the manual."""
    url = QUrl.fromLocalFile(str(PLUGIN_FOLDER / "docs" / f"{page}.md"))
    if anchor:
        url.setFragment(anchor)
    return str(url.toString())


def open_help(page: str) -> None:
    QDesktopServices.openUrl(QUrl(locate_help(page)))
