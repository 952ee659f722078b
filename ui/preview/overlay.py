"""The preview on the map. It is a canvas item, so the project never holds it."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsPointXY
from qgis.gui import QgsMapCanvasItem
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QImage, QTransform

from ...algorithms.support.layers import describe_crs
from ...core.arrays.band import Array
from ...rasters.grids.grid import Grid


def describe_view(canvas: Any) -> Grid:
    """The canvas's pixels as a grid."""
    settings = canvas.mapSettings()
    size, to_map = settings.outputSize(), settings.mapToPixel().toMapCoordinates
    origin, right, down = to_map(0, 0), to_map(1000, 0), to_map(0, 1000)
    across, along = (right - origin) / 1000, (down - origin) / 1000
    transform = origin.x(), across.x(), along.x(), origin.y(), across.y(), along.y()
    crs = describe_crs(settings.destinationCrs())
    return Grid(max(size.width(), 1), max(size.height(), 1), transform, crs)


class Overlay(QgsMapCanvasItem):
    """A picture drawn over the map canvas, placed by the view that it was made for."""

    def __init__(self, canvas: Any, level: int = -1) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._view: Grid | None = None
        self.image = QImage()
        self.setZValue(level)

    def show_picture(self, picture: Array | None, view: Grid | None, opacity: float = 1) -> None:
        image = None
        if picture is not None and view is not None:
            pixels = picture.tobytes()
            image = QImage(pixels, view.width, view.height, QImage.Format.Format_ARGB32).copy()
        self.setOpacity(opacity)
        self.show_image(image, view)

    def show_image(self, image: Any, view: Grid | None) -> None:
        # This must come while the old bounds hold, or the scene keeps a stale pointer.
        self.prepareGeometryChange()
        self._view, self.image = (None, QImage()) if image is None else (view, image)
        self.updatePosition()

    def updatePosition(self) -> None:
        """Move and scale the picture with the map, until its successor is ready."""
        if self._view is not None:
            origin, right, down = (
                self.toCanvasCoordinates(QgsPointXY(*self._view.to_map(x, y)))
                for x, y in ((0, 0), (1, 0), (0, 1))
            )
            across, along = right - origin, down - origin
            self.setTransform(
                QTransform(across.x(), across.y(), along.x(), along.y(), origin.x(), origin.y())
            )
        self.update()

    def boundingRect(self) -> Any:
        return QRectF(0, 0, self._view.width, self._view.height) if self._view else QRectF()

    def paint(self, painter: Any, *style: Any) -> None:
        painter.drawImage(self.boundingRect(), self.image)

    def remove(self) -> None:
        self._canvas.scene().removeItem(self)
        sip.delete(self)
