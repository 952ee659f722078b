"""From QGIS's layers to the plain descriptions that jobs take."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from qgis.core import (
    NULL,
    QgsCoordinateReferenceSystem,
    QgsMapLayer,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProject,
    QgsProperty,
    QgsProviderRegistry,
)

from ... import jobs
from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...core.masks.codes import CLOUD


def describe_layer(layer: Any) -> jobs.Image:
    """The layer's file, with the CRS and no-data values that were set in its properties."""
    provider = layer.dataProvider()
    path = layer.source().split("|option:")[0]
    if layer.providerType() != "gdal" or provider is None:
        message = tr(
            "“{name}” is a web map or virtual layer, which has no measured values to read: "
            "download the satellite image itself, or save the layer as a GeoTIFF.",
            name=layer.name(),
        )
        raise UncloudedError(message)
    ranges = {
        number: [
            (
                -math.inf if math.isnan(r.min()) else r.min(),
                math.inf if math.isnan(r.max()) else r.max(),
            )
            for r in provider.userNoDataValues(number)
        ]
        for number in range(1, layer.bandCount() + 1)
    }
    nodata = {number: found for number, found in ranges.items() if found} or None
    crs = "" if layer.crs() == provider.crs() else describe_crs(layer.crs())
    return jobs.Image(path, nodata=nodata, crs=crs)


def locate_input(value: Any, context: Any) -> str:
    """The path behind a parameter's value, which may be a layer, its name or its id, or ""."""
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        value = value.source
    if isinstance(value, QgsProperty):
        value = value.valueAsString(context.expressionContext())[0]
    if isinstance(value, str) and not os.path.exists(value):
        value = QgsProcessingUtils.mapLayerFromString(value, context, False) or value
    if isinstance(value, QgsMapLayer):
        parts = QgsProviderRegistry.instance().decodeUri(value.providerType(), value.source())
        return str(parts.get("path") or value.source())
    return value if isinstance(value, str) else ""


def find_layers_of(paths: Iterable[str]) -> list[Any]:
    """The project's layers that show one of these files."""
    wanted = {os.path.abspath(path) for path in paths}
    layers = QgsProject.instance().mapLayers().values() if wanted else ()
    return [layer for layer in layers if os.path.abspath(layer.source()) in wanted]


def describe_crs(crs: Any) -> str:
    if not crs.isValid():
        return ""
    if crs.authid().startswith("EPSG:"):
        return str(crs.authid())
    return str(crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED_GDAL))


def describe_polygons(source: Any, class_field: str = "") -> jobs.Polygons:
    """A layer's or feature source's shapes. Without `class_field`, every one is cloud."""
    from ...rasters.grids.polygons import parse_class

    _require_field(source, class_field, "class_field")
    shapes = [
        (
            bytes(feature.geometry().asWkb()),
            parse_class(feature[class_field]) if class_field else CLOUD,
        )
        for feature in source.getFeatures()
        if feature.hasGeometry()
    ]
    return jobs.Polygons(shapes, describe_crs(source.sourceCrs()))


def describe_zones(source: Any, name_field: str) -> jobs.Zones:
    _require_field(source, name_field, "name_field")
    names, shapes = [], []
    for feature in source.getFeatures():
        name = feature[name_field] if name_field else None
        names.append("" if name in (None, NULL) else str(name))
        shapes.append(bytes(feature.geometry().asWkb()))
    return jobs.Zones(names, shapes, describe_crs(source.sourceCrs()))


def _require_field(source: Any, field: str, setting: str) -> None:
    if field and source.fields().lookupField(field) < 0:
        message = tr(
            "The polygons have no field “{field}”: choose one of {fields}, or leave it blank.",
            field=field,
            fields=", ".join(source.fields().names()),
        )
        raise UncloudedError(message, setting)


def guess_class_field(source: Any) -> str:
    """The field whose values are all classes, with cloud and another among them, or ""."""
    from ...rasters.grids.polygons import parse_class

    fields = list(source.fields()) if source is not None else []
    # A serial number can look like classes, so words come first and such fields are passed over.
    for field in sorted(fields, key=lambda field: field.isNumeric()):
        with suppress(UncloudedError):
            codes = {parse_class(feature[field.name()]) for feature in source.getFeatures()}
            if CLOUD in codes and len(codes) > 1 and field.name().lower() not in ("fid", "id"):
                return str(field.name())
    if fields and any(field.name().lower() == "class" for field in fields):
        # Its values are then wrong, and reading them will say which.
        return "class"
    return ""
