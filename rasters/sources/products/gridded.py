"""Products that come on a map, with each band in a file or array of its own."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Callable, NamedTuple, Protocol

import numpy as np

from ....core.arrays.band import Array, Pixels
from ....core.arrays.windows import Window
from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.masks.codes import NO_DATA
from ....core.masks.schemes import Scheme
from ....core.sensors.bands import ROLES, describe_band, is_thermal
from ...formats.raster import Raster
from ...grids.align import Readable, align
from ...grids.grid import Grid
from ...grids.target_grid import GridRequest, adapt_grid
from .product import Product, ProductRaster

# Formats such as VRT could point anywhere, whatever the file is called.
BAND_DRIVERS = ["GTiff", "JP2OpenJPEG", "JP2KAK", "JP2ECW", "ENVI", "HFA"]


class StoredLayer(Readable, Protocol):
    """A calibrated band, which can also say where its stored numbers are and what they mean."""

    @property
    def source(self) -> Readable: ...

    @property
    def number(self) -> int: ...

    @property
    def convert(self) -> Callable[[Array], Array]: ...


class Layer(NamedTuple):
    """One band of stored numbers, read through `convert`, which gives NaN for no data."""

    source: Readable
    convert: Callable[[Array], Array]
    number: int = 1

    @property
    def grid(self) -> Grid:
        return self.source.grid

    def read(self, bands: Sequence[int], window: Window) -> Pixels:
        values = self.convert(self.source.read([self.number], window).values)
        missing = np.isnan(values) if values.dtype.kind == "f" else None
        return Pixels(values, missing if missing is not None and missing.any() else None)


class _Decoded(NamedTuple):
    source: Readable
    numbers: Sequence[int]
    scheme: Scheme

    @property
    def grid(self) -> Grid:
        return self.source.grid

    def read(self, bands: Sequence[int], window: Window) -> Pixels:
        stored, missing = self.source.read(self.numbers, window)
        return Pixels(self.scheme.read(stored)[None], None if missing is None else missing[:1])


def _read_codes(view: Readable, window: Window) -> Array:
    """A view's one band of mask codes, with its gaps as no data."""
    pixels = view.read([1], window)
    return np.where(pixels.gaps(), np.uint8(NO_DATA), pixels.values)[0]


def scale_linearly(gain: float, bias: float, fill: int) -> Callable[[Array], Array]:
    def convert(stored: Array) -> Array:
        values = stored.astype(np.float32) * np.float32(gain) + np.float32(bias)
        values[stored == fill] = np.nan
        return values

    return convert


class GriddedProduct(Product):
    """A product on a map. A subclass sets `native`, and gives its bands and its quality band."""

    native: Grid
    sensor = ""

    def list_bands(self, grid: Grid, feedback: Feedback) -> Mapping[str, tuple[str, StoredLayer]]:
        """For each role, the sensor's code of the band and its calibrated pixels."""
        raise NotImplementedError

    def find_quality(self) -> tuple[Readable, Sequence[int], Scheme] | None:
        return None

    @property
    def has_quality(self) -> bool:
        return self.find_quality() is not None

    def sun_heights(self, grid: Grid) -> Callable[[Window], Array | float] | None:
        """The cosine of the solar zenith, for reflectance that comes undivided. NaN is night."""
        return None

    def open_file(self, path: str) -> Raster:
        raster = Raster(path, drivers=BAND_DRIVERS, stored_only=True)
        self.callback(raster.close)
        self.rasters.append(raster)
        self.files.append(path)
        return raster

    def open_counts(self, path: str) -> Raster:
        """Open a band file of counts, refusing one that has been calibrated already."""
        raster = self.open_file(path)
        if raster.bands[1].dtype.kind == "f":
            values = raster.sample_values(1)
            if (np.abs(values - np.rint(values)) > 0).any() and np.nanmedian(values) < 400:
                message = tr(
                    "“{name}” has been converted already, so the metadata beside it no longer "
                    "applies: move the band files to a folder of their own, and import that.",
                    name=raster.name,
                )
                raise UncloudedError(message)
        return raster

    def choose_grid(self, request: GridRequest, feedback: Feedback) -> Grid:
        return adapt_grid(self.native, request, feedback)

    def open_imagery(self, grid: Grid, sun_correction: bool, feedback: Feedback) -> ProductRaster:
        bands = self.list_bands(grid, feedback)
        roles = [role for role in ROLES if role in bands]
        if not roles:
            raise self.refuse_without_bands()
        views = [align(bands[role][1], grid, self.name, smooth=True) for role in roles]
        heights = self.sun_heights(grid) if sun_correction else None

        def read(window: Window, chosen: Sequence[int]) -> Array:
            stack = np.empty((len(chosen), *window.shape), np.float32)
            height = heights(window) if heights else 1
            for plane, place in zip(stack, chosen):
                feedback.check_cancelled()
                divisor = 1 if is_thermal(roles[place]) else height
                if np.ndim(divisor) == 0 and np.isnan(divisor):
                    plane[:] = np.nan
                    continue
                pixels = views[place].read([1], window)
                np.divide(pixels.values[0], divisor, out=plane)
                if pixels.missing is not None:
                    plane[pixels.missing[0]] = np.nan
            return stack

        descriptions = [describe_band(role, self.sensor, bands[role][0]) for role in roles]
        return ProductRaster(self, grid, descriptions, read, self.metadata)

    def open_quality(self, grid: Grid, feedback: Feedback) -> Callable[[Window], Array]:
        found = self.find_quality()
        if found is None:
            return super().open_quality(grid, feedback)
        source, numbers, scheme = found
        if isinstance(source, Raster):
            source.code_bands = numbers
        feedback.info(tr("Decoding {scheme}.", scheme=scheme.name))
        view = align(_Decoded(source, numbers, scheme), grid, self.name, smooth=False)
        return partial(_read_codes, view)

    def refuse_without_bands(self) -> UncloudedError:
        message = tr(
            "No band file of “{name}” was found: put the band files beside the metadata, under "
            "the names that they were downloaded with.",
            name=self.name,
        )
        return UncloudedError(message)

    def warn_of_absent(self, codes: Sequence[str], feedback: Feedback) -> None:
        if codes:
            feedback.warn(
                tr("These bands are missing and left out: {codes}.", codes=", ".join(codes))
            )
