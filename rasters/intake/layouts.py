"""How providers lay out their files: which of a folder's files make one scene.

To add a layout, write a function like those below, and put it in `LAYOUTS`. If the files'
names do not tell their bands, it can say so itself:

    if "manifest.txt" in folder.left:
        folder.take("", bands={"red": "a.tif", "nir": "b.tif"}, cloud_mask="c.tif")
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ...core.base.errors import UncloudedError
from ...core.sensors.band_names import is_quality_name
from ..files import read_start
from ..formats.hdf4.elements import SIGNATURE
from ..formats.side_facts import is_data_of, list_header_names
from ..sources.downloads import RECORDS_FOLDER, SURROUNDINGS_FOLDER
from ..sources.image import Image
from ..sources.products import eopf, landsat, sentinel2
from ..sources.products.band_files import group_by_scene, has_one_band, split_name
from ..sources.products.product import Hints
from ..sources.swaths.file_names import IMAGERY_KINDS, group_by_granule
from .date_input import DateInput

_SCENE_FILE = re.compile(
    r"\.(tiff?|vrt|img|jp2|nc|dat|bsq|bil|png|jpe?g|bmp|hdf|zip|tar|tgz|tar\.gz|tar\.bz2?)$",
    re.IGNORECASE,
)


@dataclass
class Folder:
    """A folder that is being searched. Each layout takes the files that it knows."""

    path: str
    names: list[str]  # of its files
    subfolders: list[str]  # that are searched next. A layout may remove some.
    found: list[DateInput] = field(default_factory=list)
    _taken: set[str] = field(default_factory=set)

    @property
    def left(self) -> list[str]:
        """The names of the files that no layout has taken yet."""
        return [name for name in self.names if name not in self._taken]

    def locate(self, name: str) -> str:
        return os.path.join(self.path, name) if name else self.path

    def take(
        self,
        main: str,
        others: Iterable[str] = (),
        bands: Mapping[str, str] = {},
        cloud_mask: str = "",
        **facts: Any,
    ) -> None:
        """Make one scene of the file `main`, or of the whole folder if that is "".

        `others` are its other files, `bands` those that hold one band each, by role, and
        `cloud_mask` its provider's. `facts` are further fields of `DateInput`.
        """
        main = main or next(iter(bands.values()), "")
        names = {main, cloud_mask, *others, *bands.values()} - {""}
        self._taken |= names
        image = Image(self.locate(main), {role: self.locate(name) for role, name in bands.items()})
        files, mask = tuple(sorted(map(self.locate, names))), cloud_mask and self.locate(cloud_mask)
        self.found.append(DateInput(image, main, files, cloud_mask=mask, **facts))


def _skip_surroundings(folder: Folder) -> None:
    """Our own downloads, whose surroundings are the same dates again."""
    if {RECORDS_FOLDER, SURROUNDINGS_FOLDER} <= set(folder.subfolders):
        folder.subfolders.remove(SURROUNDINGS_FOLDER)


def _take_snap(folder: Folder) -> None:
    """SNAP's .data folder, whose other layers are masks and angles."""
    if folder.path.lower().endswith(".data") and (scenes := group_by_scene(folder.left)):
        folder.subfolders.clear()
        if len(scenes) == 1:
            folder.take("", folder.left, product=Hints())


def _take_zarr(folder: Folder) -> None:
    """Sentinel-2 in ESA's EOPF layout."""
    if "measurements" in folder.subfolders and eopf.find_store(folder.path):
        folder.subfolders.clear()
        folder.take("", folder.left, product=Hints(), has_metadata=True)


def _take_sentinel_2(folder: Folder) -> None:
    """A whole Sentinel-2 product, or its folders of each resolution without the metadata."""
    has_metadata = any(re.search(sentinel2.METADATA_PATTERN, name.lower()) for name in folder.left)
    resolutions = [re.fullmatch(r"[Rr][126]0m", name) for name in folder.subfolders]
    if has_metadata or (len(resolutions) > 1 and all(resolutions)):
        folder.subfolders.clear()
        files = [
            os.path.join(home, name) for home, _, held in os.walk(folder.path) for name in held
        ]
        names = [os.path.relpath(file, folder.path) for file in files]
        folder.take("", names, product=Hints(), has_metadata=has_metadata)


def _take_landsat(folder: Folder) -> None:
    """A Landsat MTL file, and the files whose names start with its scene's."""
    mtls = [name for name in folder.left if re.search(landsat.MTL_PATTERN, name.lower())]
    # The text form is in every collection, so it comes last and wins.
    mtls.sort(key=lambda name: name.lower().endswith(".txt"))
    mains = {landsat.name_scene(name.lower()): name for name in mtls}
    members: dict[str, list[str]] = {scene: [] for scene in mains}
    for name in folder.left if mains else ():
        own = landsat.name_scene(name.lower()) + "_"
        starts = (own[: found.start()] for found in re.finditer("_", own))
        scene = next(filter(mains.__contains__, starts), "")
        if scene and not re.search(r"\.(zip|tar|gz|tgz|aux\.xml|ovr)$", name.lower()):
            members[scene].append(name)
    for scene, main in mains.items():
        folder.take(main, members[scene], product=Hints(), has_metadata=True)


def _take_nasa_order(folder: Folder) -> None:
    """The bands of a MODIS granule, which NASA's order system gives as one file each."""
    granules: dict[str, list[str]] = {}
    for name in folder.left:
        if ".EV_" in name and _SCENE_FILE.search(name):
            granules.setdefault(name.partition(".EV_")[0], []).append(name)
    for names in granules.values():
        folder.take(names[0], names, product=Hints(), has_metadata=True)


def _take_granules(folder: Folder) -> None:
    """A MODIS or VIIRS granule, with its geolocation and its other resolutions."""
    for files in group_by_granule(_list_rasters(folder)).values():
        if main := next((files[kind] for kind in IMAGERY_KINDS if kind in files), ""):
            folder.take(main, files.values())


def _take_band_files(folder: Folder) -> None:
    """Files of one band each, whose names differ only in the band."""
    rasters = _list_rasters(folder)
    scenes: dict[str, list[str]] = {}
    for name in rasters:
        if file := split_name(name):
            scenes.setdefault(file.scene, []).append(name)
    for names in scenes.values():
        for bands in group_by_scene(names):
            paths = {band: folder.locate(name) for band, name in bands.items()}
            if has_one_band(paths):
                main = next(name for band, name in bands.items() if not is_quality_name(band))
                members = [file for name in names for file in rasters[name]]
                folder.take(main, members, product=Hints(band_files=tuple(paths.items())))


def _take_single_files(folder: Folder) -> None:
    """Any other raster or archive."""
    for name, files in _list_rasters(folder).items():
        folder.take(name, files)


# In the order that they get their turn.
LAYOUTS = (
    _skip_surroundings,
    _take_snap,
    _take_zarr,
    _take_sentinel_2,
    _take_landsat,
    _take_nasa_order,
    _take_granules,
    _take_band_files,
    _take_single_files,
)


def read_layout(folder: Folder) -> list[DateInput]:
    """The inputs that lie in one folder, in the order of their names."""
    for layout in LAYOUTS:
        layout(folder)
    return sorted(folder.found, key=lambda found: found.name)


def _list_rasters(folder: Folder) -> dict[str, list[str]]:
    """The rasters and archives that are left, each with itself and its ENVI header."""
    present, rasters = set(folder.names), {}
    for name in folder.left:
        headers = [h for h in list_header_names(name) if h in present and is_data_of(name, h)]
        if headers or _SCENE_FILE.search(name) or _is_hdf(folder.locate(name)):
            rasters[name] = [name, *headers[:1]]
    return rasters


def _is_hdf(path: str) -> bool:
    try:
        return os.path.isfile(path) and read_start(path, 4) == SIGNATURE
    except UncloudedError:
        return False
