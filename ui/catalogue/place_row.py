"""The row that says where to get imagery of."""

from __future__ import annotations

import math
import re
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtWidgets import QHBoxLayout, QLineEdit, QSpinBox, QWidget

from ...algorithms.support.layers import describe_crs
from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...rasters.grids.crs import LONGITUDE_LATITUDE, metres_per_unit
from ...rasters.grids.polygons import Polygons

_USUAL_SIDE, _LONGEST_SIDE = 5, 110  # kilometres
_LAST_LATITUDE = 89
_DEGREES = r"([-+]?\d+(?:\.\d+)?)\s*°?\s*([{}]?)"
_PLACE = re.compile(_DEGREES.format("NS") + r"[\s,;，]+" + _DEGREES.format("EW"))


class PlaceRow(QWidget):
    """Where to search: the map view, or a square around a typed latitude and longitude."""

    def __init__(self, canvas: Any) -> None:
        super().__init__()
        self._canvas = canvas
        self.box, self.side = QLineEdit(), QSpinBox()
        self.box.setPlaceholderText(tr("The map view, or a latitude and longitude: 41.9, 12.5"))
        self.side.setRange(1, _LONGEST_SIDE)
        self.side.setValue(_USUAL_SIDE)
        self.side.setSuffix(tr(" km across"))
        self.side.hide()
        self.box.textChanged.connect(lambda text: self.side.setVisible(bool(text.strip())))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.box, 1)
        row.addWidget(self.side)

    def describe(self) -> Polygons:
        text = self.box.text().strip()
        return _make_square(text, 1000 * self.side.value()) if text else self._describe_view()

    def _describe_view(self) -> Polygons:
        crs, view = describe_crs(self._canvas.mapSettings().destinationCrs()), self._canvas.extent()
        if not (crs and QgsProject.instance().count()) or view.isEmpty():
            message = tr(
                "The map shows no place yet: type a latitude and longitude, or add a base map and "
                "zoom in."
            )
            raise UncloudedError(message, "extent")
        bounds = view.xMinimum(), view.yMinimum(), view.xMaximum(), view.yMaximum()
        return Polygons.from_bounds(bounds, crs)


def _read_degrees(number: str, side: str) -> float:
    return -abs(float(number)) if side in ("S", "W") else float(number)


def _make_square(text: str, metres: float) -> Polygons:
    found = _PLACE.fullmatch(text.upper().replace("−", "-").strip("()"))
    lat, lon = (_read_degrees(*found.group(n, n + 1)) for n in (1, 3)) if found else (math.inf, 0)
    if abs(lat) > _LAST_LATITUDE or abs(lon) > 180:
        message = tr(
            "“{text}” is not a place: type its latitude and then its longitude, like 41.9, 12.5.",
            text=text[:40],
        )
        raise UncloudedError(message, "extent")
    down = metres / 2 / metres_per_unit(LONGITUDE_LATITUDE)
    across = down / math.cos(math.radians(lat))
    bounds = lon - across, lat - down, lon + across, lat + down
    return Polygons.from_bounds(bounds, LONGITUDE_LATITUDE)
