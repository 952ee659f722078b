"""The boxes that say which band or layer has each role, for the image and for its reference."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from qgis.gui import QgsCollapsibleGroupBoxBasic, QgsRasterBandComboBox
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QHBoxLayout, QLabel, QVBoxLayout, QWidget

from ...algorithms.support.layers import describe_layer
from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...core.clouds.settings import NEEDS
from ...core.sensors.bands import PICKED_ROLES, ROLES
from ...rasters.sources.naming import name_colours, name_raster_bands
from ..widgets.fields import make_narrow, mark_label
from .page import make_form, make_raster_combo


class BandPickers(QgsCollapsibleGroupBoxBasic):
    """A band and a layer for each role. It is folded while they fill in by themselves."""

    changed = pyqtSignal()

    def __init__(self, title: str) -> None:
        super().__init__(title)
        self.setScrollOnExpand(False)
        self._found: dict[str, int] = {}
        self._labels: dict[str, Any] = {}
        self._layer_id = ""
        self.bands: dict[str, Any] = {}
        self.layers: dict[str, Any] = {}
        body = QWidget()
        QVBoxLayout(self).addWidget(body)
        self.form = make_form(body)
        for role in PICKED_ROLES:
            self._add_role(role)
        self.setCollapsed(True)

    def add_row(self, field: str, label: str, content: Any) -> None:
        self._labels[field] = QLabel(label)
        self.form.addRow(self._labels[field], content)

    def _add_role(self, role: str) -> None:
        band = self.bands[role] = make_narrow(QgsRasterBandComboBox())
        band.setShowNotSetOption(True, tr("Not found"))
        layer = self.layers[role] = make_raster_combo(tr("This layer"))
        layer.setToolTip(tr("Take this band from a separate layer."))
        row = QHBoxLayout()
        row.addWidget(band, 3)
        row.addWidget(layer, 2)
        self.add_row(role, tr(ROLES[role].label), row)
        band.activated.connect(partial(self._follow_band, role))
        layer.layerChanged.connect(partial(self._follow_band, role))

    def _follow_band(self, role: str, *details: object) -> None:
        band = self.bands[role]
        band.setEnabled(self.layers[role].currentLayer() is None)
        if band.currentBand() < 1:
            band.setBand(self._found.get(role, -1))
        self.changed.emit()

    def follow(self, layer: Any) -> bool:
        """Fill in the boxes for a layer, and say whether it is another than before."""
        # A layer's box also signals when other layers come and go.
        if layer is not None and layer.id() == self._layer_id:
            return False
        self._layer_id, self._found = layer.id() if layer else "", {}
        # The preview meets the same fault, and reports it.
        with suppress(UncloudedError):
            if layer is not None:
                raster = describe_layer(layer).open()
                self._found = name_raster_bands(raster).roles or name_colours(raster)
        for role, band in self.bands.items():
            self.layers[role].setLayer(None)
            band.setLayer(layer)
            band.setEnabled(layer is not None)
            band.setBand(self._found.get(role, -1))
        self.setCollapsed(layer is None or not NEEDS.find_lacking(self._found))
        return True

    def mark(self, field: str) -> bool:
        """Show `field` as at fault, unfolded, and say whether it is here."""
        if is_here := mark_label(self._labels, field):
            self.setCollapsed(False)
        return is_here

    def list_layers(self) -> list[Any]:
        return [box.currentLayer() for box in self.layers.values() if box.currentLayer()]

    def parameters(self, roles: Sequence[str], prefix: str = "") -> dict[str, Any]:
        """The Processing parameters for whatever an algorithm would not find by itself."""
        chosen: dict[str, Any] = {}
        for role in roles:
            number, layer = self.bands[role].currentBand(), self.layers[role].currentLayer()
            if layer is not None:
                chosen[f"{prefix}{role.upper()}_LAYER"] = layer
            elif number > 0 and number != self._found.get(role):
                chosen[f"{prefix}{role.upper()}_BAND"] = number
        return chosen
