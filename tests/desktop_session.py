"""Runs inside the real QGIS desktop, and writes what it saw to UNCLOUDED_REPORT."""

import json
import os
import sys
import traceback

import qgis.utils
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QAction, QDockWidget

sys.path.insert(0, os.environ["UNCLOUDED_TESTS"])
from driving import click, drag, picture_of, press_run, settle
from waiting import spin

iface = qgis.utils.iface
report = {"errors": []}


def count_traces():
    canvas, window = iface.mapCanvas(), iface.mainWindow()
    return {
        "canvas items": len(canvas.scene().items()),
        "canvas signals": canvas.receivers(canvas.extentsChanged),
        "actions": len(window.findChildren(QAction, "unclouded")),
        "dialogs": len(window.findChildren(QDockWidget, "UncloudedDialog")),
        "providers": len(QgsApplication.processingRegistry().providers()),
    }


def open_dialog():
    (action,) = [a for a in iface.rasterMenu().actions() if a.objectName() == "unclouded"]
    action.trigger()
    return qgis.utils.plugins["unclouded"].dialog


def go_through_the_dialog():
    qgis.utils.unloadPlugin("unclouded")
    report["before"] = count_traces()
    qgis.utils.loadPlugin("unclouded")
    qgis.utils.startPlugin("unclouded")
    iface.mainWindow().setGeometry(0, 0, 1366, 768)
    dialog = open_dialog()
    dialog.image.sample_button.click()
    settle(dialog)
    spin(0.5)
    settle(dialog)
    report["previewed"] = bool(picture_of(dialog).any())
    iface.mainWindow().findChild(QDockWidget, "ResultsViewer").show()
    spin(0.2)
    report["least height"] = iface.mainWindow().minimumSizeHint().height()
    dialog.raise_()
    report["sizes"] = []
    for page in range(dialog.steps_box.count()):
        dialog.steps_box.setCurrentIndex(page)
        settle(dialog)
        report["sizes"].append([dialog.width(), dialog.height()])
    dialog.steps_box.setCurrentWidget(dialog.detect)
    dialog.detect.choose_method("multiband")
    settle(dialog)
    fields = dialog.detect.panel().fields.widgets
    report["sliders in view"] = sum(
        not fields[f"t{n}"].visibleRegion().isEmpty() for n in range(1, 11)
    )
    click(dialog.corrections.brush_button)
    drag(iface.mapCanvas().viewport(), (200, 200), (250, 250))
    report["layers"] = {name: new.renderer().type() for name, new in press_run(dialog).items()}
    report["docked"] = not dialog.isFloating()
    dialog.restore.choose_method("restore")
    dialog.inspector.button.click()
    dialog.bar.run_button.click()
    qgis.utils.reloadPlugin("unclouded")
    dialog = open_dialog()
    report["after reload"] = len(press_run(dialog))
    QgsProject.instance().clear()
    qgis.utils.unloadPlugin("unclouded")
    spin(0.5)
    report["after"] = count_traces()


def main():
    sys.excepthook = lambda *error: report["errors"].append(traceback.format_exception(*error))
    try:
        go_through_the_dialog()
    except BaseException:  # noqa: BLE001
        report["errors"].append(traceback.format_exc())
    with open(os.environ["UNCLOUDED_REPORT"], "w") as file:
        json.dump(report, file)
    os._exit(0)


QTimer.singleShot(500, main)
