"""Telling from their names which files are the bands of one scene."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

from osgeo import gdal

from ....core.base.errors import UncloudedError
from ....core.sensors.band_names import describe_file, is_quality_name, parse_code
from ...gdal_calls import open_dataset
from .gridded import BAND_DRIVERS

_EXTENSION = re.compile(r"\.(tiff?|jp2|img)$", re.IGNORECASE)
_RESOLUTION = re.compile(r"[_.-]?(?<![a-z0-9])r?\d\d?0m(?![a-z0-9])|[_ ]\(raw\)", re.IGNORECASE)
_CODE = re.compile(
    r"(?<![a-z0-9])((sur_refl|sr|st|toa|bt)_b(and)?|b(and)?)\d\d?a?(_vcid_\d)?(?![a-z0-9])",
    re.IGNORECASE,
)
_WAVELENGTH = re.compile(r"(?<![a-z0-9])rho[a-z]_\d{3,4}$", re.IGNORECASE)  # as ACOLITE has it
_OTHER = re.compile(
    r"(?<![a-z0-9])((sr_|st_)?(cloud_)?qa\w*|pixel_qa|bqa|msk_\w+|[a-z0-9]+)$", re.IGNORECASE
)
# Such files are named after the band that they describe, as in view_zenith_B4.img.
_IS_ABOUT_A_BAND = re.compile(r"(zenith|azimuth|^msk_\w+|footprint|^b_\w+)[_-]$", re.IGNORECASE)
_LEAST_BANDS = 3


class BandFile(NamedTuple):
    scene: str  # the rest of the name, which is the same for all its bands
    band: str


def split_name(name: str) -> BandFile | None:
    if not _EXTENSION.search(name):
        return None
    stem = _RESOLUTION.sub("", _EXTENSION.sub("", name))
    found = [*_CODE.finditer(stem), *_WAVELENGTH.finditer(stem)][-1:] or [*_OTHER.finditer(stem)][
        :1
    ]
    if not found:
        return None
    band = re.sub("^band", "b", found[0].group(), flags=re.IGNORECASE)
    is_imagery = parse_code(band) or describe_file(f"{band}.tif") or _WAVELENGTH.match(band)
    if not (is_imagery or is_quality_name(band)):
        return None
    if not is_quality_name(band) and _IS_ABOUT_A_BAND.search(stem[: found[0].start()]):
        return None
    scene = (stem[: found[0].start()] + stem[found[0].end() :]).strip("_.- ").lower()
    return BandFile(scene, band.lower())


def group_by_scene(names: Iterable[str]) -> list[dict[str, str]]:
    """For each scene, its files by band. Names may have folders, with / between them."""
    scenes: dict[tuple[str, str], dict[str, str]] = {}
    # Of two resolutions of a band, the finer sorts first.
    for name in sorted(names):
        folder, _, last = name.rpartition("/")
        if file := split_name(last):
            key = _RESOLUTION.sub("", folder), file.scene
            scenes.setdefault(key, {}).setdefault(file.band, name)
    return [
        files
        for files in scenes.values()
        if sum(not is_quality_name(band) for band in files) >= _LEAST_BANDS
    ]


def has_one_band(paths: Mapping[str, str]) -> bool:
    """Whether a set of band files really has one band to a file, judging by the first.

    Whole scenes can be named like bands, as in plot_b1.tif and plot_b2.tif.
    """
    first = next(path for band, path in paths.items() if not is_quality_name(band))
    with suppress(UncloudedError):
        return bool(open_dataset(first, drivers=BAND_DRIVERS).RasterCount == 1)
    # A damaged file is refused with its reason when it is opened for use.
    return True


def list_strays(band: str, known: Collection[str]) -> list[str]:
    """Files beside a band file that start like it, and whose names give no band."""
    folder, name = os.path.split(band)
    own, taken = split_name(name), {os.path.basename(path) for path in known}
    return [
        other
        for other in sorted(gdal.ReadDir(folder or os.curdir) or ())
        if own
        and own.scene
        and other.lower().startswith(own.scene)
        and _EXTENSION.search(other)
        and other not in taken
        and not split_name(other)
    ]
