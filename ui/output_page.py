"""Step 4: where the results go."""

from __future__ import annotations

from typing import Any

from qgis.gui import QgsFileWidget
from qgis.PyQt.QtWidgets import QCheckBox

from ..core.text import tr
from .page import Page

TEMPORARY = "TEMPORARY_OUTPUT"


class OutputPage(Page):
    def __init__(self) -> None:
        super().__init__()
        self.files: dict[str, Any] = {}
        self._add_file("mask", tr("Mask"))
        self._add_file("restored", tr("Restored image"))
        self.wants_masked = QCheckBox(tr("Also write the image with its cloud set to 0"))
        self.form.addRow(self.wants_masked)
        self._add_file("masked", tr("Masked image"))
        self.files["masked"].setEnabled(False)
        self.wants_masked.toggled.connect(self.files["masked"].setEnabled)

    def _add_file(self, name: str, label: str) -> None:
        widget = self.files[name] = QgsFileWidget()
        widget.setStorageMode(QgsFileWidget.StorageMode.SaveFile)
        widget.setFilter("GeoTIFF (*.tif)")
        widget.lineEdit().setPlaceholderText(tr("Temporary file"))
        self.add_row(name, label, widget)

    def path(self, name: str) -> str:
        return str(self.files[name].filePath().strip() or TEMPORARY)

    def forget_paths(self) -> None:
        """So that one scene's results are not written over by the next one's."""
        for widget in self.files.values():
            widget.setFilePath("")
