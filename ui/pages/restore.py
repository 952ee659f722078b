"""Step 3: the other dates, and how the holes are filled from them."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication, QgsProcessingContext
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QGroupBox,
    QHBoxLayout,
    QPushButton,
    QSizePolicy,
    QStackedWidget,
    QWidget,
)

from ...algorithms.support.arguments import Arguments
from ...algorithms.support.forms.fill import REFERENCE_PREFIX, read_references
from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...core.filling.settings import RemovalSettings, SingleDateSettings
from ...core.masks.codes import Classes
from ...core.published.restore import RestoreSettings
from ...core.sensors.bands import PICKED_ROLES
from ...jobs.preview.frames import Frame
from ...jobs.preview.restoration import Restoring
from ..widgets.fields import Fields, make_narrow, make_note
from .bands import BandPickers
from .page import Page, make_form, make_raster_combo, make_tool_button

_MOST_REFERENCES = 5


class RestorePage(Page):
    """The dialog's page for choosing references, the method of restoring, and its settings."""

    told = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self.reference = make_raster_combo(tr("No other date"))
        self.reference.setToolTip(tr("An image of the same place on another date."))
        self.open_button = make_tool_button(
            "mActionFileOpen.svg", tr("Open a product or file of another date")
        )
        row = QHBoxLayout()
        row.addWidget(self.reference, 1)
        row.addWidget(self.open_button)
        self.add_row("reference", tr("Reference"), row)
        self.find_button = QPushButton(tr("Find clearer dates…"))
        self.find_button.setToolTip(tr("Download dates that show the ground under the cloud."))
        self.form.addRow("", self.find_button)
        self.pickers = BandPickers(tr("The reference's bands"))
        self.form.addRow(self.pickers)
        self._add_single_date()
        self._chosen: list[str] = []
        self.references = [self.reference]
        for number in range(2, _MOST_REFERENCES + 1):
            self.references.append(make_raster_combo(tr("Add another date…")))
            self.form.addRow(tr("Reference {number}", number=number), self.references[-1])
        self.methods = make_narrow(QComboBox())
        self.methods.addItem(tr("Seamless fill"), "fill")
        self.methods.addItem(tr("Published: α × reference"), "restore")
        self.form.addRow(tr("Method"), self.methods)
        self.all_fields = {
            "fill": Fields(RemovalSettings, self),
            "restore": Fields(RestoreSettings, self),
        }
        self.alpha: Any = self.all_fields["restore"].make("alpha", (0, 3), 3)
        self.alpha.show_value(1)
        self.alpha.edited.connect(self._take_alpha)
        self.form.addRow("α", self.alpha)
        self._stack = QStackedWidget()
        self._stack.addWidget(self._make_fill_controls(self.all_fields["fill"]))
        self._stack.addWidget(self._make_alpha_controls(self.all_fields["restore"]))
        self._stack.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.form.addRow(self._stack)
        self.show_replaced = QCheckBox(tr("Preview what will be replaced"))
        self.show_replaced.toggled.connect(self.announce)
        self.form.addRow(self.show_replaced)
        self.note = make_note()
        self.form.addRow(self.note)
        for combo in self.references:
            combo.layerChanged.connect(self._follow_references)
        self.pickers.changed.connect(self.announce)
        for fields in (*self.all_fields.values(), self.single_fields):
            fields.changed.connect(self._follow)
        self.methods.currentIndexChanged.connect(self._follow)
        self._follow()

    def _add_single_date(self) -> None:
        self.single = QGroupBox(tr("Clean it with no other date"))
        self.single.setCheckable(True)
        self.single.setChecked(False)
        self.single.toggled.connect(self.announce)
        self.single_fields, form = Fields(SingleDateSettings, self), make_form(self.single)
        form.setContentsMargins(4, 4, 4, 4)
        self.single_fields.add_row(form, "correct_haze")
        self.single_fields.add_row(form, "hole_size", (0, 1000))
        self.form.addRow(self.single)

    def _take_alpha(self, alpha: float) -> None:
        if self.methods.currentData() != "restore":
            self.choose_method("restore")
            self.told.emit(tr("Only the published method has an α, so that method is now chosen."))

    def mark(self, field: str) -> bool:
        if field == "reference":
            self.pickers.setCollapsed(False)
        return super().mark(field)

    def cleans_alone(self) -> bool:
        return bool(self.single.isChecked() and not self.layers())

    def reference_bands(self) -> dict[str, Any]:
        """The Processing parameters for the bands that were chosen for the first reference."""
        return self.pickers.parameters(PICKED_ROLES, REFERENCE_PREFIX) if self.layers() else {}

    def _make_fill_controls(self, fields: Fields) -> Any:
        holder = QWidget()
        form = make_form(holder)
        for name in (
            "replace",
            "widen",
            "correct_haze",
            "fill_gaps",
            "interpolate",
            "screen_references",
        ):
            fields.add_row(form, name)
        return holder

    def _make_alpha_controls(self, fields: Fields) -> Any:
        holder = QWidget()
        form = make_form(holder)
        fields.add_row(form, "replace")
        spec = RemovalSettings.specs()["widen"]
        self.widen_first = QCheckBox(tr(spec.label))
        self.widen_first.setToolTip(f"<p>{tr(spec.help)}</p>")
        self.widen_first.toggled.connect(self._follow)
        form.addRow(self.widen_first)
        self.computed = QCheckBox(tr("Compute α from the clear pixels"))
        self.computed.clicked.connect(
            lambda computed: fields.set("alpha", None if computed else self.alpha.box.value())
        )
        form.addRow(self.computed)
        return holder

    def choose_method(self, key: str) -> None:
        self.methods.setCurrentIndex(max(self.methods.findData(key), 0))

    def _follow_references(self, *details: object) -> None:
        chosen = [c.currentLayer().id() for c in self.references if c.currentLayer() is not None]
        if chosen != self._chosen:
            self._chosen = chosen
            self.pickers.follow(self.reference.currentLayer())
            # That one reference is clear says nothing of the next.
            self.all_fields["fill"].set("screen_references", True)

    def add_reference(self, layer: Any) -> None:
        if layer not in self.layers():
            combos = self.references if self.methods.currentData() == "fill" else [self.reference]
            next((c for c in combos if c.currentLayer() is None), combos[-1]).setLayer(layer)

    def clear_references(self) -> None:
        for combo in self.references:
            combo.setLayer(None)

    def _follow(self, *details: object) -> None:
        self._stack.setCurrentIndex(self.methods.currentIndex())
        self.computed.setChecked(self.all_fields["restore"].values["alpha"] is None)
        takes_several = self.methods.currentData() == "fill"
        for before, combo in zip(self.references, self.references[1:]):
            shown = takes_several and bool(before.currentLayer() or combo.currentLayer())
            combo.setVisible(shown)
            self.form.labelForField(combo).setVisible(shown)
        # They would do nothing with no reference.
        has_reference = bool(self.layers())
        for widget in (self.methods, self.alpha, self._stack, self.show_replaced):
            widget.setEnabled(has_reference)
        for widget in (self.pickers, self._stack):
            widget.setVisible(has_reference)
        self.single.setVisible(not has_reference)
        self.announce()

    def layers(self) -> list[Any]:
        combos = self.references if self.methods.currentData() == "fill" else [self.reference]
        return [combo.currentLayer() for combo in combos if combo.currentLayer() is not None]

    def widens(self) -> bool:
        is_fill = self.methods.currentData() == "fill"
        widen = self.all_fields["fill"].values["widen"] if is_fill else self.widen_first.isChecked()
        return bool(widen and self.layers())

    def replaced(self) -> Classes | None:
        fields = self.all_fields[self.methods.currentData()]
        return fields.values["replace"] if self.layers() else None

    def restoring(self, image_layer: Any) -> Restoring | None:
        layers = self.layers()
        if not layers:
            return Restoring((), self.single_fields.settings()) if self.cleans_alone() else None
        if any(layer.source() == image_layer.source() for layer in layers):
            message = tr("The reference is the cloudy image itself: choose another date.")
            raise UncloudedError(message, "reference")
        try:
            algorithm = QgsApplication.processingRegistry().algorithmById("unclouded:fill")
            given = {"REFERENCES": layers, **self.reference_bands()}
            images = tuple(read_references(Arguments(algorithm, given, QgsProcessingContext())))
        except UncloudedError as error:
            raise UncloudedError(str(error), "reference") from None
        method = self.methods.currentData()
        widen_first = method == "restore" and self.widen_first.isChecked()
        return Restoring(images, self.all_fields[method].settings(), widen_first)

    def show_frame(self, frame: Frame | None) -> None:
        self.note.setText(frame.restoration_note if frame else "")
        if frame and frame.alphas and self.computed.isChecked():
            self.alpha.show_value(sum(frame.alphas) / len(frame.alphas))
