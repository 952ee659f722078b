"""Clicking a pixel to see its values and tests."""

from __future__ import annotations

import math
from html import escape
from typing import Any

from qgis.core import QgsCsException
from qgis.gui import QgsMapToolEmitPoint
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QTextBrowser

from ...core.base.text import tr
from ...jobs.preview.inspection import Inspection
from ..canvas.map_tools import MapTools
from ..pages.page import make_tool_button


class Inspector(QTextBrowser):
    """Shows the values and the tests of the pixel that is clicked on the map."""

    changed = pyqtSignal()

    def __init__(self, canvas: Any, tools: MapTools) -> None:
        super().__init__()
        self._canvas = canvas
        self._clicked: Any = None
        self.tool = QgsMapToolEmitPoint(canvas)
        self.button = make_tool_button(
            "mActionIdentify.svg", tr("Click a pixel on the map to see its values and tests")
        )
        tools.add(self.tool, self.button)
        self.setFixedHeight(7 * self.fontMetrics().height())
        self.hide()
        self.button.toggled.connect(self._switch)
        self.tool.canvasClicked.connect(self._click)

    def _switch(self, on: bool) -> None:
        self.setVisible(on)
        self._clicked = None
        self.show_inspection(None)

    def _click(self, point: Any, button: Any) -> None:
        self._clicked = type(point)(point)
        self.changed.emit()

    def point_in(self, layer: Any) -> tuple[float, float] | None:
        if self._clicked is None:
            return None
        try:
            point = self._canvas.mapSettings().mapToLayerCoordinates(layer, self._clicked)
        except QgsCsException:
            return None
        return point.x(), point.y()

    def show_inspection(self, found: Inspection | None) -> None:
        if found is None:
            self.setPlainText(tr("Click a pixel of the image on the map."))
            return
        place = tr("column {column}, row {row}", column=found.column, row=found.row)
        values = [
            escape(f"{name} {value:.4g}" if math.isfinite(value) else f"{name} –").replace(
                " ", "\xa0"
            )
            for name, value in found.values.items()
        ]
        checks = [
            f"<b>✓ {escape(name)}</b>" if passed else f"✗ {escape(name)}"
            for name, passed, _ in found.checks
        ]
        details = [
            f" <i>({escape(check.detail)})</i>" * bool(check.detail) for check in found.checks
        ]
        lines = [f"<b>{escape(found.verdict)}</b>, {place}", ", ".join(values)]
        scrolled = self.verticalScrollBar().value()
        self.setHtml("<br>".join([*lines, *map(str.__add__, checks, details)]))
        self.verticalScrollBar().setValue(scrolled)
