"""The files that ship with the plugin."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.PyQt.QtGui import QIcon

from ... import resources

PLUGIN_FOLDER = Path(resources.__file__).parent


def load_icon() -> Any:
    return QIcon(":/plugins/unclouded/icons/unclouded.svg")
