"""An image in memory as the caller describes it."""

from __future__ import annotations

import datetime
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..base.errors import UncloudedError
from ..dates.mask_pairing import Label, pair_masks
from ..sensors.dates import parse_day
from .containers import Container, Cube, Picture, Plane
from .labelled import TIME, DataArrayBands, DatasetBands, is_labelled


@dataclass(frozen=True)
class Image:
    """Arrays of one date, with whatever they do not say about themselves.

    Parameters
    ----------
    data : mapping, numpy.ndarray, xarray.DataArray or xarray.Dataset
        A mapping from roles such as "red" to (rows, columns) arrays, or one array of
        (bands, rows, columns). What is NaN or masked is no data.
    bands : sequence of str, or mapping, optional
        A role or a name such as "B04" for each band, or band numbers from 1 by role.
    scale, offset : float, optional
        Reflectance is stored × scale + offset. By default, they are told as for a file.
    nodata : float, optional
        The stored value that means no data. Without one, so does 0 in every band.
    pixel_size : float, optional
        In metres. By default it comes from xarray's coordinates and CRS, or is 30.
    sun : (float, float), optional
        Its azimuth and elevation in degrees, which help to find shadows. North is up.
    place : (float, float), optional
        The longitude and latitude, which help to tell cloud from ice.
    is_surface : bool, optional
        Whether the atmosphere is known to have been taken out.
    """

    data: Any
    bands: Sequence[str] | Mapping[str, int] = ()
    scale: float | None = None
    offset: float | None = None
    nodata: float | None = None
    pixel_size: float | None = None
    sun: tuple[float, float] | None = None
    place: tuple[float, float] | None = None
    is_surface: bool = False


def as_image(image: Any) -> Image:
    return image if isinstance(image, Image) else Image(image)


def unpack(data: Any) -> Container:
    if isinstance(data, dict) and data and all(map(is_labelled, data.values())):
        first = next(iter(data.values())).drop_vars("band", errors="ignore")
        # Bands that were taken from one array differ in their coordinate along it.
        data = first.coords.to_dataset().assign(
            {name: band.drop_vars("band", errors="ignore") for name, band in data.items()}
        )
    if is_labelled(data):
        return DatasetBands(data) if hasattr(data, "data_vars") else DataArrayBands(data)
    if isinstance(data, Mapping):
        return Container([Plane(name, np.asanyarray(values)) for name, values in data.items()])
    if isinstance(data, np.ndarray) and data.ndim == 3:
        return Picture(data) if Picture.fits(data) else Cube(data)
    raise UncloudedError(
        'An image must map roles to arrays, as in {"red": red, "nir": nir}, or be an array of '
        "(bands, rows, columns), or come from xarray."
    )


def list_dates(images: Any) -> list[Image]:
    """The images as a list of dates.

    One image needs no list around it, and each step of xarray's `time` is a date.
    """
    is_many = isinstance(images, (list, tuple, Iterator)) or getattr(images, "ndim", 0) == 4
    dates = []
    for image in map(as_image, images if is_many and not is_labelled(images) else [images]):
        if is_labelled(image.data) and TIME in image.data.dims:
            steps = range(image.data.sizes[TIME])
            dates += [replace(image, data=image.data.isel({TIME: step})) for step in steps]
        else:
            dates.append(image)
    return dates


def count_days(images: Sequence[Image], dates: Sequence[Any]) -> list[int]:
    """The ordinal day of each image, from `dates` or else from its coordinate `time`."""
    if not len(dates) and all(map(_has_time, images)):
        dates = [image.data[TIME].to_numpy() for image in images]
    if len(dates) != len(images):
        raise UncloudedError(
            f"There are {len(dates)} dates for {len(images)} images: give `dates`, one for each, "
            "or name xarray's dimension `time`."
        )
    return [read_day(date).toordinal() for date in dates]


def order_masks(masks: Sequence[Image], days: Sequence[int]) -> list[Image]:
    """The masks in the order of the ordinal `days`, going by their coordinate `time` if any."""
    dates = [Label("", datetime.date.fromordinal(day).isoformat()) for day in days]
    times = [str(read_day(m.data[TIME].to_numpy())) if _has_time(m) else "" for m in masks]
    labels = [Label(time, time) for time in times]
    return [masks[place] for place in pair_masks(dates, labels)] if masks else []


def _has_time(image: Image) -> bool:
    return is_labelled(image.data) and TIME in image.data.coords


def read_day(date: Any) -> datetime.date:
    """The day of a text, or of Python's, numpy's or pandas's date or time."""
    return parse_day(str(date)[: len("2018-07-05")])


def mark_day(image: Any, day: int) -> Any:
    """Set an xarray result's `time`, if it has one."""
    if not (is_labelled(image) and TIME in image.coords):
        return image
    return image.assign_coords({TIME: np.datetime64(datetime.date.fromordinal(day), "ns")})
