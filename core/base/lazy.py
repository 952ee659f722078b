"""SciPy, imported on first use: it is slow to load, and some QGIS builds lack it."""

from __future__ import annotations

import importlib
from typing import Any

from .errors import UncloudedError
from .text import tr


def scipy_advice() -> str:
    return tr(
        "Most methods need SciPy, which is missing: install python3-scipy on Linux "
        "or in the OSGeo4W setup on Windows, or run 'pip install scipy' with QGIS's own Python "
        "on macOS, then restart QGIS."
    )


class _SciPyModule:
    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, attribute: str) -> Any:
        if attribute.startswith("_"):
            raise AttributeError(attribute)
        try:
            return getattr(importlib.import_module(f"scipy.{self._name}"), attribute)
        except ImportError as error:
            raise UncloudedError(scipy_advice()) from error


interpolate = _SciPyModule("interpolate")
ndimage = _SciPyModule("ndimage")
spatial = _SciPyModule("spatial")
fft = _SciPyModule("fft")
sparse = _SciPyModule("sparse")
