"""Using the dialog as a person would."""

import shutil
import tempfile
from pathlib import Path

import numpy as np
from qgis.core import QgsPointXY, QgsProcessingUtils, QgsProject, QgsRasterLayer
from qgis.PyQt.QtCore import QEvent, QPointF, Qt
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QLabel
from waiting import spin, wait_for


def settle(dialog):
    for _ in range(2):
        spin(0.01)
        wait_for(
            lambda: (
                dialog.inputs.is_settled and dialog.bar.task is None and dialog.preview.is_settled
            )
        )


def add_layer(path, name):
    # The session in the QGIS desktop loads this file too, and has no benchmarks on its path.
    from datasets import DATA

    if Path(path).resolve().is_relative_to(DATA.resolve()):
        # QGIS keeps its statistics in a file beside a layer, and the real imagery is not ours.
        path = shutil.copy(path, tempfile.mkdtemp(dir=QgsProcessingUtils.tempFolder()))
    return QgsProject.instance().addMapLayer(QgsRasterLayer(str(path), name))


def work_on(dialog, canvas, path, name="scene"):
    layer = add_layer(path, name)
    canvas.setDestinationCrs(layer.crs())
    canvas.setExtent(layer.extent())
    dialog.image.layers.setLayer(layer)
    settle(dialog)
    return layer


def press_run(dialog):
    """The layers that arrive, by name, without the number of the run."""
    settle(dialog)
    before = set(QgsProject.instance().mapLayers())
    assert dialog.bar.run_button.isEnabled(), dialog.problem.text()
    dialog.bar.run_button.click()
    settle(dialog)
    layers = QgsProject.instance().mapLayers()
    return {layers[key].name().rstrip(" 0123456789"): layers[key] for key in set(layers) - before}


def drag(widget, start, *path, button=Qt.MouseButton.LeftButton):
    """With no `path`, it is a click."""
    kinds, none = QEvent.Type, Qt.MouseButton.NoButton
    for kind, point, changed, held in (
        (kinds.MouseButtonPress, start, button, button),
        *((kinds.MouseMove, point, none, button) for point in path),
        (kinds.MouseButtonRelease, (start, *path)[-1], button, none),
    ):
        event = QMouseEvent(kind, QPointF(*point), changed, held, Qt.KeyboardModifier.NoModifier)
        QApplication.sendEvent(widget, event)


def click(button):
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)


def locate_pixel(canvas, layer, column, row):
    """Where a pixel of a layer is on the screen."""
    box, size = layer.extent(), layer.rasterUnitsPerPixelX()
    place = QgsPointXY(box.xMinimum() + (column + 0.5) * size, box.yMaximum() - (row + 0.5) * size)
    point = canvas.getCoordinateTransform().transform(
        canvas.mapSettings().layerToMapCoordinates(layer, place)
    )
    return point.x(), point.y()


def as_array(image):
    pixels = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint32)
    return pixels.reshape(image.height(), image.width())


def grab_map(canvas):
    """What the user sees, once it is drawn."""
    spin(0.3)
    wait_for(lambda: not canvas.isDrawing())
    spin(0.2)
    return as_array(canvas.viewport().grab().toImage())


def picture_of(dialog):
    image = dialog.preview.overlay.image
    return None if image.isNull() else as_array(image)


def message_of(bar):
    return " ".join(label.text() for item in bar.items() for label in item.findChildren(QLabel))
