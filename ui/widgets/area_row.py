"""The row that chooses the study area."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsMapLayerProxyModel, QgsProcessingFeatureSourceDefinition
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QHBoxLayout, QWidget

from ...core.base.errors import UncloudedError
from ...core.base.text import tr, tr_later
from ..canvas.drawing import RectangleTool
from ..canvas.map_tools import MapTools
from ..pages.page import make_tool_button
from .fields import make_narrow
from .layer_combo import LayerCombo

# Projects store these keys.
_KINDS = {
    "whole": tr_later("The whole image"),
    "view": tr_later("The map view"),
    "rectangle": tr_later("A drawn rectangle"),
    "polygons": tr_later("A layer's polygons"),
    "selected": tr_later("Selected polygons"),
}


class AreaRow(QWidget):
    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.rectangle = ""  # as Processing writes an extent
        self._canvas: Any = None
        self.kinds = make_narrow(QComboBox())
        for key, label in _KINDS.items():
            self.kinds.addItem(tr(label), key)
        self.kinds.setToolTip(tr("The results are cut to it. The preview still shows all."))
        self.layers = make_narrow(LayerCombo())
        self.layers.setFilters(QgsMapLayerProxyModel.Filter.PolygonLayer)
        self.draw_button = make_tool_button("mActionSelectRectangle.svg", tr("Drag on the map"))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(self.kinds, 1)
        row.addWidget(self.layers, 1)
        row.addWidget(self.draw_button)
        self.kinds.currentIndexChanged.connect(self._follow_kind)
        self.kinds.activated.connect(self._switch_tool)
        self._follow_kind()

    def attach(self, canvas: Any, tools: MapTools) -> None:
        self._canvas = canvas
        tool = RectangleTool(canvas)
        tools.add(tool, self.draw_button)
        tool.drawn.connect(self._take_rectangle)

    @property
    def kind(self) -> str:
        return str(self.kinds.currentData())

    def choose(self, kind: str) -> None:
        self.kinds.setCurrentIndex(max(self.kinds.findData(kind), 0))

    def _follow_kind(self, *details: object) -> None:
        self.layers.setVisible(self.kind in ("polygons", "selected"))
        self.draw_button.setVisible(self.kind == "rectangle")
        self.changed.emit()

    def _switch_tool(self, *details: object) -> None:
        if self.draw_button.isChecked() != (self.kind == "rectangle"):
            self.draw_button.click()

    def _take_rectangle(self, box: Any) -> None:
        self.rectangle = self._describe(box)
        self.changed.emit()

    def _describe(self, box: Any) -> str:
        crs = self._canvas.mapSettings().destinationCrs()
        text = f"{box.xMinimum()},{box.xMaximum()},{box.yMinimum()},{box.yMaximum()}"
        return f"{text} [{crs.authid() or 'WKT:' + crs.toWkt()}]" if crs.isValid() else text

    def parameters(self) -> dict[str, Any]:
        """The study area as Processing parameters: EXTENT, CLIP, or neither for the whole image."""
        if self.kind == "whole":
            return {}
        if self.kind == "view":
            return {"EXTENT": self._describe(self._canvas.extent())}
        if self.kind == "rectangle":
            if not self.rectangle:
                message = tr("The study area is not drawn yet: drag a rectangle on the map.")
                raise UncloudedError(message, "extent")
            return {"EXTENT": self.rectangle}
        layer = self.layers.currentLayer()
        if layer is None or (self.kind == "selected" and not layer.selectedFeatureCount()):
            message = tr("The study area has no polygons: choose a layer, or select some in it.")
            raise UncloudedError(message, "extent")
        if self.kind == "selected":
            return {"CLIP": QgsProcessingFeatureSourceDefinition(layer.id(), True)}
        return {"CLIP": layer.id()}
