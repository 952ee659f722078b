"""How results look on the map."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsContrastEnhancement,
    QgsDateTimeRange,
    QgsMultiBandColorRenderer,
    QgsPalettedRasterRenderer,
    QgsProcessingLayerPostProcessorInterface,
    QgsRasterLayer,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QDateTime, Qt
from qgis.PyQt.QtGui import QColor

from ...core.base.errors import UncloudedError

# QGIS does not keep the Python half of a post-processor alive.
_stylers: list[Any] = []


class _Styler(QgsProcessingLayerPostProcessorInterface):
    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        style_layer(layer)


def style_on_load(details: Any, name: str) -> None:
    _stylers[:] = [styler for styler in _stylers if not sip.isdeleted(styler)]
    _stylers.append(_Styler())
    details.name = name
    details.setPostProcessor(_stylers[-1])


def style_layer(layer: Any) -> None:
    """Give classes a legend with clear left transparent, and imagery its natural colours."""
    from ...jobs.preview.display import choose_display

    if not isinstance(layer, QgsRasterLayer) or not layer.isValid():
        return
    try:
        display = choose_display(layer.source())
    except UncloudedError:
        return
    provider = layer.dataProvider()
    if display.legend:
        classes = [
            QgsPalettedRasterRenderer.Class(code, QColor(*entry.colour), entry.name)
            for code, entry in display.legend.items()
        ]
        layer.setRenderer(QgsPalettedRasterRenderer(provider, 1, classes))
    elif len(display.bands) == 3:
        layer.setRenderer(_make_colour_renderer(provider, display.bands, display.ranges))
    if display.period:
        _set_period(layer, display.period)
    layer.triggerRepaint()


def _set_period(layer: Any, days: Sequence[str]) -> None:
    start, end = (QDateTime.fromString(f"{day}T00:00:00Z", Qt.DateFormat.ISODate) for day in days)
    # A fixed range is the default mode.
    layer.temporalProperties().setFixedTemporalRange(QgsDateTimeRange(start, end, True, False))
    layer.temporalProperties().setIsActive(True)


def _make_colour_renderer(
    provider: Any, bands: Sequence[int], ranges: Sequence[tuple[float, float]]
) -> Any:
    renderer = QgsMultiBandColorRenderer(provider, *bands)
    for colour, band, (low, high) in zip(("Red", "Green", "Blue"), bands, ranges):
        stretch = QgsContrastEnhancement(provider.dataType(band))
        stretch.setContrastEnhancementAlgorithm(
            QgsContrastEnhancement.ContrastEnhancementAlgorithm.StretchToMinimumMaximum
        )
        stretch.setMinimumValue(low)
        stretch.setMaximumValue(high)
        getattr(renderer, f"set{colour}ContrastEnhancement")(stretch)
    return renderer
