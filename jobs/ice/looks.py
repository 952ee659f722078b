"""How an ice map is drawn, on the page and in QGIS."""

from __future__ import annotations

import numpy as np

from ...core.base.text import tr
from ...core.ice.codes import EXTENT_FROM, FULL, HIDDEN, LAND
from ...core.masks.codes import LegendEntry

_WATER, _THINNEST, _CLOSEST = (12, 44, 92), (64, 130, 190), (255, 255, 255)
_LAND, _HIDDEN = (205, 190, 150), (150, 150, 150)


def list_colours() -> dict[int, LegendEntry]:
    """The legend of every code but no data."""
    legend = {}
    for percent in range(FULL + 1):
        share = (percent - EXTENT_FROM) / (FULL - EXTENT_FROM)
        colour = np.add(_THINNEST, share * np.subtract(_CLOSEST, _THINNEST))
        red, green, blue = colour.round().astype(int).tolist() if share >= 0 else _WATER
        legend[percent] = LegendEntry(f"{percent}%", (red, green, blue, 255))
    legend[LAND] = LegendEntry(tr("Land"), (*_LAND, 255))
    legend[HIDDEN] = LegendEntry(tr("Cloud or its shadow"), (*_HIDDEN, 255))
    return legend
