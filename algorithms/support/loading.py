"""Handing an algorithm's results to QGIS, to be loaded with names and styles."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingUtils
from qgis.PyQt.QtCore import QThread

from .layers import find_layers_of
from .placing import Placing, style_on_load


class Results:
    """The layers that a run will hand to QGIS, with their names and their placing.

    It holds no context, so it can wait for the end of a background run.
    """

    def __init__(self) -> None:
        self.names: dict[str, str] = {}  # of layers, by path
        self.scene_name = ""  # that the layers' names start with
        self.source_id = ""  # of the layer whose style they take
        # QGIS stacks results in any order, so these are switched off beside a picture.
        self.asides: set[str] = set()
        self._requests: dict[str, Any] = {}
        self._extras: dict[str, str] = {}  # the names of their groups, by path

    def expect(self, wanted: str, path: str, name: str, context: Any) -> None:
        """Name a coming result, and take over any request to load it.

        `path` is where the result will be, if it cannot be at `wanted`.
        """
        self.names[path] = name
        # A background run ends by wiping the requests to load that were made before it began.
        if context.willLoadLayerOnCompletion(wanted):
            requests = context.layersToLoadOnCompletion()
            self._requests[path] = requests.pop(wanted)
            if path != wanted:
                context.setLayersToLoadOnCompletion(requests)

    def add_extra(self, path: str, name: str, group: str = "") -> None:
        """Load a raster or a table that QGIS would not load by itself."""
        self.names[path] = name
        self._extras[path] = group

    def hand_over(self, context: Any) -> None:
        for path in self._extras if context.project() is not None else ():
            # Without the hint, QGIS tries a raster as a vector first, and logs an error.
            hints = QgsProcessingUtils.LayerHint
            hint = hints.Vector if path.lower().endswith(".csv") else hints.Raster
            self._requests[path] = QgsProcessingContext.LayerDetails(
                "", context.project(), "", hint
            )
            self._requests[path].forceName = True
        hidden = self.asides if self._requests.keys() - self.asides else set()
        for path, details in self._requests.items():
            context.addLayerToLoadOnCompletion(path, details)
            kept = context.layerToLoadOnCompletionDetails(path)
            placing = Placing(self.source_id, path in hidden, self._extras.get(path, ""))
            style_on_load(kept, self.names[path], placing)
        # A model runs its steps on another thread, which must not touch the project.
        if QThread.currentThread() == QgsApplication.instance().thread():
            for layer in find_layers_of(self.names):
                # It would go on showing the file that was replaced.
                layer.reload()
                layer.triggerRepaint()
