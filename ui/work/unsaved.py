"""Keeps the work: with the project when that is saved, or in a folder when one is chosen."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QTimer, pyqtSignal
from qgis.PyQt.QtWidgets import QFileDialog, QHBoxLayout, QToolButton, QWidget

from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ..widgets.fields import make_note
from .choices import Choices, recall
from .saving import ExitGuard, keep_layers, list_temporary


class UnsavedWork(QWidget):
    """The row that offers to keep temporary results. It shows only while there is work to lose.

    It also stores the dialog's choices with the project, and restores them.
    """

    failed = pyqtSignal(str)
    reopened = pyqtSignal()

    def __init__(self, iface: Any, choices: Choices) -> None:  # noqa: QGS105
        super().__init__()
        self._iface, self._choices = iface, choices
        self.is_in_use = False  # in this project, which is otherwise left without a trace
        self.button = QToolButton()
        self.button.setText(tr("Keep…"))
        self.button.setToolTip(tr("Save them in a folder. Saving the project also keeps them."))
        self.button.clicked.connect(self.ask_for_folder)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(make_note(tr("The results are temporary.")), 1)
        row.addWidget(self.button)
        self.hide()
        self.guard = ExitGuard(iface.mainWindow(), self.ask_for_folder)
        iface.registerApplicationExitBlocker(self.guard)
        project = QgsProject.instance()
        self._timer = QTimer(self, singleShot=True, interval=0, timeout=self._show_risk)
        self._outside = (
            (project.writeProject, self._save),
            (project.readProject, self.reopen),
            (project.cleared, self._start_afresh),
            (project.layersAdded, self._follow_layers),
            (project.layersRemoved, self._follow_layers),
        )
        for signal, slot in self._outside:
            signal.connect(slot)

    def _follow_layers(self, *details: object) -> None:
        self._timer.start()

    def _show_risk(self) -> None:
        self.setVisible(bool(list_temporary(at_risk=True)))

    def ask_for_folder(self) -> None:
        start = self._choices.output.folder() or recall("folder", "")
        if folder := QFileDialog.getExistingDirectory(self, tr("Keep the results in"), start):
            self.keep_in(folder)

    def keep_in(self, folder: str) -> None:
        self._choices.output.folder_box.setFilePath(folder)
        self._keep()

    def _keep(self) -> None:
        try:
            if folder := self._choices.output.folder():
                keep_layers(folder)
        except UncloudedError as error:
            self.failed.emit(str(error))
        self._show_risk()

    def _save(self, *details: object) -> None:
        """Keep the results and the choices as the project is saved.

        QGIS signals before it writes the layers, so the project gets their new paths.
        """
        self._keep()
        if self.is_in_use and self._choices.image.layer() is not None:
            self._choices.write_to_project()

    def reopen(self, *details: object) -> None:
        if self._choices.read_from_project():
            self.is_in_use = True
            self.reopened.emit()

    def _start_afresh(self) -> None:
        self.is_in_use = self.parentWidget().isVisible()
        self._choices.output.folder_box.setFilePath("")
        self._choices.image.area.choose("whole")

    def dispose(self) -> None:
        self._iface.unregisterApplicationExitBlocker(self.guard)
        for signal, slot in self._outside:
            signal.disconnect(slot)
