"""Writing vector layers as a GeoPackage, and reading those again."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from osgeo import gdal, ogr

from ..files import PathLike, explain_write
from ..gdal_calls import checked, guarded, reading
from ..grids.crs import make_reference
from ..sources.tags import LAYERS_KEY
from .databases import require_no_other_layers
from .staging import Stage

Feature = tuple[str, Any, Mapping[str, Any]]  # its layer's name, OGR geometry and values


class Layer(NamedTuple):
    """A layer's type of geometry, and its fields' types, by OGR's names."""

    kind: str
    fields: Mapping[str, str] = {}


def write_layers(
    stage: Stage, path: PathLike, crs: str, layers: Mapping[str, Layer], features: Iterable[Feature]
) -> None:
    """Write a GeoPackage. A geometry that has a CRS of its own is brought to `crs`."""
    require_no_other_layers(path)
    with guarded(lambda reason: explain_write(os.fspath(path), reason), "output"):
        file = checked(gdal.GetDriverByName("GPKG").Create(stage.reserve(path), 0, 0, 0, 0))
        file.SetMetadataItem(LAYERS_KEY, " ".join(sorted(layers)))
        reference, made = make_reference(crs) if crs else None, {}
        for name, (kind, fields) in layers.items():
            made[name] = checked(file.CreateLayer(name, reference, getattr(ogr, f"wkb{kind}")))
            for field, field_type in fields.items():
                made[name].CreateField(ogr.FieldDefn(field, getattr(ogr, f"OFT{field_type}")))
        file.StartTransaction()
        for name, shape, values in features:
            if reference and shape.GetSpatialReference():
                shape.TransformTo(reference)
            feature = ogr.Feature(made[name].GetLayerDefn())
            feature.SetGeometry(shape)
            for field, value in values.items():
                feature.SetField(field, value)
            made[name].CreateFeature(feature)
        file.CommitTransaction()
        made.clear()
        del file


def read_layers(path: str) -> Iterator[Feature]:
    with reading(path):
        file = checked(ogr.Open(path))
        features = [
            (layer.GetName(), feature.GetGeometryRef().Clone(), feature.items())
            for layer in file
            for feature in layer
        ]
    yield from features
