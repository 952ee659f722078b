"""Choosing how stored numbers become reflectance. A tag is only a claim."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..arrays.band import Array
from ..base.errors import Answer, UncloudedError
from ..base.text import tr
from .plausibility import (
    LANDSAT_OFFSET,
    SENTINEL_OFFSET,
    Fault,
    find_fault,
    has_room_for,
    has_wrapped,
    is_bright_radiance,
    is_cut_off,
    is_dim_land,
    is_dim_radiance,
    is_unlike_haze,
    lies_above,
    may_be_landsat_counts,
    may_be_open_water,
    rests_on,
)

_LANDSAT_SCALE = 2.75e-05
BYTE = 255
_SATURATED = 0.001  # share of a band at its largest value, which shows that to be a ceiling
_DARK_PERCENT, _MOST_PERCENT = 15, 130  # that dark ground and cloud reflect at most
_COUNT_CEILINGS = (1023, 2047, 4095)
# A saturated pixel is about 1, and a sun 5° high multiplies that by 11.5.
_BRIGHTEST_IMPORT = 20
_MOST_QUANTILES = 5000
_LEAST_LEVELS = 32


class OffsetQuestion(UncloudedError):
    """Whether a file holds Sentinel-2's offset. The other dates of a season may settle it."""


class OvercastQuestion(UncloudedError):
    """Whether a file is an overcast, or Landsat's counts. A date with dark ground settles it."""


class CountsQuestion(UncloudedError):
    """What the scale is of numbers that may be raw counts. Some tools can do without it."""


class Units(NamedTuple):
    """How a band's stored numbers become reflectance or kelvin."""

    scale: float
    offset: float
    note: str = ""  # how they were told, for the log
    warning: str = ""
    may_hold_offset: bool = False  # so that the warning is of that doubt
    is_relative: bool = False  # so that they only map the stored range to 0 to 1

    @property
    def is_known(self) -> bool:
        """Whether they give reflectance or kelvin. Otherwise they are only the file's tags."""
        return bool(self.note)

    @property
    def is_grey_level(self) -> bool:
        """Whether they are DN / 255, of 8-bit numbers with no calibration."""
        return self.scale == 1 / 255 and self.offset == 0

    @property
    def is_uncalibrated(self) -> bool:
        return self.is_grey_level or self.is_relative


class Clues(NamedTuple):
    """What a file says of itself, apart from its scale and offset."""

    name: str
    is_float: bool
    is_sentinel: bool | None = None  # None if its sensor is not known
    is_landsat: bool = False
    is_landsat_level_2: bool = False
    is_our_import: bool = False
    is_radiance: bool = False  # by its names
    states_offset: bool = False  # in metadata that it has from a Sentinel-2 product
    names_offset: bool = False  # by the processing baseline in its name


def grey_levels() -> Units:
    return Units(1 / BYTE, 0, tr("8-bit grey levels, taken as DN / 255"))


def choose_units(
    samples: Mapping[str, Array],
    tags: Mapping[str, tuple[float, float]],
    clues: Clues,
    offset: float | None = None,
) -> Units | None:
    """The units of all the bands, or None if their `tags` hold. `offset` is the user's."""
    if offset is None and not any(claimed for _, claimed in tags.values()):
        _refuse_lost_values(samples, clues)
    samples = {role: _take_quantiles(values) for role, values in samples.items() if values.size}
    if not tags:
        return _recognise(samples, clues, offset)
    tagged = {role: values * tags[role][0] + tags[role][1] for role, values in samples.items()}
    fault = find_fault(tagged)
    if _is_drawn(samples) and fault not in (Fault.TOO_DARK, Fault.TOO_BRIGHT):
        return None
    scale, claimed = next(iter(tags.values()))
    if len(set(tags.values())) > 1 and fault not in (Fault.TOO_DARK, Fault.TOO_BRIGHT):
        # Gains that differ by band come from a real calibration.
        return None
    if offset is not None and fault not in (Fault.TOO_DARK, Fault.TOO_BRIGHT):
        return None
    if fault is None:
        return (
            None
            if claimed
            else _doubt_offset(
                samples, Units(scale, 0, tr("from the file's scale and offset")), clues, tagged=True
            )
        )
    if fault is Fault.NEGATIVE and _fits(samples, scale, 0):
        found = Units(scale, 0, tr("the offset has been taken off already"))
    else:
        found = _recognise(samples, clues, offset)
    warning = tr(
        "The values of “{name}” cannot be reflectance by its own scale ({scale:g}) and offset "
        "({offset:g}). They are read with {reading}.",
        name=clues.name,
        scale=scale,
        offset=claimed,
        reading=_describe(found),
    )
    return found._replace(warning=warning, may_hold_offset=False)


def _refuse_lost_values(samples: Mapping[str, Array], clues: Clues) -> None:
    """An unsigned type cannot hold what is left when Sentinel-2's offset is taken off twice."""
    if clues.is_sentinel is False or clues.is_float:
        return
    if has_wrapped(samples) or (is_cut_off(samples) and samples["nir"].max() > BYTE):
        message = tr(
            "“{name}” has lost its dark values, as if Sentinel-2's offset of 1000 had been taken "
            "off twice: export it again without taking that off. If it is right as it is, set the "
            "scale (SCALE) to 0.0001.",
            name=clues.name,
        )
        raise UncloudedError(message, "scale")


def _take_quantiles(values: Array) -> Array:
    """Fewer values with the same extremes and spread, whose percentiles are quick to find."""
    ranks = np.linspace(0, values.size - 1, min(values.size, _MOST_QUANTILES)).round()
    # Only for 16-bit numbers is the stable sort the faster one.
    ordered = np.sort(values, kind="stable" if values.itemsize <= 2 else None)
    return ordered[ranks.astype(np.intp)].astype(np.float64)


def _is_drawn(samples: Mapping[str, Array]) -> bool:
    """Whether it is a test pattern or a few pixels, which need not obey a scene's physics."""
    return all(np.unique(values).size < _LEAST_LEVELS for values in samples.values())


def _describe(units: Units) -> str:
    text = tr("scale {scale:g} and offset {offset:g} ({note})")
    return text.format(scale=units.scale, offset=units.offset, note=units.note)


def _convert(samples: Mapping[str, Array], scale: float, offset: float) -> dict[str, Array]:
    return {role: values * scale + offset for role, values in samples.items()}


def _fits(samples: Mapping[str, Array], scale: float, offset: float) -> bool:
    return find_fault(_convert(samples, scale, offset)) is None


def _recognise(samples: Mapping[str, Array], clues: Clues, offset: float | None) -> Units:
    plain = Units(1, 0, tr("reflectance from 0 to 1"))
    scaled = Units(0.0001, 0, tr("reflectance × 10000"))
    if not samples:
        return plain if clues.is_float else scaled
    middle = max(float(np.median(values)) for values in samples.values())
    top = max(float(values.max()) for values in samples.values())
    if clues.is_float and middle <= 2 and _is_drawn(samples):
        return plain
    if clues.is_our_import and clues.is_float and middle < _BRIGHTEST_IMPORT:
        return plain
    # Landsat's largest count over 10000 is 6.6.
    usual = plain if clues.is_float and middle < 6.6 and top < 255 else scaled
    values = _convert(samples, usual.scale, offset or 0)
    if usual is scaled and set(samples) != {"cirrus"} and find_fault(values) is not Fault.NEGATIVE:
        has_fractions = any((v != np.rint(v)).any() for v in samples.values())
        is_saturated = any(np.mean(v == top) > _SATURATED for v in samples.values())
        is_whole = not has_fractions and min(v.min() for v in samples.values()) > 0
        if is_whole and top <= BYTE and len(samples) > 2 and not _is_drawn(samples):
            if top == BYTE and is_saturated:
                return grey_levels()
            if not (clues.is_sentinel or may_be_open_water(samples) or _is_percent(samples, top)):
                raise _ask(clues, tr("looks like raw sensor counts, not reflectance"))
        is_dim = is_dim_radiance(values) and (has_fractions or "swir16" in samples)
        if is_dim or (top <= 255 and (has_fractions or find_fault(values) or len(samples) < 3)):
            raise _ask_about_small_values(samples, top, clues)
        if top in _COUNT_CEILINGS and is_saturated:
            raise _ask(clues, tr("looks like raw sensor counts, not reflectance"))
        is_bright = not (clues.is_sentinel or _is_drawn(samples)) and is_bright_radiance(values)
        if is_bright or clues.is_radiance:
            raise _ask(clues, tr("looks like radiance or raw sensor counts, not reflectance"))
    fault = find_fault(values)
    darkest = min(float(np.percentile(v, 1)) for v in values.values())
    is_told = clues.states_offset or clues.names_offset
    if is_told and fault is Fault.NO_DARK_BAND and _fits(samples, usual.scale, -SENTINEL_OFFSET):
        # The offset lifts a thin overcast so far.
        fault = None
    # Over water, counts are as grey as an overcast.
    if darkest > 0.45 and (clues.is_landsat_level_2 or (clues.is_landsat and usual is scaled)):
        fault = fault or Fault.NO_DARK_BAND
    if offset is not None and fault in (Fault.NEGATIVE, Fault.RAISED_CIRRUS):
        return usual
    if fault is None and offset is None and not (clues.is_sentinel or _is_drawn(samples)):
        _doubt_overcast(samples, usual, clues)
    if fault is None and is_dim_land(values) and not _is_drawn(samples):
        cause = tr("is a tenth as bright as land can be, and may be reflectance × 1000")
        question = _ask(clues, cause, _answer(10 * usual.scale, 0))
        raise CountsQuestion(str(question), question.field, question.answers)
    if fault is None:
        return (
            offset is None
            and not _is_drawn(samples)
            and _doubt_offset(samples, usual, clues, tagged=False)
        ) or usual
    return _mend(samples, usual, fault, clues)


def _is_percent(samples: Mapping[str, Array], top: float) -> bool:
    """Whether whole numbers may be percent. Counts start further above zero in blue."""
    darkest = float(np.percentile(samples.get("blue", 0), 1))
    return top < _MOST_PERCENT and darkest < _DARK_PERCENT and _fits(samples, 0.01, 0)


def _mend(samples: Mapping[str, Array], usual: Units, fault: Fault, clues: Clues) -> Units:
    """The one other reading that fits, or a question."""
    if fault is Fault.RAISED_CIRRUS and _fits(samples, usual.scale, -SENTINEL_OFFSET):
        return _lower(usual, clues)
    if fault is Fault.NEGATIVE:
        cause = tr("is well below zero, as if an offset had been taken off twice")
        shifts = [s for s in (SENTINEL_OFFSET, LANDSAT_OFFSET) if _fits(samples, usual.scale, s)]
        answers = [_answer(usual.scale, shift) for shift in shifts[:1]]
        raise _ask(clues, cause, *answers, _answer(usual.scale, 0))
    if fault is Fault.TOO_DARK:
        cause = tr("is far too dark, as if it had been scaled twice")
        fitting = [scale for scale in (1e4 * usual.scale, 0.01) if _fits(samples, scale, 0)]
        raise _ask(clues, cause, *(_answer(scale, 0) for scale in fitting[:1]))
    landsat = _as_landsat(usual)
    is_landsat = clues.is_sentinel is not True and _fits(samples, *landsat[:2])
    if is_landsat and clues.is_landsat_level_2:
        return _announce(landsat, clues)
    if is_landsat and usual.scale == 1:
        cause = tr("looks like Landsat Level-2 counts that were divided by 10000")
        raise _ask(clues, cause, _answer(*landsat[:2]))
    if clues.is_sentinel and usual.scale < 1 and _fits(samples, 1 / 65535, 0):
        cause = tr("looks like a 16-bit download in which 65535 is a reflectance of 1")
        raise _ask(clues, cause, _answer(float(f"{1 / 65535:.6g}"), 0))
    if fault is Fault.SOLAR_SPECTRUM or usual.scale == 1:
        raise _ask(clues, tr("looks like radiance or raw sensor counts, not reflectance"))
    if is_landsat:
        cause = tr("looks like raw sensor counts, perhaps of Landsat Level-2")
        raise _ask(clues, cause, _answer(*landsat[:2]))
    raise _ask(clues, tr("looks like raw sensor counts, not reflectance"))


def _lower(usual: Units, clues: Clues) -> Units:
    note = tr("with the offset of 1000 that Sentinel-2 has had since 2022")
    return _announce(Units(usual.scale, -SENTINEL_OFFSET, note), clues)


def _as_landsat(usual: Units) -> Units:
    scale = round(_LANDSAT_SCALE * usual.scale / 0.0001, 9)
    return Units(scale, -LANDSAT_OFFSET, tr("Landsat Level-2"))


def _doubt_overcast(samples: Mapping[str, Array], usual: Units, clues: Clues) -> None:
    landsat = _as_landsat(usual)[:2]
    if may_be_landsat_counts(_convert(samples, usual.scale, 0)) and _fits(samples, *landsat):
        cause = tr("is bright all over, and may hold the raw counts of Landsat Level-2")
        question = _ask(clues, cause, _answer(*landsat), _answer(usual.scale, 0))
        raise OvercastQuestion(str(question), question.field, question.answers)


def _announce(units: Units, clues: Clues) -> Units:
    text = tr("Going by its values, “{name}” is read with {reading}.")
    return units._replace(warning=text.format(name=clues.name, reading=_describe(units)))


def _doubt_offset(
    samples: Mapping[str, Array], usual: Units, clues: Clues, *, tagged: bool
) -> Units | None:
    """Ask if an offset may be left in. A scaled file that may as well be hazy gets a warning."""
    values = _convert(samples, usual.scale, 0)
    # Whoever turns the numbers into fractions has usually taken the offset off too.
    may_be_as_delivered = usual.scale < 1 and has_room_for(values, SENTINEL_OFFSET)
    if clues.states_offset and may_be_as_delivered:
        return _lower(usual, clues)
    if clues.is_landsat_level_2 and lies_above(values, LANDSAT_OFFSET):
        cause, level = tr("may be Landsat Level-2 with its offset left in"), LANDSAT_OFFSET
    elif clues.is_sentinel is not False and (
        (clues.names_offset and may_be_as_delivered) or rests_on(values, SENTINEL_OFFSET)
    ):
        cause = tr("may hold the offset of 1000 that Sentinel-2 has had since 2022")
        level = SENTINEL_OFFSET
    else:
        return None
    question = _ask(clues, cause, _answer(usual.scale, -level), _answer(usual.scale, 0))
    is_likely = clues.is_sentinel or clues.is_landsat_level_2 or is_unlike_haze(values, level)
    if (tagged or usual.scale == 1) and not is_likely:
        return usual._replace(warning=str(question), may_hold_offset=True)
    if level == SENTINEL_OFFSET:
        raise OffsetQuestion(str(question), question.field, question.answers)
    raise question


def _ask_about_small_values(
    samples: Mapping[str, Array], top: float, clues: Clues
) -> UncloudedError:
    cause = tr("has values up to {top:.3g}, of no known unit, and may be radiance", top=top)
    percent = _convert(samples, 0.01, 0)
    if top < 200 and not find_fault(percent) and not is_dim_radiance(_convert(samples, 1e-4, 0)):
        cause = tr("has values up to {top:.3g}, of no known unit, and may be in percent", top=top)
        return _ask(clues, cause, _answer(0.01, 0))
    return _ask(clues, cause)


def _answer(scale: float, offset: float) -> Answer:
    label = tr("Scale {scale:g}, offset {offset:g}", scale=scale, offset=offset)
    return Answer(label, {"SCALE": scale, "OFFSET": offset})


def _ask(clues: Clues, cause: str, *answers: Answer) -> UncloudedError:
    """A question about units. The first answer is the likeliest, and a second changes nothing."""
    if not answers:
        text = tr(
            "“{name}” {cause}: import the product with its metadata file, or set the scale and "
            "offset that give reflectance from 0 to 1."
        )
        return CountsQuestion(text.format(name=clues.name, cause=cause), "scale")
    text = tr(
        "“{name}” {cause}: set the scale (SCALE) to {SCALE:g} and the offset (OFFSET) to "
        "{OFFSET:g}."
    )
    message = text.format(name=clues.name, cause=cause, **answers[0].parameters)
    if answers[1:]:
        message += " " + tr("If it is right as it is, set the offset to 0.")
    return UncloudedError(message, "offset" if answers[1:] else "scale", answers)
