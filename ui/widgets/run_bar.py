"""The foot of the dialog: starting, watching and cancelling a task."""

from __future__ import annotations

from functools import partial
from typing import Callable

from qgis.core import QgsApplication
from qgis.PyQt import sip
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QWidget

from ...algorithms.support.base import Job
from ...core.base.text import tr
from ..steps import Step
from ..task import JobsTask, Outcome, StepsTask

Done = Callable[[Outcome], None]


class RunBar(QWidget):
    """The run button, which gives way to a progress bar and Cancel while a task runs."""

    busy_changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.task: JobsTask | None = None
        self._problem = ""
        self.progress = QProgressBar()
        self.cancel_button = QPushButton(tr("Cancel"))
        self.run_button = QPushButton()
        self.run_button.setStyleSheet("font-weight: bold")
        self.mask_button = QPushButton(tr("Mask only"))
        self._offers_mask = False
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(0, 0, 0, 0)
        self.row.setSpacing(3)
        self.row.addWidget(self.progress, 100)
        self.row.addWidget(self.cancel_button)
        self.row.addWidget(self.mask_button)
        self.row.addWidget(self.run_button, 100)
        self.cancel_button.clicked.connect(self._cancel)
        self._show_state()

    def set_problem(self, problem: str) -> None:
        """Disable the main button with `problem` as the reason, or enable it with ""."""
        self._problem = problem
        self._show_state()

    def offer_mask(self, is_offered: bool) -> None:
        """Show a second button, for when the main one does more than make the mask."""
        self._offers_mask = is_offered
        self._show_state()

    def _show_state(self) -> None:
        busy = self.task is not None
        self.progress.setVisible(busy)
        self.cancel_button.setVisible(busy)
        self.run_button.setVisible(not busy)
        self.mask_button.setVisible(self._offers_mask and not busy)
        self.run_button.setEnabled(not (busy or self._problem))
        self.run_button.setToolTip(self._problem)

    def start(self, steps: list[Step], done: Done) -> None:
        self._launch(partial(StepsTask, "Unclouded", steps), done)

    def start_job(self, job: Job, done: Done) -> None:
        """Start a task for work that is no Processing algorithm."""
        self._launch(partial(JobsTask, "Unclouded", [job]), done)

    def _launch(self, make_task: Callable[[Done], JobsTask], done: Done) -> None:
        def finish(outcome: Outcome) -> None:
            self._set_task(None)
            done(outcome)

        task = make_task(finish)
        task.progressChanged.connect(self._show_progress)
        self._set_task(task)
        QgsApplication.taskManager().addTask(task)

    def _set_task(self, task: JobsTask | None) -> None:
        self.task = task
        self.progress.setValue(0)
        self._show_state()
        self.busy_changed.emit()

    def _show_progress(self, percent: float) -> None:
        self.progress.setValue(round(percent))

    def _cancel(self) -> None:
        if self.task is not None:
            self.task.cancel()

    def abandon(self) -> None:
        """Stop the work and drop its results, as there is no longer a place for them."""
        if self.task is not None and not sip.isdeleted(self.task):
            self.task.abandon()
        self._set_task(None)
