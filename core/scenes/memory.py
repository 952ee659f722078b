"""A scene that is made from arrays."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..arrays.band import Band, BandLike, as_band
from ..arrays.windows import Window
from ..sensors.bands import ROLES
from ..sensors.units import Units
from .scene import BandFacts, Scene, Site


def make_scene(name: str, given: Mapping[str, BandLike], site: Site) -> Scene:
    """From (rows, columns) reflectance or kelvin by role, with NaN or masked gaps."""
    if not isinstance(given, Mapping) or not set(given) <= set(ROLES):
        raise ValueError(f"a date must map some of {list(ROLES)} to arrays")
    if any(not isinstance(band, Band) and band.dtype.kind != "f" for band in given.values()):
        raise ValueError("give integers with their scale, as in Band(array, 0.0001)")
    held = {role: as_band(band) for role, band in given.items()}
    roles = {
        role: BandFacts(role, role, Units(band.scale, band.offset, "as set"), band.raw.dtype)
        for role, band in held.items()
    }

    def read_bands(bands: Sequence[BandFacts], window: Window) -> list[Band]:
        return [held[band.address][window.within(site.pixels)] for band in bands]

    return Scene(name, site, list(roles.values()), roles, read_bands, site.pixels)
