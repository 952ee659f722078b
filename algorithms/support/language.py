"""Showing the plugin in QGIS's language, from Qt's translation files in `i18n/`."""

from __future__ import annotations

from typing import Callable

from qgis.core import QgsSettings
from qgis.PyQt.QtCore import QLocale, QTranslator

from ...core.base.text import set_translator
from .assets import PLUGIN_FOLDER

_CONTEXT = b"Unclouded"


def use_language(name: str = "") -> None:
    """Translate the plugin into a language, or leave it in English if there is no translation.

    `name` is like zh_CN or zh-Hans, and is by default QGIS's own.
    """
    # The desktop keeps its language here, however that was chosen.
    set_translator(load_translator(name or QgsSettings().value("locale/userLocale", "", str)))


def load_translator(name: str) -> Callable[[str], str]:
    """A function from English to a language, or to the system's if `name` is blank."""
    locale = QLocale(name) if name else QLocale.system()
    translator = QTranslator()
    if not translator.load(str(PLUGIN_FOLDER / "i18n" / f"unclouded_{locale.name()}.qm")):
        return str
    # PyQt takes only ASCII as text here.
    return lambda text: translator.translate(_CONTEXT, text.encode()) or text
