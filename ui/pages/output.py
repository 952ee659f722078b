"""Where the results go."""

from __future__ import annotations

import os
from typing import Any

from qgis.gui import QgsFileWidget
from qgis.PyQt.QtWidgets import QCheckBox

from ...core.base.text import tr
from ...core.masks.codes import MaskingSettings
from ..widgets.fields import FAULT_STYLE, Fields, make_note
from ..work.saving import locate_beside_project, name_file
from .page import Page

TEMPORARY = "TEMPORARY_OUTPUT"


class OutputPage(Page):
    def __init__(self) -> None:
        super().__init__()
        self.folder_box = QgsFileWidget()
        self.folder_box.setStorageMode(QgsFileWidget.StorageMode.GetDirectory)
        self.folder_box.lineEdit().setPlaceholderText(tr("Beside the project"))
        self.add_row("output", tr("Folder"), self.folder_box)
        text = tr(
            "Each run gets files of its own. With no folder, they are temporary until you save "
            "the project, and are then kept beside it."
        )
        self.form.addRow(make_note(text))
        self.files: dict[str, Any] = {}
        self._add_file("mask", tr("Mask"))
        self._add_file("restored", tr("Restored image"))
        self.wants_masked = QCheckBox(tr("Also write the image with its cloud blanked"))
        self.form.addRow(self.wants_masked)
        self.masking = Fields(MaskingSettings, self)
        self.masking.add_row(self.form, "masked_value")
        self._add_file("masked", tr("Masked image"))
        self.warning = make_note()
        self.warning.setStyleSheet(FAULT_STYLE)
        self.form.addRow(self.warning)
        for widget in (self.files["masked"], self.masking.widgets["masked_value"]):
            widget.setEnabled(False)
            self.wants_masked.toggled.connect(widget.setEnabled)

    def _add_file(self, name: str, label: str) -> None:
        widget = self.files[name] = QgsFileWidget()
        widget.setStorageMode(QgsFileWidget.StorageMode.SaveFile)
        widget.setFilter("GeoTIFF (*.tif)")
        widget.lineEdit().setPlaceholderText(tr("A new name for each run"))
        widget.fileChanged.connect(self._warn_of_replacing)
        self.add_row(f"{name}_file", label, widget)

    def _warn_of_replacing(self) -> None:
        """Warn of output files that exist. The file chooser asks, but a typed name bypasses it."""
        text = tr("“{name}” exists, and the next run will replace it.")
        paths = filter(
            os.path.isfile, (widget.filePath().strip() for widget in self.files.values())
        )
        self.warning.setText("\n".join(text.format(name=os.path.basename(p)) for p in paths))

    def folder(self) -> str:
        """The folder for results, or "" if they are temporary."""
        chosen = self.folder_box.filePath().strip()
        return str(
            os.path.abspath(os.path.expanduser(chosen)) if chosen else locate_beside_project()
        )

    def path(self, name: str, words: str) -> str:
        """The file that was named for an output, or else a new one named after `words`."""
        typed = self.files[name].filePath().strip() if name in self.files else ""
        return str(typed or (name_file(self.folder(), words) if self.folder() else TEMPORARY))

    def forget_paths(self) -> None:
        """Clear the file names, so that the next scene's results do not replace this one's."""
        for widget in self.files.values():
            widget.setFilePath("")
