"""Working out how each band's stored numbers become reflectance or kelvin."""

from __future__ import annotations

import copy
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Callable, NamedTuple

import numpy as np

from ..arrays.band import Array, thin_out
from ..base.errors import UncloudedError
from ..base.feedback import Feedback
from ..base.text import tr
from .band_names import find_sensors, names_radiance, parse_code, rules_out_offset
from .bands import COLOURS, MSI, OLI, TM, is_thermal, name_roles
from .uncalibrated import relate_to_range
from .units import BYTE, Clues, CountsQuestion, Units, choose_units, grey_levels

_KELVIN = (150, 400)
_LANDSAT_TEMPERATURE = 0.00341802, 149.0
_RAISED_BASELINE = re.compile(r"MSIL(1C|2A)_\d{8}T\d{6}_N0[4-9]\d\d_")

MOST_CLASSES = 64  # distinct values, past which a band with no legend is taken for measurements
_MOST_UNNAMED_CLASSES = 20  # beside imagery, as an 8-bit thermal band has not many more
_CLASS_NAME = re.compile("class|cover|lulc|label|crop", re.IGNORECASE)
_CLASS_PIXELS = 30  # that each class has on average, or a small image would pass for classes
_CLASS_SAMPLE = 5000  # values


class Holder(NamedTuple):
    """The file or array that a band is in."""

    name: str
    labels: tuple[str, ...]  # of all its bands
    platform: str = ""


@dataclass(frozen=True, eq=False)
class StoredBand:
    """A band as it is stored, with all that its units are judged by."""

    holder: Holder
    role: str  # or "" if it is not known
    label: str
    dtype: np.dtype[Any]
    sample: Callable[[], Array]  # gives some valid stored values
    scale: float = 1  # as it is tagged
    offset: float = 0
    file_name: str = ""  # of the file that holds this band alone, if one does
    is_quality: bool = False
    is_our_import: bool = False
    count_bits: int = 0  # if its metadata says that it holds raw counts
    states_offset: bool = False  # Sentinel-2's, in its metadata and not in its offset tag

    @property
    def has_units(self) -> bool:
        return (self.scale, self.offset) != (1, 0)


def find_classes(bands: Sequence[StoredBand]) -> list[bool]:
    """Whether each band holds flags or classes: by its name, or by few values beside imagery."""

    def holds_classes(band: StoredBand) -> bool:
        if band.role or band.is_quality or parse_code(band.label):
            return band.is_quality and not band.role
        values = band.sample()
        kinds = np.unique(thin_out(values, _CLASS_SAMPLE))
        most = MOST_CLASSES if _CLASS_NAME.search(band.label) else _MOST_UNNAMED_CLASSES
        is_whole = bool(np.all(kinds == np.floor(kinds)))
        return is_whole and 0 < kinds.size <= min(most, values.size / _CLASS_PIXELS)

    few = list(map(holds_classes, bands))
    if all(few):
        return [band.is_quality for band in bands]
    return few


def judge_units(
    bands: Sequence[StoredBand],
    scale: float | None,
    offset: float | None,
    *,
    takes_counts: bool = False,
) -> tuple[list[Units], UncloudedError | None]:
    """The units of each band, and the question to ask if some reflectance cannot be told.

    Bands that are stored alike are judged together, by the first of each role. `scale` and
    `offset` are the user's. With `takes_counts`, raw counts get relative units and no question.
    """
    if scale is not None and not scale > 0:
        message = tr("The scale must be above 0: use a value such as 0.0001, or leave it blank.")
        raise UncloudedError(message, "scale")
    units = {band: Units(band.scale, band.offset) for band in bands}
    reflective = [band for band in bands if band.role and not is_thermal(band.role)]
    groups: dict[object, list[StoredBand]] = {}
    for band in reflective or [b for b in bands if not (b.role or b.is_quality)]:
        storage = band.has_units, band.dtype.kind == "f", band.dtype == np.uint8
        groups.setdefault(storage, []).append(band)
    question = None
    for group in groups.values():
        try:
            if scale is None and _are_counts(group):
                if not takes_counts:
                    raise _ask_about_counts(group[0])
                units.update(dict.fromkeys(group, relate_to_range(2 ** group[0].count_bits)))
                continue
            units.update(zip(group, _judge_alike(group, scale, offset)))
        except UncloudedError as error:
            if not error.field:
                raise
            if _can_do_without_scale(group, error, takes_counts=takes_counts):
                top = max(float(band.sample().max(initial=1)) for band in group)
                is_8_bit = all(map(_fits_a_byte, group))
                units.update(
                    dict.fromkeys(group, grey_levels() if is_8_bit else relate_to_range(top))
                )
                continue
            # A copy, whose traceback does not keep the files open.
            question = question or copy.copy(error)
    # Beside counts, a thermal band's small numbers are counts too, though they look like kelvin.
    has_counts = any(each.is_uncalibrated for each in units.values())
    for band in bands:
        if is_thermal(band.role) and not (question or (has_counts and _fits_a_byte(band))):
            kelvin = find_temperature_units(band, may_be_counts=scale is not None)
            units[band] = kelvin or units[band]
    return [units[band] for band in bands], question


def _fits_a_byte(band: StoredBand) -> bool:
    values = band.sample()
    return not band.has_units and bool((values == np.rint(values).clip(0, BYTE)).all())


def _are_counts(bands: Sequence[StoredBand]) -> bool:
    """Whether they are said to be raw counts, and have not been converted since."""
    if not all(band.count_bits and not band.has_units for band in bands):
        return False
    values = np.concatenate([band.sample() for band in bands])
    return bool(values.max(initial=0) <= 2 ** bands[0].count_bits and (values % 1 == 0).all())


def _ask_about_counts(band: StoredBand) -> UncloudedError:
    message = tr(
        "“{name}” holds raw counts, and this needs reflectance: set the scale and offset that give "
        "it or, for Gaofen, ZY-3 and HJ-2, import the scene as delivered with its gains (GAINS).",
        name=band.holder.name,
    )
    return CountsQuestion(message, "scale")


def _can_do_without_scale(
    bands: Sequence[StoredBand], question: UncloudedError, *, takes_counts: bool
) -> bool:
    """Whether they are a colour picture, or raw counts that the tool takes as they are."""
    roles = {band.role for band in bands}
    are_whole = bands[0].dtype.kind != "f" or all(map(_fits_a_byte, bands))
    are_counts = isinstance(question, CountsQuestion) and are_whole
    return takes_counts and (roles == set(COLOURS) or (are_counts and roles > set(COLOURS)))


def _judge_alike(
    bands: Sequence[StoredBand], scale: float | None, offset: float | None
) -> list[Units]:
    if scale is not None:
        offsets = (band.offset if offset is None else offset for band in bands)
        return [Units(scale, each, tr("as set")) for each in offsets]
    found: Units | None = grey_levels()
    if bands[0].dtype != np.uint8 or bands[0].has_units:
        evidence: dict[str, StoredBand] = {}
        for place, band in enumerate(bands):
            evidence.setdefault(band.role or str(place), band)
        tags = {role: _read_tags(band) for role, band in evidence.items() if band.has_units}
        samples = {role: band.sample() for role, band in evidence.items()}
        found = choose_units(samples, tags, _gather_clues(list(evidence.values())), offset)
    note = tr("from the file's scale and offset")
    units = [found or Units(*_read_tags(band), note) for band in bands]
    return units if offset is None else [Units(each.scale, offset, tr("as set")) for each in units]


def warn_of_units(units: Iterable[Units], feedback: Feedback) -> None:
    for warning in dict.fromkeys(found.warning for found in units if found.warning):
        feedback.warn(warning)


def warn_of_no_temperature(role: str, feedback: Feedback) -> None:
    feedback.warn(
        tr("The “{role}” band holds no temperatures, so it is not used.", role=name_roles([role]))
    )


def _read_tags(band: StoredBand) -> tuple[float, float]:
    if not band.scale > 0:
        message = tr(
            "“{name}” has a scale that is not positive: set the scale and offset that give "
            "reflectance from 0 to 1.",
            name=band.holder.name,
        )
        raise UncloudedError(message, "scale")
    # MOD09 files store the number to divide by.
    return 0.0001 if band.scale == 10000 else band.scale, band.offset


def _gather_clues(bands: Sequence[StoredBand]) -> Clues:
    holders = list(dict.fromkeys(band.holder for band in bands))
    labels = [label for holder in holders for label in holder.labels]
    codes = [code for label in labels if (code := parse_code(label))]
    name = bands[0].file_name or holders[0].name
    sensors = find_sensors(codes, name) if codes else ()
    words = " ".join([name, holders[0].platform, *labels])
    is_sentinel = MSI in sensors if len(sensors) == 1 or MSI not in sensors else None
    if not sensors:
        is_sentinel = False if holders[0].platform or rules_out_offset(name, labels) else None
    if (
        re.match(MSI.file_pattern, name)
        or "sentinel" in words.lower()
        or _RAISED_BASELINE.search(name)
    ):
        is_sentinel = True
    is_landsat = bool({TM.name, OLI.name} & {sensor.name for sensor in sensors})
    return Clues(
        holders[0].name,
        all(band.dtype.kind == "f" for band in bands),
        False if name.startswith("HLS.") else is_sentinel,
        bool(sensors) and {s.name for s in sensors} <= {TM.name, OLI.name},
        is_landsat and any(code.prefix == "sr" for code in codes),
        all(band.is_our_import for band in bands),
        names_radiance(name, labels),
        all(band.states_offset for band in bands),
        bool(_RAISED_BASELINE.search(name)),
    )


def find_temperature_units(band: StoredBand, *, may_be_counts: bool) -> Units | None:
    """Units that give kelvin, or None if the band does not seem to hold temperatures."""
    sample = band.sample()
    if not sample.size or (band.dtype == np.uint8 and not band.has_units) or band.scale <= 0:
        return None
    stored = float(np.median(sample))
    middle = stored * band.scale + band.offset
    if _KELVIN[0] < middle < _KELVIN[1]:
        return Units(band.scale, band.offset, tr("kelvin"))
    if _KELVIN[0] < stored < _KELVIN[1] and band.dtype.kind == "f":
        return Units(1, 0, tr("kelvin"))
    code = parse_code(band.label)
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
