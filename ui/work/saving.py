"""Where results are written, and saving those that are still temporary."""

from __future__ import annotations

import itertools
import os
import re
import shutil
from pathlib import Path
from typing import Any, Callable

from qgis.core import (
    QgsDataProvider,
    QgsProcessingUtils,
    QgsProject,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.gui import QgsApplicationExitBlockerInterface
from qgis.PyQt.QtWidgets import QMessageBox

from ...algorithms.support.scene_names import is_temporary
from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...rasters.files import explain_write, writing
from ...rasters.writing.staging import Stage
from .results import KIND, SOURCE, list_layers

_ENDING = "_unclouded"


def locate_beside_project() -> str:
    """The folder for results beside the project's file, or "" if it has no file."""
    project = QgsProject.instance()
    if not project.fileName() or project.projectStorage() is not None:
        return ""
    return os.path.join(project.absolutePath(), f"{project.baseName()}{_ENDING}")


def name_file(folder: str, words: str, extension: str = ".tif") -> str:
    """A path that is free. With no `folder`, it is temporary."""
    stem = re.sub(r"[^\w.-]+", "_", words).strip("_.")[-120:]
    if not folder:
        return str(QgsProcessingUtils.generateTempFilename(stem + extension))
    endings = itertools.chain([""], (f"-{number}" for number in itertools.count(2)))
    paths = (os.path.join(folder, stem + ending + extension) for ending in endings)
    return next(path for path in paths if not os.path.lexists(path))


def list_temporary(*, at_risk: bool = False) -> list[Any]:
    """The dialog's layers in temporary files. With `at_risk`, only those with the user's work."""
    return [
        layer
        for layer in list_layers()
        if is_temporary(layer.source())
        and layer.isValid()
        and not (at_risk and layer.customProperty(KIND) in ("sample", "image"))
    ]


def _list_borrowed(folder: str) -> list[Any]:
    """The layers of corrections whose files lie in another project's folder.

    After Save As, they would otherwise change in both projects.
    """
    homes = [(each, os.path.dirname(each.source())) for each in list_layers("corrections")]
    return [
        layer
        for layer, home in homes
        if layer.isValid() and home.endswith(_ENDING) and Path(home) != Path(folder)
    ]


def keep_layers(folder: str) -> None:
    """Copy each temporary file to `folder`, and point its layer there."""
    for layer in (*list_temporary(), *_list_borrowed(folder)):
        source = QgsProject.instance().mapLayer(layer.customProperty(SOURCE, ""))
        words = f"{source.name() if source is not None else ''} {layer.name()}"
        if isinstance(layer, QgsVectorLayer):
            path = name_file(folder, words, ".gpkg")
            # Edits that are not saved stay with the layer, and would come twice.
            write_vector(QgsVectorLayer(layer.source(), "", "ogr"), path)
        else:
            path = name_file(folder, words, os.path.splitext(layer.source())[1])
            _copy_raster(layer.source(), path)
        options = QgsDataProvider.ProviderOptions()
        layer.setDataSource(path, layer.name(), layer.providerType(), options, False)


def _copy_raster(source: str, path: str) -> None:
    with Stage() as stage, writing(path):
        staged = stage.reserve(path)
        shutil.copyfile(source, staged)
        if os.path.isfile(f"{source}.aux.xml"):
            shutil.copyfile(f"{source}.aux.xml", f"{staged}.aux.xml")


def write_vector(layer: Any, path: str) -> None:
    with writing(path):
        os.makedirs(os.path.dirname(path), exist_ok=True)
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = "GPKG"
    context = QgsProject.instance().transformContext()
    code, reason, *_ = QgsVectorFileWriter.writeAsVectorFormatV3(layer, path, context, options)
    if code != QgsVectorFileWriter.WriterError.NoError:
        raise UncloudedError(explain_write(path, reason), "output")


class ExitGuard(QgsApplicationExitBlockerInterface):
    """Offers to save temporary results before QGIS closes and deletes their files."""

    def __init__(self, window: Any, keep: Callable[[], object]) -> None:
        super().__init__()
        self._window, self._keep = window, keep

    def allowExit(self) -> bool:
        layers, buttons = list_temporary(at_risk=True), QMessageBox.StandardButton
        if not layers:
            return True
        text = tr(
            "These results are temporary, and are lost when QGIS closes: {names}. Save them?",
            names=", ".join(sorted(layer.name() for layer in layers)[:12]),
        )
        choices = buttons.Save | buttons.Discard | buttons.Cancel
        answer = QMessageBox.warning(self._window, "Unclouded", text, choices, buttons.Save)
        if answer == buttons.Save:
            self._keep()
        return bool(answer == buttons.Discard) or not list_temporary(at_risk=True)
