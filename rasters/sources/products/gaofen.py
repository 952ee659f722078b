"""Gaofen, Ziyuan and Huanjing scenes as delivered: a TIFF of counts, with an .xml and an .rpb.

Their gains change each year, so we ship none. Without the user's, the counts stay as they are.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from ....core.base.errors import UncloudedError
from ....core.base.text import tr
from ....core.sensors.sun import earth_sun_distance, read_sun
from ....core.sensors.units import Units
from ...formats.bundle import Bundle
from ...formats.cresda import SATELLITE
from ...formats.raster import Raster
from ..naming import name_raster_bands
from ..tags import DATE_KEY, TIME_KEY, record_level
from ..units import Pick
from .plain import PlainProduct
from .product import Hints

# The sun's irradiance in W/m²/µm. These cameras' bands are so alike that it holds to about 3%.
_IRRADIANCE = {"coastal": 1780, "blue": 1960, "green": 1850, "red": 1555, "nir": 1075}
_IRRADIANCE.update(rededge1=1410, rededge2=1270)


def is_gaofen(raster: Raster) -> bool:
    return bool(re.match(SATELLITE, raster.metadata.get("PLATFORM", "").lower()))


def find_scenes(bundle: Bundle) -> list[str]:
    """The paths of the colour images in a folder or archive. The panchromatic one is of no use."""
    names = bundle.find(rf"(^|/){SATELLITE}[^/]*\.tiff?$")
    return [bundle.files[name] for name in names if not re.search(r"[-_](pan|nad|[fb]wd)", name)]


def open_gaofen(path: str, raster: Raster, hints: Hints) -> PlainProduct:
    roles = name_raster_bands(raster).roles
    if not roles:
        message = tr(
            "The {count} bands of “{name}” are not those of a known colour camera: choose the "
            "scene's multispectral file, or give this one to a detector and choose its bands.",
            count=len(raster.bands),
            name=raster.name,
        )
        raise UncloudedError(message)
    picks = [Pick(raster, number, role) for role, number in roles.items()]
    product = PlainProduct(path, tr("a {sensor} scene", sensor="Gaofen"), picks, [], hints)
    product.takes_counts, product.date = True, raster.metadata.get(DATE_KEY, "")
    product.metadata.update(
        {k: v for k, v in raster.metadata.items() if k in ("PLATFORM", TIME_KEY)}
    )
    if hints.gains:
        product.given_units = _calibrate(raster, picks, hints.gains, hints.biases)
        product.metadata.update(record_level(False))
    return product


def _calibrate(
    raster: Raster, picks: Sequence[Pick], gains: Sequence[float], biases: Sequence[float]
) -> dict[Pick, Units]:
    """Units of reflectance, where radiance = gain × count + bias."""
    count, sun = len(raster.bands), read_sun(raster.metadata)
    if len(gains) != count or len(biases) not in (0, count) or min(gains) <= 0:
        text = tr(
            "“{name}” has {count} bands: give a gain above 0, and any bias, for each in turn."
        )
        raise UncloudedError(text.format(name=raster.name, count=count), "gains")
    if any(pick.raster.bands[pick.number].has_units for pick in picks):
        text = tr("“{name}” is reflectance already: leave the gains blank.", name=raster.name)
        raise UncloudedError(text, "gains")
    if sun is None or DATE_KEY not in raster.metadata:
        message = tr(
            "The day or the sun of “{name}” is not known, so gains give no reflectance: put its "
            ".xml and .rpb files beside it, or leave the gains blank.",
            name=raster.name,
        )
        raise UncloudedError(message, "gains")
    light = (
        math.sin(math.radians(sun.elevation)) / earth_sun_distance(raster.metadata[DATE_KEY]) ** 2
    )
    units = {}
    for pick in picks:
        factor, place = math.pi / (_IRRADIANCE[pick.role] * light), pick.number - 1
        bias = biases[place] if biases else 0
        units[pick] = Units(gains[place] * factor, bias * factor, tr("as set"))
    return units
