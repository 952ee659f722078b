"""Saves what QGIS shows as the pictures of the manual."""

import re
from pathlib import Path

from driving import settle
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


def save_before_and_after(cloudy: object, restored: object) -> None:
    side, gap = 400, 8
    picture = QImage(2 * side + gap, side, QImage.Format.Format_RGB32)
    picture.fill(0xFFFFFF)
    painter = QPainter(picture)
    for place, layer in enumerate((cloudy, restored)):
        painter.drawImage(place * (side + gap), 0, layer.previewAsImage(QSize(side, side)))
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
