"""The button that makes a figure of the latest picture."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from qgis.core import QgsFillSymbol, QgsProject, QgsVectorLayer
from qgis.PyQt.QtWidgets import QPushButton

from ...algorithms.support.layers import describe_layer
from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...jobs.filling.outline import FigureFacts, prepare_figure
from ...rasters.sources.tags import METHOD_KEY
from ..runner import Runner
from ..task import Outcome
from ..work.choices import Choices
from ..work.results import KIND, REFERENCES, RUN, is_mask, list_layers, note_source, raise_group
from ..work.saving import name_file
from .layout import lay_out_figure

_FILLS = ("removeclouds", "fill", "restore")
_OUTLINE_STYLE = {"style": "no", "outline_color": "255,170,0", "outline_width": "0.35"}


class FigureButton(QPushButton):
    def __init__(self, iface: Any, pages: Choices, runner: Runner) -> None:  # noqa: QGS105
        super().__init__(tr("Make a figure"))
        self._iface, self._pages, self._runner = iface, pages, runner
        self.setToolTip(tr("A print layout of before and after, to edit and export."))
        self.clicked.connect(self._start)

    def _start(self) -> None:
        source, project = self._pages.image.layer(), QgsProject.instance()
        results = [] if source is None else list_layers("result", source)
        pictures = [each for each in results if _is_restored(each)]
        if not pictures:
            self._runner.messages.complain(tr("There is no picture yet: remove the clouds first."))
            return
        picture = max(pictures, key=_read_run)
        run = _read_run(picture)
        of_run = [each for each in results if _read_run(each) == run]
        mask = next((describe_layer(each) for each in of_run if is_mask(each)), None)
        others = filter(None, map(project.mapLayer, picture.customProperty(REFERENCES, "").split()))
        images = (
            describe_layer(source),
            describe_layer(picture),
            mask,
            list(map(describe_layer, others)),
        )
        path = name_file(self._pages.output.folder(), f"{source.name()} outline {run}", ".gpkg")
        ids = source.id(), picture.id()

        def job(feedback: Feedback) -> dict[str, Any]:
            return {"facts": prepare_figure(*images, path, feedback)}

        def finish(outcome: Outcome) -> None:
            before, after = map(project.mapLayer, ids)
            if outcome.complete and before is not None and after is not None:
                self._show(before, after, path, outcome.results["facts"])

        self._runner.start_job(job, finish)

    def _show(self, before: Any, after: Any, path: str, facts: FigureFacts) -> None:
        outline = QgsVectorLayer(path, tr("Filled from other dates"), "ogr")
        outline.renderer().setSymbol(QgsFillSymbol.createSimple(_OUTLINE_STYLE))
        outline.setCustomProperty(KIND, "outline")
        note_source(outline, before)
        QgsProject.instance().addMapLayer(outline, False)
        raise_group(before.name()).insertLayer(0, outline).setItemVisibilityChecked(False)
        self._iface.openLayoutDesigner(lay_out_figure(before, after, outline, facts))


def _read_run(layer: Any) -> int:
    return int(layer.customProperty(RUN, 0))


def _is_restored(layer: Any) -> bool:
    with suppress(UncloudedError):
        return describe_layer(layer).open().metadata.get(METHOD_KEY) in _FILLS and not is_mask(
            layer
        )
    return False
