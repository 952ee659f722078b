"""Running one task for each date, here or through an executor."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from typing import Any, Callable, TypeVar

from ...core.base.feedback import Feedback

Result = TypeVar("Result")


def run_tasks(
    work: Callable[..., Result], tasks: Sequence[Any], executor: Executor | None, feedback: Feedback
) -> list[Result]:
    """`work` takes a task and, if it runs here, feedback. The first fault stops them all."""
    if executor is None:
        results = []
        for index, task in enumerate(tasks):
            feedback.check_cancelled()
            results.append(work(task, feedback.step(index, len(tasks))))
        return results
    futures = [executor.submit(work, task) for task in tasks]
    try:
        running = set(futures)
        while running:
            done, running = wait(running, 0.5, FIRST_COMPLETED)
            for future in done:
                future.result()
            feedback.progress(1 - len(running) / len(futures))
            feedback.check_cancelled()
        return [future.result() for future in futures]
    finally:
        for future in futures:
            future.cancel()
