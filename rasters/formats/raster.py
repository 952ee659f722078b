"""One raster file: what it says about itself, and its pixels."""

from __future__ import annotations

import os
import shutil
import tempfile
import threading
import weakref
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from osgeo import gdal

from ...core.arrays.band import Array, Pixels
from ...core.arrays.border import PROBE_SIDE
from ...core.arrays.no_data import Ranges, Reader, StoredImage, if_any
from ...core.arrays.windows import Window, sample_windows
from ...core.base.addresses import find_url
from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.sensors.band_names import role_of_name
from ..files import short_name, writing
from ..gdal_calls import checked, gdal_type, list_files, numpy_type, open_dataset, reading
from ..grids.crs import to_wkt
from ..grids.grid import read_grid
from . import cresda
from .band_info import BandInfo, read_band_info
from .containers import expand_palette, is_container, stack_variables
from .decoded import DecodedStore, choose_unit
from .open_files import measure_if_small, note_use
from .orientation import ORIENTATION_KEY, UPRIGHT, find_drawing, read_orientation, write_upright
from .probes import is_probe, share_probes
from .side_facts import Header, read_header
from .thinning import overviews_keep_codes, read_thinned

MAX_BANDS = 1000
_SAMPLE_PIXELS = 60_000


def _discard(datasets: list[Any], folder: str) -> None:
    datasets.clear()
    shutil.rmtree(folder, ignore_errors=True)


class Raster(StoredImage):
    """A raster file that GDAL reads. It is safe to read from several threads.

    `extra_nodata` gives ranges of stored values for each band number, with 0 for all bands.
    `zero_is_value` keeps an untagged 0 from being taken for fill, as masks and pictures need.
    `stored_only` is for a product's own files: it finds no gaps, and reads no side files.
    `date` chooses one of a netCDF cube's.
    """

    bands: dict[int, BandInfo]
    has_overviews = False
    code_bands: Sequence[int] = ()  # that are known to hold classes or flags, whatever their names
    may_hold_offset = False  # of a product that is read as it is, in spite of that doubt
    block_size: tuple[int, int] | None = None  # if reading the usual one takes too much memory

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
        self.extra_nodata = extra_nodata or {}
        self._source, self._drivers, self._stored_only = path, drivers, stored_only
        self._lock = threading.Lock()
        dataset = self._open()
        self.files = list_files(dataset, path)
        self.metadata: dict[str, str] = dataset.GetMetadata() or {}
        self._idle: list[Any] = []
        opened = dataset
        if is_container(dataset):
            self._source = stack_variables(dataset, self.name, date)
            dataset = self._open()
            self.metadata.update(dataset.GetMetadata() or {})
        elif not (zero_is_value or stored_only) and (colours := expand_palette(dataset)):
            self._source = colours
            dataset = self._open()
        header = Header() if stored_only else read_header(path, dataset)
        self.metadata = {**header.describe_scene(), **self.metadata}
        if header.path and header.path not in self.files:
            self.files.append(header.path)
        self.grid = read_grid(dataset)
        if not (self.grid.transform or self.grid.controls or self.grid.rpc or stored_only):
            dataset = self._turn_upright(dataset, read_orientation(path, opened))
        if not (self.grid.transform or stored_only):
            cresda.require_rpcs(path, dataset.RasterCount, has_header=bool(header.path))
        if crs:
            self.grid = replace(self.grid, crs=to_wkt(crs))
        self.is_striped = dataset.GetRasterBand(1).GetBlockSize()[0] >= self.grid.width
        # A VRT opens its sources to answer this.
        with reading(self.path):
            self.has_overviews = dataset.GetRasterBand(1).GetOverviewCount() > 0
        self._is_tiff = dataset.GetDriver().ShortName == "GTiff"
        self._overviews_keep_codes = overviews_keep_codes(dataset, self.files)
        self._describe_bands(dataset, header)
        self._idle.append(dataset)
        note_use(self)
        dtypes = {band.dtype for band in self.bands.values()}
        pixel_bytes = sum(band.dtype.itemsize for band in self.bands.values())
        self._cached_bytes = measure_if_small(dataset, pixel_bytes)
        dtype = dtypes.pop()
        unit = None if dtypes else choose_unit(dataset, pixel_bytes)
        self._decoded = DecodedStore(self.grid.whole, unit, dtype) if unit else None
        self._find_probes = share_probes(self._source, self.files, self.grid.whole)

    def _turn_upright(self, dataset: Any, orientation: int) -> Any:
        """The dataset that is read from now on: an upright copy, if it is a turned photograph."""
        if orientation == UPRIGHT:
            return dataset
        with writing(tempfile.gettempdir()):
            folder = tempfile.mkdtemp(prefix="unclouded-")
        weakref.finalize(self, _discard, self._idle, folder)
        self._source, self._drivers = os.path.join(folder, "upright.tif"), None
        write_upright(dataset, orientation, self.path, self._source)
        # Or a viewer would turn a result again.
        self.metadata.pop(ORIENTATION_KEY, None)
        drawing = find_drawing(orientation, self.grid.width, self.grid.height)
        upright = self._open()
        self.grid = replace(read_grid(upright), drawing=drawing)
        return upright

    @property
    def remote_versions(self) -> list[str]:
        """For each of its files that is on a server, text that changes when the file does."""
        found = [gdal.VSIStatL(file) for file in self.files if find_url(file)]
        return [f"{status.size} {status.mtime}" for status in found if status]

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
        self.bands = {}
        self._alpha: int | None = None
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
        has_mask_band = dataset.GetRasterBand(1).GetMaskFlags() == gdal.GMF_PER_DATASET
        self.has_transparency = bool(self._alpha) or has_mask_band
        self.is_picture = self.bands[1].colour == gdal.GCI_RedBand

    def _is_alpha(self, dataset: Any, number: int, dtype: np.dtype[Any]) -> bool:
        """Whether a band is really transparency, judged by its name and its values.

        GDAL marks the fourth of four 8-bit bands as alpha, even if it is near infrared.
        """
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
        note_use(self, self._cached_bytes)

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
        """Let go of the file, and free the disk of what was decoded."""
        self.release()
        if self._decoded:
            self._decoded.clear()

    def _read_values(self, dataset: Any, bands: Sequence[int], window: Window) -> Array:
        fetch = partial(self._fetch, dataset, bands, window)
        if self._find_probes and is_probe(window):
            return self._find_probes().read(bands, window, fetch)
        return fetch()

    def _fetch(self, dataset: Any, bands: Sequence[int], window: Window) -> Array:
        if self._decoded is None or window.step > 1 or min(window.shape) == 1:
            return self._decode(dataset, bands, window)
        numbers = list(self.bands)

        def decode(unit: Window) -> Array:
            values = self._decode(dataset, numbers, unit)
            dataset.FlushCache()
            return values

        return self._decoded.read([numbers.index(number) for number in bands], window, decode)

    def may_use_overviews(self, bands: Sequence[int]) -> bool:
        """Whether the overviews can stand for these bands. An average of codes is another code."""
        has_codes = any(n in self.code_bands or self.bands[n].is_quality for n in bands)
        return self._overviews_keep_codes or not has_codes

    def _decode(self, dataset: Any, bands: Sequence[int], window: Window) -> Array:
        dtype = np.result_type(*(self.bands[number].dtype for number in bands))
        rows, columns = window.shape
        dataset = self._reach(dataset, bands, window)
        is_exact = not self.may_use_overviews(bands)
        if window.step > 1 and self.has_overviews and (self._is_tiff or is_exact):
            planes = map(dataset.GetRasterBand, bands)
            return np.array(
                [read_thinned(p, window, dtype, use_overviews=not is_exact) for p in planes]
            )
        data = dataset.ReadRaster(*window[:4], columns, rows, gdal_type(dtype), list(bands))
        return np.frombuffer(checked(data), dtype).reshape(len(bands), rows, columns)

    def read(self, bands: Sequence[int], window: Window) -> Pixels:
        if not self._stored_only:
            return super().read(bands, window)
        with self._borrow() as dataset:
            return Pixels(self._read_values(dataset, bands, window))

    @property
    def whole(self) -> Window:
        return self.grid.whole

    @contextmanager
    def open_reader(self) -> Iterator[Reader]:
        with self._borrow() as dataset:
            yield Reader(
                partial(self._read_values, dataset), partial(self._read_transparency, dataset)
            )

    def _read_transparency(self, dataset: Any, window: Window) -> Array | None:
        if not self.has_transparency:
            return None
        dataset = self._reach(dataset, [self._alpha] if self._alpha else [], window)
        band = dataset.GetRasterBand(self._alpha or 1)
        if not self._alpha:
            band = band.GetMaskBand()
        if window.step > 1 and self._is_tiff and self.has_overviews:
            return if_any(read_thinned(band, window, np.uint8) == 0)
        data = checked(band.ReadRaster(*window[:4], *window.shape[::-1], gdal.GDT_Byte))
        if not self._alpha:
            band.FlushCache()
        return if_any(np.frombuffer(data, np.uint8).reshape(window.shape) == 0)

    @cached_property
    def sample(self) -> Pixels:
        """A sample of (bands, pixels) from all over the raster, or over its `focus` if set."""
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
        """Free the sample's memory. It is taken again if it is needed."""
        vars(self).pop("sample", None)

    def sample_values(self, number: int) -> Array:
        """Some valid stored values of a band. Zeros are left out, as they may be fill."""
        place = list(self.bands).index(number)
        values = self.sample.values[place].astype(self.bands[number].dtype)
        return values[~self.sample.gaps()[place] & (values != 0)]

    @cached_property
    def empty_bands(self) -> set[int]:
        """The numbers of the bands that have no data in the sample, although another band has."""
        seen = ~np.asarray(self.sample.gaps().all(axis=1))
        return {number for number, has_data in zip(self.bands, seen) if seen.any() and not has_data}
