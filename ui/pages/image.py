"""Step 1: the image, its bands and its units."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from qgis.gui import QgsFilterLineEdit, QgsRasterBandComboBox
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QHBoxLayout, QPushButton

from ...algorithms.support.layers import describe_layer
from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...core.detectors.methods import METHODS
from ...core.sensors.bands import ROLES
from ...rasters.sources.naming import name_colours, name_raster_bands
from ...rasters.sources.tags import read_low_sun
from ..widgets.area_row import AreaRow
from ..widgets.fields import make_narrow, make_note
from ..work.results import show_in_natural_colours
from .page import Page, make_raster_combo


class ImagePage(Page):
    layer_changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self._found: dict[str, int] = {}
        self._layer_id = ""
        self.low_sun = 0.0  # percent of the image
        self.layers = make_raster_combo()
        self.add_row("image", tr("Cloudy image"), self.layers)
        self.open_button = QPushButton(tr("Open…"))
        self.open_button.setToolTip(
            tr("A MODIS, VIIRS, Landsat or Sentinel-2 product as downloaded, or any raster.")
        )
        self.fetch_button = QPushButton(tr("Get imagery…"))
        self.fetch_button.setToolTip(tr("Download the map view from a public catalogue."))
        self.sample_button = QPushButton(tr("Try the sample scene"))
        buttons = QHBoxLayout()
        buttons.addWidget(self.open_button)
        buttons.addWidget(self.fetch_button)
        self.form.addRow(buttons)
        self.area = AreaRow()
        self.area.changed.connect(self.announce)
        self.add_row("extent", tr("Study area"), self.area)
        self.colours_button = QPushButton(tr("Show in natural colours"))
        self.colours_button.setToolTip(tr("Restyles the layer, and its results with it."))
        self.colours_button.clicked.connect(lambda: show_in_natural_colours(self.layer()))
        more_buttons = QHBoxLayout()
        more_buttons.addWidget(self.sample_button)
        more_buttons.addWidget(self.colours_button)
        self.form.addRow(more_buttons)
        self.bands: dict[str, Any] = {}
        self.band_layers: dict[str, Any] = {}
        for role in (r for r in ROLES if any(r in method.roles for method in METHODS.values())):
            self._add_band_row(role)
        self.numbers = {"scale": QgsFilterLineEdit(), "offset": QgsFilterLineEdit()}
        for (name, box), label in zip(self.numbers.items(), (tr("Scale"), tr("Offset"))):
            box.setPlaceholderText(tr("automatic"))
            box.setToolTip(tr("Reflectance = stored value × scale + offset."))
            box.editingFinished.connect(self.announce)
            box.cleared.connect(self.announce)
            self.add_row(name, label, box)
        self.units = make_note()
        self.form.addRow(self.units)
        self.layers.layerChanged.connect(self._follow_layer)
        self._follow_layer()

    def _add_band_row(self, role: str) -> None:
        band = self.bands[role] = make_narrow(QgsRasterBandComboBox())
        band.setShowNotSetOption(True, tr("Not found"))
        layer = self.band_layers[role] = make_raster_combo(tr("This layer"))
        layer.setToolTip(tr("Take this band from a separate layer."))
        row = QHBoxLayout()
        row.addWidget(band, 3)
        row.addWidget(layer, 2)
        self.add_row(role, tr(ROLES[role].label), row)
        band.activated.connect(partial(self._follow_band, role))
        layer.layerChanged.connect(partial(self._follow_band, role))

    def _follow_band(self, role: str, *details: object) -> None:
        band = self.bands[role]
        band.setEnabled(self.band_layers[role].currentLayer() is None)
        if band.currentBand() < 1:
            band.setBand(self._found.get(role, -1))
        self.announce()

    def _follow_layer(self, *details: object) -> None:
        layer = self.layer()
        # The box also signals when other layers come and go.
        if layer is not None and layer.id() == self._layer_id:
            return
        self._layer_id = layer.id() if layer else ""
        self._found, self.low_sun = {}, 0
        # The preview meets the same fault, and reports it.
        with suppress(UncloudedError):
            if layer is not None:
                raster = describe_layer(layer).open()
                self._found = name_raster_bands(raster).roles or name_colours(raster)
                self.low_sun = read_low_sun(raster.metadata)
        for role, band in self.bands.items():
            self.band_layers[role].setLayer(None)
            band.setLayer(layer)
            band.setEnabled(layer is not None)
            band.setBand(self._found.get(role, -1))
        for box in self.numbers.values():
            box.clear()
        self.colours_button.setEnabled(layer is not None)
        self.layer_changed.emit()
        self.announce()

    def layer(self) -> Any:
        return self.layers.currentLayer()

    def parameters(self, roles: Sequence[str]) -> dict[str, Any]:
        """The Processing parameters: INPUT, and whatever an algorithm would not find by itself."""
        if self.layer() is None:
            message = tr(
                "There is no image: open a product or file, get imagery, or try the sample scene."
            )
            raise UncloudedError(message, "image")
        chosen: dict[str, Any] = {"INPUT": self.layer()}
        for role in roles:
            number, layer = self.bands[role].currentBand(), self.band_layers[role].currentLayer()
            if layer is not None:
                chosen[f"{role.upper()}_LAYER"] = layer
            elif number > 0 and number != self._found.get(role):
                chosen[f"{role.upper()}_BAND"] = number
        for name, box in self.numbers.items():
            text = box.text().strip()
            try:
                chosen.update({name.upper(): float(text.replace(",", "."))} if text else {})
            except ValueError:
                message = tr("“{text}” is not a number: write it like 0.0001.", text=text)
                raise UncloudedError(message, name) from None
        return chosen

    def set_units(self, parameters: Mapping[str, float]) -> None:
        for name, box in self.numbers.items():
            box.setText(f"{parameters[name.upper()]:g}")
        self.announce()

    def show_units(self, units: Mapping[str, str]) -> None:
        notes = "; ".join(dict.fromkeys(units.values()))
        self.units.setText(tr("Units: {notes}.", notes=notes) if notes else "")
