"""A list of layers in which long names show the part that differs."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from qgis.gui import QgsMapLayerComboBox
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QStyle, QStyleOptionComboBox, QStylePainter


def shorten_name(name: str, others: Iterable[str], metrics: Any, width: int) -> str:
    agreements = ([a == b for a, b in zip(name, other)] for other in others if other != name)
    shared = name[: max(([*same, False].index(False) for same in agreements), default=0)]
    tail = "…" + name[len(re.sub(r"[^\W_]*$", "", shared)) :]
    if shared and metrics.horizontalAdvance(tail) > width < metrics.horizontalAdvance(name):
        return str(metrics.elidedText(tail, Qt.TextElideMode.ElideRight, width))
    return str(metrics.elidedText(name, Qt.TextElideMode.ElideLeft, width))


class LayerCombo(QgsMapLayerComboBox):
    """A layer box that shortens long names, and is left blank when its layer is removed."""

    def __init__(self) -> None:
        super().__init__()
        self._is_losing = False
        self.model().rowsAboutToBeRemoved.connect(self._note_loss)
        self.model().rowsRemoved.connect(self._let_go)

    def _note_loss(self, parent: Any, first: int, last: int) -> None:
        self._is_losing = first <= self.currentIndex() <= last

    def _let_go(self, *details: object) -> None:
        """Choose no layer if the current one was removed. Qt silently moves on to the next."""
        if self._is_losing:
            self._is_losing = False
            self.setLayer(None)
            self.layerChanged.emit(None)

    def paintEvent(self, event: Any) -> None:
        option, painter = QStyleOptionComboBox(), QStylePainter(self)
        self.initStyleOption(option)
        box = QStyle.ComplexControl.CC_ComboBox
        field = self.style().subControlRect(
            box, option, QStyle.SubControl.SC_ComboBoxEditField, self
        )
        if self.currentLayer() is None:
            # QGIS is left with no row at all when its layer goes.
            option.currentText = self.itemText(0) if self.allowEmptyLayer() else ""
        else:
            names, width = (
                map(self.itemText, range(self.count())),
                field.width() - self.iconSize().width() - 8,
            )
            option.currentText = shorten_name(option.currentText, names, self.fontMetrics(), width)
        painter.drawComplexControl(box, option)
        painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)

    def showPopup(self) -> None:
        self.view().setTextElideMode(Qt.TextElideMode.ElideLeft)
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, 700))
        super().showPopup()
