"""The Processing provider."""

from __future__ import annotations

import importlib
from typing import Any

from qgis.core import QgsApplication, QgsProcessingProvider

from .assets import PLUGIN_FOLDER, load_icon
from .base import Algorithm
from .models import MODELS, BundledModel


def list_algorithms() -> list[type[Algorithm]]:
    """The class of every algorithm. Each file in `algorithms` holds one."""
    found = []
    for path in sorted((PLUGIN_FOLDER / "algorithms").glob("[a-z]*.py")):
        module = importlib.import_module(f"..{path.stem}", __package__)
        own = (i for i in vars(module).values() if getattr(i, "__module__", "") == module.__name__)
        found += [item for item in own if isinstance(item, type) and issubclass(item, Algorithm)]
    return found


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "unclouded"

    def name(self) -> str:
        return "Unclouded"

    def icon(self) -> Any:
        return load_icon()

    def register(self) -> None:
        if QgsApplication.processingRegistry().addProvider(self):
            self.refreshAlgorithms()

    def load(self) -> bool:
        # Models look their steps up in the registry, so loading waits until `register` is there.
        return True

    def loadAlgorithms(self) -> None:
        for algorithm in list_algorithms():
            self.addAlgorithm(algorithm())
        for key in MODELS:
            self.addAlgorithm(BundledModel(key))

    def supportsNonFileBasedOutput(self) -> bool:
        return False

    def defaultRasterFileExtension(self) -> str:
        return "tif"

    def defaultVectorFileExtension(self, hasGeometry: bool = True) -> str:
        return "gpkg"

    def isSupportedOutputValue(self, value: Any, parameter: Any, context: Any) -> tuple[bool, str]:
        # The writer knows more formats than QGIS lists, and explains those that it refuses.
        return True, ""
