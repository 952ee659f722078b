"""The buttons that correct the mask by hand."""

from __future__ import annotations

from typing import Any, Callable

from qgis.core import QgsCoordinateTransform, QgsCsException, QgsGeometry, QgsProject
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QHBoxLayout, QLabel, QSpinBox, QWidget

from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...core.masks.codes import LEGEND
from ...jobs.preview.objects import Patch
from ..canvas.drawing import Brush, ObjectTool, PolygonTool
from ..canvas.map_tools import MapTools
from ..pages.page import make_tool_button
from ..work.corrections import add_correction, undo_correction
from ..work.polygons import CLASSES
from .fields import guard_wheel, make_narrow


class CorrectionRow(QWidget):
    changed = pyqtSignal()
    failed = pyqtSignal(str)

    def __init__(
        self,
        canvas: Any,
        tools: MapTools,
        find_image: Callable[[], Any],
        find_folder: Callable[[], str],
    ) -> None:
        super().__init__()
        self._canvas, self._find_image, self._find_folder = canvas, find_image, find_folder
        self.patch: Patch | None = None  # of the latest preview
        self.brush_button = make_tool_button(
            "mActionToggleEditing.svg", tr("Brush: drag on the map")
        )
        self.polygon_button = make_tool_button(
            "mActionCapturePolygon.svg", tr("Polygon: click its corners, and right-click to finish")
        )
        self.object_button = make_tool_button(
            "mActionSelect.svg",
            tr("Whole object: click a false cloud or shadow to remove it, a missed one to add it"),
        )
        self.undo_button = make_tool_button("mActionUndo.svg", tr("Undo the last correction"))
        self.classes, self.size = make_narrow(QComboBox()), guard_wheel(QSpinBox())
        for code in CLASSES:
            self.classes.addItem(tr(LEGEND[code].name), code)
        self.classes.setToolTip(tr("What the brush and the polygon draw."))
        self._brush = Brush(canvas)
        self.size.setRange(2, 200)
        self.size.setSuffix(tr(" px"))
        self.size.setValue(self._brush.width)
        self.size.setToolTip(tr("The brush's width, in pixels of the screen."))
        self.size.valueChanged.connect(lambda width: setattr(self._brush, "width", width))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(3)
        row.addWidget(QLabel(tr("Correct")))
        for tool, button, use in (
            (self._brush, self.brush_button, self._add_shape),
            (PolygonTool(canvas), self.polygon_button, self._add_shape),
            (ObjectTool(canvas), self.object_button, self._add_object),
        ):
            tools.add(tool, button)
            tool.drawn.connect(lambda drawn, use=use: self._edit(use, drawn))
            tool.undo_pressed.connect(self.undo_button.click)
            # The preview may be resting, and a correction needs it.
            tool.activated.connect(self.changed)
            row.addWidget(button)
        row.addWidget(self.classes, 1)
        row.addWidget(self.size)
        row.addWidget(self.undo_button)
        self.undo_button.clicked.connect(lambda: self._edit(undo_correction))

    def _edit(self, change: Callable[..., None], *given: Any) -> None:
        image = self._find_image()
        if image is None:
            return
        try:
            change(image, *given)
        except UncloudedError as error:
            self.failed.emit(str(error))
        except QgsCsException:
            self.failed.emit(tr("That place is not on the image: draw over the image."))
        self.changed.emit()

    def _to_image(self, image: Any, shape: Any) -> Any:
        crs = self._canvas.mapSettings().destinationCrs()
        shape.transform(QgsCoordinateTransform(crs, image.crs(), QgsProject.instance()))
        return shape

    def _add_shape(self, image: Any, shape: Any) -> None:
        shape = self._to_image(image, shape)
        if not shape.intersects(image.extent()):
            raise UncloudedError(tr("That place is not on the image: draw over the image."))
        add_correction(image, shape, self.classes.currentData(), self._find_folder())

    def _add_object(self, image: Any, point: Any) -> None:
        point = self._to_image(image, QgsGeometry.fromPointXY(point)).asPoint()
        found = self.patch.trace(point.x(), point.y()) if self.patch else None
        if found is None:
            raise UncloudedError(
                tr("No cloud or shadow stands out there: click its middle, or use the brush.")
            )
        shape = QgsGeometry()
        shape.fromWkb(found[0])
        add_correction(image, shape, found[1], self._find_folder())
