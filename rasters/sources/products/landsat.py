"""Landsat 4 to 9: pre-collection, Collection 1 and Collection 2, at Level 1 and Level 2."""

from __future__ import annotations

import math
import re
from typing import Callable

import numpy as np

from ....core.arrays.band import Array
from ....core.arrays.windows import Window
from ....core.base.errors import UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.masks import schemes
from ....core.sensors.bands import OLI, ROLES, TM, is_thermal
from ....core.sensors.radiometry import invert_planck
from ....core.sensors.sun import MIN_ELEVATION, earth_sun_distance
from ...files import short_name
from ...formats.bundle import Bundle
from ...grids.align import Readable
from ...grids.grid import Grid
from ..tags import record_level, record_sun, record_time
from .gridded import GriddedProduct, Layer, scale_linearly
from .metadata import Metadata

MTL_PATTERN = r"_mtl\.(txt|xml|json)$"
# What follows the scene's name in the files that belong to a product.
MEMBER_PATTERN = (
    r"_((sr_|st_|bt_|toa_)?b(and)?\d\d?(_vcid_\d)?|bqa|\w{0,9}qa\w{0,8}|[sv][az]a|st_[a-z]{2,5})"
    r"\.tiff?$"
)
_BAND = re.compile(r"_(?:(sr|st|bt)_)?b(?:and)?(\d\d?)(?:_vcid_(\d))?\.tiff?")

# Metadata from before Collection 1 lacks these. They are from Chander et al. (2009).
_SOLAR_IRRADIANCE = {
    "4": dict(zip("123457", (1983, 1795, 1539, 1028, 219.8, 83.49))),
    "5": dict(zip("123457", (1983, 1796, 1536, 1031, 220.0, 83.44))),
    "7": dict(zip("123457", (1997, 1812, 1533, 1039, 230.8, 84.90))),
}
_THERMAL_CONSTANTS = {"4": (671.62, 1284.30), "5": (607.76, 1260.56), "7": (666.09, 1282.71)}
_LEVEL_2_FILL = -9999  # in Collection 1


def name_scene(name: str) -> str:
    """A lower-case file name without its MTL ending, so that a scene's files start alike.

    Before 2012, a Landsat 7 scene's files began with L71 or L72 by band.
    """
    return re.sub(r"(^|/)l7[12](?=\d{6}_)", r"\1l7", re.sub(MTL_PATTERN, "", name))


class Landsat(GriddedProduct):
    """A Landsat scene, calibrated by its MTL file.

    `chosen` is the member that the user picked, which decides between alternatives.
    """

    def __init__(self, path: str, bundle: Bundle, mtl: str, chosen: str = "") -> None:
        self._mtl = Metadata(bundle.read_text(mtl), short_name(bundle.files[mtl]))
        self._satellite = self._mtl.text("SPACECRAFT_ID")[-1:]
        if self._satellite not in tuple("45789") or "MSS" in self._mtl.text("SENSOR_ID"):
            message = tr(
                "“{name}” is not of Landsat 4-9's TM, ETM+ or OLI: choose a scene from those.",
                name=self._mtl.name,
            )
            raise UncloudedError(message)
        self.sensor = f"Landsat {self._satellite}"
        super().__init__(path, tr("a {sensor} scene", sensor=self.sensor))
        self.push(bundle)
        self._table = OLI if self._satellite in "89" else TM
        self._chosen, scene = chosen, name_scene(mtl)
        self._members = {
            name_scene(name).removeprefix(scene): bundle.files[name]
            for name in bundle.files
            if name_scene(name).startswith(scene + "_")
        }
        self.files += [bundle.files[mtl], *self._members.values()]
        self._bands, self._is_surface = self._find_bands()
        first = next(iter(self._bands.values()), None) or self._find_quality_file()[0]
        if not first:
            raise self.refuse_without_bands()
        self.native = self.open_file(first).grid
        self.date = self._mtl.date("DATE_ACQUIRED", "ACQUISITION_DATE")
        self._elevation = self._mtl.number("SUN_ELEVATION", low=-90, high=90)
        sun = record_sun(self._mtl.number("SUN_AZIMUTH"), self._elevation)
        self.metadata = {"PLATFORM": self.sensor, **sun, **record_level(self._is_surface)}
        self.metadata.update(record_time(self.date, self._mtl.find_clock("SCENE_CENTER_TIME")))

    def _find_bands(self) -> tuple[dict[str, str], bool]:
        """Paths by band code, and whether they are of Level 2."""
        levels: tuple[dict[str, str], dict[str, str]] = {}, {}
        # Before 2012, band 1 was in _B10 and band 7 in _B70.
        has_old_names = self._table is TM and "_b10.tif" in self._members
        for suffix, path in self._members.items():
            if found := _BAND.fullmatch(suffix):
                prefix, digits, gain = found.groups("")
                code = digits.rstrip("0") if has_old_names else digits.lstrip("0")
                levels[bool(prefix)][code + gain] = path
        is_surface = self._mtl.is_level_2 or not levels[0] or "_sr_b" in self._chosen
        files = levels[is_surface]
        known = [code for code, role in self._table.bands.items() if role in ROLES]
        return {code: files[code] for code in known if code in files}, is_surface

    def list_bands(self, grid: Grid, feedback: Feedback) -> dict[str, tuple[str, Layer]]:
        if self._elevation < MIN_ELEVATION:
            raise self.refuse_night()
        bands: dict[str, tuple[str, Layer]] = {}
        for code, path in self._bands.items():
            role = self._table.bands[code]
            if is_thermal(role) and self._lacks_gain(code):
                text = tr("Band {code} has a gain of zero in this product, so it is left out.")
                feedback.warn(text.format(code=code))
            elif role not in bands:
                calibrate = self._calibrate_level_2 if self._is_surface else self._calibrate
                bands[role] = code, Layer(self.open_counts(path), calibrate(code, is_thermal(role)))
        usual = (*self._table.usual, "swir16", "swir22")
        absent = [code for code, role in self._table.bands.items() if role in {*usual} - {*bands}]
        self.warn_of_absent(absent, feedback)
        return bands

    def _lacks_gain(self, code: str) -> bool:
        """Whether a thermal band's gain is zero, as when the instrument was off or uncalibrated."""
        keys = f"RADIANCE_MULT_BAND_{code}", f"TEMPERATURE_MULT_BAND_ST_B{code}"
        return any(key in self._mtl and self._mtl.number(key) == 0 for key in keys)

    def sun_heights(self, grid: Grid) -> Callable[[Window], float] | None:
        height = math.sin(math.radians(self._elevation))
        return None if self._is_surface else lambda window: height

    def _read_line(self, quantity: str, band: str) -> tuple[float, float]:
        gain = self._mtl.number(f"{quantity}_MULT_BAND_{band}", low=1e-9)
        return gain, self._mtl.number(f"{quantity}_ADD_BAND_{band}")

    def _calibrate_level_2(self, code: str, thermal: bool) -> Callable[[Array], Array]:
        if not self._mtl.is_level_2:
            return scale_linearly(0.1 if thermal else 0.0001, 0, _LEVEL_2_FILL)
        line = ("TEMPERATURE", f"ST_B{code}") if thermal else ("REFLECTANCE", code)
        return scale_linearly(*self._read_line(*line), 0)

    def _calibrate(self, code: str, thermal: bool) -> Callable[[Array], Array]:
        band = {"61": "6_VCID_1", "62": "6_VCID_2"}.get(code, code)
        if not thermal and (f"REFLECTANCE_MULT_BAND_{band}" in self._mtl or self._table is OLI):
            return scale_linearly(*self._read_line("REFLECTANCE", band), 0)
        gain, bias = self._read_radiance_line(band, code)
        if thermal:
            keys = [f"K{n}_CONSTANT_BAND_{band}" for n in (1, 2)]
            constants = None if keys[0] in self._mtl else _THERMAL_CONSTANTS.get(self._satellite)
            k1, k2 = constants or (self._mtl.number(key, low=1) for key in keys)
            radiance = scale_linearly(gain, bias, 0)
            # The coldest cloud tops read as zero radiance, and are cold rather than missing.
            return lambda stored: invert_planck(np.maximum(radiance(stored), gain / 2), k1, k2)
        try:
            distance = earth_sun_distance(self.date)
        except ValueError:
            raise self._mtl.refuse(tr("has no usable {key}", key="DATE_ACQUIRED")) from None
        factor = math.pi * distance**2 / _SOLAR_IRRADIANCE[self._satellite][code]
        return scale_linearly(gain * factor, bias * factor, 0)

    def _read_radiance_line(self, band: str, code: str) -> tuple[float, float]:
        """The gain and bias that turn a band's counts into radiance.

        They come from the band's range, since older files round RADIANCE_MULT to three decimals.
        """
        names = {
            "RADIANCE_MAXIMUM": "LMAX",
            "RADIANCE_MINIMUM": "LMIN",
            "QUANTIZE_CAL_MAX": "QCALMAX",
            "QUANTIZE_CAL_MIN": "QCALMIN",
        }
        keys = [(f"{new}_BAND_{band}", f"{old}_BAND{code}") for new, old in names.items()]
        if not self._mtl.text(*keys[0]):
            return self._read_line("RADIANCE", band)
        high, low, top, bottom = (self._mtl.number(*pair) for pair in keys)
        if not (high > low and top >= bottom + 1):
            raise self._mtl.refuse(tr("has no usable {key}", key=keys[0][0]))
        gain = (high - low) / (top - bottom)
        return gain, low - gain * bottom

    def _find_quality_file(self) -> tuple[str, schemes.Scheme]:
        is_collection = "COLLECTION_NUMBER" in self._mtl
        files = [
            ("_qa_pixel.tif", schemes.QA_PIXEL),
            ("_bqa.tif", schemes.BQA if is_collection else schemes.EARLY_BQA),
            ("_pixel_qa.tif", schemes.PIXEL_QA),
        ]
        for suffix, scheme in sorted(files, key=lambda pair: not self._chosen.endswith(pair[0])):
            if suffix in self._members:
                return self._members[suffix], scheme
        return "", schemes.BQA

    def find_quality(self) -> tuple[Readable, list[int], schemes.Scheme] | None:
        path, scheme = self._find_quality_file()
        return (self.open_file(path), [1], scheme) if path else None
