"""The note that says which settings a new project has taken over from earlier work."""

from __future__ import annotations

import re

from qgis.core import QgsProject
from qgis.PyQt.QtWidgets import QHBoxLayout, QToolButton, QWidget

from ...core.base.settings import Choice
from ...core.base.text import tr
from ..pages.detect import DetectPage
from ..pages.restore import RestorePage
from .fields import Fields, make_note

_MOST_LISTED = 4


class CarriedOver(QWidget):
    """A note that lists the settings kept from earlier work, with a button to reset them."""

    def __init__(self, detect: DetectPage, restore: RestorePage) -> None:
        """Take the pages' present values as the defaults, so make it before any are recalled."""
        super().__init__()
        self._detect, self._restore = detect, restore
        every = [*(panel.fields for panel in detect.panels.values()), *restore.all_fields.values()]
        self._defaults = {fields: dict(fields.values) for fields in every}
        self._carried: dict[tuple[Fields, str], object] = {}
        self.note, self.button = make_note(), QToolButton()
        self.button.setText(tr("Reset"))
        self.button.clicked.connect(self._reset)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.note, 1)
        row.addWidget(self.button)
        self.hide()
        for page in (detect, restore):
            page.changed.connect(self._follow)
        QgsProject.instance().cleared.connect(self.take_note)

    def take_note(self) -> None:
        self._carried = {
            (fields, name): value
            for fields, defaults in self._defaults.items()
            for name, value in fields.values.items()
            if value != defaults[name]
        }
        self._follow()

    def forget(self) -> None:
        self._carried = {}
        self._follow()

    def _follow(self) -> None:
        """List the carried settings that are in use and have not been touched since."""
        in_use = [self._detect.panel().fields]
        if self._restore.layers():
            in_use.append(self._restore.all_fields[self._restore.methods.currentData()])
        listed = [
            f"{_shorten(tr(fields.specs[name].label))} {_show(value)}"
            for (fields, name), value in self._carried.items()
            if fields in in_use and fields.values[name] == value
        ]
        names = "; ".join(listed[:_MOST_LISTED] + ["…"] * (len(listed) > _MOST_LISTED))
        self.note.setText(tr("Kept from your last work: {settings}.", settings=names))
        self.setVisible(bool(listed))

    def _reset(self) -> None:
        for fields, name in list(self._carried):
            fields.set(name, self._defaults[fields][name])
        self.forget()

    def dispose(self) -> None:
        QgsProject.instance().cleared.disconnect(self.take_note)


def _shorten(label: str) -> str:
    """A label without its hint in brackets, which is about filling in the field."""
    return re.sub(r" ?[(（].*[:：].*", "", label)


def _show(value: object) -> str:
    if isinstance(value, bool):
        return "✓" if value else "✗"
    return value.label if isinstance(value, Choice) else str(value)
