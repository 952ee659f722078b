"""A band's histogram with thresholds that can be dragged."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from qgis.PyQt.QtCore import QLineF, QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPainter, QPen
from qgis.PyQt.QtWidgets import QWidget

from ...core.arrays.band import Band
from ...core.base.text import tr
from .fields import Fields, Span

# 8-bit grey levels then fall three to a bin, with no comb of fuller bins.
_BINS = 85
_MARGIN = 6
LINE_COLOUR = QColor(215, 95, 0)


class Histogram(QWidget):
    def __init__(self, fields: Fields, height: int) -> None:
        super().__init__()
        self._fields = fields
        self._lines: Mapping[str, str] = {}
        self._title = ""
        self._span: Span = (0, 1)
        self._heights = np.zeros(_BINS)
        self._held = ""
        self.setFixedHeight(height)
        self.setCursor(Qt.CursorShape.SplitHCursor)
        self.setToolTip(tr("The pixels in view. Drag a line to move its threshold."))
        fields.changed.connect(lambda name: self.update())

    def set_lines(self, title: str, lines: Mapping[str, str], span: Span) -> None:
        """Set the title, the range and the thresholds drawn. `lines` maps settings to labels."""
        self._title, self._lines, self._span = title, lines, span

    def show_band(self, band: Band | None) -> None:
        values = np.zeros(0) if band is None else band.values()
        low, high = self._span
        counts = np.histogram(values[np.isfinite(values)] + 1e-6, _BINS, (low, high + 2e-6))[0]
        # The root keeps a small cloud visible beside a large sea.
        self._heights = np.sqrt(counts / max(counts.max(), 1))
        self.update()

    def position_of(self, name: str) -> float:
        low, high = self._span
        share = min(max((self._fields.values[name] - low) / (high - low), 0), 1)
        return _MARGIN + share * (self.width() - 2 * _MARGIN)

    def paintEvent(self, event: Any) -> None:
        painter, line = QPainter(self), self.fontMetrics().height()
        plot = QRectF(_MARGIN, 0, self.width() - 2 * _MARGIN, self.height() - line)
        painter.fillRect(plot, self.palette().base())
        width = plot.width() / _BINS
        for index, share in enumerate(self._heights.tolist()):
            bar = QRectF(
                _MARGIN + index * width, plot.bottom(), width + 0.5, -share * plot.height()
            )
            painter.fillRect(bar.normalized(), QColor(150, 170, 190))
        axis, sides = QRectF(_MARGIN, plot.bottom(), plot.width(), line), Qt.AlignmentFlag
        for side, text in (
            (sides.AlignLeft, f"{self._span[0]:g}"),
            (sides.AlignHCenter, self._title),
            (sides.AlignRight, f"{self._span[1]:g}"),
        ):
            painter.drawText(axis, side, text)
        for order, (name, label) in enumerate(self._lines.items()):
            x, size = self.position_of(name), self.fontMetrics().horizontalAdvance(label)
            painter.setPen(QPen(LINE_COLOUR, 2))
            painter.drawLine(QLineF(x, 0, x, plot.bottom()))
            painter.setPen(self.palette().text().color())
            left = x + 4 if x + 4 + size < plot.right() else x - 4 - size
            painter.drawText(QPointF(left, (order + 0.9) * (line - 2)), label)
        painter.end()

    def mousePressEvent(self, event: Any) -> None:
        x, y, line = event.pos().x(), event.pos().y(), self.fontMetrics().height() - 2
        # Of lines that lie together, take the one whose label is at the pointer's height.
        distances = {
            name: abs(self.position_of(name) - x) + abs((order + 0.5) * line - y) / 20
            for order, name in enumerate(self._lines)
        }
        self._held = min(distances, key=distances.__getitem__, default="")
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: Any) -> None:
        if self._held:
            low, high = self._span
            share = (event.pos().x() - _MARGIN) / (self.width() - 2 * _MARGIN)
            self._fields.set(self._held, round(low + (high - low) * min(max(share, 0), 1), 4))

    def mouseReleaseEvent(self, event: Any) -> None:
        self._held = ""
