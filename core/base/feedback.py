"""How long work reports to, and is stopped by, whoever started it."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, Callable

from .errors import Cancelled

POLL_SECONDS = 0.1  # between looks at whether the user has cancelled
_log = logging.getLogger("unclouded")


@dataclass(frozen=True)
class Feedback:
    """Callbacks for messages, progress (0 to 1) and cancelling. Any thread may call them."""

    info: Callable[[str], object] = _log.info
    warn: Callable[[str], object] = _log.warning
    progress: Callable[[float], object] = lambda fraction: None
    is_cancelled: Callable[[], bool] = lambda: False

    def check_cancelled(self) -> None:
        if self.is_cancelled():
            raise Cancelled

    @contextmanager
    def holding(self, lock: Any) -> Iterator[None]:
        """Hold a lock or a semaphore within the block. The wait for it can be cancelled."""
        self.check_cancelled()
        while not lock.acquire(timeout=POLL_SECONDS):
            self.check_cancelled()
        try:
            yield
        finally:
            lock.release()

    def part(self, start: float, end: float) -> Feedback:
        """Feedback for one step, whose 0 to 1 covers `start` to `end` of the whole."""
        return replace(self, progress=lambda done: self.progress(start + done * (end - start)))

    def step(self, index: int, count: int) -> Feedback:
        """Feedback for one of `count` equal steps, counted from 0."""
        return self.part(index / count, (index + 1) / count)

    def without_info(self) -> Feedback:
        return replace(self, info=_log.debug)

    def warnings_only(self) -> Feedback:
        """Feedback that drops information and progress. Like all, it can still cancel."""
        return replace(self, info=_log.debug, progress=lambda fraction: None)

    def progress_only(self) -> Feedback:
        """Feedback that drops all messages."""
        return replace(self, info=_log.debug, warn=_log.debug)

    def cancelling_only(self) -> Feedback:
        """Feedback that drops all messages and progress."""
        return self.warnings_only().progress_only()


LOGGED = Feedback()
