"""A provider's quality layer, alone or in a stack of bands."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.masks import schemes
from ...core.masks.codes import NO_DATA
from ..formats.raster import Raster


def find_quality_band(raster: Raster) -> tuple[list[int], schemes.Scheme] | None:
    """A provider's quality layer, alone or in a stack: its bands and their scheme."""
    numbers, names = list(raster.bands), [b.description.lower() for b in raster.bands.values()]
    scheme = schemes.find_by_name(raster.name)
    if names[:3] == ["clear", "snow", "shadow"]:
        scheme = schemes.UDM2
    if scheme and 1 < scheme.layers <= len(numbers):
        return numbers[: scheme.layers], scheme
    for place, (number, name) in enumerate(zip(numbers, names)):
        name = f"{raster.name * (len(numbers) == 1)} {name}"
        scheme = schemes.find_by_name(name)
        if not (scheme or "fmask" in name.lower()):
            continue
        values = raster.sample_values(number)
        top = values.max(initial=0, where=values != NO_DATA)
        # The other Fmasks have plain classes, up to 5.
        scheme = scheme or (schemes.HLS if top > 5 else None)
        # A plain mask that was made from a quality band often keeps its name.
        is_derived = (
            len(numbers) == 1 and 0 < top <= 1 and scheme not in (schemes.UDM, schemes.RELIABILITY)
        )
        if scheme is schemes.BQA and np.mean(values > 2**14) > 0.5:
            # Collection 1 leaves the top three bits unused.
            scheme = schemes.QA_PIXEL
        if scheme and not is_derived and place + scheme.layers <= len(numbers):
            return numbers[place : place + scheme.layers], scheme
    return None


def keep_unflagged(raster: Raster, numbers: Sequence[int], scheme: schemes.Scheme) -> None:
    """Stop 0 from being read as no data in a quality band of bit flags.

    Exporters tag 0 as no data, but in such a band it only means that no flag is set.
    """
    raster.holds_flags = not scheme.values
    if not scheme.values or scheme is schemes.QA60:
        for band in (raster.bands[number] for number in numbers):
            if band.nodata == 0:
                raster.bands[band.number] = replace(band, nodata=None)
