"""The batch runner: resuming, executors and records, for any work that comes in many tasks."""

from __future__ import annotations

import json
import os
import zlib
from collections.abc import Generator, Iterable, Mapping, Sequence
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
_SIGNED_BYTES = 1 << 16  # at each end of an output
_HEAD_BYTES = 200  # by which a damaged output is still known

Result = TypeVar("Result")


class Record(NamedTuple):
    """A JSON file that says what was made, and from which inputs."""

    path: str
    stamp: str

    def recall(self, key: str, outputs: Iterable[str] | None = None) -> Any:
        """What was kept under `key`, or None if that was for other inputs.

        It is None too unless the `outputs` are still as they were written.
        """
        is_current = self.recall_any("fingerprint") == self.stamp
        is_whole = is_current and (outputs is None or self.has_outputs(outputs))
        return self.recall_any(key) if is_whole else None

    def has_outputs(self, outputs: Iterable[str]) -> bool:
        """Whether they are all there, and have been neither cut short nor replaced."""
        signatures, kept = list(map(_sign, outputs)), self.recall_any("outputs")
        # A record of version 1.2 has no signatures.
        return all(signatures) and (
            not isinstance(kept, list) or sorted(kept, key=str) == sorted(signatures)
        )

    def lists(self, path: str) -> bool:
        """Whether a file starts as one of the outputs did, as it does even if it is cut short."""
        heads = [str(kept).partition(" ")[0] for kept in self.recall_any("outputs") or () if kept]
        return _sign(path).partition(" ")[0] in heads

    def recall_any(self, key: str) -> Any:
        """What was kept under `key`, for whatever inputs."""
        with suppress(OSError, ValueError, LookupError, TypeError):
            record = json.loads(Path(self.path).read_text("utf-8"))
            if record["version"] == RECORD_VERSION:
                return record[key]
        return None

    def forget(self) -> None:
        """Remove the record before the work, since until that ends the outputs may be old."""
        with suppress(OSError):
            os.remove(self.path)

    def keep(self, key: str, content: object, outputs: Iterable[str] = ()) -> None:
        record = {"version": RECORD_VERSION, "fingerprint": self.stamp, key: content}
        record["outputs"] = list(map(_sign, outputs))
        with Stage() as stage:
            stage.write_text(self.path, json.dumps(record))


def _sign(path: str) -> str:
    """A checksum of a file's head, its size, and a checksum of its two ends.

    It is "" for a missing or empty file. A TIFF lists the sizes of all its tiles at one end.
    """
    with suppress(OSError), open(path, "rb") as file:
        start, size = file.read(_SIGNED_BYTES), os.path.getsize(path)
        file.seek(max(size - _SIGNED_BYTES, 0))
        ends = zlib.crc32(start + file.read())
        return f"{zlib.crc32(start[:_HEAD_BYTES]):08x} {size} {ends:08x}" if size else ""
    return ""


class Task(Generic[Result]):
    """One piece of a batch. It must pickle, and running it twice must do no harm."""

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
