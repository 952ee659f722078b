"""An image's corrections by hand, which are an ordinary polygon layer in a GeoPackage."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsFeature, QgsProject, QgsVectorLayer

from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from .polygons import CLASSES, FIELD, dress_layer
from .results import KIND, list_layers, note_source, raise_group
from .saving import name_file, write_vector

_KIND = "corrections"


def find_corrections(image: Any) -> Any:
    """The image's layer of corrections, or None."""
    return next(iter(list_layers(_KIND, image)), None) if image is not None else None


def require_corrections(image: Any) -> Any:
    """The image's layer of corrections if it holds any, or else None.

    It raises if the layer's file is gone, which must not pass for an empty layer.
    """
    layer = find_corrections(image)
    if layer is not None and not layer.isValid():
        message = tr(
            "The file of “{name}” is missing: repair that layer, or remove it.", name=layer.name()
        )
        raise UncloudedError(message)
    return layer if layer is not None and layer.allFeatureIds() else None


def add_correction(image: Any, shape: Any, code: int, folder: str) -> None:
    """Add a polygon of class `code` to the image's corrections. `shape` is in the image's CRS."""
    require_corrections(image)
    layer = find_corrections(image)
    if layer is None:
        layer = _make_layer(image, folder)
    feature = QgsFeature(layer.fields())
    shape.convertToMultiType()
    feature.setGeometry(shape)
    feature[FIELD] = CLASSES[code]
    _finish(layer, layer.dataProvider().addFeatures([feature])[0])


def undo_correction(image: Any) -> None:
    layer = require_corrections(image)
    if layer is not None and layer.isModified():
        text = tr("“{name}” has edits that are not saved: undo those in QGIS, or save them first.")
        raise UncloudedError(text.format(name=layer.name()))
    if layer is not None:
        _finish(layer, layer.dataProvider().deleteFeatures([max(layer.allFeatureIds())]))


def _finish(layer: Any, is_written: bool) -> None:
    if not is_written:
        message = tr(
            "“{name}” cannot be changed: check that its file may be written to.", name=layer.name()
        )
        raise UncloudedError(message)
    node = QgsProject.instance().layerTreeRoot().findLayer(layer)
    if node is not None:
        node.setItemVisibilityCheckedParentRecursive(True)
    layer.updateExtents()
    layer.triggerRepaint()


def _make_layer(image: Any, folder: str) -> Any:
    name = tr("corrections")
    path = name_file(folder, f"{image.name()} {name}", ".gpkg")
    empty = QgsVectorLayer(f"MultiPolygon?field={FIELD}:string", name, "memory")
    empty.setCrs(image.crs())
    write_vector(empty, path)
    layer = QgsVectorLayer(path, name, "ogr")
    layer.setCrs(image.crs())
    layer.setCustomProperty(KIND, _KIND)
    note_source(layer, image)
    dress_layer(layer, CLASSES, 0)
    QgsProject.instance().addMapLayer(layer, False)
    raise_group(image.name()).insertLayer(0, layer)
    return layer
