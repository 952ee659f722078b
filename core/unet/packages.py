"""Whether the U-Net's packages are there, and how the user can install them.

The plugin installs nothing, since a second numpy would break QGIS's own scipy and GDAL.
"""

from __future__ import annotations

import importlib
import importlib.util
import os
import shlex
import sys
import sysconfig
from pathlib import Path

import numpy as np

from ..base.errors import UncloudedError
from ..base.settings import Settings
from ..base.text import tr
from ..clouds.settings import DetectSettings

_PACKAGES = {"ukis_csmask": "ukis-csmask", "onnxruntime": "onnxruntime"}  # by module
_REQUIREMENT = "ukis-csmask[cpu]==1.0.0"


def explain_missing() -> str:
    """What is missing and the command that installs it, or "" if nothing is."""
    importlib.invalidate_caches()
    missing = [name for module, name in _PACKAGES.items() if not importlib.util.find_spec(module)]
    if not missing:
        return ""
    return tr(
        "The second opinion needs packages that are not installed: {names}. Switch it off, or run "
        "this in a terminal (on Windows, the OSGeo4W Shell) and restart QGIS:\n{command}",
        names=", ".join(missing),
        command=write_install_command(),
    )


def require_packages(detection: Settings) -> None:
    """Refuse a method's settings if they ask for the U-Net and it is not installed."""
    is_asked = isinstance(detection, DetectSettings) and detection.second_opinion
    if is_asked and (message := explain_missing()):
        raise UncloudedError(message, "second_opinion")


def write_install_command() -> str:
    """The pip command that installs the U-Net's packages into the Python that is running.

    It names the numpy that is in use, so that pip has to leave that alone.
    """
    words = [_find_python(), "-m", "pip", "install"]
    is_virtual = sys.prefix != sys.base_prefix or Path(sys.prefix, "conda-meta").is_dir()
    if not is_virtual:
        words.append("--user")
        # Debian and its kin want this even for the user's own folder.
        if Path(sysconfig.get_path("stdlib"), "EXTERNALLY-MANAGED").exists():
            words.append("--break-system-packages")
    words += [_REQUIREMENT, f"numpy=={np.__version__}"]
    if os.name == "nt":
        return " ".join(f'"{word}"' if set(word) & set(" =") else word for word in words)
    return shlex.join(words)


def _find_python() -> str:
    """The path of the Python interpreter. Inside QGIS, `sys.executable` is often QGIS itself."""
    program = Path(sys.executable)
    name = "python{}.{}".format(*sys.version_info)
    places = (
        *([program] if program.name.lower().startswith("python") else []),
        Path(sys.exec_prefix, "python.exe"),
        Path(sys.exec_prefix, "bin", name),
        program.parent / "bin" / "python3",
        program.parent / "python",
    )
    return next((str(place) for place in places if place.is_file()), "python3")
