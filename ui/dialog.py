"""The dialog, a dock beside the map: it joins the pages to the preview and to the run."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis import utils
from qgis.core import QgsApplication, QgsProcessingContext, QgsProject
from qgis.gui import QgsDockWidget
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QApplication,
    QCheckBox,
    QDockWidget,
    QHBoxLayout,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from ..algorithms.support.arguments import Arguments
from ..algorithms.support.assets import load_icon
from ..algorithms.support.layers import describe_crs, describe_features
from ..algorithms.support.manual import open_manual
from ..algorithms.support.styles import describe_rendering
from ..core.base.errors import UncloudedError
from ..core.base.text import tr
from ..core.published.multiband import THRESHOLDS
from ..jobs.preview.frames import Frame, Request
from ..rasters.grids.polygons import Polygons
from .canvas.compare import Comparison
from .canvas.map_tools import MapTools
from .figure.buttons import HandIn
from .pages.detect import DetectPage
from .pages.image import ImagePage
from .pages.jobs import Jobs
from .pages.output import OutputPage
from .pages.page import make_tool_button
from .pages.restore import RestorePage
from .preview.inspector import Inspector
from .preview.live import LivePreview
from .preview.overlay import describe_view
from .runner import Runner
from .steps import Step, plan_calibration, plan_steps, write_script
from .task import Outcome
from .widgets.answers import AnswerRow
from .widgets.carried_over import CarriedOver
from .widgets.correction_row import CorrectionRow
from .widgets.fields import FAULT_STYLE
from .widgets.notice import Notice
from .widgets.status import Caption, Legend, describe_run
from .work.choices import Choices
from .work.corrections import require_corrections
from .work.inputs import Inputs
from .work.polygons import FIELD
from .work.results import add_results, count_runs, is_result
from .work.unsaved import UnsavedWork

WIDTH = 380


class Dialog(QgsDockWidget):
    """The plugin's dock: the four pages, the live preview and the button that runs them."""

    def __init__(self, iface: Any = None) -> None:  # noqa: QGS105
        """Build the dialog, hidden and floating until it is docked.

        A script in the Python console need not pass `iface`.
        """
        iface = iface or utils.iface
        super().__init__("Unclouded", iface.mainWindow())
        self._iface, self._canvas = iface, iface.mapCanvas()
        self.setObjectName("UncloudedDialog")
        self.setWindowIcon(load_icon())
        # Floating would show it, unless it has been told to hide.
        self.hide()
        self.setFloating(True)
        self.resize(WIDTH, 640)
        self._preview_rests = False
        self.preview = LivePreview(self._canvas, self._make_request, self)
        self._build()
        self._lay_out()
        self._pages.recall()
        self.carried_over.take_note()
        self._connect()
        self.inputs.take_active_layer()
        self.unsaved.reopen()
        self._follow_choices()

    def _build(self) -> None:
        self._pages = Choices(ImagePage(), DetectPage(), RestorePage(), OutputPage())
        self.image, self.detect, self.restore, self.output = self._pages
        self.caption, self.legend, self.problem = Caption(), Legend(), Notice()
        self._runner, self.answers = Runner(self._iface, self.problem.text), AnswerRow()
        self.bar, self.messages = self._runner.bar, self._runner.messages
        self.import_answers = self._runner.answers
        self.inputs = Inputs(self._iface, self._pages, self._runner, self)
        self.unsaved = UnsavedWork(self._iface, self._pages)
        self._tools = tools = MapTools(self._canvas)
        self.image.area.attach(self._canvas, tools)
        self.inspector = Inspector(self._canvas, tools)
        self.comparison = Comparison(self._canvas, tools, self.image.layer, self)
        self.corrections = CorrectionRow(self._canvas, tools, self.image.layer, self.output.folder)
        self.jobs = Jobs(self._list_choices)
        self.hand_in = HandIn(self._iface, self._pages, self._runner, self.jobs.open)
        self.carried_over = CarriedOver(self.detect, self.restore)
        self.preview_switch = QCheckBox(tr("Preview"))
        self.preview_switch.setChecked(True)
        self.copy_button = make_tool_button(
            "mActionEditCopy.svg", tr("Copy these settings as a Python call")
        )
        self.help_button = make_tool_button("mActionHelpContents.svg", tr("Help"))

    def _lay_out(self) -> None:
        self.detect.form.addRow(self.corrections)
        self.image.form.insertRow(0, self.jobs)
        self.restore.form.addRow(self.jobs.more)
        self.output.form.insertRow(0, self.hand_in)
        self.steps_box = QTabWidget()
        for page, title in zip(
            self._pages, (tr("1. Image"), tr("2. Mask"), tr("3. Restore"), tr("Hand in"))
        ):
            self.steps_box.addTab(page, title)
        row = QHBoxLayout()
        row.addWidget(self.preview_switch, 1)
        for button in (
            self.comparison.button,
            self.inspector.button,
            self.copy_button,
            self.help_button,
        ):
            row.addWidget(button)
        self.setWidget(QWidget())
        self.widget().setMinimumWidth(WIDTH)
        layout = QVBoxLayout(self.widget())
        layout.setContentsMargins(4, 2, 4, 4)
        layout.setSpacing(2)
        for widget in (
            self.caption,
            self.steps_box,
            self.inspector,
            self.carried_over,
            self.problem,
            self.answers,
            self.legend,
            self.messages,
            self.import_answers,
            self.unsaved,
        ):
            layout.addWidget(widget, int(widget is self.steps_box))
        layout.addLayout(row)
        layout.addWidget(self.bar)

    def _connect(self) -> None:
        self.comparison.watch_number_boxes()
        for source in (*self._pages, self.corrections):
            source.changed.connect(self._follow_choices)
        for signal in (
            self.detect.changed,
            self.restore.changed,
            self.corrections.changed,
            self.image.layer_changed,
        ):
            signal.connect(self._wake_preview)
        for signal in (self.inspector.changed, self.steps_box.currentChanged):
            signal.connect(self.preview.refresh)
        for source in (self.detect, self.corrections, self.unsaved):
            source.failed.connect(self.messages.complain)
        self.preview_switch.toggled.connect(self.preview.set_shown)
        self.preview_switch.toggled.connect(self._show_backdrop)
        # A frame that is on its way belongs to the panel that was there before.
        self.detect.methods.currentIndexChanged.connect(lambda _: self.preview.clear())
        self.preview.slow.connect(partial(self.legend.setText, tr("Working…")))
        self.preview.answered.connect(self._show)
        self.image.layer_changed.connect(self._follow_image)
        self.inputs.opened.connect(partial(self.steps_box.setCurrentWidget, self.detect))
        self.unsaved.reopened.connect(self.inputs.stop_suggesting)
        self.unsaved.reopened.connect(self._rest_preview)
        self.unsaved.reopened.connect(self.carried_over.forget)
        for page in (self.detect, self.restore):
            page.changed.connect(self.messages.clearWidgets)
        self.detect.calibration.button.clicked.connect(self.calibrate)
        self.detect.calibration.draw_button.clicked.connect(self._draw_samples)
        self.restore.told.connect(self.messages.tell)
        self.jobs.one_image.clicked.connect(self._start_one_image)
        self.bar.run_button.clicked.connect(self.run)
        self.bar.mask_button.clicked.connect(lambda: self._run(None))
        QgsProject.instance().layersAdded.connect(self._make_way)
        self.copy_button.clicked.connect(self.copy_script)
        self.help_button.clicked.connect(lambda: open_manual("dialog"))
        QgsProject.instance().cleared.connect(self._stop)
        QgsProject.instance().layerTreeRoot().nameChanged.connect(self._follow_choices)

    def dock(self) -> None:
        """Dock the dialog beside the map, or where it was last."""
        window = self._iface.mainWindow()
        # In a tab, it keeps its height beside the Processing toolbox.
        self._iface.addTabifiedDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self, [], True)
        self.setFloating(False)
        window.restoreDockWidget(self)
        # It is hidden until a tool writes a page, and would then push the dialog off the screen.
        viewer = window.findChild(QDockWidget, "ResultsViewer")
        is_beside = viewer and window.dockWidgetArea(viewer) == window.dockWidgetArea(self)
        if is_beside and not (self.isFloating() or viewer.isFloating()):
            window.tabifyDockWidget(self, viewer)

    def open(self) -> None:
        if not self.unsaved.is_in_use:
            self.inputs.take_active_layer()
        self.setUserVisible(True)

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self.unsaved.is_in_use = True
        self.preview.set_running(True)
        self.inputs.review()
        self._show_backdrop()

    def hideEvent(self, event: Any) -> None:
        self._pages.remember()
        self._tools.release()
        self.preview.set_running(False)
        self._show_backdrop()

    def dispose(self) -> None:
        """Disconnect and delete the dialog, leaving nothing behind when the plugin is unloaded."""
        self.hide()
        QgsProject.instance().cleared.disconnect(self._stop)
        QgsProject.instance().layersAdded.disconnect(self._make_way)
        QgsProject.instance().layerTreeRoot().nameChanged.disconnect(self._follow_choices)
        self._stop()
        for part in (
            self._tools,
            self.preview,
            self.comparison,
            self.inputs,
            self.unsaved,
            self.carried_over,
        ):
            part.dispose()
        sip.delete(self)

    def _stop(self) -> None:
        self.bar.abandon()
        self.inputs.fetcher.close()
        self._tools.release()

    def open_file(self, path: str) -> None:
        self.inputs.open_image(path)

    def _start_one_image(self) -> None:
        if self.image.layer() is None:
            self.inputs.ask_for_image()
        else:
            self.steps_box.setCurrentWidget(self.detect)

    def _make_way(self, layers: list[Any]) -> None:
        """Rest the preview for the results of a tool's own form, which it would hide."""
        results = [each for each in layers if each.providerType() == "gdal" and is_result(each)]
        if self.image.layer() in results:
            # An empty box takes the first layer that arrives.
            self.image.layers.setLayer(None)
        if self.isVisible() and results:
            self._rest_preview(is_needed=True)

    def _rest_preview(self, *, is_needed: bool = False) -> None:
        """Switch the preview off until a setting changes, if there are results for it to hide."""
        if is_needed or count_runs(self.image.layer()):
            self._preview_rests |= self.preview_switch.isChecked()
            self.preview_switch.setChecked(False)

    def _wake_preview(self) -> None:
        if self._preview_rests:
            self._preview_rests = False
            self.preview_switch.setChecked(True)

    def _show_backdrop(self, *details: object) -> None:
        self.comparison.set_previewing(self.preview_switch.isChecked())

    def _follow_image(self) -> None:
        self.messages.clearWidgets()
        self.output.forget_paths()
        self._show(None, None)
        self._show_backdrop()

    def _follow_choices(self) -> None:
        references = self.restore.layers()
        self.caption.show_layers(self.image.layer(), references)
        self.bar.offer_mask(bool(references) or self.restore.cleans_alone())
        if self.restore.cleans_alone():
            action = tr("Clean the image")
        elif not references:
            action = tr("Make the mask")
        elif self.restore.methods.currentData() == "fill":
            action = tr("Remove clouds")
        else:
            action = tr("Remove clouds with α")
        self.bar.run_button.setText(action)
        self.preview.refresh()

    def _make_request(self) -> Request:
        layer = self.image.layer()
        algorithm = QgsApplication.processingRegistry().algorithmById("unclouded:removeclouds")
        # Bands that the method does not need are still restored.
        roles = list(self.image.bands)
        given = self.image.parameters(roles)
        page, corrections = self.steps_box.currentWidget(), require_corrections(layer)
        return Request(
            Arguments(algorithm, given, QgsProcessingContext()).image(roles),
            self.detect.panel().describe(),
            describe_view(self._canvas),
            describe_crs(layer.crs()),
            composite=self.detect.panel().wants_composite() and page is self.detect,
            restoring=self.restore.restoring(layer),
            show_restored=page is self.restore,
            point=self.inspector.point_in(layer),
            edits=None
            if corrections is None
            else Polygons.from_features(describe_features(corrections, [FIELD]), FIELD),
            # With other layers joined to it, the result has other bands than the layer.
            display=None
            if any(key.endswith("_LAYER") for key in given)
            else describe_rendering(layer),
            show_replaced=self.restore.show_replaced.isChecked(),
        )

    def _show(self, frame: Frame | None, error: UncloudedError | None) -> None:
        self.image.show_units(frame.units if frame else {})
        self.detect.panel().show_frame(frame)
        self.restore.show_frame(frame)
        self.inspector.show_inspection(frame.inspection if frame else None)
        self.corrections.patch = frame.patch if frame else None
        self.legend.show_frame(frame, widens=self.restore.widens())
        self._show_problem(error, frame.warnings if frame else [])

    def _show_problem(self, error: UncloudedError | None, warnings: list[str]) -> None:
        # Having chosen nothing yet is no mistake.
        is_fault = error is not None and self.image.layer() is not None
        warning = QgsApplication.getThemeIcon("mIconWarning.svg")
        for index, page in enumerate(self._pages):
            at_fault = page.mark(error.field if is_fault and error else "")
            self.steps_box.setTabIcon(index, warning if at_fault else type(warning)())
        self.problem.first.setStyleSheet(FAULT_STYLE if is_fault else "")
        self.problem.show_text(str(error or ""), [] if error else warnings)
        self.problem.setVisible(bool(self.problem.text()))
        # A fault of the reference does not stand in the way of the mask.
        self.bar.mask_button.setEnabled(error is None or error.field == "reference")
        is_of_image = error is not None and error.field != "reference"
        self.answers.offer(error.answers if error and is_of_image else (), self.inputs.answer)
        self.bar.set_problem(str(error or ""))

    def _list_choices(self) -> tuple[dict[str, Any], list[Any]]:
        try:
            image = self.image.parameters(list(self.image.bands))
            image.update(self.image.area.parameters())
        except UncloudedError:
            image = {}
        return image, self.restore.layers()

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
        self._run(self.restore)

    def _run(self, restore: RestorePage | None) -> None:
        self._pages.remember()
        layer = self.image.layer()
        scene, layer_id = (layer.name(), layer.id()) if layer is not None else ("", "")
        run, replaced = count_runs(layer) + 1, None if restore is None else restore.replaced()
        references, low_sun = [each.id() for each in self.restore.layers()], self.image.low_sun
        is_exact = restore is not None and bool(references) and not restore.widens()

        def finish(outcome: Outcome) -> None:
            source = QgsProject.instance().mapLayer(layer_id)
            add_results(outcome.layers, scene, source, run, references)
            if outcome.complete:
                self._rest_preview()
                self._tools.release()
                self._canvas.setFocus()
                outcome.summary, outcome.summary_warns = describe_run(
                    outcome.results, replaced, low_sun, is_exact=is_exact
                )

        self._runner.start(
            partial(plan_steps, self.image, self.detect, restore, self.output), finish
        )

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

        self._runner.start(partial(plan_calibration, self.image, self.detect), apply)
