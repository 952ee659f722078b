"""Running one task at a time, and telling how it went."""

from __future__ import annotations

from typing import Any, Callable

from ..algorithms.support.base import Job
from ..core.base.errors import UncloudedError
from .steps import Step
from .task import Outcome
from .widgets.answers import AnswerRow
from .widgets.messages import Messages
from .widgets.run_bar import Done, RunBar


class Runner:
    """Runs one background task at a time for the dialog, and reports how it went."""

    def __init__(self, iface: Any, read_shown: Callable[[], str]) -> None:  # noqa: QGS105
        """Make the run bar and its messages. `read_shown` gives the warnings on show already."""
        self.bar, self.messages, self.answers = RunBar(), Messages(iface), AnswerRow()
        self._read_shown = read_shown

    @property
    def is_busy(self) -> bool:
        return self.bar.task is not None

    def start(self, plan: Callable[[], list[Step]], done: Callable[[Outcome], object]) -> None:
        self._launch(lambda finish: self.bar.start(plan(), finish), done)

    def start_job(self, job: Job, done: Callable[[Outcome], object]) -> None:
        self._launch(lambda finish: self.bar.start_job(job, finish), done)

    def _launch(self, start: Callable[[Done], None], done: Callable[[Outcome], object]) -> None:
        def finish(outcome: Outcome) -> None:
            done(outcome)
            outcome.warnings = [w for w in outcome.warnings if w not in self._read_shown()]
            self.messages.report(outcome)

        if not self.is_busy:
            self.messages.clearWidgets()
            self.answers.withdraw()
            try:
                start(finish)
            except UncloudedError as error:
                self.messages.complain(str(error))
