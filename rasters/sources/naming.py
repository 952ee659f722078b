"""Telling the roles of a raster's bands, from their names or else from their values."""

from __future__ import annotations

from collections.abc import Sequence

from ...core.base.text import tr
from ...core.sensors.band_names import Naming, describe_file, name_bands, parse_code, role_of_name
from ...core.sensors.dates import guess_date
from ...core.sensors.layouts import COUNTS, contradicts, find_layout
from ..formats.raster import BandInfo, Raster


def name_raster_bands(raster: Raster) -> Naming:
    """Like `name_bands`, with band numbers in place of positions."""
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
    if len(bands) not in COUNTS and not by_name.roles:
        return None
    places = [list(raster.bands).index(band.number) for band in bands]
    sample = raster.sample.values[places][:, ~raster.sample.gaps()[places].any(axis=0)]
    if layout := find_layout(sample):
        note = tr(
            "“{name}” names no bands. By their spectra, they are {sensor}'s {codes}.",
            name=raster.name,
            sensor=layout.sensor,
            codes=", ".join(f"B{code}" for code in layout.codes),
        )
        return Naming({role: place for place, role in enumerate(layout.roles)}, note=note)
    is_named_so = not any(map(role_of_name, descriptions))
    if is_named_so and contradicts({role: sample[place] for role, place in by_name.roles.items()}):
        return Naming({})
    return None


def list_dates(raster: Raster, naming: Naming) -> list[str]:
    """The day of each date in a stack, or "" where its bands' names do not say."""
    return [guess_date(raster.bands[min(date.values())].description) for date in naming.dates]
