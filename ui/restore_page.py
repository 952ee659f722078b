"""Step 3: the other date, and how the holes are filled from it."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtWidgets import QCheckBox

from ..algorithms.layers import describe_layer
from ..core.errors import UncloudedError
from ..core.restore import RestoreSettings
from ..core.text import tr
from ..jobs.preview import Frame
from ..jobs.restore_preview import Restoring
from .fields import Fields, make_note
from .page import Page, make_raster_combo


class RestorePage(Page):
    def __init__(self) -> None:
        super().__init__()
        self.form.addRow(
            make_note(tr("Fills cloud and shadow from an image of the same place on another date."))
        )
        self.reference = make_raster_combo(tr("None: only detect"))
        self.add_row("reference", tr("Reference"), self.reference)
        self.fields = Fields(RestoreSettings, self)
        self.fields.add_row(self.form, "replace")
        self.computed = QCheckBox(tr("Compute α from the clear pixels"))
        self.computed.setChecked(True)
        self.form.addRow(self.computed)
        self.alpha = self.fields.make("alpha", (0, 3), 3)
        self.alpha.show_value(1)
        self.add_row("alpha", "α", self.alpha)
        self.note = make_note()
        self.form.addRow(self.note)
        self.reference.layerChanged.connect(self.announce)
        self.computed.clicked.connect(self._switch_alpha)
        self.fields.changed.connect(self._follow_values)

    def _switch_alpha(self, computed: bool) -> None:
        self.fields.set("alpha", None if computed else self.alpha.box.value())

    def _follow_values(self, name: str) -> None:
        self.computed.setChecked(self.fields.values["alpha"] is None)
        self.announce()

    def restoring(self, image_layer: Any) -> Restoring | None:
        layer = self.reference.currentLayer()
        if layer is None:
            return None
        if layer.source() == image_layer.source():
            message = tr("The reference is the cloudy image itself: choose another date.")
            raise UncloudedError(message, "reference")
        try:
            return Restoring((describe_layer(layer),), self.fields.settings())
        except UncloudedError as error:
            raise UncloudedError(str(error), "reference") from None

    def show_frame(self, frame: Frame | None) -> None:
        self.note.setText(frame.restoration_note if frame else "")
        if frame and frame.alphas and self.fields.values["alpha"] is None:
            self.alpha.show_value(sum(frame.alphas) / len(frame.alphas))
