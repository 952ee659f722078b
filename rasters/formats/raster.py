"""One raster file: what it says about itself, and its pixels with their gaps."""

from __future__ import annotations

import math
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from osgeo import gdal

from ...core.arrays.band import Array, Pixels, any_of
from ...core.arrays.border import (
    PROBE_SIDE,
    Border,
    find_border,
    find_impossible,
    list_sides,
    may_have_border,
)
from ...core.arrays.windows import Window, sample_windows
from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.sensors.band_names import role_of_name
from ..files import short_name
from ..gdal_calls import checked, gdal_type, list_files, numpy_type, open_dataset, reading
from ..grids.crs import to_wkt
from ..grids.grid import read_grid
from .band_info import BandInfo, read_band_info
from .block_cache import measure_if_small, note_blocks
from .containers import is_container, stack_variables
from .decoded import DecodedStore, choose_unit
from .open_files import note_use
from .probes import is_probe, share_probes
from .side_facts import Header, read_header

Ranges = Sequence[tuple[float, float]]

MAX_BANDS = 1000
_SAMPLE_PIXELS = 60_000


class Raster:
    """Safe to read from several threads.

    `extra_nodata` gives ranges of stored values for each band number, with 0 for all bands.
    `zero_is_value` keeps an untagged 0 from being taken for fill, as masks and pictures need.
    `stored_only` is for a product's own files: it finds no gaps, and reads no side files.
    `date` chooses one of a netCDF cube's.
    """

    holds_flags = False  # so that a signed type's negative values are bits, and no fill
    has_overviews = False
    block_size: tuple[int, int] | None = None  # if reading the usual one takes too much memory
    focus: Window | None = None  # the part that will be read, to which its samples then keep

    def __init__(
        self,
        path: str,
        *,
        extra_nodata: Mapping[int, Ranges] | None = None,
        zero_is_value: bool = False,
        drivers: list[str] | None = None,
        stored_only: bool = False,
        crs: str = "",
        date: str = "",
    ) -> None:
        self.path, self.name = path, short_name(path)
        self.zero_is_value = zero_is_value
        self._extra_nodata = extra_nodata or {}
        self._source, self._drivers, self._stored_only = path, drivers, stored_only
        self._lock = threading.Lock()
        dataset = self._open()
        self.files = list_files(dataset, path)
        self.metadata: dict[str, str] = dataset.GetMetadata() or {}
        if is_container(dataset):
            self._source = stack_variables(dataset, self.name, date)
            dataset = self._open()
            self.metadata.update(dataset.GetMetadata() or {})
        header = Header() if stored_only else read_header(path, dataset)
        self.metadata = {**header.describe_scene(), **self.metadata}
        if header.path and header.path not in self.files:
            self.files.append(header.path)
        self.grid = read_grid(dataset)
        if crs:
            self.grid = replace(self.grid, crs=to_wkt(crs))
        self.is_striped = dataset.GetRasterBand(1).GetBlockSize()[0] >= self.grid.width
        # A VRT opens its sources to answer this.
        with reading(self.path):
            self.has_overviews = dataset.GetRasterBand(1).GetOverviewCount() > 0
        self._describe_bands(dataset, header)
        self._idle = [dataset]
        note_use(self)
        dtypes = {band.dtype for band in self.bands.values()}
        pixel_bytes = sum(band.dtype.itemsize for band in self.bands.values())
        self._cached_bytes = measure_if_small(dataset, pixel_bytes)
        dtype = dtypes.pop()
        unit = None if dtypes else choose_unit(dataset, pixel_bytes)
        self._decoded = DecodedStore(self.grid.whole, unit, dtype) if unit else None
        self._probes = share_probes(self._source, self.files, self.grid.whole)

    def _open(self) -> Any:
        alone = self._stored_only and self._drivers is not None
        return open_dataset(self._source, drivers=self._drivers, alone=alone)

    def open_header(self) -> Any:
        """A GDAL dataset, for what this class does not tell. Its pixels may not be there."""
        return self._open()

    def _reach(self, dataset: Any, bands: Sequence[int], window: Window) -> Any:
        """A dataset from which those pixels can be read. A file on disk has them all."""
        return dataset

    def follow(self, feedback: Feedback) -> None:
        """Let `feedback` cancel a read that has to wait, as one from a server does."""

    def _describe_bands(self, dataset: Any, header: Header) -> None:
        if dataset.RasterCount > MAX_BANDS:
            text = tr(
                "“{name}” has {count:,} bands, past the limit of {limit:,}: export the bands that "
                "you need, with one date in each file."
            )
            raise UncloudedError(
                text.format(name=self.name, count=dataset.RasterCount, limit=MAX_BANDS)
            )
        self.bands: dict[int, BandInfo] = {}
        self._alpha: int | None = None
        flags = dataset.GetRasterBand(1).GetMaskFlags()
        self._has_mask_band = flags == gdal.GMF_PER_DATASET
        for number in range(1, dataset.RasterCount + 1):
            band = dataset.GetRasterBand(number)
            dtype = numpy_type(band.DataType)
            if dtype is None:
                raise UncloudedError(
                    tr("“{name}” holds complex numbers: choose an optical image.", name=self.name)
                )
            if number > 1 and self._is_alpha(dataset, number, dtype):
                self._alpha = number
                continue
            self.bands[number] = read_band_info(dataset, number, dtype, header, self.name)

    def _is_alpha(self, dataset: Any, number: int, dtype: np.dtype[Any]) -> bool:
        """GDAL marks the fourth of four 8-bit bands as alpha, even if it is near infrared."""
        band = dataset.GetRasterBand(number)
        if band.GetColorInterpretation() != gdal.GCI_AlphaBand:
            return False
        if role_of_name(band.GetDescription()):
            return False
        rows = []
        with reading(self.path):
            for y in np.linspace(0, band.YSize - 1, 9):
                row = Window(0, int(y), band.XSize, 1)
                reached = self._reach(dataset, [number], row)
                rows.append(checked(reached.GetRasterBand(number).ReadRaster(*row[:4])))
        values = np.frombuffer(b"".join(rows), dtype)
        return bool(np.mean((values == 0) | (values >= 255)) > 0.8)

    @contextmanager
    def _borrow(self) -> Iterator[Any]:
        with self._lock:
            dataset = self._idle.pop() if self._idle else None
        if dataset is None:
            dataset = self._open()
        with reading(self.path):
            yield dataset
            if not self._cached_bytes:
                # Otherwise GDAL's cache grows with the image, up to a twentieth of all memory.
                dataset.FlushCache()
        with self._lock:
            self._idle.append(dataset)
        note_use(self)
        if self._cached_bytes:
            note_blocks(self, self._cached_bytes)

    def drop_blocks(self) -> None:
        with self._lock, reading(self.path):
            for dataset in self._idle:
                dataset.FlushCache()

    def hold(self) -> None:
        """Open the file again on this thread. On any other, HDF5 fills the terminal with notes."""
        with self._borrow():
            return

    def release(self) -> None:
        """Let go of the file. A later read opens it again."""
        with self._lock:
            self._idle.clear()

    def close(self) -> None:
        """Also free the disk of what was decoded."""
        self.release()
        if self._decoded:
            self._decoded.clear()

    def _read_values(self, dataset: Any, bands: Sequence[int], window: Window) -> Array:
        if self._probes and is_probe(window):
            return self._probes.read(bands, window, lambda: self._fetch(dataset, bands, window))
        return self._fetch(dataset, bands, window)

    def _fetch(self, dataset: Any, bands: Sequence[int], window: Window) -> Array:
        if self._decoded is None or window.step > 1 or min(window.shape) == 1:
            return self._decode(dataset, bands, window)
        numbers = list(self.bands)

        def decode(unit: Window) -> Array:
            values = self._decode(dataset, numbers, unit)
            dataset.FlushCache()
            return values

        return self._decoded.read([numbers.index(number) for number in bands], window, decode)

    def _decode(self, dataset: Any, bands: Sequence[int], window: Window) -> Array:
        dtype = np.result_type(*(self.bands[number].dtype for number in bands))
        rows, columns = window.shape
        dataset = self._reach(dataset, bands, window)
        data = dataset.ReadRaster(*window[:4], columns, rows, gdal_type(dtype), list(bands))
        return np.frombuffer(checked(data), dtype).reshape(len(bands), rows, columns)

    def read(self, bands: Sequence[int], window: Window) -> Pixels:
        if self._stored_only:
            with self._borrow() as dataset:
                return Pixels(self._read_values(dataset, bands, window))
        zero_is_fill = self.zero_is_fill
        with self._borrow() as dataset:
            values = self._read_values(dataset, bands, window)
            shared = self._read_transparency(dataset, window)
            if zero_is_fill:
                fills = (0, 65535) if values.dtype == np.uint16 else (0,)
                shared = any_of(
                    [
                        shared,
                        *(self._find_fill(dataset, values, bands, window, fill) for fill in fills),
                    ]
                )
        shared = any_of([shared, self._find_border(values, bands, window)])
        gaps = [self._find_gaps(plane, number) for plane, number in zip(values, bands)]
        if all(gap is None for gap in gaps):
            return Pixels(values, None if shared is None else np.broadcast_to(shared, values.shape))
        missing = np.zeros(values.shape, bool)
        for plane, gap in zip(missing, gaps):
            plane |= any_of([gap, shared, np.array(False)])
        return Pixels(values, missing)

    def _read_transparency(self, dataset: Any, window: Window) -> Array | None:
        if not (self._alpha or self._has_mask_band):
            return None
        dataset = self._reach(dataset, [self._alpha] if self._alpha else [], window)
        band = dataset.GetRasterBand(self._alpha or 1)
        if not self._alpha:
            band = band.GetMaskBand()
        data = checked(band.ReadRaster(*window[:4], *window.shape[::-1], gdal.GDT_Byte))
        if not self._alpha:
            band.FlushCache()
        return _if_any(np.frombuffer(data, np.uint8).reshape(window.shape) == 0)

    def _find_gaps(self, values: Array, number: int) -> Array | None:
        gaps = []
        tag, kind = self.bands[number].nodata, values.dtype.kind
        if tag is not None and fits_type(tag, values.dtype) and not math.isnan(tag):
            gaps.append(_if_any(values == values.dtype.type(tag)))
        is_unsigned = kind == "u" or (kind == "i" and self.holds_flags)
        if not is_unsigned:
            gaps.append(find_impossible(values))
        for low, high in (*self._extra_nodata.get(0, ()), *self._extra_nodata.get(number, ())):
            if kind == "f":
                low, high = values.dtype.type(low), values.dtype.type(high)
            gaps.append(_if_any((values >= low) & (values <= high)))
        return any_of(gaps)

    def _find_fill(
        self, dataset: Any, values: Array, bands: Sequence[int], window: Window, fill: int
    ) -> Array | None:
        """Where every band is `fill` or NaN. The other bands are read only if need be."""
        planes = [plane for plane, n in zip(values, bands) if not self.bands[n].is_quality]
        if not planes:
            return None
        if values.dtype.kind == "u" and (planes[0].max() if fill else planes[0].min()) != fill:
            return None
        found = planes[0] == fill
        for plane in planes[1:] if found.any() else ():
            found &= (plane == fill) | np.isnan(plane)
        others = [number for number in self.imagery if number not in bands]
        if others and found.any():
            rest = self._read_values(dataset, others, window)
            found &= ((rest == fill) | np.isnan(rest)).all(axis=0)
        return _if_any(found)

    def _find_border(self, values: Array, bands: Sequence[int], window: Window) -> Array | None:
        border = None if self.zero_is_value else self._border
        if border is None:
            return None
        wanted = dict(zip(self.imagery, border.values))
        found = np.ones(window.shape, bool)
        for plane, number in zip(values, bands):
            if number in wanted:
                found &= plane == wanted.pop(number)
                if not found.any():
                    return None
        if wanted:
            with self._borrow() as dataset:
                others = self._read_values(dataset, list(wanted), window)
            found &= (others == np.array(list(wanted.values()))[:, None, None]).all(axis=0)
        return _if_any(found & border.read_extent(window) if border.read_extent else found)

    @property
    def imagery(self) -> list[int]:
        """The numbers of the bands that are not quality layers."""
        return [number for number, band in self.bands.items() if not band.is_quality]

    @cached_property
    def _border(self) -> Border | None:
        def read(window: Window) -> Array:
            with self._borrow() as dataset:
                return self._read_values(dataset, self.imagery, window)

        def is_known(value: float) -> bool:
            first = self.bands[self.imagery[0]]
            gaps = self._find_gaps(np.array([value]).astype(first.dtype), first.number)
            is_usual = value == 0 or (value == 65535 and first.dtype == np.uint16)
            return gaps is not None or (is_usual and self.zero_is_fill)

        if not self.imagery or (self.focus and not may_have_border(self.focus, read, is_known)):
            return None
        return find_border(self.grid.whole, read, is_known)

    @cached_property
    def sample(self) -> Pixels:
        """(bands, pixels) from all over the raster."""
        return self._take_sample()

    def _take_sample(self) -> Pixels:
        for patches in (6, 16):
            windows = sample_windows(
                self.focus or self.grid.whole, patches=patches, size=PROBE_SIDE
            )
            # An odd stride does not fall into step with the columns.
            stride = sum(w.width * w.height for w in windows) // _SAMPLE_PIXELS | 1
            parts = [
                [
                    part.reshape(len(part), -1)[:, ::stride]
                    for part in (pixels.values, pixels.gaps())
                ]
                for pixels in (self.read(list(self.bands), window) for window in windows)
            ]
            sample = Pixels(*map(np.hstack, zip(*parts)))
            if np.count_nonzero(~sample.gaps().all(axis=0)) > 1000 or len(windows) == 1:
                break
        return sample

    def drop_focus(self) -> None:
        self.focus = None
        self.drop_sample()

    def drop_sample(self) -> None:
        """Free its memory. It is taken again if it is needed."""
        vars(self).pop("sample", None)

    def sample_values(self, number: int) -> Array:
        """Some valid stored values of a band. Zeros are left out, as they may be fill."""
        place = list(self.bands).index(number)
        values = self.sample.values[place].astype(self.bands[number].dtype)
        return values[~self.sample.gaps()[place] & (values != 0)]

    @cached_property
    def empty_bands(self) -> set[int]:
        """Those in which a sample has no data, although it has in another."""
        seen = ~np.asarray(self.sample.gaps().all(axis=1))
        return {number for number, has_data in zip(self.bands, seen) if seen.any() and not has_data}

    @property
    def zero_is_fill(self) -> bool:
        """Whether a pixel that is 0 in every band is no data."""
        return not self.zero_is_value and self._zero_looks_like_fill

    @cached_property
    def _zero_looks_like_fill(self) -> bool:
        first = next(iter(self.bands.values()))
        if first.nodata is not None or self._alpha or self._has_mask_band:
            return False
        if len(self.bands) >= (4 if first.dtype == np.uint8 else 2):
            return True
        # In one band or a picture, 0 can be real black. It is fill if it lines the edge.
        width, height = self.grid.width, self.grid.height
        with self._borrow() as dataset:

            def find_zeros(window: Window) -> Array:
                values = self._read_values(dataset, list(self.bands), window)
                return ~np.asarray(values.any(axis=0))

            if self.focus and not any(find_zeros(side).any() for side in list_sides(self.focus)):
                return False
            rows = [find_zeros(Window(0, int(y), width, 1)) for y in np.linspace(0, height - 1, 17)]
        zeros = np.concatenate(rows)
        sides = (zeros[0], zeros[-1], zeros[:, 0], zeros[:, -1])
        return min(width, height) >= 8 and max(side.mean() for side in sides) > 0.5


def fits_type(value: float, dtype: np.dtype[Any]) -> bool:
    if dtype.kind == "f":
        return not math.isfinite(value) or abs(value) <= float(np.finfo(dtype).max)
    return float(value).is_integer() and np.iinfo(dtype).min <= value <= np.iinfo(dtype).max


def _if_any(flags: Array) -> Array | None:
    return flags if flags.any() else None
