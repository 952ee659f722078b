"""Unpacking the parameters that `Form` declares."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

from osgeo import gdal
from qgis.core import (
    QgsFeatureRequest,
    QgsProcessingParameterDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsRasterLayer,
    QgsWkbTypes,
)

from ... import jobs
from ...core.base.addresses import find_url, hide_secrets
from ...core.base.errors import UncloudedError
from ...core.base.settings import Choice, Settings
from ...core.base.text import tr
from ...core.masks.codes import MaskingSettings
from .layers import describe_crs, describe_features, describe_layer, locate_input
from .loading import Results
from .scene_names import name_scene, remember_scene

if TYPE_CHECKING:
    from ...rasters.vectors import Features

SomeSettings = TypeVar("SomeSettings", bound=Settings)
# An extent or a CRS can be given as a layer.
_KINDS_WITH_FILES = ("raster", "layer", "multilayer", "source", "file", "extent", "crs")
_TYPED_EXTENT = re.compile(r"\s*(-?\d+\.?\d*)\s*,\s*(-?\d+\.?\d*)\s*,")


class Arguments:
    """The parameter values of one run, read as the plain objects that jobs take."""

    def __init__(self, algorithm: Any, parameters: dict[str, Any], context: Any) -> None:
        self._algorithm, self._parameters, self._context = algorithm, parameters, context
        self.results = Results()
        self.names: list[str] = []  # of the input rasters
        self.warnings: list[str] = []
        self.destinations: dict[str, str] = {}

    def get(self, kind: str, name: str) -> Any:
        """Call QGIS's `parameterAs<kind>`."""
        return getattr(self._algorithm, f"parameterAs{kind}")(self._parameters, name, self._context)

    def is_declared(self, name: str) -> bool:
        return self._algorithm.parameterDefinition(name) is not None

    def is_blank(self, name: str) -> bool:
        value: Any = self._parameters.get(name)
        if (
            hasattr(value, "sink")
            and value.sink.propertyType() == QgsProperty.fromValue(0).propertyType()
        ):
            # Batch mode wraps even a blank output, and would then try to load it.
            return not value.sink.staticValue()
        if hasattr(value, "propertyType"):
            return not self.get("String", name)
        is_null = type(value).__name__ == "QVariant" and value.isNull()
        return value is None or is_null or (isinstance(value, (str, list)) and not value)

    def check(self) -> tuple[bool, str]:
        """Whether the values are acceptable, and if not why, as `checkParameterValues` answers."""
        for definition in self._algorithm.parameterDefinitions():
            name = definition.name()
            value = definition.defaultValue() if self.is_blank(name) else self._parameters[name]
            # A file goes on to the job, which can say better than QGIS what is wrong with it.
            is_file = self.names_a_file(definition)
            if not (is_file or definition.checkValueIsAcceptable(value, self._context)):
                return False, self.explain_refusal(definition)
        return True, ""

    def names_a_file(self, definition: Any) -> bool:
        value = self._parameters.get(definition.name())
        values = value if isinstance(value, list) else [value]
        return definition.type() in ("raster", "layer", "multilayer", "source", "file") and any(
            map(_is_file, values)
        )

    def explain_refusal(self, definition: Any) -> str:
        name = definition.name()
        if self.is_blank(name):
            text = tr("“{label}” ({name}) is blank: give it a value.")
        elif definition.type() == "number":
            text = tr(
                "“{label}” ({name}) cannot be {value}: set it to a number from {low:g} to {high:g}."
            )
        elif definition.type() in ("raster", "layer", "multilayer", "source", "file"):
            text = tr(
                "“{value}” cannot be loaded as “{label}” ({name}): check the path and the kind "
                "of layer."
            )
        else:
            text = tr(
                "“{label}” ({name}) cannot be {value}: choose one of the values that it offers."
            )
        low, high = (
            (definition.minimum(), definition.maximum())
            if definition.type() == "number"
            else (0, 0)
        )
        value: Any = self._parameters.get(name)
        value = value.name() if hasattr(value, "dataProvider") else hide_secrets(str(value))
        return text.format(
            label=definition.description(), name=name, value=value, low=low, high=high
        )

    def optional_number(self, name: str) -> float | None:
        return None if self.is_blank(name) else float(self.get("Double", name))

    def switch(self, name: str) -> bool:
        if self.is_blank(name):
            return bool(self._algorithm.parameterDefinition(name).defaultValue())
        return bool(self.get("Boolean", name))

    def text(self, name: str) -> str:
        value = self._parameters.get(name)
        if isinstance(value, list):
            return " ".join(map(str, value))
        if value is None and (definition := self._algorithm.parameterDefinition(name)):
            return str(definition.defaultValue() or "")
        return "" if self.is_blank(name) else str(self.get("String", name))

    def numbers(self, name: str) -> list[float]:
        text = self.text(name)
        try:
            return [
                float(word) for word in text.translate(str.maketrans(",;，；[]", " " * 6)).split()
            ]
        except ValueError:
            message = tr(
                "“{text}” is not a list of numbers: write it like 0.15, 0.72.", text=text[:60]
            )
            raise UncloudedError(message) from None

    def path(self, name: str) -> str:
        path = "" if self.is_blank(name) else str(self.get("File", name))
        self.results.scene_name = self.results.scene_name or name_scene(path)
        return path

    def raster(self, name: str) -> jobs.Image:
        value = self._parameters.get(name)
        is_plain = _is_file(value) or isinstance(value, jobs.Image)
        return self._describe(value if is_plain else self.get("RasterLayer", name), name)

    def _describe(self, value: Any, name: str) -> jobs.Image:
        if isinstance(value, jobs.Image):
            # The dialog plans a step before the one that writes this file has run.
            return value
        layer = value
        if isinstance(value, str):
            # Loading a file as a layer would leave QGIS's statistics in a file beside it.
            layer = QgsProcessingUtils.mapLayerFromString(value, self._context, not _is_file(value))
        if isinstance(layer, QgsRasterLayer):
            self.results.scene_name = self.results.scene_name or name_scene(
                layer.source(), layer.name()
            )
            self.names.append(name_scene(layer.source(), layer.name()) or layer.name())
            if name == "INPUT":
                self.results.source_id = layer.id()
            return describe_layer(layer)
        if _is_file(value):
            self.results.scene_name = self.results.scene_name or name_scene(value)
            self.names.append(name_scene(value) or os.path.basename(value))
            return jobs.Image(value)
        raise UncloudedError(self.explain_refusal(self._algorithm.parameterDefinition(name)))

    def rasters(self, name: str) -> list[jobs.Image]:
        """The images of a list parameter.

        They are taken one at a time, since QGIS's own list drops what it cannot load without a
        word.
        """
        if self.is_blank(name):
            return []
        values = self._parameters[name]
        values = values if isinstance(values, list) else [values]
        if not all(isinstance(value, (str, QgsRasterLayer)) for value in values):
            values = self.get("LayerList", name) or values
        return [self._describe(value, name) for value in values]

    def image(self, roles: Sequence[str] = ()) -> jobs.Image:
        """The image that `Form.bands` declares, or INPUT with `Form.units`."""
        image = self.pick_bands(self.raster("INPUT"), roles)
        return replace(
            image, scale=self.optional_number("SCALE"), offset=self.optional_number("OFFSET")
        )

    def pick_bands(self, image: jobs.Image, roles: Sequence[str], prefix: str = "") -> jobs.Image:
        """An image with the bands and layers that were chosen for its roles."""
        bands: dict[str, Any] = {}
        for role in roles:
            band, layer = f"{prefix}{role.upper()}_BAND", f"{prefix}{role.upper()}_LAYER"
            if not self.is_blank(layer):
                bands[role] = self.raster(layer)
            elif not self.is_blank(band) and self.get("Int", band) > 0:
                bands[role] = self.get("Int", band)
        return replace(image, bands=bands) if bands else image

    def band_numbers(self, roles: Sequence[str]) -> dict[str, int]:
        names = {role: f"{role.upper()}_BAND" for role in roles}
        return {
            role: self.get("Int", name) for role, name in names.items() if not self.is_blank(name)
        }

    def features(self, name: str, fields: Sequence[str] | None = None) -> Features:
        """The features of a vector parameter, with some `fields` or all."""
        from ...rasters.vectors import read_features

        value = self._parameters.get(name)
        if isinstance(value, str) and os.path.isfile(value):
            # QGIS would take a file's first layer without a word, and find no points in a CSV.
            return read_features(value, fields)
        source = self.get("Source", name)
        if source is None:
            raise UncloudedError(self.explain_refusal(self._algorithm.parameterDefinition(name)))
        path = locate_input(value, self._context)
        kind = QgsWkbTypes.geometryType(source.wkbType())
        is_mixed = kind == QgsWkbTypes.GeometryType.UnknownGeometry
        # QGIS gives such layers no CRS.
        if (is_mixed or path.lower().endswith(".csv")) and not source.sourceCrs().isValid():
            return read_features(path, fields)
        # The jobs mend shapes. QGIS's own check would throw through Python, and crash.
        source.setInvalidGeometryCheck(QgsFeatureRequest.InvalidGeometryCheck.GeometryNoCheck)
        return describe_features(source, fields)

    def polygons(self, name: str, class_field: str = "") -> jobs.Polygons | None:
        if self.is_blank(name):
            return None
        return jobs.Polygons.from_features(self.features(name, [class_field]), class_field)

    def raster_or_polygons(self, name: str, class_field: str) -> jobs.Image | jobs.Polygons:
        value: Any = self._parameters.get(name)
        if _is_file(value):
            is_vector = gdal.IdentifyDriverEx(value, gdal.OF_VECTOR) is not None
            is_vector = is_vector and not isinstance(self.get("Layer", name), QgsRasterLayer)
        else:
            is_vector = hasattr(self.get("Layer", name), "getFeatures")
        return (is_vector and self.polygons(name, class_field)) or self.raster(name)

    def study_area(self, fallback_crs: str = "") -> dict[str, Any]:
        """The keywords of a job for what `Form.study_area` declares."""
        return {"extent": self.extent("EXTENT", fallback_crs), "clip": self.polygons("CLIP")}

    def extent(self, name: str, fallback_crs: str) -> jobs.Polygons | None:
        if self.is_blank(name):
            return None
        box, crs = self.get("Extent", name), describe_crs(self.get("ExtentCrs", name))
        bounds = box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()
        if (typed := _TYPED_EXTENT.match(str(self._parameters[name]))) and float(typed[1]) > float(
            typed[2]
        ):
            # QGIS sorts them, which turns a box across 180° into the rest of the world.
            bounds = box.xMaximum(), box.yMinimum(), box.xMinimum(), box.yMaximum()
        if not crs and max(map(abs, bounds)) <= 360:
            crs = "EPSG:4326"
        return jobs.Polygons.from_bounds(bounds, crs or fallback_crs)

    def values(self, kind: type[Settings]) -> dict[str, Any]:
        """The parameters that stand for the fields of `kind`."""
        values: dict[str, Any] = {}
        for name, spec in kind.specs().items():
            key = name.upper()
            if self.is_blank(key):
                continue
            if isinstance(spec.default, Choice):
                values[name] = list(type(spec.default))[self.get("Enum", key)]
            else:
                values[name] = self.get(
                    "Boolean" if isinstance(spec.default, bool) else "Double", key
                )
        return values

    def settings(self, kind: type[SomeSettings]) -> SomeSettings:
        return kind(**self.values(kind))

    def masked(self, defaults: MaskingSettings | None = None) -> dict[str, Any]:
        """The keywords of a detector for what `Form.masked_output` declares."""
        return {
            "masked": self.output("MASKED", tr("masked")),
            "masking": replace(defaults or MaskingSettings(), **self.values(MaskingSettings)),
        }

    def side_output(self, name: str, title: str) -> str:
        """An output that is loaded switched off, if it could cover the picture."""
        if path := self.output(name, title):
            self.results.asides.add(path)
        return path

    def output(self, name: str, title: str) -> str:
        """The path of a raster output, or "" if it is skipped. `title` ends its layer's name."""
        path = (
            ""
            if self.is_blank(name) and self._is_optional(name)
            else str(self.get("OutputLayer", name))
        )
        if path:
            wanted, path = path, self._avoid_open_file(path)
            self.destinations[name] = path
            remember_scene(path, self.results.scene_name)
            label = f"{self.results.scene_name} {title}".strip()
            self.results.expect(wanted, path, label or tr("Image"), self._context)
        return path

    def _avoid_open_file(self, path: str) -> str:
        from ...rasters.writing.staging import find_free_name

        # An output that is also an input must still be refused.
        free = path if path in self.list_sources() else find_free_name(path)
        if free != path:
            text = tr("“{old}” is open in QGIS or another program, so the result is “{new}”.")
            self.warnings.append(text.format(old=path, new=os.path.basename(free)))
        return free

    def _is_optional(self, name: str) -> bool:
        flags = self._algorithm.parameterDefinition(name).flags()
        return bool(flags & QgsProcessingParameterDefinition.Flag.FlagOptional)

    def list_sources(self) -> list[str]:
        """Where every layer and file among the inputs is stored, even one that is not used."""
        sources = []
        for definition in self._algorithm.parameterDefinitions():
            if not definition.isDestination() and definition.type() in _KINDS_WITH_FILES:
                given = self._parameters.get(definition.name())
                values = given if isinstance(given, list) else [given]
                sources += [locate_input(value, self._context) for value in values]
        return list(filter(None, sources))

    def file_output(self, name: str) -> str:
        path = "" if self.is_blank(name) else str(self.get("FileOutput", name))
        if path:
            self.destinations[name] = path
        return path


def _is_file(value: Any) -> bool:
    """Whether a value is a path that exists, or a web address.

    QGIS would download an address for itself if it were loaded as a layer.
    """
    return isinstance(value, str) and (os.path.exists(value) or bool(find_url(value)))
