"""Telling the roles of a raster's bands, from their names or else from their values."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

import numpy as np
from osgeo import gdal

from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...core.scenes.needs import Needs
from ...core.sensors.band_names import Naming, describe_file, name_bands, parse_code, role_of_name
from ...core.sensors.bands import COLOURS, LEVEL_KEY, SURFACE, name_roles
from ...core.sensors.dates import ask_for_date, guess_date
from ...core.sensors.layouts import (
    COUNTS,
    contradicts,
    find_by_provider,
    find_layout,
    place_red_edge,
)
from ..formats.band_info import BandInfo
from ..formats.raster import Raster

_SHOWN_AS = dict(zip((gdal.GCI_RedBand, gdal.GCI_GreenBand, gdal.GCI_BlueBand), COLOURS))


def name_raster_bands(raster: Raster) -> Naming:
    """The roles of a raster's bands, as `name_bands` gives them, but by band number."""
    bands = [band for band in raster.bands.values() if not band.is_quality]
    descriptions, file_name = [band.description for band in bands], raster.name
    files = {band.file_name for band in bands}
    if bands and not any(descriptions) and all(files) and len(files) == len(bands):
        descriptions, file_name = [describe_file(b.file_name) for b in bands], bands[0].file_name
    naming = name_bands(descriptions, [band.metadata for band in bands], file_name)
    codes = [parse_code(description) for description in descriptions]
    # Many programs number any stack b1, b2, … so those need not be a sensor's band numbers.
    is_numbered = len(bands) > 2 and [c and c[:2] for c in codes] == [
        ("", str(n + 1)) for n in range(len(bands))
    ]
    if is_numbered or not (naming.roles or any(codes)):
        naming = _name_by_spectra(raster, bands, naming, descriptions) or naming
    return naming._replace(
        roles={role: bands[i].number for role, i in naming.roles.items()},
        dates=[
            {role: bands[i].number for role, i in date.items()} for date in naming.dates if date
        ],
    )


def _name_by_spectra(
    raster: Raster, bands: Sequence[BandInfo], by_name: Naming, descriptions: Sequence[str]
) -> Naming | None:
    stated = find_by_provider(raster.metadata.get("PLATFORM", "") + " ", len(bands))
    usual = stated or find_by_provider(raster.name, len(bands))
    if len(bands) not in COUNTS and not (by_name.roles or usual):
        return None
    places = [list(raster.bands).index(band.number) for band in bands]
    sample = raster.sample.values[places][:, ~raster.sample.gaps()[places].any(axis=0)]
    usual = usual and place_red_edge(usual, sample)
    # Raw counts have a gain for each band, so their ratios prove nothing.
    if usual and not stated and contradicts(dict(zip(usual.roles, sample))):
        usual = None
    if layout := usual or find_layout(sample):
        text = tr("“{name}” names no bands. By their spectra, they are {sensor}'s {codes}.")
        if usual:
            text = tr("“{name}” names no bands. By its own name, they are {sensor}'s {codes}.")
        codes = ", ".join(f"B{code}" for code in layout.codes)
        note = "" if stated else text.format(name=raster.name, sensor=layout.sensor, codes=codes)
        return Naming({role: place for place, role in enumerate(layout.roles) if role}, note=note)
    is_named_so = not any(map(role_of_name, descriptions))
    if is_named_so and contradicts({role: sample[place] for role, place in by_name.roles.items()}):
        return Naming({})
    return None


def list_dates(raster: Raster, naming: Naming) -> list[str]:
    """The day of each date in a stack, or "" where its bands' names do not say."""
    return [guess_date(raster.bands[min(date.values())].description) for date in naming.dates]


def choose_roles(
    raster: Raster, naming: Naming, chosen: Collection[object], needs: Needs
) -> dict[str, int]:
    """The roles of the file's one date, or of that from which the user has `chosen` bands."""
    for date in naming.dates:
        if needs.any_raster or any(number in chosen for number in date.values()):
            return date
    if naming.dates:
        raise ask_for_date(raster.name, list_dates(raster, naming))
    bands = list(raster.bands.values())
    if len(bands) == 1:
        is_unnamed = not (naming.roles and bands[0].description)
    else:
        is_unnamed = not naming.roles and all(band.dtype == np.uint8 for band in bands)
    if is_unnamed and len(needs.unnamed) == len(bands):
        return dict(zip(needs.unnamed, raster.bands))
    return naming.roles or name_colours(raster)


def name_colours(raster: Raster) -> dict[str, int]:
    """The roles of a picture's three bands, by how they are shown or, with no names, in order."""
    shown = {_SHOWN_AS.get(band.colour, ""): number for number, band in raster.bands.items()}
    if len(raster.bands) != len(COLOURS):
        return {}
    if set(shown) == set(COLOURS) and not any(
        parse_code(b.description) for b in raster.bands.values()
    ):
        return shown
    is_named = any(band.description for band in raster.bands.values())
    return {} if is_named else dict(zip(COLOURS, raster.bands))


def require_band(raster: Raster, number: int, field: str = "") -> int:
    if number not in raster.bands:
        message = tr(
            "“{name}” has no band {number}: choose one from 1 to {count}.",
            name=raster.name,
            number=number,
            count=len(raster.bands),
        )
        raise UncloudedError(message, field)
    return number


def find_band(raster: Raster, role: str) -> int:
    """The number of the band for `role`, in a file that was given for that role."""
    naming = name_raster_bands(raster)
    if role in naming.roles or len(raster.bands) == 1:
        return naming.roles.get(role, next(iter(raster.bands)))
    raise explain_missing(raster, role, naming)


def explain_missing(raster: Raster, role: str, naming: Naming) -> UncloudedError:
    bands = list(raster.bands.values())
    is_picture = len(bands) == 3 and all(band.dtype == np.uint8 for band in bands)
    if set(naming.roles) == {"red", "green", "blue"} or (is_picture and not naming.roles):
        text = tr(
            "“{name}” is a plain colour picture, with no “{role}” band: get the scene with its "
            "infrared bands, or use “Detect clouds automatically”, which needs none."
        )
    elif len(naming.sensors) > 1:
        text = tr(
            "The band names of “{name}” fit {sensors} alike, so its “{role}” band is not known: "
            "choose that band yourself."
        )
    elif (
        role in ("cirrus", "swir16")
        and re.search(r"\((MODIS|VIIRS) ", bands[0].description)
        and raster.metadata.get(LEVEL_KEY) != SURFACE
    ):
        text = tr(
            "“{name}” has no “{role}” band: import it again with the granule's MOD021KM or 02MOD "
            "file beside it, or the order's other bands, under NASA's names."
        )
    elif role == "cirrus" and {"red", "nir"} <= set(naming.roles):
        text = tr(
            "“{name}” has no “{role}” band, as Level-2 products and Landsat 4-7 never do: use "
            "“Detect clouds automatically”, which needs none, or choose the band yourself."
        )
    else:
        text = tr("No band of “{name}” is named as “{role}”: choose that band, or a layer for it.")
    sensors = ", ".join(sensor.name for sensor in naming.sensors)
    return UncloudedError(
        text.format(name=raster.name, role=name_roles([role]), sensors=sensors), role
    )
