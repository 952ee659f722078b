"""Step 2: the way of making the mask, its presets and its controls."""

from __future__ import annotations

import os
from typing import Any

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QFileDialog,
    QHBoxLayout,
    QSizePolicy,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...core.detectors.methods import METHODS, Method, method_of
from ...core.published.multiband import PUBLISHED_PRESETS, THRESHOLDS, MultibandSettings
from ...jobs.detecting.presets import load_preset, save_preset
from ..widgets.calibration_row import CalibrationRow
from ..widgets.fields import make_narrow
from .page import Page, make_scrolling, make_tool_button
from .panel import Panel
from .panels import make_panels

_MAX_RECENT = 12


class DetectPage(Page):
    failed = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__(scrolls=False)
        self.preset_files: dict[str, str] = {}  # path to method, the latest last
        self.methods, self.presets = make_narrow(QComboBox()), make_narrow(QComboBox())
        self.load_button = make_tool_button("mActionFileOpen.svg", tr("Load a preset file"))
        self.save_button = make_tool_button("mActionFileSaveAs.svg", tr("Save as a preset file"))
        self.reset_button = make_tool_button("mActionUndo.svg", tr("Reset to the defaults"))
        self._preset_row = QWidget()
        row = QHBoxLayout(self._preset_row)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(3)
        for widget in (self.presets, self.load_button, self.save_button, self.reset_button):
            row.addWidget(widget)
        self.add_row("method", tr("Method"), self.methods)
        self.add_row("preset_file", tr("Preset"), self._preset_row)
        self._stack = QStackedWidget()
        self._stack.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.form.addRow(self._stack)
        self.panels = make_panels()
        multiband: Any = self.panels["multiband"]
        self.calibration: CalibrationRow = multiband.calibration
        self.existing: Any = self.panels["mask"]
        for key, panel in self.panels.items():
            self.methods.addItem(tr(panel.SETTINGS.TITLE), key)
            self._stack.addWidget(_frame_panel(panel))
            panel.fields.changed.connect(self._follow_values)
        self.methods.currentIndexChanged.connect(self._follow_method)
        self.presets.activated.connect(self._choose_preset)
        self.load_button.clicked.connect(self._ask_to_load)
        self.save_button.clicked.connect(self._ask_to_save)
        self.reset_button.clicked.connect(lambda: self.apply(self.panel().SETTINGS()))
        self.list_presets()

    def method(self) -> Method | None:
        """The chosen detection method, or None if an existing mask is used."""
        return METHODS.get(self.methods.currentData())

    def panel(self) -> Panel:
        return self.panels[self.methods.currentData()]

    def choose_method(self, key: str) -> None:
        self.methods.setCurrentIndex(max(self.methods.findData(key), 0))

    def apply(self, settings: Any) -> None:
        self.choose_method(method_of(settings).id)
        self.panel().fields.replace(vars(settings))

    def mark(self, field: str) -> bool:
        return self.panel().mark(field) | super().mark(field)

    def _follow_method(self) -> None:
        self._stack.setCurrentIndex(self.methods.currentIndex())
        self._preset_row.setEnabled(self.method() is not None)
        self.list_presets()
        self.announce()

    def _follow_values(self, name: str) -> None:
        self._show_whether_default()
        self.announce()

    def _show_whether_default(self) -> None:
        is_default = self.panel().fields.values == vars(self.panel().SETTINGS())
        self.presets.setCurrentIndex(int(is_default))

    def list_presets(self) -> None:
        self.presets.clear()
        self.presets.addItem(tr("Your own values"))
        if self.panel().SETTINGS is MultibandSettings:
            for name, values in PUBLISHED_PRESETS.items():
                settings = MultibandSettings(**values)
                thresholds = {key: getattr(settings, key) for key in THRESHOLDS}
                days = name if name[0].isdigit() else tr("all dates")
                self.presets.addItem(tr("The paper's values for {name}", name=days), thresholds)
        else:
            self.presets.addItem(tr("Default"), self.panel().SETTINGS().to_dict())
        for path, method in self.preset_files.items():
            if method == self.methods.currentData():
                self.presets.addItem(os.path.splitext(os.path.basename(path))[0], path)
        self._show_whether_default()

    def _choose_preset(self, index: int) -> None:
        preset = self.presets.itemData(index)
        if isinstance(preset, str):
            self.load(preset)
        elif preset:
            self.panel().fields.replace(preset)
            self.presets.setCurrentIndex(index)

    def _last_folder(self) -> str:
        return os.path.dirname(next(reversed(self.preset_files), ""))

    def _ask_to_load(self) -> None:
        title = self.load_button.toolTip()
        path, _ = QFileDialog.getOpenFileName(self, title, self._last_folder(), "JSON (*.json)")
        if path:
            self.load(path)

    def _ask_to_save(self) -> None:
        title, start = self.save_button.toolTip(), os.path.join(self._last_folder(), "preset.json")
        path, _ = QFileDialog.getSaveFileName(self, title, start, "JSON (*.json)")
        if path:
            self.save(path)

    def load(self, path: str) -> None:
        try:
            self.apply(load_preset(path))
        except UncloudedError as error:
            self.preset_files.pop(path, None)
            self.list_presets()
            self.failed.emit(str(error))
        else:
            self._remember(path)

    def save(self, path: str) -> None:
        try:
            save_preset(self.panel().fields.settings(), path)
        except UncloudedError as error:
            self.failed.emit(str(error))
        else:
            self._remember(path)

    def _remember(self, path: str) -> None:
        others = [item for item in self.preset_files.items() if item[0] != path]
        self.preset_files = dict([*others, (path, self.methods.currentData())][-_MAX_RECENT:])
        self.list_presets()
        self.presets.setCurrentIndex(self.presets.findData(path))


def _frame_panel(panel: Panel) -> Any:
    holder = QWidget()
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(2)
    if panel.plot is not None:
        layout.addWidget(panel.plot)
    layout.addWidget(make_scrolling(panel), 1)
    return holder
