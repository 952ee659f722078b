"""Widgets for a method's settings, made from their definitions in `core`."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

from qgis.gui import QgsDoubleSpinBox
from qgis.PyQt.QtCore import QEvent, QObject, Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QLabel, QSlider, QWidget

from ...core.base.settings import Choice, Settings, Spec
from ...core.base.text import tr

Span = tuple[float, float]
_SLIDER_STEPS = 1000
FAULT_STYLE = "color: #d22; font-weight: bold"


class _WheelGuard(QObject):
    """Keeps the mouse wheel from an unfocused widget, so that scrolling changes no value."""

    def eventFilter(self, watched: Any, event: Any) -> bool:
        if event.type() == QEvent.Type.Wheel and not watched.hasFocus():
            event.ignore()
            return True
        return False


def guard_wheel(widget: Any) -> Any:
    widget.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    widget.installEventFilter(_WheelGuard(widget))
    return widget


def make_narrow(combo: Any) -> Any:
    """Keep a long name from widening the dialog."""
    combo.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    combo.setMinimumContentsLength(6)
    return guard_wheel(combo)


def make_note(text: str = "") -> Any:
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    label.setMinimumWidth(1)
    return label


class NumberField(QWidget):
    """A slider over the useful `span`, and a box for any allowed value."""

    edited = pyqtSignal(float)

    def __init__(self, spec: Spec, span: Span, decimals: int) -> None:
        super().__init__()
        self._span = span
        self.slider = guard_wheel(QSlider(Qt.Orientation.Horizontal))
        self.slider.setRange(0, _SLIDER_STEPS)
        self.slider.setPageStep(_SLIDER_STEPS // 20)
        self.box = guard_wheel(QgsDoubleSpinBox())
        self.box.setShowClearButton(False)
        self.box.setDecimals(decimals)
        self.box.setRange(spec.minimum, spec.maximum)
        self.box.setSingleStep(max((span[1] - span[0]) / 200, 10**-decimals))
        self.box.setKeyboardTracking(False)
        self.box.setFixedWidth(self.fontMetrics().horizontalAdvance("-0.0000") + 28)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.slider, 1)
        layout.addWidget(self.box)
        self.slider.valueChanged.connect(self._slide)
        self.box.valueChanged.connect(self._type)

    def _slide(self, position: int) -> None:
        low, high = self._span
        self.box.setValue(low + (high - low) * position / _SLIDER_STEPS)

    def _type(self, value: float) -> None:
        if not self.slider.isSliderDown():
            self.show_value(value)
        self.edited.emit(value)

    def show_value(self, value: float) -> None:
        low, high = self._span
        position = round(min(max((value - low) / (high - low), 0), 1) * _SLIDER_STEPS)
        for widget, shown in ((self.slider, position), (self.box, value)):
            widget.blockSignals(True)
            widget.setValue(shown)
            widget.blockSignals(False)


class Fields(QObject):
    """The values of one kind of settings, which may contradict each other while being edited."""

    changed = pyqtSignal(str)  # the setting's name, or "" for several

    def __init__(self, kind: type[Settings], parent: Any) -> None:
        super().__init__(parent)
        self.kind, self.specs = kind, kind.specs()
        self.values: dict[str, Any] = dict(vars(kind()))
        self.widgets: dict[str, Any] = {}
        self.labels: dict[str, Any] = {}

    def settings(self) -> Any:
        return self.kind(**self.values)

    def set(self, name: str, value: Any) -> None:
        self._store(name, value)
        self.changed.emit(name)

    def replace(self, values: Mapping[str, Any]) -> None:
        for name, value in values.items():
            self._store(name, value)
        self.changed.emit("")

    def _store(self, name: str, value: Any) -> None:
        value = self.values[name] = self.specs[name].accept(value)
        widget = self.widgets.get(name)
        if isinstance(widget, NumberField) and value is not None:
            widget.show_value(value)
        elif isinstance(widget, QCheckBox):
            widget.setChecked(value)
        elif isinstance(widget, QComboBox):
            widget.setCurrentIndex(widget.findData(value.key))

    def _edit(self, name: str, value: Any) -> None:
        if self.values[name] != self.specs[name].accept(value):
            self.values[name] = self.specs[name].accept(value)
            self.changed.emit(name)

    def make(self, name: str, span: Span | None = None, decimals: int = 4) -> Any:
        spec = self.specs[name]
        if isinstance(spec.default, bool):
            widget = self.labels[name] = QCheckBox(tr(spec.label))
            widget.toggled.connect(partial(self._edit, name))
        elif isinstance(spec.default, Choice):
            widget = make_narrow(QComboBox())
            for option in type(spec.default):
                widget.addItem(option.label, option.key)
            widget.currentIndexChanged.connect(lambda _: self._edit(name, widget.currentData()))
        else:
            decimals = 0 if isinstance(spec.default, int) else decimals
            widget = NumberField(spec, span or (spec.minimum, spec.maximum), decimals)
            widget.edited.connect(partial(self._edit, name))
        widget.setToolTip(f"<p>{tr(spec.help)}</p>")
        self.widgets[name] = widget
        self._store(name, self.values[name])
        return widget

    def add_row(self, form: Any, name: str, span: Span | None = None, decimals: int = 4) -> None:
        widget = self.make(name, span, decimals)
        if isinstance(widget, QCheckBox):
            form.addRow(widget)
        else:
            form.addRow(self.make_label(name), widget)

    def make_label(self, name: str) -> Any:
        self.labels[name] = QLabel(tr(self.specs[name].label))
        self.labels[name].setToolTip(self.widgets[name].toolTip())
        return self.labels[name]

    def mark(self, field: str) -> bool:
        return mark_label(self.labels, field)


def mark_label(labels: Mapping[str, Any], field: str) -> bool:
    """Show the label of `field`, and no other, as at fault. Returns whether it is among them."""
    for name, label in labels.items():
        style = FAULT_STYLE if name == field else ""
        if label.styleSheet() != style:
            label.setStyleSheet(style)
    return field in labels
