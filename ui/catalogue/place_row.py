"""The row that says where to get imagery of."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import QgsGeocoderContext, QgsNominatimGeocoder, QgsProject
from qgis.PyQt.QtWidgets import QHBoxLayout, QLineEdit, QSpinBox, QWidget

from ...algorithms.support.layers import describe_crs
from ...core.base.errors import UncloudedError
from ...core.base.places import parse_place
from ...core.base.text import tr
from ...rasters.grids.crs import LONGITUDE_LATITUDE, metres_per_unit
from ...rasters.grids.polygons import Polygons

_USUAL_SIDE, _LONGEST_SIDE = 5, 110  # kilometres
_LAST_LATITUDE = 89


class PlaceRow(QWidget):
    """Where to search: the map view, or a square around a typed name or position."""

    def __init__(self, canvas: Any) -> None:
        super().__init__()
        self._canvas, self.geocoder = canvas, QgsNominatimGeocoder()
        self.found = ""  # the full name of the place that a name was taken for
        self.box, self.side = QLineEdit(), QSpinBox()
        self.box.setPlaceholderText(tr("The map view, a place's name, or 41°54′N 12°30′E"))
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
        """The area. If a name was typed, this asks QGIS's geocoder for it."""
        text, self.found = self.box.text().strip(), ""
        if not text:
            return self._describe_view()
        place = self._look_up(text) if self.has_name() else parse_place(text)
        if place is None or abs(place[0]) > _LAST_LATITUDE or abs(place[1]) > 180:
            message = tr(
                "“{text}” is not a place: type its latitude and then its longitude, like 41.9, "
                "12.5.",
                text=text[:40],
            )
            raise UncloudedError(message, "extent")
        return _make_square(*place, 1000 * self.side.value())

    def has_name(self) -> bool:
        text = self.box.text()
        return parse_place(text) is None and sum(map(str.isalpha, text)) > 1

    def _look_up(self, name: str) -> tuple[float, float] | None:
        context = QgsGeocoderContext(QgsProject.instance().transformContext())
        results = self.geocoder.geocodeString(name, context)
        if results and not results[0].isValid():
            text = tr("The name cannot be looked up ({reason}): type its latitude and longitude.")
            raise UncloudedError(text.format(reason=results[0].error()[:100]), "extent")
        if not results:
            return None
        self.found, point = results[0].identifier(), results[0].geometry().asPoint()
        return point.y(), point.x()

    def _describe_view(self) -> Polygons:
        crs, view = describe_crs(self._canvas.mapSettings().destinationCrs()), self._canvas.extent()
        if not (crs and QgsProject.instance().count()) or view.isEmpty():
            message = tr(
                "The map shows no place yet: type a name or a latitude and longitude, or add a "
                "base map and zoom in."
            )
            raise UncloudedError(message, "extent")
        bounds = view.xMinimum(), view.yMinimum(), view.xMaximum(), view.yMaximum()
        return Polygons.from_bounds(bounds, crs)


def _make_square(lat: float, lon: float, metres: float) -> Polygons:
    down = metres / 2 / metres_per_unit(LONGITUDE_LATITUDE)
    across = down / math.cos(math.radians(lat))
    bounds = lon - across, lat - down, lon + across, lat + down
    return Polygons.from_bounds(bounds, LONGITUDE_LATITUDE)
