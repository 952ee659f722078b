"""The dialog: it joins the pages to the preview and to the task that runs them."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any, Callable

from qgis import utils
from qgis.core import QgsApplication, QgsProcessingContext, QgsProject
from qgis.gui import QgsGui
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import (
    QApplication,
    QCheckBox,
    QDialog,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QToolBox,
    QVBoxLayout,
)

from ..algorithms.support.arguments import Arguments
from ..algorithms.support.assets import load_icon
from ..algorithms.support.layers import describe_crs, find_layers_of
from ..algorithms.support.manual import open_manual
from ..algorithms.support.scene_names import name_scene
from ..core.base.errors import UncloudedError
from ..core.base.text import tr
from ..core.published.multiband import THRESHOLDS
from ..jobs.preview.detection import Frame, Request
from ..rasters.products.recognise import is_product
from . import memory
from .pages.detect import DetectPage
from .pages.image import ImagePage
from .pages.more_tools import MoreTools
from .pages.output import TEMPORARY, OutputPage
from .pages.page import make_tool_button
from .pages.restore import RestorePage
from .preview.inspector import Inspector
from .preview.live import LivePreview
from .preview.overlay import describe_view
from .results import add_results, zoom_beside
from .steps import Step, plan_calibration, plan_steps, write_script
from .task import Outcome
from .widgets.answers import AnswerRow
from .widgets.fields import FAULT_STYLE, make_note
from .widgets.messages import Messages
from .widgets.run_bar import RunBar


class Dialog(QDialog):
    def __init__(self, iface: Any = None) -> None:  # noqa: QGS105
        """A script in the Python console need not pass `iface`."""
        iface = iface or utils.iface
        super().__init__(iface.mainWindow())
        self._iface = iface
        self._canvas = self._iface.mapCanvas()
        self.setObjectName("UncloudedDialog")
        self.setWindowTitle("Unclouded")
        self.setWindowIcon(load_icon())
        self._preview_rests = False
        self.preview = LivePreview(self._canvas, self._make_request, self)
        self._build()
        self._recall()
        self._connect()
        active = self._iface.activeLayer()
        if hasattr(active, "bandCount"):
            self.image.layers.setLayer(active)

    def _build(self) -> None:
        self.image, self.detect = ImagePage(), DetectPage()
        self.restore, self.output = RestorePage(), OutputPage()
        self._pages = (self.image, self.detect, self.restore, self.output)
        self.more_tools = MoreTools(self._list_choices)
        self.restore.form.addRow(self.more_tools)
        self.steps_box = QToolBox()
        self.steps_box.layout().setSpacing(2)
        self.steps_box.setStyleSheet("QToolBox::tab:selected { font-weight: bold }")
        for page in self._pages:
            self.steps_box.addItem(page, "")
        self.messages, self.inspector = Messages(self._iface), Inspector(self._canvas)
        self.problem, self.cover = make_note(), QLabel()
        self.answers, self.import_answers = AnswerRow(), AnswerRow()
        self.preview_switch = QCheckBox(tr("Preview"))
        self.preview_switch.setChecked(True)
        self.bar = RunBar()
        self.copy_button = make_tool_button(
            "mActionEditCopy.svg", tr("Copy these settings as a Python call")
        )
        self.help_button = make_tool_button("mActionHelpContents.svg", tr("Help"))
        for button in (self.inspector.button, self.copy_button, self.help_button)[::-1]:
            self.bar.row.insertWidget(0, button)
        status = QHBoxLayout()
        status.addWidget(self.preview_switch)
        status.addWidget(self.cover, 1, Qt.AlignmentFlag.AlignRight)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 6, 6, 6)
        layout.setSpacing(4)
        layout.addWidget(self.messages)
        layout.addWidget(self.import_answers)
        layout.addWidget(self.steps_box, 1)
        layout.addWidget(self.inspector)
        layout.addWidget(self.problem)
        layout.addWidget(self.answers)
        layout.addLayout(status)
        layout.addWidget(self.bar)
        for button in self.findChildren(QPushButton):
            # Enter in a number box must not press anything.
            button.setAutoDefault(False)
        window = self._iface.mainWindow().geometry()
        self.setGeometry(max(window.right() - 440, 0), window.top() + 50, 430, 660)
        QgsGui.enableAutoGeometryRestore(self)

    def _connect(self) -> None:
        for source in (*self._pages, self.inspector):
            source.changed.connect(self.preview.refresh)
        for page in (self.detect, self.restore):
            page.changed.connect(self._wake_preview)
        self.image.layer_changed.connect(self._wake_preview)
        self.steps_box.currentChanged.connect(self.preview.refresh)
        self.preview_switch.toggled.connect(self.preview.set_shown)
        # A frame that is on its way belongs to the panel that was there before.
        self.detect.methods.currentIndexChanged.connect(lambda _: self.preview.clear())
        self.image.layer_changed.connect(self.messages.clearWidgets)
        self.preview.slow.connect(partial(self.cover.setText, tr("Working…")))
        self.preview.answered.connect(self._show)
        self.image.layer_changed.connect(self.output.forget_paths)
        self.image.file_chosen.connect(self.open_file)
        self.image.sample_button.clicked.connect(self.open_sample)
        self.detect.failed.connect(self.messages.complain)
        self.detect.calibration.button.clicked.connect(self.calibrate)
        self.detect.calibration.draw_button.clicked.connect(self._draw_samples)
        self.bar.run_button.clicked.connect(self.run)
        self.restore.remove_button.clicked.connect(self.remove_clouds)
        self.bar.busy_changed.connect(self._follow_task)
        self.copy_button.clicked.connect(self.copy_script)
        self.help_button.clicked.connect(lambda: open_manual("dialog"))
        QgsProject.instance().cleared.connect(self.bar.abandon)

    def _remembered_fields(self) -> dict[str, Any]:
        panels = {key: panel.fields for key, panel in self.detect.panels.items()}
        return {**panels, **self.restore.all_fields}

    def _recall(self) -> None:
        for key, fields in self._remembered_fields().items():
            memory.recall_fields(key, fields)
        self.image.folder = memory.recall("folder", "")
        self.detect.preset_files = memory.recall("presets", {})
        self.detect.choose_method(memory.recall("method", ""))
        self.detect.list_presets()
        self.restore.choose_method(memory.recall("restoration", ""))
        self.restore.widen_first.setChecked(memory.recall("widen_first", False))

    def _remember(self) -> None:
        for key, fields in self._remembered_fields().items():
            memory.remember_fields(key, fields)
        memory.remember("folder", self.image.folder)
        memory.remember("presets", self.detect.preset_files)
        memory.remember("method", self.detect.method().id)
        memory.remember("restoration", self.restore.methods.currentData())
        memory.remember("widen_first", self.restore.widen_first.isChecked())

    def showEvent(self, event: Any) -> None:
        self.preview.set_running(True)

    def hideEvent(self, event: Any) -> None:
        self._remember()
        self.inspector.button.setChecked(False)
        self.preview.set_running(False)

    def dispose(self) -> None:
        """Leave nothing behind, for when the plugin is unloaded."""
        self.hide()
        QgsProject.instance().cleared.disconnect(self.bar.abandon)
        self.bar.abandon()
        self.preview.dispose()
        sip.delete(self.inspector.tool)
        sip.delete(self)

    def _wake_preview(self) -> None:
        if self._preview_rests:
            self._preview_rests = False
            self.preview_switch.setChecked(True)

    def _make_request(self) -> Request:
        self._name_pages()
        layer = self.image.layer()
        algorithm = QgsApplication.processingRegistry().algorithmById("unclouded:removeclouds")
        # Bands that the method does not need are still restored.
        roles = list(self.image.bands)
        image = Arguments(algorithm, self.image.parameters(roles), QgsProcessingContext()).image(
            roles
        )
        page = self.steps_box.currentWidget()
        return Request(
            image,
            self.detect.panel().fields.settings(),
            describe_view(self._canvas),
            describe_crs(layer.crs()),
            composite=self.detect.panel().wants_composite() and page is self.detect,
            restoring=self.restore.restoring(layer),
            show_restored=page is self.restore,
            point=self.inspector.point_in(layer),
        )

    def _show(self, frame: Frame | None, error: UncloudedError | None) -> None:
        self.image.show_units(frame.units if frame else {})
        self.detect.panel().show_frame(frame)
        self.restore.show_frame(frame)
        self.inspector.show_inspection(frame.inspection if frame else None)
        self.cover.setText(_describe_cover(frame))
        self._show_problem(error, frame.warnings if frame else [])

    def _show_problem(self, error: UncloudedError | None, warnings: list[str]) -> None:
        # Having chosen nothing yet is no mistake.
        is_fault = error is not None and self.image.layer() is not None
        warning = QgsApplication.getThemeIcon("mIconWarning.svg")
        for index, page in enumerate(self._pages):
            at_fault = page.mark(error.field if is_fault and error else "")
            self.steps_box.setItemIcon(index, warning if at_fault else type(warning)())
        text = str(error or " ".join(warnings))
        if text != self.problem.text():
            self.problem.setStyleSheet(FAULT_STYLE if is_fault else "")
            self.problem.setText(text)
        self.problem.setVisible(bool(text))
        is_of_image = error is not None and error.field != "reference"
        self.answers.offer(error.answers if error and is_of_image else (), self._answer)
        self.bar.set_problem(str(error or ""))

    def _list_choices(self) -> tuple[dict[str, Any], list[Any]]:
        try:
            image = self.image.parameters(list(self.image.bands))
        except UncloudedError:
            image = {}
        return image, self.restore.layers()

    def _answer(self, parameters: Mapping[str, Any]) -> None:
        if "DATE" in parameters:
            self._import({"INPUT": self.image.layer().source(), **parameters})
        else:
            self.image.set_units(parameters)

    def _name_pages(self) -> None:
        image = self.image.layer()
        titles = (
            (tr("1. Image"), image.name() if image else ""),
            (tr("2. Detect"), self.detect.methods.currentText()),
            (tr("3. Restore"), ", ".join(layer.name() for layer in self.restore.layers())),
            (tr("4. Save"), ""),
        )
        for index, (title, choice) in enumerate(titles):
            short = self.fontMetrics().elidedText(choice, Qt.TextElideMode.ElideRight, 240)
            self.steps_box.setItemText(index, f"{title}   {short}".replace("&", "&&").strip())

    def steps(self) -> list[Step]:
        return plan_steps(*self._pages)

    def copy_script(self) -> None:
        try:
            QApplication.clipboard().setText(write_script(self.steps()))
        except UncloudedError as error:
            self.messages.complain(str(error))
        else:
            self.messages.tell(tr("The call is on the clipboard."))

    def run(self) -> None:
        self._remember()
        layer = self.image.layer()
        self._start(self.steps, partial(self._add_results, layer.name() if layer else ""))

    def remove_clouds(self) -> None:
        self.detect.choose_method("detect")
        self.restore.choose_method("fill")
        self.restore.all_fields["fill"].set("widen", True)
        if self.restore.layers():
            self.run()
        else:
            self.messages.complain(tr("There is no other date to fill from: choose a reference."))

    def _add_results(self, scene: str, outcome: Outcome) -> None:
        add_results(outcome.layers, scene)
        if outcome.complete:
            # It would hide what has just arrived, so it rests until a setting changes.
            self._preview_rests = self.preview_switch.isChecked()
            self.preview_switch.setChecked(False)
            self.messages.tell(_describe_run(outcome.results))

    def _draw_samples(self) -> None:
        self.detect.calibration.start_drawing(self._iface)
        advice = tr("Draw a few polygons over cloud and over clear ground, then press Calibrate.")
        self.messages.tell(advice, stays=True)

    def calibrate(self) -> None:
        fields = self.detect.panel().fields

        def apply(outcome: Outcome) -> None:
            if outcome.complete:
                fields.replace({name: outcome.results[name.upper()] for name in THRESHOLDS})
                text = tr(
                    "Balanced accuracy on ground left out of the fit: "
                    "{before:.1%} before, {after:.1%} after."
                )
                scores = {
                    key: outcome.results[f"SCORE_{key.upper()}"] for key in ("before", "after")
                }
                self.messages.tell(text.format(**scores), stays=True)

        self._start(partial(plan_calibration, self.image, self.detect), apply)

    def open_file(self, path: str) -> None:
        try:
            needs_import = is_product(path)
        except UncloudedError as error:
            self.messages.complain(str(error))
            return
        if needs_import:
            self._import({"INPUT": path})
        else:
            self._work_on(find_layers_of([path]) or add_results({path: name_scene(path)}))

    def _import(self, given: Mapping[str, Any]) -> None:
        def finish(outcome: Outcome) -> None:
            self._work_on(add_results(outcome.layers))
            answers = outcome.error.answers if outcome.error else ()
            self.import_answers.offer(answers, lambda more: self._import({**given, **more}))

        self._start(lambda: [Step("import", {**given, "OUTPUT": TEMPORARY})], finish)

    def open_sample(self) -> None:
        def add(outcome: Outcome) -> None:
            truth = outcome.results.get("TRUTH")
            layers = add_results({k: v for k, v in outcome.layers.items() if k != truth})
            self._work_on(layers)
            if layers:
                self.restore.reference.setLayer(layers[0])
                self.steps_box.setCurrentWidget(self.detect)

        self._start(lambda: [Step("sample", {"OUTPUT": TEMPORARY})], add)

    def _work_on(self, layers: list[Any]) -> None:
        if layers:
            self.image.layers.setLayer(layers[-1])
            self._iface.setActiveLayer(layers[-1])
            # QGIS first has to give an empty project the layer's CRS.
            QTimer.singleShot(0, partial(zoom_beside, self._canvas, layers[-1], self.geometry()))

    def _start(self, plan: Callable[[], list[Step]], done: Callable[[Outcome], object]) -> None:
        def finish(outcome: Outcome) -> None:
            done(outcome)
            # Those that the preview shows already would only hide the result's message.
            outcome.warnings = [w for w in outcome.warnings if w not in self.problem.text()]
            self.messages.report(outcome)

        if self.bar.task is None:
            self.messages.clearWidgets()
            self.import_answers.withdraw()
            try:
                self.bar.start(plan(), finish)
            except UncloudedError as error:
                self.messages.complain(str(error))

    def _follow_task(self) -> None:
        for button in (
            self.image.open_button,
            self.image.sample_button,
            self.restore.remove_button,
        ):
            button.setEnabled(self.bar.task is None)


def _describe_cover(frame: Frame | None) -> str:
    if frame is None:
        return ""
    if frame.cover is None or not frame.cover.pixels:
        return tr("The image is out of view")
    return tr("cloud {cloud:.1f}%, shadow {shadow:.1f}%, snow {snow:.1f}%", **vars(frame.cover))


def _describe_run(results: dict[str, Any]) -> str:
    cloud, shadow = results["CLOUD_PERCENT"], results["SHADOW_PERCENT"]
    if "EXPECTED_ERROR" in results:
        return tr("Done: cloud, shadow and their edges covered {share:.1f}%.", share=cloud + shadow)
    return tr("Done: {cloud:.1f}% cloud.", cloud=cloud)
