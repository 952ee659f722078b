"""Prints the time from a change in the dialog to the repainted mask, on a 10980² scene."""

import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from isolation import start_plugin, start_qgis
from qgis.core import QgsProject, QgsRasterLayer
from qgis.gui import QgsMapCanvas
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QEventLoop
from qgis.PyQt.QtWidgets import QMainWindow
from scenes import CHIP_BANDS, tile_real_cloud, tile_scene

from unclouded import jobs

SIZE, CANVAS = 10980, (1000, 640)
ZOOMS = (1, 1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 64)
MOVED = {
    "detect": "sensitivity",
    "multiband": "t6",
    "hsv": "low_value",
    "threshold": "cloud_threshold",
}


def time_change(dialog: object, canvas: QgsMapCanvas, change: Callable[[], object]) -> list[float]:
    """Milliseconds until the first picture, the first that is no sketch, and the finished one."""
    times, true_times, loop = [], [], QEventLoop()

    def note(frame: object, error: object) -> None:
        if error:
            raise SystemExit(str(error))
        canvas.viewport().repaint()
        times.append(1000 * (time.perf_counter() - start))
        if not frame.is_sketch:
            true_times.append(times[-1])
        if dialog.preview.is_settled:
            loop.quit()

    dialog.preview.answered.connect(note)
    start = time.perf_counter()
    change()
    loop.exec()
    dialog.preview.answered.disconnect(note)
    return [times[0], true_times[0], times[-1]]


@contextmanager
def open_dialog(path: Path) -> Iterator[tuple[Any, QgsMapCanvas, QgsRasterLayer]]:
    from unclouded.ui.dialog import Dialog

    layer = QgsProject.instance().addMapLayer(QgsRasterLayer(str(path), "scene"))
    window, canvas = QMainWindow(), QgsMapCanvas()
    canvas.setFixedSize(*CANVAS)
    canvas.setDestinationCrs(layer.crs())
    canvas.show()
    iface = SimpleNamespace(
        mainWindow=lambda: window,
        mapCanvas=lambda: canvas,
        activeLayer=lambda: layer,
        registerApplicationExitBlocker=id,
        unregisterApplicationExitBlocker=id,
    )
    dialog = Dialog(iface)
    yield dialog, canvas, layer
    dialog.dispose()
    sip.delete(canvas)
    sip.delete(window)
    QgsProject.instance().clear()


def time_masks(dialog: Any, canvas: QgsMapCanvas, layer: QgsRasterLayer) -> None:
    print("method      share of the width   slider: median, worst   new view: first, finished (ms)")
    for method, name in MOVED.items():
        dialog.hide()
        dialog.detect.choose_method(method)
        slider = dialog.detect.panel().fields.widgets[name].slider
        for zoom in ZOOMS:
            extent = layer.extent()
            extent.scale(zoom)
            dialog.show()
            view = time_change(dialog, canvas, partial(canvas.setExtent, extent))
            moves = [
                time_change(dialog, canvas, partial(slider.setValue, position))[-1]
                for position in range(305, 705, 40)
            ]
            figures = (statistics.median(moves), max(moves), view[0], view[-1])
            print(f"{method:12}{zoom:18.3f}", *(f"{figure:12.0f}" for figure in figures))


def time_fill(
    dialog: Any, canvas: QgsMapCanvas, layer: QgsRasterLayer, reference: Path, zoom: float
) -> None:
    other = QgsProject.instance().addMapLayer(QgsRasterLayer(str(reference), "reference"))
    dialog.detect.choose_method("detect")
    dialog.show()
    view, closer = layer.extent(), layer.extent()
    view.scale(zoom)
    closer.scale(zoom / 16)
    time_change(dialog, canvas, partial(canvas.setExtent, view))

    def choose_reference() -> None:
        dialog.restore.reference.setLayer(other)
        dialog.steps_box.setCurrentWidget(dialog.restore)

    for name, change in (
        ("choosing a reference", choose_reference),
        ("zooming in", partial(canvas.setExtent, closer)),
    ):
        times = time_change(dialog, canvas, change)
        print(f"  {zoom:.3f} of the width, after {name:22}", *(f"{t:10.0f}" for t in times))


def time_run(image: Path, reference: Path) -> None:
    """With the dialog's defaults."""
    settings, start = jobs.FillSettings(correct_haze=True), time.perf_counter()
    jobs.remove_clouds(image, [reference], image.with_name("out.tif"), settings)
    print(f"The whole run: {1000 * (time.perf_counter() - start):.0f} ms")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        application = start_qgis()
        start_plugin()
        path = tile_scene(Path(folder, "a.tif"), SIZE, SIZE, CHIP_BANDS, compress=True)
        with open_dialog(path) as opened:
            time_masks(*opened)
        path, reference = tile_real_cloud(Path(folder), SIZE, compress=True)
        print("The seamless fill: the first picture, the view filled, and finished (ms)")
        for zoom in (1, 1 / 16):
            with open_dialog(path) as opened:
                time_fill(*opened, reference, zoom)
        time_run(path, reference)
        application.exitQgis()


if __name__ == "__main__":
    main()
