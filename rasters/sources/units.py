"""Working out how a file's stored numbers become reflectance or kelvin."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.sensors.band_names import find_sensors, parse_code
from ...core.sensors.bands import MSI, OLI, TM, is_thermal
from ...core.sensors.units import Clues, Units, choose_units
from ..formats.raster import BandInfo, Raster
from .tags import REFLECTANCE, UNITS_KEY

_KELVIN = (150, 400)
_LANDSAT_TEMPERATURE = 0.00341802, 149.0


class Pick(NamedTuple):
    raster: Raster
    number: int
    role: str = ""

    @property
    def band(self) -> BandInfo:
        return self.raster.bands[self.number]


def find_units(
    picks: Sequence[Pick], scale: float | None, offset: float | None
) -> tuple[dict[Pick, Units], UncloudedError | None]:
    """The units of each band, and the question to ask if some reflectance cannot be told.

    Bands that are stored alike are judged together, by the first of each role.
    """
    if scale is not None and not scale > 0:
        message = tr("The scale must be above 0: use a value such as 0.0001, or leave it blank.")
        raise UncloudedError(message, "scale")
    units = {pick: Units(pick.band.scale, pick.band.offset) for pick in picks}
    reflective = [pick for pick in picks if pick.role and not is_thermal(pick.role)]
    groups: dict[object, list[Pick]] = {}
    for pick in reflective or [p for p in picks if not (p.role or p.band.is_quality)]:
        band = pick.band
        storage = band.has_units, band.dtype.kind == "f", band.dtype == np.uint8
        groups.setdefault(storage, []).append(pick)
    question = None
    for group in groups.values():
        try:
            units.update(zip(group, _judge(group, scale, offset)))
        except UncloudedError as error:
            if not error.field:
                raise
            # A copy, whose traceback does not keep the files open.
            question = question or UncloudedError(str(error), error.field, error.answers)
    for pick in picks:
        if is_thermal(pick.role) and not question:
            kelvin = find_temperature_units(*pick[:2], may_be_counts=scale is not None)
            units[pick] = kelvin or units[pick]
    return units, question


def _judge(picks: Sequence[Pick], scale: float | None, offset: float | None) -> list[Units]:
    if scale is not None:
        offsets = (pick.band.offset if offset is None else offset for pick in picks)
        return [Units(scale, each, tr("as set")) for each in offsets]
    found: Units | None = Units(1 / 255, 0, tr("8-bit grey levels, taken as DN / 255"))
    if picks[0].band.dtype != np.uint8 or picks[0].band.has_units:
        evidence: dict[str, Pick] = {}
        for pick in picks:
            evidence.setdefault(pick.role or str(pick.number), pick)
        tags = {role: _read_tags(pick) for role, pick in evidence.items() if pick.band.has_units}
        samples = {role: pick.raster.sample_values(pick.number) for role, pick in evidence.items()}
        found = choose_units(samples, tags, _gather_clues(list(evidence.values())), offset)
    note = tr("from the file's scale and offset")
    units = [found or Units(*_read_tags(pick), note) for pick in picks]
    return units if offset is None else [Units(each.scale, offset, tr("as set")) for each in units]


def warn_of_units(units: Iterable[Units], feedback: Feedback) -> None:
    for warning in dict.fromkeys(found.warning for found in units if found.warning):
        feedback.warn(warning)


def warn_of_no_temperature(role: str, feedback: Feedback) -> None:
    feedback.warn(tr("The “{role}” band holds no temperatures, so it is not used.", role=role))


def _read_tags(pick: Pick) -> tuple[float, float]:
    if not pick.band.scale > 0:
        message = tr(
            "“{name}” has a scale that is not positive: set the scale and offset that give "
            "reflectance from 0 to 1.",
            name=pick.raster.name,
        )
        raise UncloudedError(message, "scale")
    # MOD09 files store the number to divide by.
    return 0.0001 if pick.band.scale == 10000 else pick.band.scale, pick.band.offset


def _gather_clues(picks: Sequence[Pick]) -> Clues:
    raster, bands = picks[0].raster, [pick.band for pick in picks]
    every = {id(b): b for pick in picks for b in pick.raster.bands.values()}.values()
    codes = [code for band in every if (code := parse_code(band.description or band.file_name))]
    name = bands[0].file_name or raster.name
    sensors = find_sensors(codes, name) if codes else ()
    words = " ".join([name, raster.metadata.get("PLATFORM", ""), *(b.description for b in every)])
    is_sentinel = MSI in sensors if len(sensors) == 1 or MSI not in sensors else None
    if not sensors:
        is_sentinel = False if re.search("landsat|modis|lwir|mwir", words, re.IGNORECASE) else None
    if re.match(MSI.file_pattern, name) or "sentinel" in words.lower():
        is_sentinel = True
    is_landsat = bool({TM.name, OLI.name} & {sensor.name for sensor in sensors})
    return Clues(
        raster.name,
        all(band.dtype.kind == "f" for band in bands),
        False if name.startswith("HLS.") else is_sentinel,
        bool(sensors) and {s.name for s in sensors} <= {TM.name, OLI.name},
        is_landsat and any(code.prefix == "sr" for code in codes),
        all(band.metadata.get(UNITS_KEY) == REFLECTANCE for band in bands)
        or raster.metadata.get("UNCLOUDED_METHOD") == "import",
    )


def find_temperature_units(raster: Raster, number: int, *, may_be_counts: bool) -> Units | None:
    """Units that give kelvin, or None if the band does not seem to hold temperatures."""
    band, sample = raster.bands[number], raster.sample_values(number)
    if not sample.size or (band.dtype == np.uint8 and not band.has_units) or band.scale <= 0:
        return None
    stored = float(np.median(sample))
    middle = stored * band.scale + band.offset
    if _KELVIN[0] < middle < _KELVIN[1]:
        return Units(band.scale, band.offset, tr("kelvin"))
    if _KELVIN[0] < stored < _KELVIN[1] and band.dtype.kind == "f":
        return Units(1, 0, tr("kelvin"))
    code = parse_code(band.description or band.file_name)
    if code and code.prefix == "st" and stored > 5000:
        return Units(*_LANDSAT_TEMPERATURE, tr("Landsat Level-2"))
    # A scale of 0.0001 is the reflective bands' tag, put on all of them.
    is_celsius = band.scale > 0.001 if band.has_units else band.dtype.kind == "f"
    if -100 < middle < 80 and is_celsius:
        return Units(band.scale, band.offset + 273.15, tr("degrees Celsius"))
    for factor in (10, 100):
        if not may_be_counts and 180 < stored / factor < 340:
            return Units(1 / factor, 0, tr("kelvin × {factor}", factor=factor))
    return None
