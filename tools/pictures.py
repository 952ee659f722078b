"""Saves what QGIS shows as the pictures of the manual."""

import re
from pathlib import Path

import numpy as np
from driving import settle
from osgeo import gdal_array
from qgis.core import QgsProject
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor, QImage, QPainter
from qgis.PyQt.QtSvg import QSvgRenderer
from qgis.PyQt.QtWidgets import QApplication, QTableView
from qgis.utils import iface
from waiting import spin

IMAGES = Path(__file__).parents[1] / "docs/images"


def save_screen(dialog: object, name: str) -> None:
    spin(1)
    settle(dialog)
    iface.messageBar().clearWidgets()
    spin(0.5)
    picture = QApplication.primaryScreen().grabWindow(0)
    picture.save(str(IMAGES / f"{name}.jpg"), quality=80)


def save_before_and_after(cloudy: object, restored: object, sources: object) -> None:
    """The three layers side by side, and the legend of the sources that occur."""
    side, gap, line = 400, 8, 26
    codes = np.unique(gdal_array.LoadFile(sources.source()))
    legend = [entry for entry in sources.renderer().classes() if entry.value in codes]
    height = side + line * (1 + len(legend)) + gap
    picture = QImage(3 * side + 2 * gap, height, QImage.Format.Format_RGB32)
    picture.fill(0xFFFFFF)
    painter = QPainter(picture)
    font = painter.font()
    font.setPixelSize(17)
    painter.setFont(font)
    panels = {"Cloudy": cloudy, "Restored": restored, "Source of each pixel": sources}
    for place, (title, layer) in enumerate(panels.items()):
        left = place * (side + gap)
        painter.drawText(left, line - gap, title)
        painter.drawImage(left, line, layer.previewAsImage(QSize(side, side)))
    painter.drawRect(left, line, side - 1, side - 1)
    for row, entry in enumerate(legend, 1):
        top = side + line * row + gap
        painter.setBrush(entry.color)
        painter.drawRect(left, top, 16, 16)
        painter.drawText(left + line, top + 15, entry.label)
    painter.end()
    picture.save(str(IMAGES / "before_and_after.jpg"), quality=88)


def save_table(title: str, name: str, size: tuple[int, int]) -> None:
    window = iface.showAttributeTable(QgsProject.instance().mapLayersByName(title)[0])
    window.resize(*size)
    spin(0.5)
    # A date's calendar is a table too.
    table = max(window.findChildren(QTableView), key=lambda view: view.width() * view.isVisible())
    table.resizeColumnsToContents()
    table.grab().save(str(IMAGES / f"{name}.jpg"), quality=90)
    window.close()


def save_first_chart(page: Path, name: str) -> None:
    chart = QSvgRenderer(re.search("<svg.*?</svg>", page.read_text("utf-8"))[0].encode())
    picture = QImage(chart.defaultSize(), QImage.Format.Format_RGB32)
    picture.fill(0xFFFFFF)
    painter = QPainter(picture)
    chart.render(painter)
    painter.end()
    picture.save(str(IMAGES / f"{name}.jpg"), quality=90)


def save_side_by_side(layers: list, name: str) -> None:
    side, across = 150, 6
    rows = -(-len(layers) // across)
    picture = QImage(across * side, rows * side, QImage.Format.Format_RGB32)
    picture.fill(0xFFFFFF)
    painter = QPainter(picture)
    painter.setPen(QColor("white"))
    for place, layer in enumerate(layers):
        x, y = side * (place % across), side * (place // across)
        painter.drawImage(x, y, layer.previewAsImage(QSize(side, side)))
        painter.drawText(x + 4, y + 15, layer.name())
    painter.end()
    picture.save(str(IMAGES / f"{name}.jpg"), quality=85)
