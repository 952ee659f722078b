"""Working side by side, on the windows of a raster or on the dates of a series."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Callable, TypeVar

from ..base.feedback import LOGGED, Feedback

# Each thread holds a block's working arrays, so more threads would pass the memory budget.
MAX_THREADS, MAX_HEAVY_THREADS = 4, 2

_LEAST_SHARED = 100_000  # values in an array. With fewer, threads mostly wait for each other.

Item = TypeVar("Item")
Result = TypeVar("Result")


def map_blocks(
    blocks: Sequence[Item],
    work: Callable[[Item], Result],
    feedback: Feedback,
    *,
    heavy: bool = False,
) -> Generator[Result, None, None]:
    """`work` on each block, run on threads and given back in order."""
    threads = min(os.cpu_count() or 1, MAX_HEAVY_THREADS if heavy else MAX_THREADS)

    def work_unless_cancelled(block: Item) -> Result:
        feedback.check_cancelled()
        return work(block)

    pool = ThreadPoolExecutor(threads, "unclouded")
    running: deque[Future[Result]] = deque()
    try:
        for index in range(len(blocks)):
            for block in blocks[index + len(running) : index + threads + 1]:
                running.append(pool.submit(work_unless_cancelled, block))
            yield running.popleft().result()
            feedback.progress((index + 1) / len(blocks))
            feedback.check_cancelled()
    finally:
        pool.shutdown(cancel_futures=True)


def map_dates(dates: Sequence[Item], work: Callable[[Item], Result], size: int) -> list[Result]:
    """`work` on each date, on threads if that pays for arrays of `size` values."""
    if size < _LEAST_SHARED:
        return list(map(work, dates))
    return list(map_blocks(dates, work, LOGGED, heavy=True))
