"""The batch runner: resuming, executors and records, for any work that comes in many tasks."""

from __future__ import annotations

import json
import os
from collections.abc import Generator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import closing, suppress
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, Callable, Generic, NamedTuple, TypeVar

from ..core.base.errors import Cancelled
from ..core.base.feedback import LOGGED, Feedback
from ..core.base.text import tr
from ..rasters.writing.staging import Stage

RECORD_VERSION = 1
# Enough to keep a large cluster busy, without handing it a whole year at once.
_MOST_IN_FLIGHT = 2000
_PATIENCE = 0.5  # seconds between looks at whether the user has cancelled

Result = TypeVar("Result")


class Record(NamedTuple):
    """A JSON file that says what was made, and from which inputs."""

    path: str
    stamp: str

    def recall(self, key: str) -> Any:
        """What was kept under `key`, or None if that was for other inputs."""
        return self.recall_any(key) if self.recall_any("fingerprint") == self.stamp else None

    def recall_any(self, key: str) -> Any:
        """What was kept under `key`, for whatever inputs."""
        with suppress(OSError, ValueError, LookupError, TypeError):
            record = json.loads(Path(self.path).read_text("utf-8"))
            if record["version"] == RECORD_VERSION:
                return record[key]
        return None

    def forget(self) -> None:
        """Call it before the work. Until that ends, the outputs may be of other inputs."""
        with suppress(OSError):
            os.remove(self.path)

    def keep(self, key: str, content: object) -> None:
        record = {"version": RECORD_VERSION, "fingerprint": self.stamp, key: content}
        with Stage() as stage:
            stage.write_text(self.path, json.dumps(record))


class Task(Generic[Result]):
    """It must pickle, for an executor's workers. Running it twice must do no harm."""

    def recall(self) -> Result | None:
        """The result of an earlier run, if that still holds."""
        raise NotImplementedError

    def run(self, feedback: Feedback = LOGGED) -> Result:
        raise NotImplementedError

    def fail(self, error: Exception) -> Result:
        """The result if the work or its worker breaks off. By default, that ends the batch."""
        raise error

    def report(self, result: Result, feedback: Feedback) -> None:
        """Tell the user of a result as it arrives."""


def run_batch(
    tasks: Sequence[Task[Result]], executor: Executor | None, feedback: Feedback
) -> tuple[list[Result], int]:
    """The results in order, and how many of them had to be worked out anew."""
    results = {}
    for index, task in enumerate(tasks):
        feedback.check_cancelled()
        if (known := task.recall()) is not None:
            results[index] = known
    pending = {index: task for index, task in enumerate(tasks) if index not in results}
    text = tr("{total} scenes, of which {count} are new or changed.")
    feedback.info(text.format(total=len(tasks), count=len(pending)))
    with closing(_start(pending, executor, feedback)) as arrivals:
        for count, (index, finish) in enumerate(arrivals, 1):
            try:
                results[index] = finish()
            except Cancelled:
                raise
            except Exception as error:  # noqa: BLE001
                results[index] = tasks[index].fail(error)
            tasks[index].report(results[index], feedback)
            feedback.progress(count / len(pending))
            feedback.check_cancelled()
    return [results[index] for index in range(len(tasks))], len(pending)


def _start(
    tasks: Mapping[int, Task[Result]], executor: Executor | None, feedback: Feedback
) -> Generator[tuple[int, Callable[[], Result]], None, None]:
    """Each task's index, and a function that gives its result."""
    if executor is None:
        for count, (index, task) in enumerate(tasks.items()):
            yield index, partial(task.run, feedback.step(count, len(tasks)))
        return
    waiting = iter(tasks)
    running: dict[Future[Result], int] = {}
    try:
        while True:
            for index in islice(waiting, _MOST_IN_FLIGHT - len(running)):
                running[executor.submit(tasks[index].run)] = index
            if not running:
                return
            for future in wait(running, _PATIENCE, FIRST_COMPLETED).done:
                yield running.pop(future), future.result
            feedback.check_cancelled()
    finally:
        for future in running:
            future.cancel()
