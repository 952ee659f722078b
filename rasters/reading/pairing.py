"""Matching the bands of another date to those of an image."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...core.arrays.band import Band
from ...core.arrays.windows import Window
from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...core.sensors.band_names import parse_code
from ...core.sensors.bands import is_thermal
from ...core.sensors.dates import ask_for_date
from ...core.sensors.units import Units
from ..formats.raster import Raster
from ..grids.align import align
from ..grids.grid import Grid
from ..sources.image import Image
from ..sources.naming import list_dates, name_raster_bands
from ..sources.units import Pick, find_reflectance_units, find_temperature_units
from .joining import open_joined
from .scene import Channel, read_channels, require_imagery, warn_of_units


@dataclass(frozen=True)
class Stack:
    """Bands in a fixed order, on one grid."""

    raster: Raster
    channels: Sequence[Channel]

    def read(self, window: Window) -> list[Band]:
        return read_channels(self.channels, window)


def open_stack(image: Image, raster: Raster, numbers: Sequence[int], grid: Grid) -> Stack:
    """Bands as reflectance or kelvin where their units can be told, else as they are tagged."""
    naming = name_raster_bands(raster)
    if naming.dates and not image.bands:
        raise ask_for_date(raster.name, list_dates(raster, naming))
    roles = {number: role for role, number in naming.roles.items()}
    roles.update(
        {n: role for role, n in image.bands.items() if isinstance(n, int) and n in numbers}
    )
    units = {n: Units(band.scale, band.offset, "") for n, band in raster.bands.items()}
    named = {role: Pick(raster, n) for n, role in roles.items() if not is_thermal(role)}
    unnamed = [n for n, band in raster.bands.items() if n not in roles and not band.is_quality]
    picks = named or {str(number): Pick(raster, number) for number in unnamed}
    try:
        found = find_reflectance_units(picks, image.scale, image.offset)
        units.update({picks[key].number: each for key, each in found.items()})
    except UncloudedError as error:
        # Raw counts can be restored from raw counts, so unknown units are no fault here.
        if image.scale is not None or not error.field:
            raise
    else:
        for number in (n for n in numbers if is_thermal(roles.get(n, ""))):
            kelvin = find_temperature_units(raster, number, may_be_counts=image.scale is not None)
            units[number] = kelvin or units[number]
    view = align(raster, grid, raster.name, smooth=True)
    return Stack(raster, [Channel(raster, number, units[number], view) for number in numbers])


def match_bands(image: Raster, reference: Raster) -> dict[int, int]:
    """For each band of the image that has one, the reference's band of the same kind."""
    ours, theirs = name_raster_bands(image).roles, name_raster_bands(reference).roles
    pairs = {number: theirs[role] for role, number in ours.items() if role in theirs}
    names = [_name_of(band.description) for band in reference.bands.values()]
    for number, band in image.bands.items():
        name = _name_of(band.description)
        if band.is_quality or number in pairs or not name or names.count(name) != 1:
            continue
        twin = list(reference.bands)[names.index(name)]
        # Equal codes are different bands on different sensors.
        if twin not in pairs.values() and not (number in ours.values() and twin in theirs.values()):
            pairs[number] = twin
    if not pairs and not (ours and theirs) and len(image.imagery) == len(reference.imagery):
        pairs = dict(zip(image.imagery, reference.imagery))
    return dict(sorted(pairs.items()))


def _name_of(description: str) -> str:
    code = parse_code(description)
    return code.code if code else description.strip().lower()


def warn_if_same(image: Raster, reference: Raster, feedback: Feedback) -> None:
    if image.path == reference.path:
        feedback.warn(tr("The reference is the cloudy image itself: choose another date."))


def open_pair(image: Image, reference: Image, feedback: Feedback) -> tuple[Stack, Stack]:
    """All of an image's bands, and the reference's matching bands on the image's grid."""
    ours, theirs = require_imagery(open_joined(image)), require_imagery(open_joined(reference))
    warn_if_same(ours, theirs, feedback)
    pairs = match_bands(ours, theirs)
    unmatched = [ours.bands[number] for number in ours.imagery if number not in pairs]
    if unmatched:
        message = tr(
            "“{name}” has no band to match the image's {bands}: use a reference with the same "
            "bands, or give the bands of both the same names.",
            name=theirs.name,
            bands=", ".join(band.description or str(band.number) for band in unmatched),
        )
        raise UncloudedError(message, "reference")
    listed = ", ".join(f"{number} ← {twin}" for number, twin in pairs.items())
    feedback.info(
        tr("Bands of the image ← bands of {name}: {pairs}", name=theirs.name, pairs=listed)
    )
    first = open_stack(image, ours, list(ours.bands), ours.grid)
    second = open_stack(reference, theirs, list(pairs.values()), ours.grid)
    warn_of_units((channel.units for channel in (*first.channels, *second.channels)), feedback)
    # A quality band is its own twin, so that it stays as it is.
    twins = dict(zip(pairs, second.channels))
    return first, in_like_units(
        first, Stack(theirs, [twins.get(c.number, c) for c in first.channels])
    )


def in_like_units(image: Stack, reference: Stack) -> Stack:
    """If only one date's units were recognised, two untagged files of one type still agree."""
    channels = []
    for ours, theirs in zip(image.channels, reference.channels):
        first, second = ours.raster.bands[ours.number], theirs.raster.bands[theirs.number]
        alike = first.dtype == second.dtype and not (first.has_units or second.has_units)
        unsure = not (ours.units.note and theirs.units.note)
        channels.append(theirs._replace(units=ours.units) if alike and unsure else theirs)
    return Stack(reference.raster, channels)
