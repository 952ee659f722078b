"""Sentinel-2 at Level-1C and Level-2A."""

from __future__ import annotations

import re
from typing import Callable

from ....core.arrays.band import Array
from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.masks.schemes import MSK_CLASSI, SCL, Scheme
from ....core.sensors.bands import MSI
from ...files import short_name
from ...formats.bundle import Bundle
from ...formats.raster import Raster
from ...grids.align import Readable
from ...grids.grid import Grid
from ..tags import record_level, record_sun, record_time
from .gridded import GriddedProduct, Layer, scale_linearly
from .metadata import Metadata

METADATA_PATTERN = r"(^|/)(mtd_msil(1c|2a)|s2\w_\w{4}_mtd_safl\w+)\.xml$"
_IMAGE = re.compile(r"/img_data/(?:r\d\dm/)?[^/]*_(b\d\d|b8a|scl)(?:_\d\dm)?\.(?:jp2|tiff?)$")
# The order in which the metadata's band_id counts them.
_BAND_IDS = ("1", "2", "3", "4", "5", "6", "7", "8", "8A", "9", "10", "11", "12")
_FIRST_BASELINE_WITH_OFFSETS = 4
# A code, not a count. It stands for the brightest cloud.
_SATURATED, _SATURATED_REFLECTANCE = 65535, 1.3


class Sentinel2(GriddedProduct):
    sensor = "Sentinel-2"

    def __init__(self, path: str, bundle: Bundle, metadata_name: str) -> None:
        self._mtd = Metadata(
            bundle.read_text(metadata_name), short_name(bundle.files[metadata_name])
        )
        self._is_surface = "2A" in self._mtd.text("PRODUCT_TYPE").upper()
        super().__init__(path, tr("a {sensor} scene", sensor=self.sensor))
        self.push(bundle)
        self.files += bundle.files.values()
        self._versions: dict[str, list[Raster]] = {}  # by band code, the finest first
        images = [name for name in bundle.files if _IMAGE.search("/" + name)]
        if len({name.partition("img_data/")[0] for name in images}) > 1:
            message = tr(
                "“{name}” holds several tiles: download the one that you need as its own product.",
                name=self.name,
            )
            raise UncloudedError(message)
        for name in images:
            code = _IMAGE.findall("/" + name)[0].lstrip("b0").upper()
            self._versions.setdefault(code, []).append(self.open_counts(bundle.files[name]))
        if not self._versions:
            raise self.refuse_without_bands()
        for versions in self._versions.values():
            versions.sort(key=lambda raster: -raster.grid.width)
        finest = (versions[0].grid for _, versions in sorted(self._versions.items()))
        self.native = max(finest, key=lambda grid: grid.width)
        self.date = self._mtd.date("PRODUCT_START_TIME")
        platform = self._mtd.text("SPACECRAFT_NAME")[:20]
        self.metadata = {"PLATFORM": platform, **record_level(self._is_surface)}
        self.metadata.update(record_time(self.date, self._mtd.find_clock("PRODUCT_START_TIME")))
        for name in bundle.find(r"granule/[^/]*/[^/]*mtd_[^/]*\.xml$")[:1]:
            tile = Metadata(bundle.read_text(name), short_name(bundle.files[name]))
            self.metadata.update(_read_sun(tile))
        self._classes = [bundle.files[name] for name in bundle.find(r"msk_classi_b00\.jp2$")]

    def list_bands(self, grid: Grid, feedback: Feedback) -> dict[str, tuple[str, Layer]]:
        keys = ("QUANTIFICATION_VALUE", "BOA_QUANTIFICATION_VALUE", "L2A_BOA_QUANTIFICATION_VALUE")
        divisor = self._mtd.number(*keys, low=1)
        wanted = grid.pixel_size() or 0
        bands = {}
        for code in (code for code in _BAND_IDS if code in self._versions):
            versions = self._versions[code]
            # The coarsest file that is fine enough is the quickest to read.
            fitting = [r for r in versions if (r.grid.pixel_size() or 0) <= 1.02 * wanted]
            convert = calibrate(1 / divisor, self._read_offset(code) / divisor)
            bands[MSI.bands[code]] = code, Layer((fitting or versions[:1])[-1], convert)
        expected = [code for code in _BAND_IDS if code != "10" or not self._is_surface]
        self.warn_of_absent([code for code in expected if code not in self._versions], feedback)
        return bands

    def _read_offset(self, code: str) -> float:
        kind = "BOA" if self._is_surface else "RADIO"
        keys = [f"{kind}_ADD_OFFSET_{index}" for index in range(len(_BAND_IDS))]
        # Sen2Cor run by a user writes a baseline of 99.99, with or without offsets.
        is_due = _FIRST_BASELINE_WITH_OFFSETS <= self._mtd.number("PROCESSING_BASELINE") < 99
        if is_due or any(key in self._mtd for key in keys):
            return self._mtd.number(keys[_BAND_IDS.index(code)])
        return 0

    def find_quality(self) -> tuple[Readable, list[int], Scheme] | None:
        if "SCL" in self._versions:
            return self._versions["SCL"][0], [1], SCL
        return (self.open_file(self._classes[0]), [1, 2, 3], MSK_CLASSI) if self._classes else None


def _read_sun(tile: Metadata) -> dict[str, str]:
    """A tile's mean sun angles as metadata, or nothing if one is NaN: the scene is still of use."""
    keys = "MEAN_SUN_ANGLE/AZIMUTH_ANGLE", "MEAN_SUN_ANGLE/ZENITH_ANGLE"
    if any(tile.text(key).lower() == "nan" for key in keys):
        return {}
    return record_sun(tile.number(keys[0]), 90 - tile.number(keys[1], low=0, high=180))


def calibrate(gain: float, bias: float) -> Callable[[Array], Array]:
    """From Sentinel-2's stored numbers to reflectance."""
    scale = scale_linearly(gain, bias, 0)

    def convert(stored: Array) -> Array:
        values = scale(stored)
        values[stored == _SATURATED] = _SATURATED_REFLECTANCE
        return values

    return convert
