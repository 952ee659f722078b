"""Polygon layers whose field `class` says what each polygon is."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsDefaultValue,
    QgsEditorWidgetSetup,
    QgsFillSymbol,
    QgsRendererCategory,
)

from ...core.base.text import tr
from ...core.masks.codes import CLEAR, CLOUD, LEGEND, SHADOW

FIELD = "class"
CLASSES = {CLOUD: "cloud", SHADOW: "shadow", CLEAR: "clear"}
_CLEAR_COLOUR = 0, 200, 90


def dress_layer(layer: Any, classes: Mapping[int, str], fill_opacity: int) -> None:
    """Give a layer a legend, and a form that offers the classes and starts at cloud."""
    field = layer.fields().lookupField(FIELD)
    choices = [{tr(LEGEND[code].name): word} for code, word in classes.items()]
    layer.setEditorWidgetSetup(field, QgsEditorWidgetSetup("ValueMap", {"map": choices}))
    layer.setDefaultValueDefinition(field, QgsDefaultValue(f"'{CLASSES[CLOUD]}'"))
    categories = []
    for code, word in classes.items():
        colour = "{},{},{}".format(*(_CLEAR_COLOUR if code == CLEAR else LEGEND[code].colour))
        look = {
            "color": f"{colour},{fill_opacity}",
            "outline_color": colour,
            "outline_width": "0.4",
        }
        categories.append(
            QgsRendererCategory(word, QgsFillSymbol.createSimple(look), tr(LEGEND[code].name))
        )
    layer.setRenderer(QgsCategorizedSymbolRenderer(FIELD, categories))
