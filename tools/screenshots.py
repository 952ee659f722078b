"""Runs inside QGIS, follows the manual's walk-throughs, and takes its pictures."""

import os
import shutil
import sys
import tempfile
import traceback
from pathlib import Path

from qgis.core import QgsPointXY, QgsProject
from qgis.PyQt.QtCore import QDate, QSize, QTimer
from qgis.PyQt.QtGui import QImage, QPainter
from qgis.PyQt.QtWidgets import QApplication, QDockWidget
from qgis.utils import iface, plugins

ROOT = Path(os.environ["UNCLOUDED_ROOT"])
DATA = Path(os.environ.get("UNCLOUDED_DATA", ROOT.parent / "shared/data"))
sys.path[:0] = [str(ROOT / "tests"), str(ROOT / "benchmarks")]
from driving import click, drag, press_run, settle  # noqa: E402
from local_catalogue import serve_items, write_rome  # noqa: E402
from local_web import LocalWeb  # noqa: E402
from waiting import spin, wait_for  # noqa: E402


def save_screen(dialog: object, name: str) -> None:
    spin(1)
    settle(dialog)
    iface.messageBar().clearWidgets()
    spin(0.5)
    picture = QApplication.primaryScreen().grabWindow(0)
    picture.save(str(ROOT / f"docs/images/{name}.jpg"), quality=80)


def save_before_and_after(cloudy: object, restored: object) -> None:
    side, gap = 400, 8
    picture = QImage(2 * side + gap, side, QImage.Format.Format_RGB32)
    picture.fill(0xFFFFFF)
    painter = QPainter(picture)
    for place, layer in enumerate((cloudy, restored)):
        painter.drawImage(place * (side + gap), 0, layer.previewAsImage(QSize(side, side)))
    painter.end()
    picture.save(str(ROOT / "docs/images/before_and_after.jpg"), quality=88)


def walk_through_sea_ice(dialog: object) -> None:
    dialog.open_file(str(next(DATA.glob("modis-strips/MAC021S0.*.0120.*"))))
    settle(dialog)
    dialog.steps_box.setCurrentWidget(dialog.detect)
    dialog.detect.choose_method("multiband")
    dialog.detect.panel().fields.widgets["exclude_snow"].click()
    dialog.output.wants_masked.click()
    settle(dialog)
    # The strip is 11 km wide, so it shows only from near.
    canvas, box = iface.mapCanvas(), dialog.image.layer().extent()
    canvas.setExtent(box.scaled(0.045))
    canvas.setCenter(
        QgsPointXY(box.xMaximum() - 0.03 * box.width(), box.yMinimum() + 0.022 * box.height())
    )
    canvas.refresh()
    save_screen(dialog, "sea_ice")
    print("sea ice:", sorted(press_run(dialog)), file=sys.__stderr__)
    dialog.output.wants_masked.click()
    dialog.detect.reset_button.click()
    dialog.detect.choose_method("detect")


def walk_through_a_catalogue(dialog: object, folder: Path) -> None:
    with LocalWeb(folder) as files:
        items = write_rome(sorted(DATA.glob("rome/*.tif")), folder, files.url)
        with serve_items(items, folder) as url:
            dialog.steps_box.setCurrentWidget(dialog.image)
            click(dialog.image.fetch_button)
            window = dialog.inputs.fetcher.window
            window.catalogue.setCurrentText(url)
            window.place.box.setText("42.064, 12.724")
            window.place.side.setValue(2)
            window.start.setDate(QDate(2018, 3, 1))
            window.end.setDate(QDate(2018, 7, 10))
            click(window.search_button)
            wait_for(lambda: window.bar.task is None)
            spin(0.5)
            window.grab().save(str(ROOT / "docs/images/imagery_list.jpg"), quality=85)
            click(window.bar.run_button)
            settle(dialog)
    print("catalogue:", sorted(press_run(dialog)), file=sys.__stderr__)
    save_screen(dialog, "imagery_result")


def walk_through_a_pair(dialog: object, folder: Path) -> None:
    dialog.open_file(shutil.copy(DATA / "rome/2018-07-05.tif", folder))
    dialog.inputs.open_reference(shutil.copy(DATA / "rome/2018-07-20.tif", folder))
    save_screen(dialog, "pair_mask")
    restored = press_run(dialog)["cloud-free"]
    click(dialog.comparison.button)
    drag(iface.mapCanvas().viewport(), (300, 300), (340, 300))
    save_screen(dialog, "pair_result")
    save_before_and_after(dialog.image.layer(), restored)


def walk_through_a_season(dialog: object, folder: Path) -> None:
    (folder / "season").mkdir()
    for day in ("03-07", "05-06", "07-05", "09-18", "11-12"):
        shutil.copy(DATA / f"rome/2018-{day}.tif", folder / "season")
    dialog.steps_box.setCurrentWidget(dialog.restore)
    dialog.more_tools.menu().actions()[1].trigger()
    form = dialog.more_tools.form
    form.resize(900, 640)
    os.chdir(folder)
    form.setParameters({"FOLDER": "season", "DATE": "2018-07-05"})
    spin(0.5)
    form.grab().save(str(ROOT / "docs/images/season_form.jpg"), quality=80)
    form.runButton().click()
    wait_for(lambda: QgsProject.instance().count() > 0)
    form.close()
    dialog.close()
    spin(2)
    iface.messageBar().clearWidgets()
    spin(0.5)
    iface.mapCanvas().grab().save(str(ROOT / "docs/images/season_result.jpg"), quality=80)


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
    with tempfile.TemporaryDirectory() as folder:
        iface.newProject(False)
        walk_through_sea_ice(dialog)
        for walk in (walk_through_a_catalogue, walk_through_a_pair, walk_through_a_season):
            iface.newProject(False)
            walk(dialog, Path(folder))


def main() -> None:
    try:
        take_pictures()
    except Exception:  # noqa: BLE001
        traceback.print_exc(file=sys.__stderr__)
        os._exit(1)
    os._exit(0)


QTimer.singleShot(500, main)
