"""Running the toolbox's algorithms as one background task."""

from __future__ import annotations

import threading
import traceback
from typing import Any, Callable

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsMessageLog,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProject,
    QgsTask,
)

from ..algorithms.support.arguments import Arguments
from ..algorithms.support.base import Job
from ..core.base.errors import Cancelled, UncloudedError
from ..core.base.feedback import Feedback
from ..core.base.text import tr
from ..rasters.sources.image import Image
from ..rasters.writing.staging import require_apart
from .steps import Step


def log(message: str) -> None:
    QgsMessageLog.logMessage(message, "Unclouded", Qgis.MessageLevel.Info, notifyUser=False)


def log_warning(message: str) -> None:
    QgsMessageLog.logMessage(message, "Unclouded", Qgis.MessageLevel.Warning, notifyUser=False)


def explain_fault(error: Exception) -> UncloudedError:
    """Any exception as an UncloudedError to show. An unexpected one has its traceback logged.

    Nothing may escape a background thread.
    """
    if isinstance(error, UncloudedError):
        return UncloudedError(str(error), error.field, error.answers)
    log_warning("".join(traceback.format_exception(type(error), error, error.__traceback__)))
    message = tr(
        "Unclouded failed unexpectedly ({reason}): please report it, with the details in the "
        "Log Messages panel.",
        reason=repr(error)[:100],
    )
    return UncloudedError(message)


class Outcome:
    """What a task leaves behind: its layers, results, messages, and any error."""

    def __init__(self) -> None:
        self.layers: dict[str, str] = {}  # path to name
        self.results: dict[str, Any] = {}
        self.summary, self.summary_warns = "", False
        self.warnings: list[str] = []
        self.error: UncloudedError | None = None
        self.complete = False


class JobsTask(QgsTask):
    """A QGIS task that runs jobs in turn, and hands their `Outcome` to `done`."""

    def __init__(self, title: str, jobs: list[Job], done: Callable[[Outcome], None]) -> None:
        super().__init__(title, QgsTask.Flag.CanCancel)
        self._done: Callable[[Outcome], None] | None = done
        self._outcome = Outcome()
        self._working = threading.Lock()
        # Each with the layers that it makes, and whether they go under the earlier ones.
        self._jobs: list[tuple[Job, dict[str, str], bool]] = [(job, {}, False) for job in jobs]

    def run(self) -> bool:
        outcome, count = self._outcome, len(self._jobs)

        def warn(text: str) -> None:
            outcome.warnings.append(text)
            log_warning(text)

        feedback = Feedback(log, warn, lambda done: self.setProgress(100 * done), self.isCanceled)
        with self._working:
            try:
                for index, (job, layers, goes_under) in enumerate(self._jobs):
                    feedback.check_cancelled()
                    outcome.results.update(job(feedback.step(index, count)))
                    outcome.layers = (
                        layers | outcome.layers if goes_under else outcome.layers | layers
                    )
                outcome.complete = True
            except Cancelled:
                log(tr("Cancelled."))
            except Exception as error:  # noqa: BLE001
                outcome.error = explain_fault(error)
        return True

    def finished(self, result: bool) -> None:
        if self._done is not None:
            self._done(self._outcome)

    def abandon(self) -> None:
        """Cancel, wait for the work to stop, and report nothing."""
        self._done = None
        self.cancel()
        with self._working:
            pass


class StepsTask(JobsTask):
    """A task that runs Processing steps in turn.

    All steps are planned at once, so the work needs no layer and outlives any.
    """

    def __init__(self, title: str, steps: list[Step], done: Callable[[Outcome], None]) -> None:
        super().__init__(title, [], done)
        context = QgsProcessingContext()
        context.setProject(QgsProject.instance())
        mask = ""
        all_inputs: list[str] = []
        all_outputs: list[str] = []
        for name, parameters, takes_mask_as, gives_mask_as, is_shown, label, goes_under in steps:
            algorithm = QgsApplication.processingRegistry().algorithmById(f"unclouded:{name}")
            given = {**parameters, takes_mask_as: Image(mask)} if takes_mask_as else parameters
            arguments = Arguments(algorithm, given, context)
            try:
                job = algorithm.plan(arguments)
            except QgsProcessingException as error:
                raise UncloudedError(str(error)) from None
            layers = arguments.results.names
            layers.update({path: label for path in layers if label})
            self._jobs.append((job, layers if is_shown else {}, goes_under))
            outputs = arguments.destinations
            mask = outputs.get(gives_mask_as, mask)
            self._outcome.warnings += arguments.warnings
            all_inputs += arguments.list_sources()
            all_outputs += outputs.values()
        # A step guards only its own files.
        require_apart(all_inputs, all_outputs)
