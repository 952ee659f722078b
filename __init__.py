"""Unclouded finds clouds and their shadows in satellite images and restores the ground.

The Python API is in `unclouded.jobs`, and its names can also be taken from here.
"""

from __future__ import annotations

import importlib
from typing import Any


def classFactory(iface: Any) -> Any:
    """QGIS's entry point."""
    from .plugin import UncloudedPlugin

    return UncloudedPlugin(iface)


def __getattr__(name: str) -> Any:
    jobs = importlib.import_module(".jobs", __name__)
    return jobs if name == "jobs" else getattr(jobs, name)
