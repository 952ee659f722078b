"""Using the dialog as a person would."""

import numpy as np
from qgis.core import QgsProject, QgsRasterLayer
from qgis.PyQt.QtCore import QEvent, QPointF, Qt
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtWidgets import QApplication, QLabel
from waiting import spin, wait_for


def settle(dialog):
    wait_for(lambda: dialog.bar.task is None)
    spin(0.01)
    wait_for(lambda: dialog.preview.is_settled)


def add_layer(path, name):
    return QgsProject.instance().addMapLayer(QgsRasterLayer(str(path), name))


def work_on(dialog, canvas, path, name="scene"):
    layer = add_layer(path, name)
    canvas.setDestinationCrs(layer.crs())
    canvas.setExtent(layer.extent())
    dialog.image.layers.setLayer(layer)
    settle(dialog)
    return layer


def press_run(dialog, button=None):
    """The layers that arrive, by name."""
    before = set(QgsProject.instance().mapLayers())
    settle(dialog)
    assert dialog.bar.run_button.isEnabled(), dialog.problem.text()
    (button or dialog.bar.run_button).click()
    settle(dialog)
    layers = QgsProject.instance().mapLayers()
    return {layers[key].name(): layers[key] for key in set(layers) - before}


def drag(widget, start, end):
    kinds, left = QEvent.Type, Qt.MouseButton.LeftButton
    for kind, point in (
        (kinds.MouseButtonPress, start),
        (kinds.MouseMove, end),
        (kinds.MouseButtonRelease, end),
    ):
        event = QMouseEvent(kind, QPointF(*point), left, left, Qt.KeyboardModifier.NoModifier)
        QApplication.sendEvent(widget, event)


def picture_of(dialog):
    image = dialog.preview.overlay.image
    if image.isNull():
        return None
    pixels = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint32)
    return pixels.reshape(image.height(), image.width())


def message_of(bar):
    return " ".join(label.text() for item in bar.items() for label in item.findChildren(QLabel))
