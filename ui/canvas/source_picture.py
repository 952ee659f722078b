"""The image that is being worked on, drawn over whatever else the map shows."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsMapRendererParallelJob, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal
from qgis.PyQt.QtGui import QColor

from ..preview.overlay import describe_view


class SourcePicture(QObject):
    """Renders the layer as the map would, under the vector layers that are on."""

    rendered = pyqtSignal(object, object)  # a QImage and its view, or None twice

    def __init__(self, canvas: Any, parent: Any) -> None:
        super().__init__(parent)
        self._canvas, self._layer_id = canvas, ""
        self._job: Any = None
        self._ending: list[Any] = []
        self._timer = QTimer(self, singleShot=True, interval=0, timeout=self._render)
        self._outside = (
            (canvas.renderStarting, self._timer.start),
            (QgsProject.instance().layersWillBeRemoved, self._stop),
        )
        for signal, slot in self._outside:
            signal.connect(slot)

    def follow(self, layer: Any) -> None:
        """Keep a picture of this layer up to date, or stop with None."""
        layer_id = layer.id() if layer is not None else ""
        if layer_id != self._layer_id:
            self._layer_id = layer_id
            self._abandon()
            self.rendered.emit(None, None)
            self._timer.start()

    def _abandon(self) -> None:
        """Cancel the render without waiting, which would freeze QGIS while GDAL reads a scene."""
        job, self._job = self._job, None
        self._ending = [each for each in self._ending if each.isActive()]
        if job is not None and job.isActive():
            job.finished.disconnect(self._finish)
            job.cancelWithoutBlocking()
            self._ending.append(job)

    def _stop(self, *details: object) -> None:
        self._abandon()
        while self._ending:
            self._ending.pop().cancel()

    def _render(self) -> None:
        self._abandon()
        layer = QgsProject.instance().mapLayer(self._layer_id)
        if layer is None:
            return
        settings = type(self._canvas.mapSettings())(self._canvas.mapSettings())
        vectors = [each for each in settings.layers() if isinstance(each, QgsVectorLayer)]
        settings.setLayers([*vectors, layer])
        settings.setBackgroundColor(QColor(0, 0, 0, 0))
        self._view, self._job = describe_view(self._canvas), QgsMapRendererParallelJob(settings)
        self._job.finished.connect(self._finish)
        self._job.start()

    def _finish(self) -> None:
        if self._job is not None:
            self.rendered.emit(self._job.renderedImage(), self._view)

    def dispose(self) -> None:
        self.follow(None)
        self._stop()
        for signal, slot in self._outside:
            signal.disconnect(slot)
