"""Putting results on the map."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from qgis.core import QgsProject, QgsRasterLayer, QgsRectangle
from qgis.PyQt import sip

from ..algorithms.support.layers import find_layers_of
from ..algorithms.support.styles import style_layer


def add_results(layers: Mapping[str, str], scene: str = "") -> list[Any]:
    """Load files by path and name, styled, in a group named `scene` if that is given."""
    project = QgsProject.instance()
    group = root = project.layerTreeRoot()
    if scene and layers:
        group = root.findGroup(scene) or root.insertGroup(0, scene)
    added = []
    for path, name in layers.items():
        # The old layer of a file that was written again would show a mixture of both.
        project.removeMapLayers([old.id() for old in find_layers_of([path])])
        layer = QgsRasterLayer(path, name.removeprefix(scene).strip() or name, "gdal")
        style_layer(layer)
        project.addMapLayer(layer, False)
        group.insertLayer(0, layer)
        added.append(layer)
    return added


def zoom_beside(canvas: Any, layer: Any, dialog: Any) -> None:
    """Show all of a layer in the part of the canvas that the rectangle `dialog` leaves free."""
    if sip.isdeleted(layer) or not layer.isValid():
        return
    box = canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent())
    if box.isEmpty():
        return
    width, height = canvas.width(), canvas.height()
    left = canvas.mapFromGlobal(dialog.topLeft()).x()
    free = left if width / 3 < left < width else width
    size = 1.04 * max(box.width() / free, box.height() / height)
    west, south = box.center().x() - size * free / 2, box.center().y() - size * height / 2
    canvas.setExtent(QgsRectangle(west, south, west + size * width, south + size * height))
    canvas.refresh()
