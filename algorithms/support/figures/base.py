"""What the algorithms that draw layers share."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProject

from ....core.base.errors import UncloudedError
from ..arguments import Arguments
from ..base import HAND_IN, Algorithm
from ..styles import style_layer


class Drawing(Algorithm):
    """An algorithm whose job holds layers, and so runs on the main thread."""

    GROUP = HAND_IN
    READS_RASTERS = False

    def flags(self) -> Any:
        return super().flags() | QgsProcessingAlgorithm.Flag.FlagNoThreading

    def read_layer(self, arguments: Arguments, name: str) -> Any:
        """A raster layer. One that is not on the map is given the look of our results."""
        layer = arguments.get("RasterLayer", name)
        if layer is None:
            raise UncloudedError(arguments.explain_refusal(self.parameterDefinition(name)))
        if QgsProject.instance().mapLayer(layer.id()) is None:
            style_layer(layer)
        return layer
