"""Runs in the QGIS desktop with an empty profile: installs or enables the plugin, and uses it."""

import json
import os
import sys
import traceback

import processing
import qgis.utils
from qgis.PyQt.QtCore import QTimer


def install_and_use():
    if os.environ["UNCLOUDED_ZIP"]:
        import pyplugin_installer

        pyplugin_installer.instance().installFromZipFile(os.environ["UNCLOUDED_ZIP"])
    else:
        qgis.utils.loadPlugin("unclouded")
        qgis.utils.startPlugin("unclouded")
    plugin = qgis.utils.plugins["unclouded"]
    plugin.show_dialog()
    sample = processing.run("unclouded:sample", {"OUTPUT": "TEMPORARY_OUTPUT"})
    images = {"INPUT": sample["CLOUDY"], "REFERENCES": [sample["CLEAR"]]}
    result = processing.run(
        "unclouded:removeclouds", {**images, "OUTPUT": "out.tif", "MASK": "m.tif"}
    )
    return {
        "cloud": result["CLOUD_PERCENT"],
        "home": sys.modules["unclouded"].__file__,
        "run button": plugin.dialog.bar.run_button.text(),
        "has icon": not plugin.dialog.windowIcon().pixmap(24).isNull(),
    }


def main():
    try:
        report = install_and_use()
    except BaseException:  # noqa: BLE001
        report = {"error": traceback.format_exc()}
    with open("report.json", "w") as file:
        json.dump(report, file)
    os._exit(0)


QTimer.singleShot(500, main)
