"""Writing vector layers, and reading those again."""

from __future__ import annotations

import os
import traceback
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from osgeo import gdal, ogr

from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ..files import PathLike, explain_write
from ..gdal_calls import checked, close_dataset, guarded, reading
from ..grids.crs import make_reference
from ..sources.tags import LAYERS_KEY
from .databases import require_no_other_layers
from .staging import Stage

Feature = tuple[str, Any, Iterable[Any]]  # its layer's name, OGR geometry and values in order
_DRIVERS = {".gpkg": "GPKG", ".shp": "ESRI Shapefile", ".geojson": "GeoJSON", ".kml": "KML"}
_DRIVERS[".fgb"] = "FlatGeobuf"


class Layer(NamedTuple):
    """A layer's type of geometry, and its fields' types, by OGR's names."""

    kind: str
    fields: Mapping[str, str] = {}


def find_vector_driver(path: PathLike) -> str:
    ending = os.path.splitext(path)[1].lower()
    if ending not in _DRIVERS:
        text = tr("End the file's name in one of these: {endings}.", endings=", ".join(_DRIVERS))
        raise UncloudedError(text, "output")
    return _DRIVERS[ending]


def write_layers(
    stage: Stage, path: PathLike, crs: str, layers: Mapping[str, Layer], features: Iterable[Feature]
) -> None:
    """Write a vector file. A geometry that has a CRS of its own is brought to `crs`."""
    require_no_other_layers(path)
    driver = find_vector_driver(path)
    with guarded(lambda reason: explain_write(os.fspath(path), reason), "output"):
        file = checked(gdal.GetDriverByName(driver).Create(stage.reserve(path), 0, 0, 0, 0))
        try:
            _fill_layers(file, driver == "GPKG", crs, layers, features)
            close_dataset(file)
        except BaseException as error:
            # A traceback would keep the file open, and Windows could then not remove it.
            traceback.clear_frames(error.__traceback__)
            raise
        finally:
            del file


def _fill_layers(
    file: Any, is_database: bool, crs: str, layers: Mapping[str, Layer], features: Iterable[Feature]
) -> None:
    reference, made = make_reference(crs) if crs else None, {}
    for name, (kind, fields) in layers.items():
        layer = checked(file.CreateLayer(name, reference, getattr(ogr, f"wkb{kind}")))
        for field, field_type in fields.items():
            layer.CreateField(ogr.FieldDefn(field, getattr(ogr, f"OFT{field_type}")))
        made[name] = layer, layer.GetLayerDefn(), [layer.FindFieldIndex(f, 1) for f in fields]
    if is_database:
        file.SetMetadataItem(LAYERS_KEY, " ".join(sorted(layers)))
        file.StartTransaction()
    for name, shape, values in features:
        layer, definition, places = made[name]
        if reference and shape.GetSpatialReference():
            shape.TransformTo(reference)
        feature = ogr.Feature(definition)
        feature.SetGeometry(shape)
        for place, value in zip(places, values):
            if value is not None:
                feature.SetFieldString(place, str(value))
        checked(layer.CreateFeature(feature))
    if is_database:
        file.CommitTransaction()


def read_layers(path: str) -> Iterator[Feature]:
    with reading(path):
        file = checked(ogr.Open(path))
        features = [
            (layer.GetName(), feature.GetGeometryRef().Clone(), feature.items().values())
            for layer in file
            for feature in layer
        ]
    yield from features
