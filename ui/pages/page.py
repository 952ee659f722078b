"""What the dialog's pages share."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication, QgsMapLayerProxyModel
from qgis.gui import QgsScrollArea
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QFormLayout, QFrame, QLabel, QToolButton, QVBoxLayout, QWidget

from ..widgets.fields import make_narrow, mark_label
from ..widgets.layer_combo import LayerCombo


class Page(QWidget):
    """One tab of the dialog: a form whose rows can be marked as at fault."""

    changed = pyqtSignal()

    def __init__(self, *, scrolls: bool = True) -> None:
        super().__init__()
        self._labels: dict[str, Any] = {}
        body, layout = QWidget(), QVBoxLayout(self)
        self.form = make_form(body)
        self.form.setContentsMargins(4, 4, 4, 2)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(make_scrolling(body) if scrolls else body)

    def add_row(self, field: str, label: str, content: Any) -> None:
        """Add a labelled row. `field` is the name by which errors refer to it."""
        self._labels[field] = QLabel(label)
        self.form.addRow(self._labels[field], content)

    def mark(self, field: str) -> bool:
        """Show `field` as at fault, and say whether it is on this page."""
        return mark_label(self._labels, field)

    def announce(self, *details: object) -> None:
        self.changed.emit()


def make_form(parent: Any) -> Any:
    form = QFormLayout(parent)
    form.setContentsMargins(0, 0, 0, 0)
    form.setVerticalSpacing(3)
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return form


def make_scrolling(widget: Any) -> Any:
    scroll = QgsScrollArea()
    scroll.setWidget(widget)
    scroll.setWidgetResizable(True)
    scroll.setFrameShape(QFrame.Shape.NoFrame)
    scroll.setMinimumHeight(50)
    return scroll


def make_raster_combo(blank: str = "") -> Any:
    """A box for choosing a raster layer. With `blank`, no layer is an option with that text."""
    combo = make_narrow(LayerCombo())
    combo.setFilters(QgsMapLayerProxyModel.Filter.RasterLayer)
    if blank:
        combo.setAllowEmptyLayer(True, blank)
        combo.setLayer(None)
    return combo


def make_tool_button(icon: str, tip: str) -> Any:
    button = QToolButton()
    button.setIcon(QgsApplication.getThemeIcon(icon))
    button.setToolTip(tip)
    button.setAccessibleName(tip)
    return button
