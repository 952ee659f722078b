"""Before and after: a swipe across the map, and a key that flips all of it."""

from __future__ import annotations

from typing import Any, Callable

from qgis.core import QgsVectorLayer
from qgis.gui import QgsMapTool
from qgis.PyQt.QtCore import QEvent, QLineF, QObject, QRectF, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QPen
from qgis.PyQt.QtWidgets import QAbstractSpinBox, QPushButton

from ...core.base.text import tr
from ..preview.overlay import Overlay
from .map_tools import MapTools
from .source_picture import SourcePicture

FLIP_KEY = Qt.Key.Key_B


class _Curtain(Overlay):
    """An overlay that shows only the left `share` of its picture."""

    share = 1.0

    def paint(self, painter: Any, *style: Any) -> None:
        shown = self.boundingRect()
        shown.setWidth(shown.width() * self.share)
        painter.setClipRect(shown.adjusted(0, 0, 1, 0))
        super().paint(painter)
        if self.share < 1:
            label = QRectF(shown.right() - 70, 8, 66, 22)
            painter.fillRect(label, QColor(0, 0, 0, 160))
            painter.setPen(QPen(QColor("white"), 2))
            painter.drawLine(QLineF(shown.topRight(), shown.bottomRight()))
            painter.drawText(label, Qt.AlignmentFlag.AlignCenter, tr("Before"))


class _Swipe(QgsMapTool):
    moved = pyqtSignal(float)

    def canvasPressEvent(self, event: Any) -> None:
        self.moved.emit(event.pos().x() / self.canvas().mapSettings().outputSize().width())

    def canvasMoveEvent(self, event: Any) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            self.canvasPressEvent(event)


class Comparison(QObject):
    """Shows the source image over a result on the map, by a swipe or while B is held.

    It also puts the image under the preview, where other layers would be there.
    """

    def __init__(
        self, canvas: Any, tools: MapTools, find_source: Callable[[], Any], dock: Any
    ) -> None:
        super().__init__(dock)
        self._canvas, self._find_source, self._dock = canvas, find_source, dock
        self._share, self._is_flipped, self._is_previewing = 0.5, False, False
        self.curtain, self.backdrop = _Curtain(canvas, 0), Overlay(canvas, -2)
        self._picture = SourcePicture(canvas, self)
        self._picture.rendered.connect(self._show)
        self.button = QPushButton(tr("Compare"))
        self.button.setToolTip(
            tr("Drag across the map to swipe between before and after, or hold B to flip.")
        )
        swipe = _Swipe(canvas)
        swipe.setCursor(Qt.CursorShape.SplitHCursor)
        swipe.moved.connect(self._move)
        tools.add(swipe, self.button)
        self.button.toggled.connect(self.update)
        canvas.layersChanged.connect(self.update)
        for widget in (canvas, dock):
            widget.installEventFilter(self)

    def watch_number_boxes(self) -> None:
        """Catch the flip key in the dock's number boxes, which would take it for text."""
        for box in self._dock.findChildren(QAbstractSpinBox):
            box.installEventFilter(self)

    def set_previewing(self, previewing: bool) -> None:
        self._is_previewing = previewing
        self.update()

    def _move(self, share: float) -> None:
        self._share = min(max(share, 0), 1)
        self.update()

    def update(self, *details: object) -> None:
        source = self._find_source() if self._dock.isVisible() else None
        rasters = [each for each in self._canvas.layers() if not isinstance(each, QgsVectorLayer)]
        is_covered = source is not None and rasters[:1] != [source]
        self.backdrop.setVisible(self._is_previewing and is_covered)
        self.curtain.setVisible(self._is_flipped or self.button.isChecked())
        self.curtain.share = 1 if self._is_flipped else self._share
        self.curtain.update()
        # It is kept ready under a result, so that a flip is instant.
        self._picture.follow(source if is_covered or self.curtain.isVisible() else None)

    def _show(self, image: Any, view: Any) -> None:
        for item in (self.curtain, self.backdrop):
            item.show_image(image, view)

    def eventFilter(self, watched: Any, event: Any) -> bool:
        kind, kinds = event.type(), QEvent.Type
        if kind in (kinds.KeyPress, kinds.KeyRelease) and event.key() == FLIP_KEY:
            if not event.isAutoRepeat() and (kind == kinds.KeyRelease or not event.modifiers()):
                self._is_flipped = kind == kinds.KeyPress
                self.update()
            return isinstance(watched, QAbstractSpinBox) and not event.modifiers()
        elif kind in (kinds.FocusOut, kinds.WindowDeactivate) and self._is_flipped:
            # The key's release will go elsewhere.
            self._is_flipped = False
            self.update()
        return False

    def dispose(self) -> None:
        self._canvas.removeEventFilter(self)
        self._canvas.layersChanged.disconnect(self.update)
        self._picture.dispose()
        for item in (self.curtain, self.backdrop):
            item.remove()
