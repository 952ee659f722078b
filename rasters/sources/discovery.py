"""Listing the scenes in a folder, where one scene may be many files."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.sensors.band_names import is_quality_name
from ..files import read_start, refuse_unreadable
from ..formats.containers import list_cube_dates
from ..formats.hdf4.elements import SIGNATURE
from ..formats.side_facts import is_data_of, list_header_names
from ..gdal_calls import list_files, open_dataset
from .products import landsat, sentinel2
from .products.band_files import group_by_scene, has_one_band, split_name
from .swaths.file_names import IMAGERY_KINDS, group_by_granule

# Beside the dates of a catalogue.
QUALITY_FOLDER, RECORDS_FOLDER, SURROUNDINGS_FOLDER = "quality", "records", "surroundings"
_SCENE_FILE = re.compile(
    r"\.(tiff?|vrt|img|jp2|nc|dat|bsq|bil|png|bmp|hdf|zip|tar|tgz|tar\.gz|tar\.bz2?)$",
    re.IGNORECASE,
)


class FoundScene(NamedTuple):
    path: str
    name: str  # within the folder that was searched, with / between folders
    files: tuple[str, ...]  # all whose change is a change of the scene
    date: str = ""  # which of a cube's dates, counted from 1

    @property
    def is_quality_layer(self) -> bool:
        folder, name = os.path.split(self.path)
        return os.path.basename(folder) == QUALITY_FOLDER and is_quality_name(name)


def find_scenes(folder: str, feedback: Feedback, *, skip: str = "") -> list[FoundScene]:
    """Products and rasters at any depth, apart from hidden ones and those in the folder `skip`."""
    found, visited = [], {skip}

    def warn(error: OSError) -> None:
        feedback.warn(str(refuse_unreadable(error.filename, error)))

    for parent, folders, names in os.walk(folder, onerror=warn, followlinks=True):
        feedback.check_cancelled()
        visited.add(os.path.realpath(parent))
        names = sorted(name for name in names if not name.startswith("."))
        if RECORDS_FOLDER in folders and SURROUNDINGS_FOLDER in folders:
            # It holds the same dates again.
            folders.remove(SURROUNDINGS_FOLDER)
        folders[:] = sorted(
            name
            for name in folders
            if not name.startswith(".")
            and os.path.realpath(os.path.join(parent, name)) not in visited
        )
        if parent.lower().endswith(".data") and (bands := group_by_scene(names)):
            # SNAP's product, whose other layers are masks and angles.
            folders.clear()
            files = [os.path.join(parent, name) for name in names]
            groups = [(parent, files)] if len(bands) == 1 else _locate_groups(parent, names)
        elif _is_sentinel_2(names, folders):
            folders.clear()
            files = [os.path.join(home, name) for home, _, held in os.walk(parent) for name in held]
            groups = [(parent, files)]
        else:
            groups = _locate_groups(parent, names)
        for path, files in groups:
            if path.lower().endswith(".vrt"):
                with suppress(UncloudedError):
                    files = list_files(open_dataset(path), path)
            name = os.path.basename(path) if path == folder else os.path.relpath(path, folder)
            scene = FoundScene(path, name.replace(os.sep, "/"), tuple(sorted(files)))
            days = list_cube_dates(path) if path.lower().endswith(".nc") else []
            found += _split_cube(scene, days) if len(days) > 1 else [scene]
    return found


def list_files_of_scene(path: str) -> list[str]:
    """The files beside `path` that make one scene with it, such as a product's other bands."""
    folder = os.path.dirname(path)
    with suppress(OSError):
        groups = _locate_groups(folder, sorted(os.listdir(folder)))
        return next((files for _, files in groups if path in files), [])
    return []


def _is_sentinel_2(names: list[str], folders: list[str]) -> bool:
    """A whole product, or its folders of each resolution without the metadata."""
    if any(re.search(sentinel2.METADATA_PATTERN, name.lower()) for name in names):
        return True
    return len(folders) > 1 and all(re.fullmatch(r"[Rr][126]0m", name) for name in folders)


def _split_cube(cube: FoundScene, days: list[str]) -> list[FoundScene]:
    return [
        cube._replace(name=f"{cube.name[:-3]} {day or number}.nc", date=str(number))
        for number, day in enumerate(days, 1)
    ]


def _locate_groups(folder: str, names: list[str]) -> list[tuple[str, list[str]]]:
    return [
        (os.path.join(folder, main), [os.path.join(folder, name) for name in group])
        for main, group in _group_files(folder, names)
    ]


def _group_files(folder: str, names: list[str]) -> Iterator[tuple[str, list[str]]]:
    """Each scene's main file, and all of its files."""
    mtls = sorted((n for n in names if re.search(landsat.MTL_PATTERN, n.lower())), key=_is_text)
    mains = {landsat.name_scene(name.lower()): name for name in mtls}
    groups: dict[str, list[str]] = {main: [] for main in mains.values()}
    present = set(names)
    for name in names:
        own = landsat.name_scene(name.lower()) + "_"
        scene = next(
            (own[: m.start()] for m in re.finditer("_", own) if own[: m.start()] in mains), ""
        )
        if scene and not re.search(r"\.(zip|tar|gz|tgz|aux\.xml|ovr)$", name.lower()):
            groups[mains[scene]].append(name)
        elif ".EV_" in name and _SCENE_FILE.search(name):
            # NASA's order system gives one file for each band.
            groups.setdefault(mains.setdefault(name.partition(".EV_")[0], name), []).append(name)
        elif headers := [
            h for h in list_header_names(name) if h in present and is_data_of(name, h)
        ]:
            groups[name] = [name, headers[0]]
        elif _SCENE_FILE.search(name) or _is_hdf(os.path.join(folder, name)):
            groups[name] = [name]
    yield from sorted(_join_granules(_join_band_files(folder, groups)).items())


def _join_granules(groups: dict[str, list[str]]) -> dict[str, list[str]]:
    for files in group_by_granule(groups).values():
        if main := next((files[kind] for kind in IMAGERY_KINDS if kind in files), ""):
            for name in files.values():
                del groups[name]
            groups[main] = list(files.values())
    return groups


def _join_band_files(folder: str, groups: dict[str, list[str]]) -> dict[str, list[str]]:
    lone = {
        main: split_name(main)
        for main, files in groups.items()
        if not set(files) - {main, *list_header_names(main)}
    }
    scenes = {name: file.scene for name, file in lone.items() if file}
    for bands in group_by_scene(scenes):
        if has_one_band({band: os.path.join(folder, name) for band, name in bands.items()}):
            main = next(name for band, name in bands.items() if not is_quality_name(band))
            members = [name for name, scene in scenes.items() if scene == scenes[main]]
            held = [file for name in members for file in groups[name]]
            groups = {name: files for name, files in groups.items() if name not in members}
            groups[main] = held
    return groups


def _is_text(name: str) -> bool:
    return name.lower().endswith(".txt")


def _is_hdf(path: str) -> bool:
    try:
        return os.path.isfile(path) and read_start(path, 4) == SIGNATURE
    except UncloudedError:
        return False
