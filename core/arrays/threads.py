"""Working on the windows of a raster side by side."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Callable, TypeVar

from ..base.feedback import Feedback
from .windows import Window

# Each thread holds a block's working arrays, so more threads would pass the memory budget.
MAX_THREADS, MAX_HEAVY_THREADS = 4, 2

Result = TypeVar("Result")


def map_blocks(
    windows: Sequence[Window],
    work: Callable[[Window], Result],
    feedback: Feedback,
    *,
    heavy: bool = False,
) -> Generator[Result, None, None]:
    """`work` on each window, run on threads and given back in order."""
    threads = min(os.cpu_count() or 1, MAX_HEAVY_THREADS if heavy else MAX_THREADS)

    def work_unless_cancelled(window: Window) -> Result:
        feedback.check_cancelled()
        return work(window)

    pool = ThreadPoolExecutor(threads, "unclouded")
    running: deque[Future[Result]] = deque()
    try:
        for index in range(len(windows)):
            for window in windows[index + len(running) : index + threads + 1]:
                running.append(pool.submit(work_unless_cancelled, window))
            yield running.popleft().result()
            feedback.progress((index + 1) / len(windows))
            feedback.check_cancelled()
    finally:
        pool.shutdown(cancel_futures=True)
