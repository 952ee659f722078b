"""Declaring parameters, each with its help."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingOutputNumber,
    QgsProcessingParameterBand,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterExtent,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

from ...core.base.settings import Choice, Settings, Spec
from ...core.base.text import tr
from ...core.masks.codes import MaskingSettings
from ...core.sensors.bands import ROLES

_Flag = QgsProcessingParameterDefinition.Flag
_USUAL_MASKING = MaskingSettings()


class Form:
    """Declares an algorithm's parameters and outputs, each parameter with its help."""

    def __init__(self, algorithm: Any) -> None:
        self._algorithm = algorithm

    def add(
        self, parameter: Any, help: str, *, advanced: bool = False, is_addition: bool = False
    ) -> None:
        parameter.setHelp(help)
        if is_addition:
            # The Modeler calls a saved model invalid if it lacks a parameter, default or not.
            parameter.setFlags(parameter.flags() | _Flag.FlagOptional)
        if advanced:
            parameter.setFlags(parameter.flags() | _Flag.FlagAdvanced)
        self._algorithm.addParameter(parameter)

    def keep_in_front(self, names: Collection[str]) -> None:
        """Move every other input that has been declared under Advanced."""
        for parameter in self._algorithm.parameterDefinitions():
            if parameter.name() not in names and not parameter.isDestination():
                parameter.setFlags(parameter.flags() | _Flag.FlagAdvanced)

    def add_output(self, output: Any) -> None:
        self._algorithm.addOutput(output)

    def raster(self, name: str, label: str, help: str, *, optional: bool = False) -> None:
        self.add(QgsProcessingParameterRasterLayer(name, label, optional=optional), help)

    def rasters(self, name: str, label: str, help: str, *, optional: bool = False) -> None:
        kind = QgsProcessing.SourceType.TypeRaster
        self.add(QgsProcessingParameterMultipleLayers(name, label, kind, None, optional), help)

    def text(self, name: str, label: str, help: str, *, advanced: bool = False) -> None:
        self.add(QgsProcessingParameterString(name, label, optional=True), help, advanced=advanced)

    def polygons(self, name: str, label: str, help: str) -> None:
        kinds = [QgsProcessing.SourceType.TypeVectorPolygon]
        self.add(QgsProcessingParameterFeatureSource(name, label, kinds, None, True), help)

    def zones(self, name: str, label: str, help: str) -> None:
        """Declare an input of polygons, points, or a table that has the points' coordinates."""
        kinds = [QgsProcessing.SourceType.TypeVector]
        self.add(QgsProcessingParameterFeatureSource(name, label, kinds), help)

    def choice(
        self, name: str, label: str, options: Sequence[str], help: str, **flags: bool
    ) -> None:
        self.add(QgsProcessingParameterEnum(name, label, options, False, 0), help, **flags)

    def study_area(self, extent_help: str = "") -> None:
        self.add(
            QgsProcessingParameterExtent("EXTENT", tr("Study area, as a rectangle"), optional=True),
            extent_help or tr("Only the part of the scene inside this rectangle is used."),
        )
        help = tr("Pixels outside these polygons become no data.")
        self.polygons("CLIP", tr("Study area, as polygons"), help)

    def scenes_folder(self, name: str, label: str, *, optional: bool = False) -> None:
        folder = QgsProcessingParameterFile.Behavior.Folder
        help = tr("Products as downloaded, or rasters with named bands.")
        self.add(QgsProcessingParameterFile(name, label, folder, optional=optional), help)

    def results_folder(self) -> None:
        """Declare OUTPUT as a folder, and the table that sums it up."""
        folder = QgsProcessingParameterFolderDestination("OUTPUT", tr("Folder of results"))
        self.add(folder, tr("Where the files go."))
        table = QgsProcessingParameterFileDestination(
            "SUMMARY", tr("Table"), "CSV (*.csv)", None, True, False
        )
        self.add(table, tr("Left blank, it is summary.csv in the folder of results."))

    def file_output(self, name: str, label: str, kind: str, help: str) -> None:
        self.add(QgsProcessingParameterFileDestination(name, label, kind, None, True), help)

    def mask(self, name: str = "MASK") -> None:
        self.raster(
            name, tr("Mask"), tr("A mask of 0 clear, 1 cloud, 2 shadow, 3 snow and 255 no data.")
        )

    def bands(self, roles: Sequence[str], *, to_restore: bool = False) -> None:
        """Declare INPUT, a band and a layer for each role, and the units."""
        label = tr("Image")
        help = tr(
            "The image to examine. Its bands are found by their names unless you choose them."
        )
        if to_restore:
            label = tr("Cloudy image")
            help = tr(
                "The image to restore. Bands picked as separate layers join it in the result."
            )
        self.raster("INPUT", label, help)
        for role in roles:
            label = tr("{role} band", role=tr(ROLES[role].label))
            self.add(
                QgsProcessingParameterBand(f"{role.upper()}_BAND", label, None, "INPUT", True),
                tr("A band of the image. Left blank, it is found from the band names."),
                advanced=len(roles) > 4,
            )
        self.band_layers(roles)
        self.units()

    def band_numbers(self, roles: Sequence[str]) -> None:
        """Declare a band number for each role.

        This is for a tool that reads many rasters, and so has no one list of bands to show.
        """
        kind = QgsProcessingParameterNumber.Type.Integer
        help = tr("Its number in every raster. Left blank, it is found from the band names.")
        for role in roles:
            label = tr("{role} band", role=tr(ROLES[role].label))
            parameter = QgsProcessingParameterNumber(
                f"{role.upper()}_BAND", label, kind, None, True, 1
            )
            self.add(parameter, help, advanced=True)

    def band_layers(self, roles: Sequence[str]) -> None:
        for role in roles:
            label = tr("{role} from another layer", role=tr(ROLES[role].label))
            self.add(
                QgsProcessingParameterRasterLayer(f"{role.upper()}_LAYER", label, optional=True),
                tr("A separate raster for this band. It may have another resolution or CRS."),
                advanced=True,
            )

    def units(self) -> None:
        help = tr(
            "Reflectance = stored value × scale + offset. Left blank, it is taken from the file "
            "or recognised from the values."
        )
        self.setting("SCALE", Spec(None, tr("Scale"), help, advanced=True), decimals=10)
        self.setting("OFFSET", Spec(None, tr("Offset"), help, advanced=True))

    def settings(self, kind: type[Settings], names: Iterable[str] | None = None) -> None:
        specs = kind.specs()
        for name in specs if names is None else names:
            self.setting(name.upper(), specs[name])

    def setting(self, name: str, spec: Spec, decimals: int = 5) -> None:
        label, default = tr(spec.label), spec.default
        if isinstance(default, Choice):
            options = list(type(default))
            labels = [option.label for option in options]
            parameter = QgsProcessingParameterEnum(
                name, label, labels, False, options.index(default)
            )
        elif isinstance(default, bool):
            parameter = QgsProcessingParameterBoolean(name, label, default)
        else:
            types = QgsProcessingParameterNumber.Type
            kind = types.Integer if isinstance(default, int) else types.Double
            parameter = QgsProcessingParameterNumber(name, label, kind, default, default is None)
            if math.isfinite(spec.minimum):
                parameter.setMinimum(spec.minimum)
            if math.isfinite(spec.maximum):
                parameter.setMaximum(spec.maximum)
            parameter.setMetadata({"widget_wrapper": {"decimals": decimals}})
        self.add(parameter, tr(spec.help), advanced=spec.advanced, is_addition=spec.is_addition)

    def preset_file(self, help: str) -> None:
        self.add(
            QgsProcessingParameterFile(
                "PRESET_FILE", tr("Preset file"), optional=True, fileFilter="JSON (*.json)"
            ),
            help,
        )

    def destination(self, name: str, label: str, help: str, *, optional: bool = False) -> None:
        self.add(
            QgsProcessingParameterRasterDestination(name, label, None, optional, not optional), help
        )

    def mask_output(self, name: str = "OUTPUT") -> None:
        """Declare an output mask and its cover. Beside another OUTPUT, it can be skipped."""
        self.add(
            QgsProcessingParameterRasterDestination(
                name, tr("Output mask"), None, name != "OUTPUT"
            ),
            tr("0 clear, 1 cloud, 2 shadow, 3 snow or ice, 255 no data."),
        )
        self.cover()

    def masked_output(self, defaults: MaskingSettings = _USUAL_MASKING) -> None:
        for name, spec in defaults.specs().items():
            self.setting(name.upper(), replace(spec, default=getattr(defaults, name)))
        self.destination(
            "MASKED", tr("Masked image"), tr("The image with its cloud blanked."), optional=True
        )

    def cover(self) -> None:
        self.number("CLOUD_PERCENT", tr("Cloud, in percent of the pixels with data"))
        self.number("SHADOW_PERCENT", tr("Shadow, in percent of the pixels with data"))
        self.number("SNOW_PERCENT", tr("Snow or ice, in percent of the pixels with data"))

    def number(self, name: str, label: str) -> None:
        self.add_output(QgsProcessingOutputNumber(name, label))
