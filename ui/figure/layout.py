"""An ordinary print layout, which the user can go on editing. Lengths are in millimetres."""

from __future__ import annotations

import itertools
from typing import Any

from qgis.core import (
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemScaleBar,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsPrintLayout,
    QgsProject,
    QgsScaleBarSettings,
    QgsTextFormat,
)
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QFont

from ...core.base.text import tr
from ...jobs.filling.outline import FigureFacts

_PAGE_WIDTH, _MARGIN, _GAP = 297, 12, 6
_MAP_WIDTH = (_PAGE_WIDTH - 2 * _MARGIN - _GAP) / 2
_LOWEST_MAP, _TALLEST_MAP = 60, 145
_TITLE_HEIGHT, _KEY_HEIGHT, _CREDIT_HEIGHT = 9, 18, 12
_SHORTEST_BAR, _LONGEST_BAR = 40, 90
_TITLE_POINTS, _TEXT_POINTS = 13, 9


def lay_out_figure(before: Any, after: Any, outline: Any, facts: FigureFacts) -> Any:
    """Make a print layout of before and after, add it to the project, and return it."""
    project, extent = QgsProject.instance(), after.extent()
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    height = min(max(_MAP_WIDTH * extent.height() / extent.width(), _LOWEST_MAP), _TALLEST_MAP)
    top, right = _MARGIN + _TITLE_HEIGHT, _MARGIN + _MAP_WIDTH + _GAP
    bottom = top + height + 2
    page = QgsLayoutSize(_PAGE_WIDTH, bottom + _KEY_HEIGHT + _CREDIT_HEIGHT + _MARGIN / 2)
    layout.pageCollection().page(0).setPageSize(page)
    titles = tr("As observed, {day}", day=facts.day), tr("Restored")
    if facts.references:
        titles = titles[0], tr("Restored from {days}", days=", ".join(facts.references))
    maps = []
    for left, title, layers in zip((_MARGIN, right), titles, ([before], [outline, after])):
        _add_label(layout, title, QRectF(left, _MARGIN, _MAP_WIDTH, _TITLE_HEIGHT), _TITLE_POINTS)
        maps.append(_add_map(layout, layers, after, QRectF(left, top, _MAP_WIDTH, height)))
    if after.crs().isValid():
        _add_scale_bar(layout, maps[0]).attemptMove(QgsLayoutPoint(_MARGIN, bottom))
    _add_legend(layout, maps[1], outline).attemptMove(QgsLayoutPoint(right, bottom))
    credit = ". ".join(facts.credits) or tr("Data: add its provider's credit here")
    box = QRectF(_MARGIN, bottom + _KEY_HEIGHT, _PAGE_WIDTH - 2 * _MARGIN, _CREDIT_HEIGHT)
    _add_label(
        layout, tr("{credit}. Cloud removed with Unclouded.", credit=credit), box, _TEXT_POINTS
    )
    names = (f"{before.name()} {tr('figure')}" + f" {n}" * (n > 1) for n in itertools.count(1))
    layout.setName(next(name for name in names if not project.layoutManager().layoutByName(name)))
    project.layoutManager().addLayout(layout)
    return layout


def _add_label(layout: Any, text: str, box: Any, points: int) -> None:
    label, font = QgsLayoutItemLabel(layout), QFont()
    font.setPointSize(points)
    if hasattr(label, "setTextFormat"):  # from QGIS 3.24
        label.setTextFormat(QgsTextFormat.fromQFont(font))
    else:
        label.setFont(font)
    # A label would run [% … %] as an expression.
    label.setText(text.replace("[%", "[ %"))
    label.attemptSetSceneRect(box)
    layout.addLayoutItem(label)


def _add_map(layout: Any, layers: list[Any], like: Any, box: Any) -> Any:
    view = QgsLayoutItemMap(layout)
    view.attemptSetSceneRect(box)
    view.setCrs(like.crs())
    view.setLayers(layers)
    view.setKeepLayerSet(True)
    view.zoomToExtent(like.extent())
    view.setFrameEnabled(True)
    layout.addLayoutItem(view)
    return view


def _add_scale_bar(layout: Any, view: Any) -> Any:
    bar = QgsLayoutItemScaleBar(layout)
    layout.addLayoutItem(bar)
    bar.setLinkedMap(view)
    bar.applyDefaultSettings()
    bar.applyDefaultSize(bar.guessUnits())
    # The default segments can be narrower than their labels.
    bar.setSegmentSizeMode(QgsScaleBarSettings.SegmentSizeMode.SegmentSizeFitWidth)
    bar.setMinimumBarWidth(_SHORTEST_BAR)
    bar.setMaximumBarWidth(_LONGEST_BAR)
    bar.setHeight(2)
    bar.update()
    return bar


def _add_legend(layout: Any, view: Any, outline: Any) -> Any:
    legend = QgsLayoutItemLegend(layout)
    layout.addLayoutItem(legend)
    legend.setLinkedMap(view)
    legend.setAutoUpdateModel(False)
    legend.model().rootGroup().removeAllChildren()
    legend.model().rootGroup().addLayer(outline)
    legend.setBoxSpace(0)
    return legend
