"""Sentinel-2 in ESA's EOPF layout: a Zarr store, as a folder or a zip, read by GDAL's driver."""

from __future__ import annotations

import json
import os
import re
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal

from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.masks.schemes import SCL, Scheme
from ....core.sensors.band_names import parse_code
from ....core.sensors.bands import MSI
from ....core.sensors.dates import guess_date
from ...files import read_start, short_name
from ...formats.bundle import locate_member
from ...formats.netcdf import read_array, read_attributes
from ...formats.raster import Raster
from ...gdal_calls import checked, open_dataset, reading
from ...grids.align import Readable
from ...grids.crs import to_wkt
from ...grids.grid import Grid
from ...grids.target_grid import require_size
from ..tags import record_level, record_sun, record_time
from .gridded import GriddedProduct, Layer
from .sentinel2 import calibrate

_BANDS, _CLASSES = "measurements/reflectance", "conditions/mask/l2a_classification"
_GROUP_FILES = (".zgroup", "zarr.json")
_IN_ZIP = re.compile(rf"([\w.-]+/)?{_BANDS}/(\.zgroup|zarr\.json)$")
_DEEPEST = 6  # folders from a chunk up to its store
_MEAN_SUN = "mean_sun_{}_angle_in_deg_for_all_bands_all_detectors"


def find_store(path: str) -> str:
    """The store that a folder, a zip or any file inside is, by the path that GDAL takes, or ""."""
    whole = Path(os.path.abspath(path))
    for folder in [whole, *list(whole.parents)[:_DEEPEST]]:
        if any((folder / _BANDS / name).is_file() for name in _GROUP_FILES):
            return str(folder)
    if whole.is_file() and read_start(path, 2) == b"PK":
        with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
            for found in filter(None, map(_IN_ZIP.match, archive.namelist())):
                return locate_member(path, found[1] or "").rstrip("/")
    return ""


class EopfZarr(GriddedProduct):
    """A Level-1C or Level-2A product, with whichever of its resolutions it holds."""

    sensor = MSI.name

    def __init__(self, path: str, store: str) -> None:
        home = path if store.startswith("/vsi") else store
        super().__init__(home, tr("a {sensor} scene", sensor=self.sensor))
        if gdal.GetDriverByName("Zarr") is None:
            message = tr(
                "“{name}” is a Zarr store, which needs GDAL 3.4 or later, and this QGIS has "
                "{version}: use a newer QGIS, or download the scene as a .SAFE product.",
                name=self.name,
                version=gdal.__version__,
            )
            raise UncloudedError(message)
        self._store = store
        self._dataset = open_dataset(store, drivers=["Zarr"], arrays=True)
        with reading(home):
            self._root = checked(self._dataset.GetRootGroup())
            self._facts = _flatten(read_attributes(self._root))
            # The finest of each band comes first, and wins.
            bands = reversed(list(self._list_arrays(_BANDS)))
            self._bands = {c.code: name for name in bands if (c := parse_code(short_name(name)))}
            self._classes = [n for n in self._list_arrays(_CLASSES) if n.endswith("/scl")]
        self._bands = {code: name for code, name in self._bands.items() if code in MSI.bands}
        if not self._bands:
            raise self._refuse(tr("holds no bands"))
        self._opened: dict[str, tuple[Raster, dict[str, Any]]] = {}
        self.native = self._open(min(self._bands.values()))[0].grid
        self._describe()
        self._require_chunks()

    def _require_chunks(self) -> None:
        """Zarr reads a missing chunk as no data. The bands of one size must have the same ones."""
        chunks: dict[str, set[int]] = {}
        for name in self._bands.values() if os.path.isdir(self._store) else ():
            files = Path(self._store + name).rglob("[0-9]*")
            chunks.setdefault(name.rpartition("/")[0], set()).add(sum(1 for _ in files))
        if any(len(counts) > 1 or 0 in counts for counts in chunks.values()):
            raise self._refuse(tr("lacks some of its pixels"))

    def _list_arrays(self, group: str) -> Iterator[str]:
        parent = self._root
        for part in group.split("/"):
            if part not in (parent.GetGroupNames() or ()):
                return
            parent = parent.OpenGroup(part)
        for size in sorted(filter(re.compile(r"r\d\dm$").match, parent.GetGroupNames() or ())):
            names = parent.OpenGroup(size).GetMDArrayNames() or ()
            yield from (f"/{group}/{size}/{name}" for name in names if name.isalnum())

    def _describe(self) -> None:
        facts = self._facts
        kind = "L2A" if self._classes else str(facts.get("product:type", "")).upper()
        stated = str(facts.get("datetime") or facts.get("start_datetime") or "")
        self.date = guess_date(stated) or guess_date(self.name)
        self.metadata = record_time(self.date, stated[11:19])
        self.metadata.update(record_level("L2A" in kind) if kind else {})
        if found := re.search(
            r"(?:SENTINEL-|\bS)2([A-D])", f"{facts.get('platform')} {self.name}".upper()
        ):
            self.metadata["PLATFORM"] = f"{MSI.name}{found[1]}"
        with suppress(KeyError, TypeError, ValueError):
            azimuth, zenith = (float(facts[_MEAN_SUN.format(n)]) for n in ("azimuth", "zenith"))
            self.metadata.update(record_sun(azimuth, 90 - zenith))

    def _open(self, name: str) -> tuple[Raster, dict[str, Any]]:
        """An array on its grid, and its attributes."""
        if name not in self._opened:
            with reading(self.path):
                array = checked(self._root.OpenMDArrayFromFullname(name))
                shape = [axis.GetSize() for axis in array.GetDimensions()]
                facts = _flatten(read_attributes(array))
            if len(shape) != 2 or min(shape) < 2:
                raise self._refuse(tr("holds no bands"))
            require_size(*shape)
            raster = Raster(f'ZARR:"{self._store}":{name}', drivers=["Zarr"], stored_only=True)
            raster.grid = replace(raster.grid, **self._place(name, facts, shape))
            self.callback(raster.close)
            self.rasters.append(raster)
            self.files += map(str, sorted(Path(self._store + name).rglob("*")))
            self._opened[name] = raster, facts
        return self._opened[name]

    def _place(self, name: str, facts: Mapping[str, Any], shape: list[int]) -> dict[str, Any]:
        """An array's geotransform, from the centres of its columns and rows, and its CRS."""
        facts, group = {**self._facts, **facts}, name.rpartition("/")[0]
        keys = "proj:epsg", "proj:code", "horizontal_crs_code"
        code = re.search(r"\d{4,5}", " ".join(str(facts.get(key, "")) for key in keys))
        with reading(self.path):
            axes = [checked(self._root.OpenMDArrayFromFullname(f"{group}/{a}")) for a in "yx"]
            fits = [[each.GetSize() for each in a.GetDimensions()] for a in axes] == [
                [n] for n in shape
            ]
            y, x = (
                (read_array(axis, [0], [2]).astype(float) for axis in axes)
                if fits
                else [[0, 0]] * 2
            )
        across, down = float(x[1] - x[0]), float(y[1] - y[0])
        if not (code and across and down and np.isfinite(across + down)):
            raise self._refuse(tr("has no place on the map"))
        transform = float(x[0]) - across / 2, across, 0, float(y[0]) - down / 2, 0, down
        return {"transform": transform, "crs": to_wkt(f"EPSG:{code[0]}")}

    def list_bands(self, grid: Grid, feedback: Feedback) -> dict[str, tuple[str, Layer]]:
        bands = {}
        for code, name in self._bands.items():
            raster, facts = self._open(name)
            if raster.bands[1].dtype.kind == "f":
                facts = {"scale_factor": 1, **facts}
            if not isinstance(facts.get("scale_factor"), (int, float)):
                raise self._refuse(tr("has no usable {key}", key="scale_factor"))
            convert = calibrate(facts["scale_factor"], facts.get("add_offset", 0))
            bands[MSI.bands[code]] = code, Layer(raster, convert)
        return bands

    def find_quality(self) -> tuple[Readable, list[int], Scheme] | None:
        return (self._open(self._classes[0])[0], [1], SCL) if self._classes else None

    def _refuse(self, cause: str) -> UncloudedError:
        text = tr("The Zarr store “{name}” {cause}: download it again, with all its hidden files.")
        return UncloudedError(text.format(name=self.name, cause=cause))


def _flatten(attributes: Mapping[str, Any]) -> dict[str, Any]:
    """Attributes by their names in lower case, with those of nested objects among them.

    An older GDAL gives an object as the text of its JSON.
    """
    flat: dict[str, Any] = {}
    for key, value in attributes.items():
        if isinstance(value, str) and value.startswith("{"):
            with suppress(ValueError):
                value = json.loads(value)
        flat = (
            {**_flatten(value), **flat} if isinstance(value, dict) else {**flat, key.lower(): value}
        )
    return flat
