"""Running each measurement in a new process, so that none warms or bloats another."""

import atexit
import logging
import multiprocessing
import os
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

# Sets up, and returns the work to be timed.
Job = Callable[..., Callable[[], object]]

_alive: list[Any] = []


class Measurement(NamedTuple):
    seconds: float
    megabytes: float  # the peak above what the set-up left


def measure(job: Job, *arguments: object, repeats: int = 1) -> Measurement:
    """The best time of `repeats`."""
    return isolate(_time_job, job, arguments, repeats)


def isolate(function: Callable[..., Any], *arguments: object) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def _read_status(key: str) -> float:
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(key)) * 1024 / 1e6


def _time_job(job: Job, arguments: tuple[object, ...], repeats: int) -> Measurement:
    logging.disable(logging.WARNING)
    work, times = job(*arguments), []
    # This resets the peak.
    Path("/proc/self/clear_refs").write_text("5")
    idle = _read_status("VmRSS")
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return Measurement(min(times), _read_status("VmHWM") - idle)


def start_qgis() -> Any:
    from qgis.core import QgsApplication

    profile = tempfile.TemporaryDirectory()
    os.environ.setdefault("XDG_RUNTIME_DIR", profile.name)
    application = QgsApplication([], True, profile.name)
    application.initQgis()
    atexit.register(profile.cleanup)
    _alive.extend([profile, application])
    return application


def start_plugin() -> None:
    import unclouded

    _alive.append(unclouded.classFactory(None))
    _alive[-1].initProcessing()
