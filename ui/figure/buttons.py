"""The buttons that turn a result into something to hand in."""

from __future__ import annotations

import itertools
import os
from typing import Any, Callable

from qgis.core import QgsProject
from qgis.PyQt.QtWidgets import QFileDialog, QGridLayout, QPushButton, QWidget

from ...algorithms.support.figures import exporting
from ...algorithms.support.figures.subject import Subject
from ...core.base.errors import UncloudedError
from ...core.base.feedback import Feedback
from ...core.base.text import tr
from ...jobs.exporting import write_cog
from ...jobs.guard import list_sources
from ...rasters.writing.staging import require_apart
from ..runner import Runner
from ..task import Outcome
from ..work.choices import Choices
from ..work.results import (
    KIND,
    REFERENCES,
    RUN,
    is_mask,
    is_result,
    list_layers,
    note_source,
    raise_group,
)
from ..work.saving import name_file


class HandIn(QWidget):
    """Buttons that act on the selected result, or else on the image's latest."""

    def __init__(  # noqa: QGS105
        self,
        iface: Any,
        pages: Choices,
        runner: Runner,
        open_tool: Callable[..., None],
    ) -> None:
        super().__init__()
        self._iface, self._pages, self._runner = iface, pages, runner
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 6)
        self.buttons: dict[str, Any] = {}
        for place, (key, title, act) in enumerate(
            (
                ("figure", tr("Export a figure…"), self._export_figure),
                ("result", tr("Export the result…"), self._export_result),
                ("layout", tr("Edit the figure"), self._edit_figure),
                ("polygons", tr("Mask as polygons…"), lambda: open_tool("maskpolygons")),
            )
        ):
            self.buttons[key] = QPushButton(title)
            self.buttons[key].clicked.connect(lambda _, act=act: self._try(act))
            grid.addWidget(self.buttons[key], *divmod(place, 2))

    def _try(self, act: Callable[[], None]) -> None:
        try:
            act()
        except UncloudedError as error:
            self._runner.messages.complain(str(error))

    def _list_results(self) -> list[Any]:
        image = self._pages.image.layer()
        return [] if image is None else list_layers("result", image)

    def _choose_result(self) -> Any:
        active = self._iface.activeLayer()
        is_other = hasattr(active, "bandCount") and active is not self._pages.image.layer()
        if is_other and is_result(active):
            return active
        if results := self._list_results():
            return max(results, key=lambda each: (_read_run(each), each.bandCount()))
        raise UncloudedError(tr("There is no result yet: make one, or select one in the layers."))

    def _ask_for_path(self, layer: Any, kinds: str) -> str:
        folder = self._pages.output.folder() or os.path.expanduser("~")
        start = name_file(folder, layer.name(), "")
        path, kind = QFileDialog.getSaveFileName(self, tr("Export"), start, kinds)
        if path and not os.path.splitext(path)[1][1:].isalpha():
            path = name_file(*os.path.split(path), kind[kind.index("*") + 1 : -1])
        layers = QgsProject.instance().mapLayers().values()
        require_apart(list_sources([each.source() for each in layers]), [path] * bool(path))
        return str(path)

    def _export_result(self) -> None:
        layer = self._choose_result()
        if not (path := self._ask_for_path(layer, exporting.RESULTS)):
            return
        if exporting.is_picture_name(path):
            exporting.export_picture(layer, path)
            self._tell_written(path)
            return
        source = layer.source()

        def job(feedback: Feedback) -> dict[str, Any]:
            write_cog(source, path, feedback)
            return {}

        self._runner.start_job(job, lambda done: self._tell_written(path) if done.complete else 0)

    def _tell_written(self, path: str) -> None:
        self._runner.messages.tell(tr("“{path}” is written.", path=path), stays=True)

    def _export_figure(self) -> None:
        def export(layout: Any, outline: Any, subject: Subject) -> None:
            exporting.export_layout(layout, path)
            self._tell_written(path)

        if path := self._ask_for_path(self._choose_result(), exporting.FIGURES):
            self._draw(export)

    def _edit_figure(self) -> None:
        def edit(layout: Any, outline: Any, subject: Subject) -> None:
            project = QgsProject.instance()
            if outline is not None:
                outline.setCustomProperty(KIND, "outline")
                note_source(outline, subject.before)
                project.addMapLayer(outline, False)
                group = raise_group(subject.before.name())
                group.insertLayer(0, outline).setItemVisibilityChecked(False)
            stem = f"{subject.after.name()} {tr('figure')}"
            names = (stem + f" {n}" * (n > 1) for n in itertools.count(1))
            layout.setName(next(n for n in names if not project.layoutManager().layoutByName(n)))
            project.layoutManager().addLayout(layout)
            self._iface.openLayoutDesigner(layout)

        self._draw(edit)

    def _describe_subject(self) -> Subject:
        after, project = self._choose_result(), QgsProject.instance()
        path = name_file(self._pages.output.folder(), f"{after.name()} outline", ".gpkg")
        if after not in (results := self._list_results()):
            return Subject(after, None, path)
        of_run = (each for each in results if _read_run(each) == _read_run(after))
        others = filter(None, map(project.mapLayer, after.customProperty(REFERENCES, "").split()))
        mask = next(filter(is_mask, of_run), None)
        return Subject(after, self._pages.image.layer(), path, mask, list(others))

    def _draw(self, use: Callable[[Any, Any, Subject], None]) -> None:
        subject = self._describe_subject()
        prepare = subject.plan()
        ids = [layer.id() for layer in subject[:2] if layer is not None]

        def finish(outcome: Outcome) -> None:
            if outcome.complete and all(map(QgsProject.instance().mapLayer, ids)):
                facts = outcome.results["facts"]
                outline = subject.load_outline(facts)
                self._try(lambda: use(subject.lay_out(facts, outline), outline, subject))

        self._runner.start_job(lambda feedback: {"facts": prepare(feedback)}, finish)


def _read_run(layer: Any) -> int:
    return int(layer.customProperty(RUN, 0))
