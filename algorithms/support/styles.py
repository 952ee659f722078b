"""How results look on the map."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsContrastEnhancement,
    QgsDateTimeRange,
    QgsMultiBandColorRenderer,
    QgsPalettedRasterRenderer,
    QgsRasterLayer,
    QgsRasterMinMaxOrigin,
    QgsSingleBandGrayRenderer,
)
from qgis.PyQt.QtCore import QDateTime, Qt
from qgis.PyQt.QtGui import QColor

from ...core.base.errors import UncloudedError

if TYPE_CHECKING:
    from ...jobs.preview.display import Display


def style_layer(layer: Any, source: Any = None) -> None:
    """Give classes a legend with clear left transparent, and imagery the look of its `source`.

    It gets natural colours if that has other bands, or was never styled.
    """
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
    elif (
        source is not None and not is_unstyled(source) and _list_bands(source) == _list_bands(layer)
    ):
        _copy_rendering(source, layer)
    elif len(display.bands) == 3:
        layer.setRenderer(_make_colour_renderer(provider, display.bands, display.ranges))
    if display.period:
        _set_period(layer, display.period)
    layer.triggerRepaint()


def is_unstyled(layer: Any) -> bool:
    """Whether it has QGIS's first guess: bands 1, 2, 3, and a stretch that cloud turns black."""
    renderer = layer.renderer()
    return (
        isinstance(renderer, QgsMultiBandColorRenderer)
        and renderer.usesBands() == [1, 2, 3]
        and layer.bandCount() > 3
        and renderer.minMaxOrigin().limits() != QgsRasterMinMaxOrigin().limits()
    )


def _list_bands(layer: Any) -> list[object]:
    numbers = range(1, layer.bandCount() + 1) if layer.isValid() else ()
    return [(layer.bandName(n), layer.dataProvider().sourceDataType(n)) for n in numbers]


def _copy_rendering(source: Any, layer: Any) -> None:
    from ...jobs.preview.display import adapt_rendering

    look = describe_rendering(source)
    if look and len(look.bands) == 3:
        with suppress(UncloudedError, KeyError):
            own = adapt_rendering(look, source.source(), layer.source())
            if own is not look:
                layer.setRenderer(
                    _make_colour_renderer(layer.dataProvider(), own.bands, own.ranges)
                )
                return
    renderer = source.renderer().clone()
    # QGIS would otherwise stretch it again by its own statistics.
    renderer.setMinMaxOrigin(QgsRasterMinMaxOrigin())
    layer.setRenderer(renderer)
    for part in (source.brightnessFilter(), source.hueSaturationFilter()):
        layer.pipe().set(part.clone())


def describe_rendering(layer: Any) -> Display | None:
    """The bands and stretch of a layer, if it is drawn in plain colour or grey."""
    from ...jobs.preview.display import Display

    renderer = layer.renderer()
    if isinstance(renderer, QgsMultiBandColorRenderer):
        bands = [renderer.redBand(), renderer.greenBand(), renderer.blueBand()]
        stretches = [
            getattr(renderer, f"{c}ContrastEnhancement")() for c in ("red", "green", "blue")
        ]
    elif isinstance(renderer, QgsSingleBandGrayRenderer):
        bands, stretches = renderer.usesBands(), [renderer.contrastEnhancement()]
    else:
        return None
    plain = QgsContrastEnhancement.ContrastEnhancementAlgorithm.NoEnhancement
    ranges = [
        (s.minimumValue(), s.maximumValue())
        if s is not None and s.contrastEnhancementAlgorithm() != plain
        else (0, 255)
        for s in stretches
    ]
    is_whole = min(bands) > 0 and all(low < high for low, high in ranges)
    return Display(bands=bands, ranges=ranges) if is_whole else None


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
