"""The files that lie beside a date which was downloaded from a catalogue."""

from __future__ import annotations

import glob
import os

from .spec import SceneSpec
from .tags import ITEMS_KEY, METHOD_KEY

QUALITY_FOLDER, RECORDS_FOLDER, SURROUNDINGS_FOLDER = "quality", "records", "surroundings"


def _is_download(spec: SceneSpec) -> bool:
    is_ours = ITEMS_KEY in spec.metadata and spec.metadata.get(METHOD_KEY) == "import"
    return is_ours and not spec.tiles


def locate_surroundings(path: str) -> str:
    folder, name = os.path.split(path)
    return os.path.join(folder, SURROUNDINGS_FOLDER, name)


def find_surroundings(spec: SceneSpec) -> str | None:
    """The same date with a wide margin, which is kept if the area is too small to judge alone."""
    path = locate_surroundings(spec.sources[0].path)
    return path if _is_download(spec) and os.path.isfile(path) else None


def find_quality_layer(spec: SceneSpec) -> str | None:
    """The path of the provider's quality layer for a downloaded date or its surroundings."""
    folder, name = os.path.split(os.path.splitext(spec.sources[0].path)[0])
    stem = os.path.join(folder.removesuffix(SURROUNDINGS_FOLDER), QUALITY_FOLDER, name)
    # The second orbit of a day has a number there.
    found = glob.glob(f"{glob.escape(stem)}_[!0-9]*.tif") if _is_download(spec) else []
    return min(found, default=None)
