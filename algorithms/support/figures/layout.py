"""An ordinary print layout, which the user can go on editing. Lengths are in millimetres."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFillSymbol,
    QgsLayoutItemLabel,
    QgsLayoutItemMap,
    QgsLayoutItemMapGrid,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsLayoutItemShape,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsPrintLayout,
    QgsProject,
    QgsScaleBarSettings,
    QgsTextFormat,
)
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QFont

_MARGIN, _GAP = 16, 10
_MAP_WIDTHS = {1: 178, 2: 127.5}  # by how many there are. They make a page as wide as A4's sides.
_LOWEST_MAP, _TALLEST_MAP = 60, 178
_TITLE_HEIGHT, _KEY_HEIGHT, _CREDIT_HEIGHT, _TICKS_HEIGHT = 9, 20, 12, 7
_SHORTEST_BAR, _LONGEST_BAR = 30, 60
_ARROW, _ARROW_LEFT, _KEY_LEFT, _KEY_WIDTH, _KEY_ROW = 10, 78, 94, 44, 5
_MOST_KEYS = 8
_TITLE_POINTS, _TEXT_POINTS, _TICK_POINTS = 13, 9, 7
# Seconds of arc between lines of latitude and longitude, of which a map gets at least two.
_INTERVALS = (1, 5, 15, 30, 60, 120, 300, 600, 1800, 3600, 7200, 18_000, 36_000, 108_000)

Key = Mapping[str, tuple[int, int, int, int]]  # a colour with no opacity is drawn as an outline


class Panel(NamedTuple):
    """One map of a figure, with its layers from the top down."""

    title: str
    layers: list[Any]


def lay_out_figure(panels: Sequence[Panel], like: Any, key: Key, credit: str) -> Any:
    """A print layout of maps side by side, each of the extent of the layer `like`."""
    layout, extent = QgsPrintLayout(QgsProject.instance()), like.extent()
    layout.initializeDefaults()
    width = _MAP_WIDTHS[len(panels)]
    height = min(max(width * extent.height() / extent.width(), _LOWEST_MAP), _TALLEST_MAP)
    top, across = _MARGIN / 2 + _TITLE_HEIGHT, len(panels) * (width + _GAP) - _GAP
    bottom = top + height + _TICKS_HEIGHT
    page = QgsLayoutSize(across + 2 * _MARGIN, bottom + _KEY_HEIGHT + _CREDIT_HEIGHT + 2)
    layout.pageCollection().page(0).setPageSize(page)
    maps = []
    for place, (title, layers) in enumerate(panels):
        left = _MARGIN + place * (width + _GAP)
        _add_label(layout, title, QRectF(left, _MARGIN / 2, width, _TITLE_HEIGHT), _TITLE_POINTS)
        maps.append(_add_map(layout, layers, like, QRectF(left, top, width, height)))
    if like.crs().isValid():
        for view in maps:
            _add_coordinates(view, like)
        _add_scale_bar(layout, maps[0]).attemptMove(QgsLayoutPoint(_MARGIN, bottom))
        _add_north_arrow(layout, maps[0], QRectF(_MARGIN + _ARROW_LEFT, bottom, _ARROW, _ARROW))
    _add_key(layout, key, _MARGIN + (width + _GAP if maps[1:] else _KEY_LEFT), bottom)
    box = QRectF(_MARGIN, bottom + _KEY_HEIGHT, across, _CREDIT_HEIGHT)
    _add_label(layout, credit, box, _TEXT_POINTS)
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


def _add_coordinates(view: Any, like: Any) -> None:
    degrees, grid = QgsCoordinateReferenceSystem("EPSG:4326"), view.grid()
    to_degrees = QgsCoordinateTransform(like.crs(), degrees, QgsProject.instance())
    box = to_degrees.transformBoundingBox(view.extent())
    across, down = (
        max((step for step in _INTERVALS if 2.2 * step <= 3600 * span), default=1)
        for span in (box.width(), box.height())
    )
    kinds = QgsLayoutItemMapGrid
    grid.setEnabled(True)
    grid.setCrs(degrees)
    grid.setIntervalX(across / 3600)
    grid.setIntervalY(down / 3600)
    grid.setStyle(kinds.GridStyle.FrameAnnotationsOnly)
    grid.setFrameStyle(kinds.FrameStyle.ExteriorTicks)
    grid.setFrameWidth(1)
    grid.setAnnotationEnabled(True)
    grid.setAnnotationPrecision(0)
    formats = kinds.AnnotationFormat
    has_seconds = min(across, down) < 60
    grid.setAnnotationFormat(formats.DegreeMinuteSecond if has_seconds else formats.DegreeMinute)
    font = QFont()
    font.setPointSize(_TICK_POINTS)
    grid.setAnnotationTextFormat(QgsTextFormat.fromQFont(font))
    sides, modes = kinds.BorderSide, kinds.DisplayMode
    shown = {sides.Left: modes.LatitudeOnly, sides.Bottom: modes.LongitudeOnly}
    for side in (sides.Left, sides.Right, sides.Top, sides.Bottom):
        grid.setAnnotationDisplay(shown.get(side, modes.HideAll), side)
        grid.setFrameDivisions(shown.get(side, modes.HideAll), side)
    grid.setAnnotationDirection(kinds.AnnotationDirection.Vertical, sides.Left)
    view.updateBoundingRect()


def _add_north_arrow(layout: Any, view: Any, box: Any) -> None:
    arrow = QgsLayoutItemPicture(layout)
    layout.addLayoutItem(arrow)
    arrow.setPicturePath(":/images/north_arrows/layout_default_north_arrow.svg")
    arrow.attemptSetSceneRect(box)
    arrow.setLinkedMap(view)
    arrow.setNorthMode(QgsLayoutItemPicture.NorthMode.TrueNorth)


def _add_key(layout: Any, key: Key, left: float, top: float) -> None:
    """A legend of plain shapes. QGIS's own would list every value of a palette."""
    rows = _MOST_KEYS // 2
    for place, (name, (*colour, opacity)) in enumerate(list(key.items())[:_MOST_KEYS]):
        x, y = left + place // rows * _KEY_WIDTH, top + place % rows * _KEY_ROW
        shade = ",".join(map(str, colour))
        style = {"color": shade, "outline_color": "90,90,90", "outline_width": "0.1"}
        if not opacity:
            style = {"style": "no", "outline_color": shade, "outline_width": "0.35"}
        patch = QgsLayoutItemShape(layout)
        patch.setSymbol(QgsFillSymbol.createSimple(style))
        layout.addLayoutItem(patch)
        patch.attemptSetSceneRect(QRectF(x, y, 6, _KEY_ROW - 1.5))
        wide = _KEY_WIDTH * (1 if len(key) > rows else 2) - 7
        _add_label(layout, name, QRectF(x + 7, y - 0.3, wide, _KEY_ROW), _TEXT_POINTS)
