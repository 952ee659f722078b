"""The features of a vector file, as OGR reads them."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from osgeo import gdal, ogr

from ..core.base.errors import UncloudedError
from ..core.base.text import tr
from .files import PathLike, require_unicode, short_name
from .gdal_calls import checked, guarded

_LAYER_OPTION = "|layername="  # as QGIS writes it
_FOLDERS_AS_LAYERS = ("KML", "LIBKML")
# The names of a CSV file's columns of x and of y. The second pair is tried if the first fails.
_COORDINATES = (
    ("lon,long,lng,*longitud*,lon_*,lon *,lon(*,经度*", "lat,*latitud*,lat_*,lat *,lat(*,纬度*"),
    ("x,easting", "y,northing"),
)
# Bytes that are no UTF-8, or Chinese or Russian in a Shapefile that claims to be Latin-1.
_GARBLED = re.compile("\ufffd|[\x80-\xff]{4}")
_MOST_LISTED = 12  # layers or fields in a message


class Features(NamedTuple):
    """Shapes as they are stored, and some of their fields."""

    shapes: Sequence[bytes]  # as well-known binary, which is empty for a feature with no shape
    columns: Mapping[str, Sequence[Any]]  # by field. Those that were not asked for are empty.
    crs: str
    path: str = ""

    def has_field(self, field: str) -> bool:
        return field.casefold() in map(str.casefold, self.columns)

    def find_column(self, field: str, setting: str) -> Sequence[Any]:
        """A field's values, whatever its letter case. `setting` is the one that names the field."""
        columns = {name.casefold(): values for name, values in self.columns.items()}
        values = self.columns.get(field) or columns.get(field.casefold())
        texts = [value for value in values or () if isinstance(value, str)]
        if any(map(_GARBLED.search, self.columns if values is None else texts)):
            raise _refuse_encoding(setting)
        if values is None:
            text = tr(
                "The shapes have no field “{field}”: choose one of {fields}, or leave it blank."
            )
            fields = ", ".join(list(self.columns)[:_MOST_LISTED])
            raise UncloudedError(text.format(field=field, fields=fields), setting)
        return values


def is_asked_for(name: str, fields: Sequence[str] | None) -> bool:
    return fields is None or name.casefold() in map(str.casefold, fields)


def read_features(source: PathLike, fields: Sequence[str] | None = None) -> Features:
    """The features of a file, with some `fields` or all. It may end like "|layername=farms"."""
    path, _, chosen = os.fspath(source).partition(_LAYER_OPTION)
    require_unicode(path)
    name, is_csv = short_name(path), path.lower().endswith((".csv", ".tsv"))
    message = tr("“{name}” cannot be read as shapes ({reason}): choose a vector file or a CSV.")
    with guarded(lambda reason: message.format(name=name, reason=_to_text(reason)[:200])):
        dataset = _open_table(path) if is_csv else _open(path)
        layers = _choose_layers(dataset, chosen, name)
        names = [field.GetName() for layer in layers for field in layer.schema]
        columns: dict[str, list[Any]] = {_to_text(each): [] for each in names}
        wanted = [each for each in columns if is_asked_for(each, fields)]
        shapes = []
        for layer in layers:
            places = {_to_text(field.GetName()): n for n, field in enumerate(layer.schema)}
            for feature in layer:
                shape = feature.geometry()
                if not (shape or any(_read_value(feature, place) for place in places.values())):
                    # Spreadsheets save blank rows too.
                    continue
                shapes.append(bytes(shape.ExportToIsoWkb()) if shape else b"")
                for field in wanted:
                    columns[field].append(_read_value(feature, places.get(field)))
        reference = layers[0].GetSpatialRef()
        crs = reference.ExportToWkt() if reference else ""
        if (
            is_csv
            and not crs
            and max(map(abs, layers[0].GetExtent(can_return_null=True) or [0])) <= 360
        ):
            crs = "EPSG:4326"
    if is_csv and not any(shapes):
        text = tr(
            "The coordinates in “{name}” cannot be read: write them as plain numbers, like -8.99."
        )
        raise UncloudedError(text.format(name=name))
    return Features(shapes, columns, crs, path)


def _open(path: str, *options: str) -> Any:
    dataset = checked(gdal.OpenEx(path, gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR, [], list(options)))
    facts = dataset.GetLayer(0).GetMetadata("SHAPEFILE") if dataset.GetLayerCount() else {}
    encoding = facts.get("ENCODING_FROM_CPG") or facts.get("ENCODING_FROM_LDID")
    # QGIS switches off OGR's own decoding of Shapefiles.
    return _open(path, f"ENCODING={encoding}") if encoding and not options else dataset


def _open_table(path: str) -> Any:
    for x, y in _COORDINATES:
        names = f"X_POSSIBLE_NAMES={x}", f"Y_POSSIBLE_NAMES={y}", "GEOM_POSSIBLE_NAMES=wkt,geom*"
        dataset = _open(path, *names)
        if dataset.GetLayer(0).GetGeomType() != ogr.wkbNone:
            break
    return dataset


def _choose_layers(dataset: Any, chosen: str, name: str) -> list[Any]:
    """The one layer with shapes or, of a KML file, all its folders."""
    layers = [dataset.GetLayer(number) for number in range(dataset.GetLayerCount())]
    layers = [layer for layer in layers if layer.GetGeomType() != ogr.wkbNone]
    if not layers:
        text = tr(
            "“{name}” holds no shapes: choose a layer of polygons or points. A CSV must be saved "
            "as UTF-8, and its first row must name columns of longitude and latitude."
        )
        raise UncloudedError(text.format(name=name))
    if not chosen and dataset.GetDriver().ShortName in _FOLDERS_AS_LAYERS:
        return layers
    if chosen:
        found = [layer for layer in layers if layer.GetName() == chosen]
    else:
        found = layers if len(layers) == 1 else [each for each in layers if each.GetFeatureCount()]
    if len(found) != 1:
        text = tr(
            "“{name}” has the layers {layers}: add it to the project and choose one of them, or "
            "end its path like {name}|layername={first}."
        )
        names = [_to_text(layer.GetName()) for layer in layers[:_MOST_LISTED]]
        raise UncloudedError(text.format(name=name, layers=", ".join(names), first=names[0]))
    return found


def _read_value(feature: Any, place: int | None) -> Any:
    if place is None or not feature.IsFieldSetAndNotNull(place):
        return None
    if feature.GetFieldType(place) in (ogr.OFTInteger, ogr.OFTInteger64, ogr.OFTReal):
        return feature.GetField(place)
    return _to_text(feature.GetFieldAsString(place))


def _to_text(text: str | bytes) -> str:
    """Text from OGR with U+FFFD for each byte that is not UTF-8, as QGIS has it."""
    data = text if isinstance(text, bytes) else text.encode("utf-8", "surrogateescape")
    return data.decode("utf-8", "replace")


def _refuse_encoding(setting: str) -> UncloudedError:
    message = tr(
        "The shapes' names cannot be read, as their encoding is not known. For a Shapefile, put a "
        "text file beside it that has its name, ends in .cpg and holds the encoding, such as GBK. "
        "Save a CSV as UTF-8. Or set the layer's “Data source encoding” in QGIS."
    )
    return UncloudedError(message, setting)
