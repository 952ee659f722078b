"""The Graphical Modeler files that ship in `models/`, shown in the toolbox."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import QgsProcessingModelAlgorithm

from ...core.base.text import tr, tr_later
from .arguments import Arguments
from .assets import PLUGIN_FOLDER
from .base import WORKFLOWS
from .manual import locate_algorithm_help

# The id is the file's name, and stays when the title changes.
MODELS = {
    "level1btocloudfree": (
        tr_later("MODIS Level-1B to masked image"),
        tr_later(
            "The workflow of Xie, Ma and Liu (2018): calibrate, repair, grid and clip a granule, "
            "find its cloud by T1-T10, and set the cloud to 0."
        ),
    ),
    "detectandrestore": (
        tr_later("Detect by grey level, then restore"),
        tr_later(
            "The workflow of Tian et al. (2007): find cloud and shadow in the near-infrared "
            "band, and replace them with α times a clear image of another date."
        ),
    ),
    "cleanbythresholds": (
        tr_later("Clean picture by T1-T10"),
        tr_later(
            "Finds cloud by the multi-band thresholds of Xie, Ma and Liu (2018), widens the mask "
            "to the haze and shadow that they miss, and fills it from other dates with no seam."
        ),
    ),
    "cleanautomatically": (
        tr_later("Clean picture, automatically"),
        tr_later(
            "Removes cloud, shadow and gaps with nothing to set, and maps where each pixel came "
            "from. Open it in the Modeler to build your own steps around it."
        ),
    ),
    "cleanfromcatalogue": (
        tr_later("Clean picture, with references from a catalogue"),
        tr_later(
            "For when you have no other date. It downloads the few that show the ground under "
            "the image's cloud, and removes the cloud with them."
        ),
    ),
}


class BundledModel(QgsProcessingModelAlgorithm):
    def __init__(self, key: str) -> None:
        super().__init__()
        self._key = key
        self.fromFile(str(PLUGIN_FOLDER / "models" / f"{key}.model3"))
        # A model file keeps neither help nor translations, so they come from its steps.
        for name, definition in self._find_origins():
            parameter = self.parameterDefinition(name)
            if parameter is not None:
                parameter.setDescription(definition.description())
                parameter.setHelp(definition.help())
                if parameter.type() == "enum":
                    parameter.setOptions(definition.options())
                if parameter.isDestination():
                    parameter.setCreateByDefault(True)

    def _find_origins(self) -> Iterator[tuple[str, Any]]:
        """Each of the model's parameters by name, with the step's parameter that it feeds."""
        for step in self.childAlgorithms().values():
            algorithm = step.algorithm()
            if algorithm is None:
                continue
            for name, sources in step.parameterSources().items():
                for source in sources:
                    yield source.parameterName(), algorithm.parameterDefinition(name)
            for label, output in step.modelOutputs().items():
                definition = algorithm.parameterDefinition(output.childOutputName())
                yield f"{step.childId()}:{label}", definition

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        return Arguments(self, parameters, context).check()

    def name(self) -> str:
        return self._key

    def displayName(self) -> str:
        return tr(MODELS[self._key][0])

    def shortHelpString(self) -> str:
        return tr(MODELS[self._key][1])

    def helpUrl(self) -> str:
        return locate_algorithm_help(self)

    def group(self) -> str:
        return tr(WORKFLOWS.title)

    def groupId(self) -> str:
        return WORKFLOWS.id

    def createInstance(self) -> Any:
        return BundledModel(self._key)
