"""From a product as downloaded to a calibrated raster, or to the provider's own mask."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from ..core.base.errors import UncloudedError
from ..core.base.feedback import LOGGED, Feedback
from ..core.base.text import tr
from ..core.masks.codes import Cover
from ..core.sensors.bands import find_sensor
from ..rasters.files import PathLike
from ..rasters.grids.area import Area, Shapes
from ..rasters.grids.crs import name_crs
from ..rasters.grids.grid import Grid
from ..rasters.grids.target_grid import GridRequest
from ..rasters.intake.shapes import read_region
from ..rasters.sources.products.gridded import GriddedProduct
from ..rasters.sources.products.link import format_link
from ..rasters.sources.products.plain import PlainProduct
from ..rasters.sources.products.product import Hints, Product, ProductRaster
from ..rasters.sources.recognise import can_link, open_product
from ..rasters.sources.tags import DATE_KEY, record_method, warn_of_low_sun
from ..rasters.writing.blocks import write_blocks
from ..rasters.writing.output import Output, OutputBand
from ..rasters.writing.staging import Stage
from .guard import guard_outputs
from .masks.writing import write_mask


@guard_outputs(others=["output"])
def import_product(
    product: PathLike,
    output: PathLike,
    *,
    geolocation: PathLike | None = None,
    crs: str = "",
    resolution: float | None = None,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    swath: bool = False,
    sun_correction: bool = True,
    date: str = "",
    sensor: str = "",
    scale: float | None = None,
    offset: float | None = None,
    gains: Sequence[float] = (),
    biases: Sequence[float] = (),
    feedback: Feedback = LOGGED,
) -> list[str]:
    """Write a product's bands as reflectance and kelvin.

    Parameters
    ----------
    product : path
        Its folder, its archive or any of its files.
    output : path
        Where to write the image. A .vrt only links to the product's files, and copies nothing.
    geolocation : path, optional
        A swath's geolocation file, if it is not beside it.
    crs : str, optional
        That of the output, such as "EPSG:3413".
    resolution : float, optional
        The pixel size, in the units of `crs`.
    extent : Polygons, optional
        The output covers the part of the scene that is inside their bounds.
    clip : Polygons, optional
        As `extent`, and pixels outside them are no data.
    swath : bool, optional
        Keep a granule's rows and columns.
    sun_correction : bool, optional
        Allow for the height of the sun.
    date : str, optional
        A day, or a number from 1, in a file of several dates.
    sensor : str, optional
        Such as "Sentinel-2", or roles such as "red=7, nir=8", for bands that have no metadata.
    scale : float, optional
        Reflectance is stored × scale + offset, for bands that have no metadata.
    offset : float, optional
        See `scale`.
    gains, biases : list of float, optional
        For each band of a Gaofen, ZY-3 or HJ-2 scene: radiance = gain × count + bias, in
        W/m²/sr/µm. Without gains, its counts are written as they are.
    feedback : Feedback, optional

    Returns
    -------
    list of str
        The descriptions of the bands.
    """
    request = GridRequest(crs, resolution, read_region(extent, clip, feedback), swath)
    hints = Hints(os.fspath(geolocation or ""), str(date), find_sensor(sensor), scale, offset)
    hints = hints._replace(gains=tuple(gains), biases=tuple(biases))
    if os.fspath(output).lower().endswith(".vrt"):
        is_as_it_comes = request == GridRequest() and sun_correction and not gains
        return _link(os.fspath(product), output, hints, is_as_it_comes, feedback)
    with _open_on_grid(product, hints, request, feedback) as (opened, grid, stage):
        if gains and not (isinstance(opened, PlainProduct) and opened.given_units):
            text = tr("Gains are only for the counts of Gaofen, ZY-3 and HJ-2: leave them blank.")
            raise UncloudedError(text, "gains")
        raster = opened.open_imagery(grid, sun_correction, feedback)
        warn_of_low_sun(raster.metadata, feedback)
        names = [band.description for band in raster.bands.values()]
        feedback.info(tr("Bands: {names}", names=", ".join(names)))
        valid = write_blocks(
            Area(grid, grid.whole, request.region.clip),
            {"image": imported_output(output, raster, sun_correction)},
            lambda window: {"image": raster.read_planes(window, range(len(names)))},
            feedback,
            tally=lambda layers: int(not np.isnan(layers["image"].values).all()),
            stage=stage,
            size=opened.block_size,
        )
        if not valid:
            raise _nothing_there(opened)
    return names


def imported_output(path: PathLike, raster: ProductRaster, sun_correction: bool = True) -> Output:
    bands = [OutputBand(band.description, metadata=band.metadata) for band in raster.bands.values()]
    metadata = {**raster.metadata, **record_method("import", sun_correction=sun_correction)}
    return Output(path, np.float32, bands, np.nan, metadata)


@guard_outputs(["output"])
def decode_quality(
    product: PathLike,
    output: PathLike,
    *,
    geolocation: PathLike | None = None,
    crs: str = "",
    resolution: float | None = None,
    extent: Shapes | None = None,
    clip: Shapes | None = None,
    swath: bool = False,
    date: str = "",
    sensor: str = "",
    feedback: Feedback = LOGGED,
) -> Cover:
    """Write a provider's cloud mask in our codes, on the grid that `import_product` gives.

    Parameters
    ----------
    product : path
        Its folder, its archive or any of its files.
    output : path
        Where to write the mask.
    geolocation : path, optional
        A swath's geolocation file, if it is not beside it.
    crs : str, optional
        That of the output, such as "EPSG:3413".
    resolution : float, optional
        The pixel size, in the units of `crs`.
    extent : Polygons, optional
        The output covers the part of the scene that is inside their bounds.
    clip : Polygons, optional
        As `extent`, and pixels outside them are no data.
    swath : bool, optional
        Keep a granule's rows and columns.
    date : str, optional
        A day, or a number from 1, in a file of several dates.
    sensor : str, optional
        Such as "Sentinel-2", or roles such as "red=7, nir=8", for bands that have no metadata.
    feedback : Feedback, optional

    Returns
    -------
    Cover
        The mask's shares of cloud, shadow and snow.
    """
    request = GridRequest(crs, resolution, read_region(extent, clip, feedback), swath)
    hints = Hints(os.fspath(geolocation or ""), str(date), find_sensor(sensor))
    with _open_on_grid(product, hints, request, feedback) as (opened, grid, stage):
        read = opened.open_quality(grid, feedback)
        metadata = {DATE_KEY: opened.date, **record_method("decodeqa")}
        area = Area(grid, grid.whole, request.region.clip)
        cover = write_mask(output, read, area, metadata, feedback, stage=stage)
        if not cover.pixels:
            raise _nothing_there(opened)
    return cover


def _link(
    path: str, output: PathLike, hints: Hints, is_as_it_comes: bool, feedback: Feedback
) -> list[str]:
    with open_product(path, feedback, hints, in_place=True) as product:
        if not (is_as_it_comes and can_link(path) and isinstance(product, GriddedProduct)):
            message = tr(
                "A VRT can only link to band files as they come, in a folder or a zip: choose a "
                "GeoTIFF as the output."
            )
            raise UncloudedError(message, "output")
        text, names = format_link(product, hints, feedback)
        with Stage(product.files) as stage:
            stage.write_text(output, text)
    feedback.info(tr("Bands: {names}", names=", ".join(names)))
    return names


@contextmanager
def _open_on_grid(
    path: PathLike, hints: Hints, request: GridRequest, feedback: Feedback
) -> Iterator[tuple[Product, Grid, Stage]]:
    with open_product(os.fspath(path), feedback, hints, in_place=bool(request.region)) as product:
        grid = product.choose_grid(request, feedback)
        feedback.info(
            tr(
                "“{name}” is {kind}. Grid: {width} × {height} pixels, {crs}.",
                name=product.name,
                kind=product.kind,
                width=grid.width,
                height=grid.height,
                crs=name_crs(grid.crs) if grid.crs else tr("not on a map"),
            )
        )
        with Stage(product.files) as stage:
            yield product, grid, stage


def _nothing_there(product: Product) -> UncloudedError:
    message = tr(
        "“{name}” has no data in that area, because it is outside the scene or in the dark: "
        "choose another area or scene.",
        name=product.name,
    )
    return UncloudedError(message, "extent")
