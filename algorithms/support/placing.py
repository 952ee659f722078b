"""What happens to a result once Processing has loaded it."""

from __future__ import annotations

import os
from functools import partial
from typing import Any, NamedTuple

from qgis.core import QgsProcessingLayerPostProcessorInterface, QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QTimer

from .styles import style_layer

# QGIS does not keep the Python half of a post-processor alive.
_stylers: list[Any] = []


class Placing(NamedTuple):
    """How a loaded result is styled, and where it goes in the layer tree."""

    source_id: str  # of the layer whose style it takes
    is_hidden: bool
    group: str  # for the dates of a series


class _Styler(QgsProcessingLayerPostProcessorInterface):
    placing: Placing

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        style_layer(layer, QgsProject.instance().mapLayer(self.placing.source_id))
        # Later versions of QGIS put the layer in the tree only after this.
        QTimer.singleShot(0, partial(_place, layer.id(), self.placing))


def style_on_load(details: Any, name: str, placing: Placing) -> None:
    _stylers[:] = [styler for styler in _stylers if not sip.isdeleted(styler)]
    _stylers.append(_Styler())
    _stylers[-1].placing = placing
    details.name = name
    details.setPostProcessor(_stylers[-1])


def _place(layer_id: str, placing: Placing) -> None:
    root = QgsProject.instance().layerTreeRoot()
    node = root.findLayer(layer_id)
    if node is None:
        return
    if placing.is_hidden:
        node.setItemVisibilityChecked(False)
    if placing.group:
        group = root.findGroup(placing.group) or root.insertGroup(0, placing.group)
        _match_look(node.layer(), [each.layer() for each in group.findLayers()])
        earlier = [each for each in group.children() if each.name() < node.name()]
        moved = node.clone()
        moved.setExpanded(False)
        group.insertChildNode(len(earlier), moved)
        node.parent().removeChildNode(node)
        group.setExpanded(False)


def _match_look(layer: Any, others: list[Any]) -> None:
    """Give a series' dates one stretch, so that their brightness can be compared as they play."""
    folder = os.path.dirname(layer.source())
    for other in others:
        is_of_series = other is not None and os.path.dirname(other.source()) == folder
        if is_of_series and layer.temporalProperties().isActive():
            style_layer(layer, other)
            break
