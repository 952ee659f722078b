"""What is known of each collection, since catalogues leave much of it out or get it wrong."""

from __future__ import annotations

import re
from typing import NamedTuple

from ....core.masks import schemes
from ....core.sensors.bands import MODIS, MSI, OLI, TM, Sensor


class Scaling(NamedTuple):
    """Reflectance or kelvin = stored × scale + offset."""

    scale: float
    offset: float = 0.0


class QualityLayer(NamedTuple):
    """A provider's per-pixel quality layer: how to find its asset, and how to decode it."""

    name: str  # which tells its scheme when it ends a file's name
    key_pattern: str  # of its asset
    scheme: schemes.Scheme
    fill: int
    dtype: str


class Collection(NamedTuple):
    """What is known of a STAC collection: its sensors, scaling, fill value and credit."""

    id_pattern: str  # matches the ids that catalogues give it
    sensors: tuple[Sensor, ...] = ()  # told apart by an item's id, or else the first
    pixel_size: float = 0  # metres, of its finest bands
    reflectance: Scaling | None = None
    temperature: Scaling | None = None
    fill: int | None = None
    is_surface: bool = True
    credit: str = ""
    has_baselines: bool = False  # Sentinel-2's, which decide its offset
    is_composite: bool = False  # of several days, so it has no one time or sun


_COPERNICUS = "Contains modified Copernicus Sentinel data ({year})"
_SENTINEL_2 = Collection(
    r"sentinel-?(s?2).*l2a", (MSI,), 10, Scaling(0.0001), None, 0, True, _COPERNICUS, True
)
# The first that matches is taken.
COLLECTIONS = (
    Collection(
        r"hls",
        (MSI, OLI),
        pixel_size=30,
        reflectance=Scaling(0.0001),
        temperature=Scaling(0.01, 273.15),
        fill=-9999,
        credit="Harmonized Landsat Sentinel-2, from NASA's LP DAAC. " + _COPERNICUS,
    ),
    _SENTINEL_2,
    _SENTINEL_2._replace(id_pattern=r"sentinel-?(s?2).*l1c", is_surface=False),
    Collection(
        r"landsat-c2-?l2",
        (OLI, TM),
        pixel_size=30,
        reflectance=Scaling(0.0000275, -0.2),
        temperature=Scaling(0.00341802, 149),
        fill=0,
        credit="Landsat imagery courtesy of the U.S. Geological Survey",
    ),
    Collection(
        r"(modis-|m[oy]d)09[aq]1",
        (MODIS,),
        pixel_size=463,
        reflectance=Scaling(0.0001),
        fill=-28672,
        credit="MODIS surface reflectance, from NASA's LP DAAC",
        is_composite=True,
    ),
)
# Any other, whose items must then say what their bands are and how they are scaled.
_UNKNOWN = Collection("")

QUALITY_LAYERS = (
    QualityLayer("SCL", r"scl(_\d+m)?", schemes.SCL, 0, "uint8"),
    QualityLayer("QA_PIXEL", r"qa_pixel", schemes.QA_PIXEL, 1, "uint16"),
    QualityLayer("HLS_Fmask", r"fmask", schemes.HLS, 255, "uint8"),
    QualityLayer("state_500m", r"sur_refl_state_(500|250)m", schemes.STATE_1KM, 65535, "uint16"),
)

# From an item's platform, or its id, to the name that we write.
PLATFORMS = (
    (r"sentinel[-_ ]?2([a-d])|^s2([a-d])_", "Sentinel-2{}"),
    (r"landsat[-_ ]?([4-9])|^l[ceto]0?([4-9])", "Landsat {}"),
    (r"^terra|^mod\d\d", "Terra"),
    (r"^aqua|^myd\d\d", "Aqua"),
    (r"^hls\.([ls]30)", "HLS {}"),
)


def find_collection(name: str) -> Collection:
    return next((c for c in COLLECTIONS if re.search(c.id_pattern, name.lower())), _UNKNOWN)
