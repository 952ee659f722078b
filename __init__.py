"""Unclouded finds clouds and their shadows in satellite images and restores the ground.

The Python API is in `unclouded.jobs`, and its names can also be taken from here.
`unclouded.arrays` does the same work on numpy and xarray.
"""

from __future__ import annotations

import importlib
import sys
from typing import Any

# On a reload or an upgrade, QGIS drops only some of our modules, and old ones would mix with new.
for _name in [name for name in sys.modules if name.startswith(f"{__name__}.")]:
    del sys.modules[_name]


def classFactory(iface: Any) -> Any:
    """QGIS's entry point."""
    from .plugin import UncloudedPlugin

    return UncloudedPlugin(iface)


def __getattr__(name: str) -> Any:
    if name in ("arrays", "jobs"):
        return importlib.import_module(f".{name}", __name__)
    try:
        return getattr(importlib.import_module(".jobs", __name__), name)
    except ModuleNotFoundError as error:
        if error.name != "osgeo":
            raise
        message = f"{name} needs GDAL's Python bindings: install them, or use unclouded.arrays"
        raise AttributeError(message) from error


def __dir__() -> list[str]:
    return ["arrays", "jobs", *__getattr__("__all__")]
