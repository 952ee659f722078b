"""The pixels in view by hue and value, with the two cloud classes as boxes that can be dragged."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.PyQt.QtCore import QLineF, QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QImage, QLinearGradient, QPainter, QPen
from qgis.PyQt.QtWidgets import QWidget

from ...core.arrays.band import Pixels
from ...core.base.text import tr, tr_later
from ...core.published.hsv import measure_hue_value
from .fields import Fields
from .histogram import LINE_COLOUR

_CLASSES = {"low": tr_later("Low"), "high": tr_later("High")}
_BINS = (50, 120)  # value, hue
_STRIP = 6


class HuePlot(QWidget):
    def __init__(self, fields: Fields) -> None:
        super().__init__()
        self._fields = fields
        self._density = QImage()
        self._held = ""
        self.setFixedHeight(150)
        self.setCursor(Qt.CursorShape.SizeAllCursor)
        self.setToolTip(tr("The pixels in view. Drag the side or bottom of a box to move a limit."))
        fields.changed.connect(lambda name: self.update())

    def show_composite(self, composite: Pixels | None) -> None:
        self._density = QImage()
        if composite is not None:
            hue, value = measure_hue_value(composite.values)
            shown = np.isfinite(hue) & ~composite.gaps()[0]
            counts = np.histogram2d(1 - value[shown], hue[shown], _BINS, ((0, 1), (0, 360)))[0]
            ink = (counts > 0) * (70 + 185 * np.log1p(counts) / np.log1p(max(counts.max(), 1)))
            pixels = np.ascontiguousarray(ink.astype(np.uint32) << 24 | np.uint32(0x30609A))
            image = QImage(pixels.tobytes(), *_BINS[::-1], QImage.Format.Format_ARGB32)
            self._density = image.copy()
        self.update()

    def _plot(self) -> Any:
        font = self.fontMetrics()
        left = font.horizontalAdvance("V 0") + 4
        return QRectF(left, 1, self.width() - left - 2, self.height() - font.height() - _STRIP)

    def box_of(self, kind: str) -> Any:
        plot, values = self._plot(), self._fields.values
        left, right = (
            plot.left() + plot.width() * values[f"{kind}_hue_{end}"] / 360 for end in ("min", "max")
        )
        return QRectF(left, plot.top(), right - left, plot.height() * (1 - values[f"{kind}_value"]))

    def paintEvent(self, event: Any) -> None:
        painter, plot, sides = QPainter(self), self._plot(), Qt.AlignmentFlag
        painter.fillRect(plot, self.palette().base())
        painter.drawImage(plot, self._density)
        rainbow = QLinearGradient(plot.topLeft(), plot.topRight())
        for sixth in range(7):
            rainbow.setColorAt(sixth / 6, QColor.fromHsv(sixth * 60 % 360, 200, 240))
        painter.fillRect(QRectF(plot.left(), plot.bottom(), plot.width(), _STRIP), rainbow)
        below = QRectF(plot.left(), plot.bottom() + _STRIP, plot.width(), self.height())
        beside = QRectF(0, plot.top(), plot.left(), plot.height())
        for area, side, text in (
            (below, sides.AlignLeft, "0°"),
            (below, sides.AlignHCenter, tr("Hue")),
            (below, sides.AlignRight, "360°"),
            (beside, sides.AlignTop, "V 1"),
            (beside, sides.AlignBottom, "V 0"),
        ):
            painter.drawText(area, side, text)
        for kind, label in _CLASSES.items():
            painter.setPen(QPen(LINE_COLOUR, 2))
            painter.drawRect(self.box_of(kind))
            painter.setPen(self.palette().text().color())
            corner = QPointF(4, self.fontMetrics().ascent() + 2)
            painter.drawText(self.box_of(kind).topLeft() + corner, tr(label))
        painter.end()

    def mousePressEvent(self, event: Any) -> None:
        point, distances = QPointF(event.pos()), {}
        for kind in _CLASSES:
            box = self.box_of(kind)
            x = min(max(point.x(), box.left()), box.right())
            y = min(point.y(), box.bottom())
            for name, nearest in (
                ("hue_min", QPointF(box.left(), y)),
                ("hue_max", QPointF(box.right(), y)),
                ("value", QPointF(x, box.bottom())),
            ):
                distances[f"{kind}_{name}"] = QLineF(point, nearest).length()
        self._held = min(distances, key=distances.__getitem__)

    def mouseMoveEvent(self, event: Any) -> None:
        plot = self._plot()
        if self._held.endswith("value"):
            value = (plot.bottom() - event.pos().y()) / plot.height()
            self._fields.set(self._held, round(min(max(value, 0), 1), 2))
        elif self._held:
            hue = 360 * (event.pos().x() - plot.left()) / plot.width()
            self._fields.set(self._held, round(min(max(hue, 0), 360)))

    def mouseReleaseEvent(self, event: Any) -> None:
        self._held = ""
