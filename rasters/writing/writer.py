"""Writing one output, block by block."""

from __future__ import annotations

import os
import zlib
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from osgeo import gdal

from ...core.arrays.band import Array, Pixels, cast_values, next_value
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.sensors.bands import COLOURS
from ..files import explain_write, require_unicode, writing
from ..gdal_calls import checked, close_dataset, gdal_type, guarded, option_on
from ..grids.grid import Grid
from ..grids.sensor_model import write_model
from .databases import require_no_other_layers
from .drivers import find_driver, require_format
from .output import Output
from .overviews import add_overviews
from .staging import UNFINISHED, Stage

TILE = 256
_TIFFS = ("GTiff", "COG")
_COPY_OPTIONS = {
    "JP2OpenJPEG": ["QUALITY=100", "REVERSIBLE=YES"],
    "COG": [
        "COMPRESS=DEFLATE",
        "LEVEL=1",
        "RESAMPLING=NEAREST",
        "BIGTIFF=IF_SAFER",
        "NUM_THREADS=ALL_CPUS",
    ],
}


class Encoded(NamedTuple):
    """One block of an output, ready to be written."""

    data: bytes | None  # None if it is all no data, which GDAL fills in far faster by itself
    gaps: bytes | None  # packed, for an output that has no no-data value yet
    uses_marker: bool


class Writer:
    """Writes a GeoTIFF in the stage, and converts it if the name asks for another format."""

    def __init__(self, output: Output, grid: Grid, stage: Stage) -> None:
        self._output, self._path = output, os.fspath(output.path)
        require_unicode(os.path.abspath(self._path))
        self._dtype = np.dtype(output.dtype)
        self._driver = find_driver(self._path)
        require_format(self._path, self._dtype, len(output.bands))
        if grid.has_model and self._driver.ShortName not in _TIFFS:
            text = tr("Only a GeoTIFF keeps RPCs and control points: end the name in .tif.")
            raise UncloudedError(text, "output")
        require_no_other_layers(self._path)
        self._staged = stage.reserve(self._path)
        self._gaps: dict[Window, bytes | None] = {}
        self._uses_marker = False
        self._marker = output.spare_value if output.nodata is None else output.nodata
        if self._marker is None:
            self._marker = np.nan if self._dtype.kind == "f" else np.iinfo(self._dtype).min
        self._dataset: Any = None
        with self._guard():
            self._create(grid)
            self._overviews = (
                add_overviews(self._dataset) if self._driver.ShortName in _TIFFS else []
            )

    def _guard(self) -> Any:
        return guarded(lambda reason: explain_write(self._path, reason[-120:]), "output")

    def _create(self, grid: Grid) -> None:
        output = self._output
        options = ["TILED=YES", "COMPRESS=DEFLATE", "ZLEVEL=1", "BIGTIFF=IF_SAFER"]
        options += ["INTERLEAVE=BAND", "NUM_THREADS=ALL_CPUS"]
        if not (output.legend or output.bands[0].palette):
            # Reflectance made from counts has few values, which a predictor would only scramble.
            options += [
                "PHOTOMETRIC=MINISBLACK",
                f"PREDICTOR={1 if self._dtype.kind == 'f' else 2}",
            ]
        size = grid.width, grid.height, len(output.bands)
        self._dataset = dataset = checked(
            gdal.GetDriverByName("GTiff").Create(
                self._staged + UNFINISHED, *size, gdal_type(self._dtype), options
            )
        )
        if grid.rpc or grid.controls:
            write_model(dataset, grid.rpc, grid.controls, grid.control_crs)
        elif grid.transform:
            dataset.SetGeoTransform(grid.transform)
            dataset.SetProjection(grid.crs)
        elif grid.is_turned:
            # So that QGIS lays it over the photograph, which it does not turn.
            dataset.SetGeoTransform(grid.drawing)
        dataset.SetMetadata(dict(output.metadata))
        for number, facts in enumerate(output.bands, 1):
            band = dataset.GetRasterBand(number)
            band.SetDescription(facts.description)
            band.SetMetadata(dict(facts.metadata))
            if (facts.scale, facts.offset) != (1, 0):
                band.SetScale(facts.scale)
                band.SetOffset(facts.offset)
            if gdal.GCI_RedBand <= facts.colour <= gdal.GCI_BlueBand:
                band.SetColorInterpretation(facts.colour)
            if output.nodata is not None:
                band.SetNoDataValue(output.nodata)
            # GeoTIFF has a palette for no other types.
            if facts.palette and self._dtype in (np.uint8, np.uint16):
                band.SetColorTable(_make_palette(enumerate(facts.palette)))
            if facts.categories:
                band.SetCategoryNames(list(facts.categories))
        if output.legend:
            self._write_legend(dataset.GetRasterBand(1))

    def _write_legend(self, band: Any) -> None:
        legend = self._output.legend
        for code, entry in legend.items():
            band.SetMetadataItem(f"CLASS_{code}", tr(entry.name))
        band.SetColorTable(_make_palette((code, entry.colour) for code, entry in legend.items()))
        names = [tr(legend[code].name) if code in legend else "" for code in range(max(legend) + 1)]
        band.SetCategoryNames(names)

    def encode(self, pixels: Pixels) -> Encoded:
        """Turn a block into bytes. Any thread may call this."""
        values, missing = pixels
        if values.dtype.kind == "f" and self._dtype.kind != "f":
            values = cast_values(values, self._dtype)
        values = np.ascontiguousarray(values, self._dtype)
        marker = self._dtype.type(self._marker)
        if self._output.nodata is not None and _is_blank(values, missing, marker):
            return Encoded(None, None, False)
        untagged, clashes = self._output.nodata is None, False
        if untagged or self._output.protect_values:
            clash = values == marker if missing is None else (values == marker) & ~missing
            clashes = bool(clash.any())
            if clashes and not untagged:
                values = np.where(clash, next_value(marker), values)
        if missing is None or not missing.any():
            return Encoded(values.tobytes(), None, clashes)
        gaps = None
        if untagged:
            flat = missing.reshape(-1, *values.shape[-2:]).any(axis=0)
            gaps = zlib.compress(np.packbits(flat).tobytes(), 1)
        return Encoded(np.where(missing, marker, values).tobytes(), gaps, clashes)

    def write(self, window: Window, block: Encoded) -> None:
        self._gaps[window] = block.gaps
        self._uses_marker |= block.uses_marker
        shape = len(self._output.bands), *window.shape
        values = (
            np.broadcast_to(self._dtype.type(self._marker), shape)
            if block.data is None
            else np.frombuffer(block.data, self._dtype).reshape(shape)
        )
        with self._guard():
            for overview in self._overviews:
                overview.add(self._dataset, window, values)
            if block.data is None:
                return
            checked(self._dataset.WriteRaster(*window[:4], block.data))
            for number in range(1, self._dataset.RasterCount + 1):
                self._dataset.GetRasterBand(number).FlushCache()

    def finish(self, feedback: Feedback) -> None:
        with self._guard():
            if any(self._gaps.values()):
                self._mark_gaps()
            self._close()
        unfinished = self._staged + UNFINISHED
        if self._driver.ShortName == "GTiff":
            with writing(self._path):
                os.replace(unfinished, self._staged)
                if os.path.exists(unfinished + ".aux.xml"):
                    os.replace(unfinished + ".aux.xml", self._staged + ".aux.xml")
            return
        try:
            self._convert(unfinished, feedback)
        finally:
            feedback.check_cancelled()

    def _convert(self, unfinished: str, feedback: Feedback) -> None:
        options = _COPY_OPTIONS.get(self._driver.ShortName, [])
        if self._driver.ShortName == "GPKG" and self._dtype == np.uint8:
            # Its tiles of bytes may otherwise be JPEG.
            options = ["TILE_FORMAT=PNG"]
        with self._guard():
            source = checked(gdal.Open(unfinished))
            if self._driver.ShortName == "PNG" and source.RasterCount == len(COLOURS):
                source = _show_mask_as_alpha(source, self._dtype)
            copy = self._driver.CreateCopy(
                self._staged,
                source,
                strict=0,
                options=options,
                callback=lambda *progress: not feedback.is_cancelled(),
            )
            close_dataset(checked(copy))
            del copy, source
        with writing(self._path):
            gdal.GetDriverByName("GTiff").Delete(unfinished)

    def _mark_gaps(self) -> None:
        """Tag the marker as no data or, if real pixels have that value too, add a mask band."""
        if not self._uses_marker:
            for number in range(1, self._dataset.RasterCount + 1):
                self._dataset.GetRasterBand(number).SetNoDataValue(float(self._marker or 0))
            return
        # Tiles that are still being compressed use tags that a new mask makes GDAL load again.
        self._dataset.FlushCache()
        with option_on("GDAL_TIFF_INTERNAL_MASK"):
            checked(self._dataset.CreateMaskBand(gdal.GMF_PER_DATASET))
        overviews = add_overviews(self._dataset, is_mask=True) if self._overviews else []
        band = self._dataset.GetRasterBand(1).GetMaskBand()
        for window, packed in self._gaps.items():
            valid = np.full(window.width * window.height, 255, np.uint8)
            if packed:
                bits = np.frombuffer(zlib.decompress(packed), np.uint8)
                valid[np.unpackbits(bits, count=valid.size) > 0] = 0
            checked(band.WriteRaster(*window[:4], valid.tobytes()))
            band.FlushCache()
            for overview in overviews:
                overview.add(self._dataset, window, valid.reshape(1, *window.shape))

    def _close(self) -> None:
        try:
            close_dataset(self._dataset)
        finally:
            self._dataset = None

    def abandon(self) -> None:
        """Close the file, whose errors no longer matter, so that the stage can delete it."""
        if self._dataset is not None:
            with suppress(UncloudedError), self._guard():
                self._close()


def _show_mask_as_alpha(picture: Any, dtype: np.dtype[Any]) -> Any:
    """A picture whose gaps are transparent in any viewer, which a mask beside it would not be."""
    if picture.GetRasterBand(1).GetMaskFlags() != gdal.GMF_PER_DATASET:
        return picture
    kind, opaque = gdal.GetDataTypeName(gdal_type(dtype)), np.iinfo(dtype).max
    # GDAL scales only a real band, so the mask is made one first.
    for options in ("-b 1 -b 2 -b 3 -b mask -mask none", f"-ot {kind} -scale_4 0 255 0 {opaque}"):
        picture = checked(gdal.Translate("", picture, options=f"-of VRT {options}"))
    return picture


def _make_palette(colours: Iterable[tuple[int, tuple[int, ...]]]) -> Any:
    palette = gdal.ColorTable()
    for value, colour in colours:
        palette.SetColorEntry(value, colour)
    return palette


def _is_blank(values: Array, missing: Array | None, marker: Any) -> bool:
    if missing is not None:
        return bool(missing.flat[0] and missing.all())
    return bool(np.isnan([marker, values.flat[0]]).all() and np.isnan(values).all())
