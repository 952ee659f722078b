"""Telling each band's role from its name or wavelength."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .bands import MODIS, MSI, OLI, ROLES, SENSORS, TM, Sensor

_ALIASES = {alias: name for name, role in ROLES.items() for alias in (name, *role.aliases)}
# "Band 4" is left out on purpose: many programs number the bands of any file that way.
_CODE = re.compile(
    r"(?:^|[^a-z0-9])(?:(sur_refl|sr|st|toa|bt)_b(?:and)?|b)(\d\d?a?)(?:_vcid_(\d))?(?![a-z0-9])"
)

_NANOMETRES = re.compile(r"(?:rho[a-z]{1,2}_|refl\w*_|(?=.*nm$))(\d{3,4}(?:\.\d+)?)(?: ?nm)?")
# Layers that come stacked with imagery and are not imagery: flags, classes, angles and the like.
_QUALITY = re.compile(
    r"(?<![a-z])(b?qa\d*|qai|qc|quality|scl|c?fmask\d?|udm\d?|msk|(cloud|data|valid)?_?mask|clm|clp"
    r"|cld(prb)?|snw(prb)?|cloud_?prob\w*|probability|aot|wvp|[sv][az]a|azimuth|zenith"
    r"|state_(1km|500m|250m)|stateqa|reliability|summaryqa)"
    r"(?![a-z])"
)

# Names that providers give. A word such as "landsat" in a name of the user's own proves nothing.
_OTHER_PRODUCT = re.compile(
    r"^(L[CETO]0[4-9]_|L[CETO][4-8]\d{13}|HLS\.[LS]30|GF\d\w?_|M[OYC]D\d\d|V(NP|J\d)0)"
    r"|_AnalyticMS(?![a-z])|_[13][AB]_Analytic"
)
# Planet's reflectance has _SR or _toar after this.
_RADIANCE_PRODUCT = re.compile(r"_([13][AB]|BGRN)_Analytic(MS)?(_8b)?(_clip)?\.tif$")
_OTHER_BAND = re.compile(r"sur_refl|\bSR_B|\((Landsat|MODIS|VIIRS) |^[lm]wir", re.IGNORECASE)


class Naming(NamedTuple):
    """The roles that were found for a list of band names, and the sensors that they could fit."""

    roles: dict[str, int]  # role to position in the list of names
    sensors: tuple[Sensor, ...] = ()  # those that the band codes could belong to
    dates: Sequence[dict[str, int]] = ()  # the roles of each, if the names come again
    note: str = ""  # for the log, if the names did not tell


class BandCode(NamedTuple):
    """A band number parsed from a name such as SR_B4 or B04, with its prefix and zero padding."""

    prefix: str
    code: str
    padded: bool


def role_of_name(description: str) -> str | None:
    """The role that a description starts with, or has in brackets or after a band number."""
    text = description.lower()
    tail = re.sub(r"^(band[ _]?|b)\d+a?\b|^b\d+a?_|^[\d_.-]{6,}", "", text)
    for candidate in (text, tail):
        words = re.findall(r"[a-z]+|\d+", candidate)
        # The longest match first, so that "red edge 1" is not red.
        for count in range(min(len(words), 4), 0, -1):
            role = _ALIASES.get("".join(words[:count]))
            if role:
                return role
    return None


def is_quality_name(description: str) -> bool:
    return bool(_QUALITY.search(description.lower())) and not role_of_name(description)


def rules_out_offset(file_name: str, descriptions: Sequence[str]) -> bool:
    """Whether its names show a file to be of a product that never has Sentinel-2's offset."""
    return bool(_OTHER_PRODUCT.search(file_name)) or any(map(_OTHER_BAND.search, descriptions))


def names_radiance(file_name: str, descriptions: Sequence[str]) -> bool:
    """Whether the names of a file, or of all its bands, say that it holds radiance."""
    are_named = bool(descriptions) and all("radiance" in each.lower() for each in descriptions)
    return are_named or bool(_RADIANCE_PRODUCT.search(file_name))


def describe_file(name: str) -> str:
    """What the name of a file with one band says of it, as in T31TCJ_B04.jp2 or july_red.tif."""
    stem = name.rpartition(".")[0] or name
    last = re.split(r"[_ .-]", stem)[-1].lower()
    return last if last in _ALIASES else f"file {stem}" if parse_code(stem) else ""


def parse_code(description: str) -> BandCode | None:
    found = _CODE.search(description.lower())
    if not found:
        return None
    prefix, digits, gain = found.groups("")
    return BandCode(prefix, digits.lstrip("0").upper() + gain, digits.startswith("0"))


def name_bands(
    descriptions: Sequence[str],
    metadata: Sequence[Mapping[str, str]] = (),
    file_name: str = "",
    sensor: Sensor | None = None,
) -> Naming:
    """Find the bands' roles from their names and wavelengths.

    If the names repeat for several dates, `roles` are those of the first.
    """
    seen: Counter[object] = Counter()
    groups: dict[int, list[int]] = {}
    for position, description in enumerate(descriptions):
        key = _identify(description) or position
        groups.setdefault(seen[key], []).append(position)
        seen[key] += 1
    # One name can come twice on one date, as with two near-infrared bands.
    if len(groups.get(1, ())) < max(2, len(groups.get(0, ())) / 2):
        return _name_one_date(descriptions, metadata, file_name, sensor)
    dates = []
    for places in groups.values():
        naming = _name_one_date([descriptions[place] for place in places], (), file_name, sensor)
        dates.append({role: places[index] for role, index in naming.roles.items()})
    return Naming(dates[0], naming.sensors, dates)


def _identify(description: str) -> object:
    """A key that is equal for the same band of two dates.

    B4 and B4_1 share one, and so do 20180705_red and 20180720_red.
    """
    text = re.sub(r"^[\d_.-]{6,}|[_.-]\d+$|[_. -]\d{4}[\d_-]{4,}$", "", description)
    code = parse_code(text)
    return (code.prefix, code.code) if code else role_of_name(text)


def _name_one_date(
    descriptions: Sequence[str],
    metadata: Sequence[Mapping[str, str]],
    file_name: str,
    sensor: Sensor | None,
) -> Naming:
    """Roles from names first, then wavelengths, then sensor band codes."""
    roles: dict[str, int] = {}
    for position, description in enumerate(descriptions):
        role = role_of_name(description)
        if role:
            roles.setdefault(role, position)
    _add_new(roles, _match_wavelengths([_wavelength(items) for items in metadata]))
    named = [_NANOMETRES.fullmatch(description.lower()) for description in descriptions]
    _add_new(roles, _match_wavelengths([found and float(found[1]) / 1000 for found in named]))
    codes = {i: code for i, name in enumerate(descriptions) if (code := parse_code(name))}
    sensors = find_sensors(list(codes.values()), file_name) if codes else ()
    sensors = (sensor,) if sensor else sensors
    readings = [_read_codes(codes, each) for each in sensors]
    if readings:
        agreed = {r: i for r, i in readings[0].items() if all(o.get(r) == i for o in readings)}
        _add_new(roles, agreed)
    if "nir" not in roles and "nir08" in roles:
        roles["nir"] = roles.pop("nir08")
    return Naming(roles, sensors)


def _add_new(roles: dict[str, int], more: Mapping[str, int]) -> None:
    for role, position in more.items():
        if role not in roles and position not in roles.values():
            roles[role] = position


def _read_codes(codes: Mapping[int, BandCode], sensor: Sensor) -> dict[str, int]:
    positions = {code.code: position for position, code in sorted(codes.items(), reverse=True)}
    known = [(role, code) for code, role in sensor.bands.items() if role in ROLES]
    return {role: positions[code] for role, code in reversed(known) if code in positions}


def find_sensors(codes: Sequence[BandCode], file_name: str) -> tuple[Sensor, ...]:
    """The sensors that a whole set of band codes could come from."""
    numbers = {code.code for code in codes}
    tagged = {(code.prefix, code.code) for code in codes}
    prefixes = {code.prefix for code in codes}
    if "sur_refl" in prefixes:
        return (MODIS,)
    possible = [sensor for sensor in SENSORS if numbers <= set(sensor.bands)]
    by_name = [s for s in possible if re.match(s.file_pattern, file_name, re.IGNORECASE)]
    if by_name:
        return (by_name[0],)
    possible = [sensor for sensor in possible if sensor.is_common] or possible
    if len(possible) > 1:
        possible = [sensor for sensor in possible if sensor is not MODIS]

    def roles_of(sensor: Sensor) -> set[str]:
        return {sensor.bands[number].replace("nir08", "nir") for number in numbers}

    clues = (
        lambda s: s in (TM, OLI) or not prefixes & {"sr", "st", "toa", "bt"},
        lambda s: s is OLI or not tagged & {("sr", "6"), ("toa", "6")},
        lambda s: s is TM or not tagged & {("st", "6"), ("bt", "6")},
        lambda s: set(s.usual) <= roles_of(s),
        lambda s: s is MSI and any(code.padded for code in codes),
        lambda s: set(s.usual) <= roles_of(s) and roles_of(s) & {"swir16", "swir22"} != {"swir22"},
    )
    for clue in clues:
        possible = [sensor for sensor in possible if clue(sensor)] or possible
    return tuple(possible)


def _wavelength(metadata: Mapping[str, str]) -> float | None:
    """A band's centre in µm."""
    items = {key.lower(): value for key, value in metadata.items()}
    found = re.match(
        r"\s*(\d+\.?\d*)", items.get("central_wavelength_um", items.get("wavelength", ""))
    )
    if not found or items.get("wavelength_units", "").lower() in ("index", "wavenumber", "ghz"):
        return None
    value = float(found.group(1))
    return value / 1000 if value > 100 else value


def _match_wavelengths(wavelengths: Sequence[float | None]) -> dict[str, int]:
    roles: dict[str, int] = {}
    for name, role in ROLES.items():
        least, ideal, greatest = role.wavelengths
        near = [
            (abs(centre - ideal), position)
            for position, centre in enumerate(wavelengths)
            if centre and least <= centre <= greatest and position not in roles.values()
        ]
        if near:
            roles[name] = min(near)[1]
    return roles
