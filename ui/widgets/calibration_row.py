"""The controls that fit T1-T10 to a mask or to polygons that the user draws."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    Qgis,
    QgsMapLayerProxyModel,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtWidgets import QHBoxLayout, QPushButton, QWidget

from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...core.masks.codes import CLEAR, CLOUD
from ..pages.page import make_raster_combo, make_tool_button
from ..work.polygons import CLASSES, dress_layer


class CalibrationRow(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.layers = make_raster_combo(tr("Mask or polygons…"))
        kinds = QgsMapLayerProxyModel.Filter
        # From QGIS 3.34, joined flags are a plain number, which `setFilters` deprecates.
        as_flags = getattr(Qgis, "LayerFilters", None) or QgsMapLayerProxyModel.Filters
        self.layers.setFilters(as_flags(kinds.RasterLayer | kinds.PolygonLayer))
        self.layers.setLayer(None)
        self.draw_button = make_tool_button(
            "mActionCapturePolygon.svg", tr("Draw polygons over cloud and clear ground")
        )
        self.button = QPushButton(tr("Calibrate"))
        self.button.setToolTip(tr("Fit T1-T10 to this mask or these polygons."))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.layers, 1)
        row.addWidget(self.draw_button)
        row.addWidget(self.button)

    def parameters(self) -> dict[str, Any]:
        layer = self.layers.currentLayer()
        if layer is None:
            raise UncloudedError(tr("Give either a reference mask or sample polygons."))
        return {"SAMPLES" if isinstance(layer, QgsVectorLayer) else "REFERENCE": layer}

    def start_drawing(self, iface: Any) -> None:  # noqa: QGS105
        layer = QgsVectorLayer("Polygon?field=class:string", tr("Calibration samples"), "memory")
        layer.setCrs(iface.mapCanvas().mapSettings().destinationCrs())
        dress_layer(layer, {code: CLASSES[code] for code in (CLOUD, CLEAR)}, 120)
        QgsProject.instance().addMapLayer(layer, False)
        QgsProject.instance().layerTreeRoot().insertLayer(0, layer)
        self.layers.setLayer(layer)
        iface.setActiveLayer(layer)
        layer.startEditing()
        iface.actionAddFeature().trigger()
