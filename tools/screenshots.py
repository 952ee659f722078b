"""Runs inside QGIS, follows the manual's walk-throughs, and takes its pictures."""

import os
import shutil
import sys
import tempfile
import traceback
from pathlib import Path

import numpy as np
from qgis import processing
from qgis.core import QgsApplication, QgsLayoutExporter, QgsPointXY, QgsProject
from qgis.PyQt.QtCore import QDate, QTimer
from qgis.PyQt.QtWidgets import QDockWidget, QScrollArea
from qgis.utils import iface, plugins

ROOT = Path(os.environ["UNCLOUDED_ROOT"])
DATA = Path(os.environ.get("UNCLOUDED_DATA", ROOT.parent / "shared/data"))
sys.path[:0] = [str(ROOT / folder) for folder in ("tests", "benchmarks", "tools")]
from chain import draw_sheet  # noqa: E402
from datasets import read, rome  # noqa: E402
from display import STRETCHES, save_picture  # noqa: E402
from driving import click, drag, press_run, settle  # noqa: E402
from files import write_polygons  # noqa: E402
from local_catalogue import serve_items, write_rome  # noqa: E402
from local_web import LocalWeb  # noqa: E402
from pictures import (  # noqa: E402
    IMAGES,
    save_before_and_after,
    save_first_chart,
    save_screen,
    save_side_by_side,
    save_table,
)
from waiting import spin, wait_for  # noqa: E402

# These are rough boxes in degrees, which are drawn only for the pictures.
SEAS = [(-66.2, 68.8, -61.6, 69.5, "North"), (-65.2, 68.1, -61, 68.8, "South")]
FIELD = (12.7225, 42.0625, 12.7245, 42.0645, "Field")


def walk_through_sea_ice(dialog: object) -> None:
    dialog.open_file(str(next(DATA.glob("modis-strips/MAC021S0.*.0120.*"))))
    settle(dialog)
    dialog.steps_box.setCurrentWidget(dialog.detect)
    dialog.detect.choose_method("multiband")
    dialog.detect.panel().fields.widgets["exclude_snow"].click()
    dialog.output.wants_masked.click()
    settle(dialog)
    last = dialog.detect.panel().fields.widgets["snow_red"]
    for area in dialog.detect.findChildren(QScrollArea):
        if area.isAncestorOf(last):
            area.ensureWidgetVisible(last, 0, 0)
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
            window.grab().save(str(IMAGES / "imagery_list.jpg"), quality=85)
            click(window.bar.run_button)
            settle(dialog)
    print("catalogue:", sorted(press_run(dialog)), file=sys.__stderr__)
    save_screen(dialog, "imagery_result")


def walk_through_a_pair(dialog: object, folder: Path) -> None:
    dialog.open_file(shutil.copy(DATA / "rome/2018-07-05.tif", folder))
    dialog.inputs.open_reference(shutil.copy(DATA / "rome/2018-07-20.tif", folder))
    save_screen(dialog, "pair_mask")
    press_run(dialog)
    click(dialog.comparison.button)
    drag(iface.mapCanvas().viewport(), (300, 300), (340, 300))
    save_screen(dialog, "pair_result")
    walk_through_a_figure(dialog)


def walk_through_sources(dialog: object, folder: Path) -> None:
    dialog.open_file(shutil.copy(DATA / "rome/2018-07-05.tif", folder))
    settle(dialog)
    cloudy = dialog.image.layer()
    given = {"INPUT": cloudy, "REFERENCES": [str(DATA / "rome/2018-07-20.tif")]}
    outputs = {"OUTPUT": str(folder / "restored.tif"), "SOURCE": str(folder / "sources.tif")}
    processing.runAndLoadResults("unclouded:removeclouds", {**given, **outputs})
    layers = {layer.source(): layer for layer in QgsProject.instance().mapLayers().values()}
    save_before_and_after(cloudy, *(layers[path] for path in outputs.values()))


def walk_through_pictures(dialog: object, folder: Path) -> None:
    cloudy, clear = (
        save_picture(read(rome(day))[3:0:-1] / 1e4, stretch, folder / name)
        for day, stretch, name in zip(
            ("07-05", "07-20"), STRETCHES[1:], ("cloudy.png", "clear.png")
        )
    )
    dialog.open_file(str(cloudy))
    dialog.inputs.open_reference(str(clear))
    result = press_run(dialog)["cloud-free"]
    draw_sheet(
        [np.dstack([read(p) for p in (cloudy, clear, result.source())])], IMAGES / "pictures.jpg"
    )


def walk_through_a_figure(dialog: object) -> None:
    dialog.steps_box.setCurrentWidget(dialog.output)
    click(dialog.hand_in.buttons["layout"])
    settle(dialog)
    (designer,) = iface.openLayoutDesigners()
    spin(1)
    picture = QgsLayoutExporter(designer.layout()).renderPageToImage(0, dpi=90)
    picture.save(str(IMAGES / "figure.jpg"), quality=85)
    designer.close()


def run_tool(dialog: object, name: str, parameters: dict) -> None:
    """As the dialog's first page opens it."""
    dialog.jobs.open(name)
    form, count = dialog.jobs.form, QgsProject.instance().count()
    form.setParameters(parameters)
    form.runButton().click()
    wait_for(lambda: QgsProject.instance().count() > count)
    form.close()
    spin(0.5)


def draw_zones(path: Path, boxes: list, epsg: int) -> str:
    return iface.addVectorLayer(write_polygons(path, boxes, epsg), path.stem, "ogr").id()


def walk_through_a_bulletin(dialog: object, folder: Path) -> None:
    seas = draw_zones(folder / "seas.json", SEAS, 4326)
    world = f"{QgsApplication.pkgDataPath()}/resources/data/world_map.gpkg|layername=countries"
    land = iface.addVectorLayer(world, "land", "ogr").id()
    given = {"FOLDER": str(DATA / "sea-ice/baffin_bay"), "ZONES": seas, "NAME_FIELD": "kind"}
    run_tool(dialog, "seaice", {**given, "LAND": land, "OUTPUT": str(folder / "ice")})
    save_first_chart(folder / "ice/bulletin.html", "bulletin")


def walk_through_a_year(dialog: object, folder: Path) -> None:
    (folder / "year").mkdir()
    for path in DATA.glob("rome*/*.tif"):
        shutil.copy(path, folder / "year")
    field = draw_zones(folder / "field.json", [FIELD], 4326)
    given = {"FOLDER": str(folder / "year"), "ZONES": field, "NAME_FIELD": "kind"}
    outputs = {"OUTPUT": str(folder / "field.csv"), "REPORT": str(folder / "field.html")}
    run_tool(dialog, "zonetable", {**given, **outputs})
    save_first_chart(folder / "field.html", "ndvi")
    run_tool(dialog, "periodmosaics", {"FOLDER": given["FOLDER"], "OUTPUT": str(folder / "months")})
    group = QgsProject.instance().layerTreeRoot().findGroup("Mosaics")
    save_side_by_side([node.layer() for node in group.children()], "months")


def walk_through_a_comparison(dialog: object, folder: Path) -> None:
    dialog.open_file(shutil.copy(DATA / "biome/Forest_00_1008.tif", folder))
    for method in ("detect", "multiband", "hsv", "threshold"):
        dialog.detect.choose_method(method)
        press_run(dialog)
    dialog.detect.choose_method("detect")
    truth = shutil.copy(DATA / "biome/Forest_00_1008_truth.tif", folder)
    reference = iface.addRasterLayer(truth, "truth").id()
    run_tool(
        dialog, "comparemasks", {"REFERENCE": reference, "OUTPUT": str(folder / "methods.csv")}
    )
    save_table("Masks compared", "comparison", (900, 250))


def walk_through_a_season(dialog: object, folder: Path) -> None:
    (folder / "season").mkdir()
    for day in ("03-07", "05-06", "07-05", "09-18", "11-12"):
        shutil.copy(DATA / f"rome/2018-{day}.tif", folder / "season")
    dialog.jobs.open("composite")
    form = dialog.jobs.form
    form.resize(900, 640)
    os.chdir(folder)
    form.setParameters({"FOLDER": "season", "DATE": "2018-07-05"})
    spin(0.5)
    form.grab().save(str(IMAGES / "season_form.jpg"), quality=80)
    form.runButton().click()
    wait_for(lambda: QgsProject.instance().count() > 0)
    form.close()
    dialog.close()
    spin(2)
    iface.messageBar().clearWidgets()
    spin(0.5)
    iface.mapCanvas().grab().save(str(IMAGES / "season_result.jpg"), quality=80)


def take_pictures() -> None:
    window = iface.mainWindow()
    window.setGeometry(0, 0, 1366, 768)
    window.findChild(QDockWidget, "Browser").hide()
    spin(0.5)
    plugins["unclouded"].show_dialog()
    dialog = plugins["unclouded"].dialog
    save_screen(dialog, "start")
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
        for walk in (
            walk_through_a_catalogue,
            walk_through_a_pair,
            walk_through_sources,
            walk_through_pictures,
            walk_through_a_bulletin,
            walk_through_a_year,
            walk_through_a_comparison,
            walk_through_a_season,
        ):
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
