"""Telling the roles of a raster's bands, from their names or else from their values."""

from __future__ import annotations

import numpy as np

from ...core.base.text import tr
from ...core.sensors.layouts import COUNTS, find_layout
from .band_names import Naming, describe_file, name_bands, parse_code
from .dates import guess_date
from .raster import Raster


def name_raster_bands(raster: Raster) -> Naming:
    """Like `name_bands`, with band numbers in place of positions."""
    bands = [band for band in raster.bands.values() if not band.is_quality]
    descriptions, file_name = [band.description for band in bands], raster.name
    files = {band.file_name for band in bands}
    if bands and not any(descriptions) and all(files) and len(files) == len(bands):
        descriptions, file_name = [describe_file(b.file_name) for b in bands], bands[0].file_name
    naming = name_bands(descriptions, [band.metadata for band in bands], file_name)
    if not naming.roles and len(bands) in COUNTS and not any(map(parse_code, descriptions)):
        sample = raster.sample
        places = [list(raster.bands).index(band.number) for band in bands]
        valid = ~sample.gaps()[places].any(axis=0)
        if layout := find_layout(np.asarray(sample.values[places][:, valid])):
            note = tr(
                "“{name}” names no bands. By their spectra, they are {sensor}'s {codes}.",
                name=raster.name,
                sensor=layout.sensor,
                codes=", ".join(f"B{code}" for code in layout.codes),
            )
            naming = Naming({role: i for i, role in enumerate(layout.roles)}, note=note)
    return naming._replace(
        roles={role: bands[i].number for role, i in naming.roles.items()},
        dates=[
            {role: bands[i].number for role, i in date.items()} for date in naming.dates if date
        ],
    )


def list_dates(raster: Raster, naming: Naming) -> list[str]:
    """The day of each date in a stack, or "" where its bands' names do not say."""
    return [guess_date(raster.bands[min(date.values())].description) for date in naming.dates]
