"""From QGIS's layers to the plain descriptions that jobs take."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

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

if TYPE_CHECKING:
    from ...rasters.vectors import Features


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


def describe_features(source: Any, fields: Sequence[str] | None = None) -> Features:
    """The features of a layer or of a feature source, with some `fields` or all."""
    from ...rasters.vectors import Features, is_asked_for

    columns: dict[str, list[Any]] = {name: [] for name in source.fields().names()}
    wanted, shapes = [name for name in columns if is_asked_for(name, fields)], []
    for feature in source.getFeatures():
        shapes.append(bytes(feature.geometry().asWkb()))
        for name in wanted:
            columns[name].append(None if feature[name] in (None, NULL) else feature[name])
    return Features(shapes, columns, describe_crs(source.sourceCrs()))
