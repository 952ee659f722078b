"""Step 1: the image, its bands and its units."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from qgis.gui import QgsFilterLineEdit
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QHBoxLayout, QPushButton

from ...algorithms.support.layers import describe_layer
from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...rasters.sources.tags import read_low_sun
from ..widgets.area_row import AreaRow
from ..widgets.fields import make_note
from ..work.results import show_in_natural_colours
from .bands import BandPickers
from .page import Page, make_raster_combo


class ImagePage(Page):
    layer_changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.low_sun = 0.0  # percent of the image
        self.layers = make_raster_combo()
        self.add_row("image", tr("Cloudy image"), self.layers)
        self.open_button = QPushButton(tr("Open…"))
        self.open_button.setToolTip(
            tr("A satellite product as it was downloaded, any raster, or a plain picture.")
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
        self.pickers = BandPickers(tr("Bands and units"))
        self.bands, self.band_layers = self.pickers.bands, self.pickers.layers
        self.pickers.changed.connect(self.announce)
        self.form.addRow(self.pickers)
        self.numbers = {"scale": QgsFilterLineEdit(), "offset": QgsFilterLineEdit()}
        for (name, box), label in zip(self.numbers.items(), (tr("Scale"), tr("Offset"))):
            box.setPlaceholderText(tr("automatic"))
            box.setToolTip(tr("Reflectance = stored value × scale + offset."))
            box.editingFinished.connect(self.announce)
            box.cleared.connect(self.announce)
            self.pickers.add_row(name, label, box)
        self.units = make_note()
        self.pickers.form.addRow(self.units)
        self.layers.layerChanged.connect(self._follow_layer)
        self._follow_layer()

    def mark(self, field: str) -> bool:
        return self.pickers.mark(field) | super().mark(field)

    def _follow_layer(self, *details: object) -> None:
        layer = self.layer()
        if not self.pickers.follow(layer):
            return
        self.low_sun = 0
        with suppress(UncloudedError):
            if layer is not None:
                self.low_sun = read_low_sun(describe_layer(layer).open().metadata)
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
        chosen = {"INPUT": self.layer(), **self.pickers.parameters(roles)}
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
