"""The map tools that draw. Shapes and points are in the map's CRS."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsGeometry, QgsRectangle, QgsWkbTypes
from qgis.gui import QgsMapTool, QgsRubberBand
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QKeySequence


class EditTool(QgsMapTool):
    """The base of the drawing tools: it sketches a shape, and emits it as `drawn` when done."""

    drawn = pyqtSignal(object)
    undo_pressed = pyqtSignal()

    def __init__(self, canvas: Any) -> None:
        super().__init__(canvas)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self._points: list[Any] = []
        self._band: Any = None

    def _sketch(self, shape: Any) -> None:
        if self._band is None:
            self._band = QgsRubberBand(self.canvas(), QgsWkbTypes.GeometryType.PolygonGeometry)
            self._band.setStrokeColor(QColor(230, 30, 30))
            self._band.setFillColor(QColor(255, 255, 255, 70))
        self._band.setToGeometry(shape, None)

    def _drop(self) -> None:
        self._points = []
        if self._band is not None:
            self.canvas().scene().removeItem(self._band)
            sip.delete(self._band)
            self._band = None

    def keyPressEvent(self, event: Any) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._drop()
        elif event.matches(QKeySequence.StandardKey.Undo):
            self.undo_pressed.emit()

    def deactivate(self) -> None:
        self._drop()
        super().deactivate()


class Brush(EditTool):
    width = 20  # pixels of the screen

    def _stroke(self, points: list[Any]) -> Any:
        line = QgsGeometry.fromPolylineXY([*points, points[-1]])
        return line.buffer(self.width / 2 * self.canvas().mapUnitsPerPixel(), 6)

    def canvasPressEvent(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._points = [event.mapPoint()]

    def canvasMoveEvent(self, event: Any) -> None:
        if self._points:
            self._points.append(event.mapPoint())
        self._sketch(self._stroke(self._points or [event.mapPoint()]))

    def canvasReleaseEvent(self, event: Any) -> None:
        if self._points:
            stroke = self._stroke([*self._points, event.mapPoint()])
            self._drop()
            self.drawn.emit(stroke)


class PolygonTool(EditTool):
    def canvasMoveEvent(self, event: Any) -> None:
        if self._points:
            self._sketch(QgsGeometry.fromPolygonXY([[*self._points, event.mapPoint()]]))

    def canvasReleaseEvent(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._points.append(event.mapPoint())
            return
        points = self._points
        self._drop()
        if len(points) > 2:
            # An outline that crosses itself becomes several polygons.
            self.drawn.emit(QgsGeometry.fromPolygonXY([points]).makeValid().buffer(0, 1))


class ObjectTool(EditTool):
    """Emits the point that is clicked, to pick a whole cloud or shadow."""

    def canvasReleaseEvent(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.drawn.emit(event.mapPoint())


class RectangleTool(EditTool):
    def _span(self, event: Any) -> Any:
        return QgsRectangle(self._points[0], event.mapPoint())

    def canvasPressEvent(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._points = [event.mapPoint()]

    def canvasMoveEvent(self, event: Any) -> None:
        if self._points:
            self._sketch(QgsGeometry.fromRect(self._span(event)))

    def canvasReleaseEvent(self, event: Any) -> None:
        if self._points:
            box = self._span(event)
            self._points = []
            if not box.isEmpty():
                self._sketch(QgsGeometry.fromRect(box))
                self.drawn.emit(box)
