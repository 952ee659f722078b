"""Runs inside QGIS and takes the manual's pictures, all on the synthetic sample."""

import os
import sys
import traceback
from pathlib import Path

import processing
from qgis.core import QgsRasterLayer
from qgis.PyQt.QtCore import QSize, QTimer
from qgis.PyQt.QtGui import QImage, QPainter
from qgis.PyQt.QtWidgets import QApplication, QDockWidget
from qgis.utils import iface, plugins

ROOT = Path(os.environ["UNCLOUDED_ROOT"])
sys.path.insert(0, str(ROOT / "tests"))
from driving import settle  # noqa: E402
from waiting import spin  # noqa: E402


def save_screen(dialog: object, name: str) -> None:
    spin(1)
    settle(dialog)
    picture = QApplication.primaryScreen().grabWindow(0)
    picture.save(str(ROOT / f"docs/images/{name}.jpg"), quality=80)


def save_before_and_after(cloudy: object, clear: object) -> None:
    parameters = {"INPUT": cloudy, "REFERENCES": [clear], "OUTPUT": "TEMPORARY_OUTPUT"}
    restored = QgsRasterLayer(processing.run("unclouded:removeclouds", parameters)["OUTPUT"])
    restored.setRenderer(cloudy.renderer().clone())
    side, gap = 400, 8
    picture = QImage(2 * side + gap, side, QImage.Format.Format_RGB32)
    picture.fill(0xFFFFFF)
    painter = QPainter(picture)
    for place, layer in enumerate((cloudy, restored)):
        painter.drawImage(place * (side + gap), 0, layer.previewAsImage(QSize(side, side)))
    painter.end()
    picture.save(str(ROOT / "docs/images/before_and_after.jpg"), quality=88)


def take_pictures() -> None:
    window = iface.mainWindow()
    window.setGeometry(0, 0, 1366, 768)
    window.findChild(QDockWidget, "Browser").hide()
    spin(0.5)
    plugins["unclouded"].show_dialog()
    dialog = plugins["unclouded"].dialog
    dialog.image.sample_button.click()
    save_screen(dialog, "detect")
    dialog.detect.choose_method("multiband")
    save_screen(dialog, "thresholds")
    dialog.detect.methods.setCurrentIndex(0)
    dialog.steps_box.setCurrentWidget(dialog.restore)
    save_screen(dialog, "restore")
    dialog.hide()
    save_before_and_after(dialog.image.layer(), dialog.restore.layers()[0])


def main() -> None:
    try:
        take_pictures()
    except Exception:  # noqa: BLE001
        traceback.print_exc(file=sys.__stderr__)
        os._exit(1)
    os._exit(0)


QTimer.singleShot(500, main)
