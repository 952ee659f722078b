"""The name of the scene that a file shows, which results are named after."""

from __future__ import annotations

import os
from pathlib import Path

from qgis.core import QgsProcessingUtils

from ...core.base.addresses import find_url, hide_secrets

# A temporary result is named after its parameter, so the next step of a model looks it up here.
_scenes: dict[Path, str] = {}


def name_scene(path: str, layer_name: str = "") -> str:
    """The name of the scene in a file or layer, or "" for another plugin's temporary file."""
    file = Path(path)
    if is_temporary(path) and file.stem.isupper() and layer_name in ("", file.stem):
        return _scenes.get(file, "")
    folder, name = os.path.split(hide_secrets(path).rstrip("/\\"))
    # Every Sentinel-2 product's metadata file has the same name.
    name = os.path.basename(folder) or name if name.startswith("MTD_MSI") else name
    # QGIS names a layer after all of its address.
    layer_name = layer_name.partition("?")[0] if find_url(path) else layer_name
    return layer_name or os.path.splitext(name.removesuffix(".gz"))[0].removesuffix("_MTL")


def remember_scene(path: str, scene: str) -> None:
    if is_temporary(path):
        _scenes[Path(path)] = scene


def is_temporary(path: str) -> bool:
    return Path(QgsProcessingUtils.tempFolder()) in Path(path).parents
