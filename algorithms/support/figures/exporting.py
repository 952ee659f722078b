"""Writing a layout or a layer as a file to hand in. Call these on the main thread."""

from __future__ import annotations

import os
from typing import Any

from qgis.core import QgsLayoutExporter, QgsMapRendererSequentialJob, QgsMapSettings
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor

from ....core.base.errors import UncloudedError
from ....core.base.text import tr

FIGURES = "PNG (*.png);;PDF (*.pdf)"
RESULTS = "PNG (*.png);;JPEG (*.jpg);;Cloud Optimized GeoTIFF (*.tif)"
_DOTS_PER_INCH = 200
_LONGEST_SIDE = 8192  # pixels of a picture
_JPEG_QUALITY = 92


def _read_ending(path: str, known: tuple[str, ...]) -> str:
    ending = os.path.splitext(path)[1].lower()
    if ending not in known:
        text = tr("End the file's name in one of these: {endings}.", endings=", ".join(known))
        raise UncloudedError(text, "output")
    return ending


def _refuse_writing(path: str) -> UncloudedError:
    from ....rasters.files import explain_write

    return UncloudedError(explain_write(path, "QGIS"), "output")


def export_layout(layout: Any, path: str) -> None:
    from ....rasters.writing.staging import Stage

    exporter = QgsLayoutExporter(layout)
    write, settings = exporter.exportToImage, exporter.ImageExportSettings()
    if _read_ending(path, (".png", ".pdf")) == ".pdf":
        write, settings = exporter.exportToPdf, exporter.PdfExportSettings()
        settings.appendGeoreference = False
    settings.dpi, settings.exportMetadata = _DOTS_PER_INCH, False
    with Stage() as stage:
        if write(stage.reserve(path), settings) != QgsLayoutExporter.ExportResult.Success:
            raise _refuse_writing(path)


def is_picture_name(path: str) -> bool:
    return _read_ending(path, (".png", ".jpg", ".jpeg", ".tif", ".tiff")) not in (".tif", ".tiff")


def export_picture(layer: Any, path: str) -> None:
    """Write a layer as it looks on the map, with its own pixels unless they are too many."""
    from ....rasters.writing.staging import Stage

    shrink = max(max(layer.width(), layer.height()) / _LONGEST_SIDE, 1)
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(layer.crs())
    settings.setOutputSize(QSize(*(round(n / shrink) for n in (layer.width(), layer.height()))))
    settings.setExtent(layer.extent())
    # JPEG has no transparency.
    settings.setBackgroundColor(QColor(255, 255, 255, 0 if path.lower().endswith(".png") else 255))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    quality = -1 if path.lower().endswith(".png") else _JPEG_QUALITY
    with Stage() as stage:
        if not job.renderedImage().save(stage.reserve(path), None, quality):
            raise _refuse_writing(path)
