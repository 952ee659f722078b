"""Imagery with no product metadata: a folder of band files, or one date of a stack or a cube."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ....core.arrays.band import Array, Band, Pixels
from ....core.arrays.windows import Window
from ....core.base.errors import Answer, UncloudedError
from ....core.base.feedback import Feedback
from ....core.base.text import tr
from ....core.masks.schemes import Scheme
from ....core.sensors.band_names import is_quality_name, name_bands, parse_code
from ....core.sensors.bands import LEVEL_KEY, OLI, ROLES, SENSORS, TM, Sensor
from ....core.sensors.dates import guess_date, read_date
from ....core.sensors.stored import find_temperature_units, warn_of_no_temperature, warn_of_units
from ....core.sensors.uncalibrated import guess_units
from ....core.sensors.units import Units
from ...files import read_start, short_name
from ...formats.raster import Raster
from ...grids.align import Readable
from ...grids.grid import Grid
from ..quality import find_quality_band, keep_unflagged
from ..tags import DATE_KEY, record_sun
from ..units import Pick, find_units
from .band_files import list_strays
from .gridded import BAND_DRIVERS, GriddedProduct, StoredLayer
from .product import Hints

_DIM_HEAD = 1 << 16  # bytes


class _Calibrated(NamedTuple):
    pick: Pick
    units: Units

    @property
    def grid(self) -> Grid:
        return self.pick.raster.grid

    @property
    def source(self) -> Raster:
        return self.pick.raster

    @property
    def number(self) -> int:
        return self.pick.number

    def convert(self, stored: Array) -> Array:
        return Band(stored, self.units.scale, self.units.offset).values()

    def read(self, bands: Sequence[int], window: Window) -> Pixels:
        values, missing = self.pick.raster.read([self.pick.number], window)
        return Pixels(Band(values, self.units.scale, self.units.offset, missing).values(), missing)


class PlainProduct(GriddedProduct):
    """Bands with no product metadata, whose units are judged from their tags and values.

    `others` are the files that may hold a quality band.
    """

    unknown: Sequence[str] = ()
    takes_counts = False  # so that raw counts stay as they are, with no question
    given_units: Mapping[Pick, Units] = {}  # from the user's gains

    def __init__(
        self,
        path: str,
        kind: str,
        picks: Sequence[Pick],
        others: Sequence[Raster],
        hints: Hints,
    ) -> None:
        super().__init__(path, kind)
        self._picks, self._others, self._hints = picks, others, hints
        self.rasters = [*(pick.raster for pick in picks), *others]
        for raster in self.rasters:
            self.files += raster.files
            self.callback(raster.close)
        first = max((pick.raster for pick in picks), key=lambda raster: raster.grid.width)
        self.native = first.grid
        self.codes = {pick.role: "" for pick in picks}
        self.metadata = {
            k: v for k, v in first.metadata.items() if k.startswith(("SUN_", LEVEL_KEY))
        }

    def list_bands(self, grid: Grid, feedback: Feedback) -> dict[str, tuple[str, StoredLayer]]:
        if self.unknown:
            text = tr("These files are left out, as their bands are not known by name: {names}.")
            feedback.warn(text.format(names=", ".join(self.unknown)))
        units = dict(self.given_units) or self._judge_units()
        self.may_hold_offset = any(each.may_hold_offset for each in units.values())
        bands: dict[str, tuple[str, StoredLayer]] = {}
        for pick in self._picks:
            if units[pick].is_grey_level:
                units[pick] = guess_units(pick.role, pick.raster.sample_values(pick.number))
            if units[pick].is_relative:
                self.count_bits = round(-math.log2(units[pick].scale))
                bands[pick.role] = self.codes[pick.role], _Calibrated(pick, Units(1, 0))
            elif units[pick].is_known:
                bands[pick.role] = self.codes[pick.role], _Calibrated(pick, units[pick])
            else:
                warn_of_no_temperature(pick.role, feedback)
        warn_of_units(units.values(), feedback)
        return bands

    def _judge_units(self) -> dict[Pick, Units]:
        scale, offset = self._hints.scale, self._hints.offset
        units, question = find_units(self._picks, scale, offset, takes_counts=self.takes_counts)
        if question:
            raise question
        return units

    def find_quality(self) -> tuple[Readable, Sequence[int], Scheme] | None:
        found = [(raster, *each) for raster in self._others if (each := find_quality_band(raster))]
        if found:
            keep_unflagged(*found[0])
        return found[0] if found else None


def open_band_files(path: str, files: Mapping[str, str], hints: Hints) -> PlainProduct:
    """Open a scene's band files as a product. `files` are paths by the band their names give."""
    rasters = {
        band: Raster(file, drivers=BAND_DRIVERS, zero_is_value=is_quality_name(band))
        for band, file in files.items()
    }
    imagery = {band: raster for band, raster in rasters.items() if not is_quality_name(band)}
    first = next(iter(imagery.values()))
    sensor = hints.sensor or _find_sensor(path, imagery, first.name)
    naming = name_bands(list(imagery), sensor=sensor)
    bands = {role: list(imagery)[place] for role, place in naming.roles.items() if role in ROLES}
    if not bands:
        raise _ask_for_sensor(path, [], imagery)
    # The file that was chosen comes first.
    others = sorted(
        (r for b, r in rasters.items() if b not in imagery), key=lambda r: r.path != path
    )
    kind = tr("a set of {sensor} bands", sensor=sensor.label) if sensor else tr("a set of bands")
    picks = [Pick(imagery[band], 1, role) for role, band in bands.items()]
    product = PlainProduct(path, kind, picks, others, hints)
    product.unknown = list_strays(first.path, files.values())
    product.sensor = sensor.label if sensor else ""
    product.takes_counts = bool(sensor and not sensor.is_common)
    product.codes = {r: code.code if (code := parse_code(b)) else "" for r, b in bands.items()}
    product.date = _find_date(first) or guess_date(short_name(path))
    product.metadata.update(_read_sun(first, rasters))
    return product


def _find_date(band: Raster) -> str:
    with suppress(UncloudedError):
        return read_date(band.metadata, band.path, DATE_KEY).isoformat()
    # SNAP keeps it beside the folder.
    document = os.path.dirname(band.path).removesuffix(".data") + ".dim"
    text = read_start(document, _DIM_HEAD).decode("latin-1") if os.path.isfile(document) else ""
    return guess_date("".join(re.findall(r"RASTER_START_TIME>([^<]+)<", text)[:1]))


def _find_sensor(path: str, imagery: Mapping[str, Raster], name: str) -> Sensor | None:
    folder = os.path.basename(os.path.dirname(next(iter(imagery.values())).path))
    sensors: Sequence[Sensor] = ()
    for text in (name, folder, short_name(path)):
        sensors = name_bands(list(imagery), file_name=text).sensors
        if len(sensors) == 1 and re.match(sensors[0].file_pattern, text, re.IGNORECASE):
            return sensors[0]
    sixth = next((r for b, r in imagery.items() if (c := parse_code(b)) and c.code == "6"), None)
    if {s.name for s in sensors} == {TM.name, OLI.name} and sixth:
        # Band 6 is thermal on one, and 1.6 µm on the other.
        units = find_temperature_units(Pick(sixth, 1).as_stored(), may_be_counts=True)
        if units and not units.offset > 200:
            return TM
        if sixth.bands[1].dtype != np.uint8:
            return OLI
    if len(sensors) > 1:
        raise _ask_for_sensor(path, sensors, imagery)
    return sensors[0] if sensors else None


def _ask_for_sensor(path: str, likely: Sequence[Sensor], bands: Iterable[str]) -> UncloudedError:
    codes = {code.code for code in map(parse_code, bands) if code}
    rare = (each for each in SENSORS if codes and not each.is_common and codes <= set(each.bands))
    sensors = list(dict.fromkeys([*likely, *rare]))
    text = tr("The band numbers of “{name}” fit no sensor that is known here.")
    if sensors:
        text = tr("The band numbers of “{name}” fit {sensors} alike: set “Sensor” (SENSOR).")
    cure = tr(
        "For another sensor, say which band is which (BAND_ROLES), as in blue=5, green=6, red=7, "
        "nir=8. “Import satellite product” has both fields, if this tool has not."
    )
    names = ", ".join(sensor.name for sensor in sensors)
    message = f"{text.format(name=short_name(path), sensors=names)} {cure}"
    answers = [Answer(sensor.name, {"SENSOR": SENSORS.index(sensor) + 1}) for sensor in sensors]
    return UncloudedError(message, "sensor", answers)


def _read_sun(band: Raster, rasters: Mapping[str, Raster]) -> dict[str, str]:
    """The sun's azimuth and elevation as metadata, or nothing if they are not known.

    HLS has the angles as tags. Earth Engine has them as files, in hundredths of a degree.
    """
    with suppress(KeyError, ValueError):
        keys = "MEAN_SUN_AZIMUTH_ANGLE", "MEAN_SUN_ZENITH_ANGLE"
        azimuth, zenith = (float(band.metadata[key].split(",")[0]) for key in keys)
        return record_sun(azimuth, 90 - zenith)
    samples = [rasters[key].sample_values(1) for key in ("saa", "sza") if key in rasters]
    if len(samples) < 2 or not all(sample.size for sample in samples):
        return {}
    azimuth, zenith = (float(np.median(sample)) / 100 for sample in samples)
    return record_sun(azimuth, 90 - zenith)


def open_one_date(
    path: str, raster: Raster, roles: Mapping[str, int], hints: Hints
) -> PlainProduct:
    picks = [Pick(raster, number, role) for role, number in roles.items()]
    return PlainProduct(path, tr("a file of several dates"), picks, [raster], hints)
