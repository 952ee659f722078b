"""xarray's containers, as rioxarray and odc-stac make them. xarray itself is never imported."""

from __future__ import annotations

import importlib
import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays.band import Array
from ..arrays.windows import Window
from ..base.errors import UncloudedError
from ..masks.codes import NO_DATA
from ..scenes.ground import measure_offsets
from .containers import Container, Plane

TIME = "time"
_SPATIAL_DIMENSIONS = (("y", "x"), ("latitude", "longitude"), ("lat", "lon"))
_SAME_PLACE = 0.001  # degrees, which allow for another spelling of one CRS
_DRIFT = 0.01  # of a pixel, by which the coordinates of two dates may differ


def is_labelled(data: Any) -> bool:
    return hasattr(data, "dims") and hasattr(data, "coords")


def _find_spatial_dimensions(array: Any) -> tuple[str, str]:
    known = (pair for pair in _SPATIAL_DIMENSIONS if set(pair) <= set(array.dims))
    return next(known, tuple(array.dims[-2:]))


def _read_plane(name: str, values: Array, array: Any, place: int = 0) -> Plane:
    """One band, with the scale, offset and no-data value from its xarray attributes.

    rioxarray lists `scales` and `offsets` if they differ between the bands.
    """
    tags, encoding = array.attrs, array.encoding
    scale = tags["scales"][place] if "scales" in tags else tags.get("scale_factor", 1)
    offset = tags["offsets"][place] if "offsets" in tags else tags.get("add_offset", 0)
    plane = Plane(
        name, values, float(scale), float(offset), tags.get("_FillValue", tags.get("nodata"))
    )
    if encoding.get("rasterio_dtype") == "uint8" and encoding.get("scale_factor", 1) == 1:
        return plane._replace(file_dtype=np.dtype(np.uint8))
    return plane


def _tag_gaps(array: Any, nodata: float | None) -> Any:
    """The array with its no-data value tagged, so that gaps survive being written to a file."""
    if nodata is None or {"_FillValue", "nodata"} & {*array.attrs, *array.encoding}:
        return array
    if np.isnan(nodata) and np.dtype(array.encoding.get("rasterio_dtype", float)).kind != "f":
        # rioxarray will write it as the integers that it was read from.
        array.encoding["_FillValue"] = 0
        return array
    return array.assign_attrs(_FillValue=nodata)


class _Labelled(Container):
    def __init__(self, data: Any, one_band: Any, planes: Sequence[Plane]) -> None:
        super().__init__(planes, {**one_band.attrs, **data.attrs})
        self._data = data
        self._one_band = one_band
        self._spatial = _find_spatial_dimensions(one_band)

    def wrap_layer(self, values: Array, name: str) -> Any:
        layer = _refill(self._one_band, values, self._spatial).rename(name)
        layer.attrs = {"nodata": NO_DATA}
        layer.encoding = {}
        for attributes in (self._one_band.attrs, self._one_band.encoding):
            if "grid_mapping" in attributes:
                layer.encoding["grid_mapping"] = attributes["grid_mapping"]
        return layer

    @cached_property
    def _axes(self) -> list[Array]:
        """The map coordinates of the rows and of the columns, if it has them."""
        coordinates = self._one_band.coords
        if not all(name in coordinates and coordinates[name].size > 1 for name in self._spatial):
            return []
        return [np.asarray(coordinates[name], float) for name in self._spatial]

    @cached_property
    def _to_degrees(self) -> Any:
        """A transformer from the array's CRS to degrees, or None if it has no CRS or coordinates.

        pyproj comes with every library that puts a CRS on an array.
        """
        described = (each.attrs for each in self._one_band.coords.values())
        crs = next((each["crs_wkt"] for each in described if "crs_wkt" in each), None)
        if crs is None or not self._axes:
            return None
        transformer = importlib.import_module("pyproj").Transformer
        return transformer.from_crs(crs, "EPSG:4326", always_xy=True)

    def _locate_middle(self, window: Window) -> Array | None:
        """The degrees of a window's middle, and of the places one column and one row from it."""
        if self._to_degrees is None:
            return None
        norths, easts = self._axes
        columns = window.x + (window.width - 1) / 2 + np.array([0, 1, 0])
        rows = window.y + (window.height - 1) / 2 + np.array([0, 0, 1])
        east = easts[0] + columns * (easts[-1] - easts[0]) / (easts.size - 1)
        north = norths[0] + rows * (norths[-1] - norths[0]) / (norths.size - 1)
        degrees = np.array(self._to_degrees.transform(east, north))
        return degrees if np.isfinite(degrees).all() else None

    def locate(self, window: Window) -> tuple[float, float] | None:
        degrees = self._locate_middle(window)
        return None if degrees is None else (float(degrees[0, 0]), float(degrees[1, 0]))

    def measure_steps(self, window: Window) -> Array | None:
        degrees = self._locate_middle(window)
        return None if degrees is None else measure_offsets(*degrees)

    def matches(self, other: Container) -> bool:
        if not (super().matches(other) and isinstance(other, _Labelled)):
            return super().matches(other)
        places = self.locate(self.pixels), other.locate(self.pixels)
        if places[0] and places[1] and not np.allclose(places[0], places[1], atol=_SAME_PLACE):
            return False
        return all(
            np.abs(ours - theirs).max() <= _DRIFT * abs(ours[1] - ours[0])
            for ours, theirs in zip(self._axes, other._axes)
        )


def _flatten(array: Any, dimensions: Sequence[str]) -> Array:
    """An xarray's values along `dimensions`. Any other must have one step, as `time` can."""
    others = [name for name in array.dims if name not in dimensions]
    for name in others:
        if array.sizes[name] > 1:
            raise UncloudedError(
                f"An image has {array.sizes[name]} steps of “{name}”: choose one, as with "
                f"`.isel({name}=0)`."
            )
    return array.squeeze(others).transpose(*dimensions).to_numpy()


def _refill(array: Any, values: Array, dimensions: Sequence[str]) -> Any:
    """The inverse of `_flatten`."""
    ordered = array.transpose(..., *dimensions)
    return ordered.copy(data=values.reshape(ordered.shape)).transpose(*array.dims)


class DataArrayBands(_Labelled):
    """A DataArray's bands, named by their coordinate or else by the attribute `long_name`."""

    def __init__(self, data: Any) -> None:
        spatial = _find_spatial_dimensions(data)
        others = [name for name in data.dims if name not in (*spatial, TIME)]
        if not others:
            name = data.attrs.get("long_name") or data.name or ""
            self._dimensions: Sequence[str] = spatial
            super().__init__(data, data, [_read_plane(name, _flatten(data, spatial), data)])
            return
        self._dimensions = ("band" if "band" in others else others[0], *spatial)
        labels = data[self._dimensions[0]].to_numpy().tolist()
        planes = []
        for place, (label, values) in enumerate(zip(labels, _flatten(data, self._dimensions))):
            if isinstance(label, str):
                planes.append(_read_plane(label, values, data, place))
            else:
                # The attributes still describe all of a file's bands after some are selected.
                in_file = int(label) - 1 if min(labels) >= 1 else place
                name = _list_long_names(data).get(in_file, "")
                planes.append(_read_plane(name, values, data, in_file))
        super().__init__(data, data.isel({self._dimensions[0]: 0}, drop=True), planes)

    def wrap_image(self, bands: Mapping[int, Array], nodata: float | None) -> Any:
        data = self._data
        if len(bands) < len(self.planes):
            data = data.isel({self._dimensions[0]: list(bands)})
        return _tag_gaps(_refill(data, np.stack(list(bands.values())), self._dimensions), nodata)


def _list_long_names(data: Any) -> dict[int, str]:
    names = data.attrs.get("long_name", ())
    return dict(enumerate([names] if isinstance(names, str) else (name or "" for name in names)))


class DatasetBands(_Labelled):
    """A Dataset's bands: one for each variable that has rows and columns."""

    def __init__(self, data: Any) -> None:
        bands = {name: band for name, band in data.data_vars.items() if band.ndim >= 2}
        if not bands:
            raise UncloudedError("The dataset has no bands: give a variable for each.")
        self._variables = list(bands)
        planes = []
        for name, band in bands.items():
            # rioxarray numbers its variables, and keeps their names aside.
            if re.fullmatch(r"band_\d+", str(name)):
                name = band.attrs.get("long_name", name)
            planes.append(_read_plane(name, _flatten(band, _find_spatial_dimensions(band)), band))
        super().__init__(data, next(iter(bands.values())), planes)

    def wrap_image(self, bands: Mapping[int, Array], nodata: float | None) -> Any:
        named = {self._variables[place]: values for place, values in bands.items()}
        result = self._data.drop_vars([name for name in self._variables if name not in named])
        for name, values in named.items():
            result[name] = _tag_gaps(_refill(result[name], values, self._spatial), nodata)
        return result
