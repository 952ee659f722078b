"""An image whose bands are separate files, read as if they were one."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.arrays.band import Pixels, cast_values
from ...core.arrays.windows import Window
from ...core.sensors.band_names import describe_file, name_bands, parse_code, role_of_name
from ...core.sensors.bands import ROLES
from ..files import short_name
from ..formats.raster import Raster
from ..grids.align import align
from ..sources.image import Image, as_image
from ..sources.naming import name_raster_bands
from .scene import band_for_role


class JoinedRaster(Raster):
    """All the bands of `first`, then one of each other file, on the grid of the first."""

    def __init__(self, first: Raster, roles: dict[int, str], others: dict[str, Raster]) -> None:
        self.path, self.name, self.grid = first.path, first.name, first.grid
        self.metadata, self.is_striped = first.metadata, first.is_striped
        self.zero_is_value = first.zero_is_value
        self._rasters = [first, *others.values()]
        self.files = [file for raster in self._rasters for file in raster.files]
        picks = [(first, number, roles.get(number, "")) for number in first.bands]
        picks += [(file, band_for_role(file, role), role) for role, file in others.items()]
        if len(first.bands) == 1 and all(role for *_, role in picks):
            picks.sort(key=lambda pick: list(ROLES).index(pick[2]))
        self.bands, self._sources = {}, {}
        for place, (file, number, role) in enumerate(picks, 1):
            band = file.bands[number]
            name = band.description
            if role and role_of_name(name) != role:
                name = f"{role} ({name or file.name})"
            self.bands[place] = replace(band, number=place, description=name)
            self._sources[place] = align(file, self.grid, file.name, smooth=True), number

    @property
    def zero_is_fill(self) -> bool:
        return self._rasters[0].zero_is_fill

    def close(self) -> None:
        for raster in self._rasters:
            raster.close()

    def read(self, bands: Sequence[int], window: Window) -> Pixels:
        dtype = np.result_type(*(self.bands[place].dtype for place in bands))
        parts = [view.read([n], window) for view, n in (self._sources[place] for place in bands)]
        values = [
            p.values if p.values.dtype == dtype else cast_values(p.values, dtype) for p in parts
        ]
        missing = np.concatenate([part.gaps() for part in parts])
        return Pixels(np.concatenate(values), missing if missing.any() else None)


def open_joined(image: Image, raster: Raster | None = None) -> Raster:
    """The image's file, with any bands that were given as files of their own."""
    raster = raster or image.open()
    layers = {r: as_image(c).open() for r, c in image.bands.items() if not isinstance(c, int)}
    others = {role: file for role, file in layers.items() if file.path != raster.path}
    if not others:
        return raster
    roles = {n: role for role, n in name_raster_bands(raster).roles.items() if role not in others}
    roles.update({n: role for role, n in image.bands.items() if isinstance(n, int)})
    roles.update({band_for_role(raster, role): role for role in layers if role not in others})
    return JoinedRaster(raster, roles, others)


def group_band_files(images: Sequence[Image]) -> list[Image]:
    """Join each run of one-band files into one date, which ends where a band comes again."""
    runs: list[dict[str, Image]] = []
    for image in images:
        name = _name_lone_band(image)
        if name and runs and not {name, ""} & set(runs[-1]):
            runs[-1][name] = image
        else:
            runs.append({name: image})
    dates = []
    for run in runs:
        files = list(run.values())
        # A band's number alone is ambiguous, so the run is named as a whole.
        roles = name_bands(list(run), file_name=short_name(os.fspath(files[0].path))).roles
        if len(roles) > 1:
            first = files[min(roles.values())]
            dates.append(replace(first, bands={role: files[i] for role, i in roles.items()}))
        else:
            dates += files
    return dates


def _name_lone_band(image: Image) -> str:
    """A role or a band code, or "" if the file has several bands or does not say."""
    raster = image.open()
    if image.bands or len(raster.bands) > 1:
        return ""
    for text in (next(iter(raster.bands.values())).description, describe_file(raster.name)):
        code = parse_code(text)
        if name := role_of_name(text) or (code and f"B{'0' * code.padded}{code.code}"):
            return name
    return ""
