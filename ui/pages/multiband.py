"""The controls of T1-T10, all in view at once."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QGridLayout, QLabel

from ...core.base.errors import UncloudedError
from ...core.base.text import tr, tr_later
from ...core.published.idle_thresholds import find_idle_thresholds
from ...core.published.multiband import (
    RULES,
    SNOW_CONDITIONS,
    MultibandSettings,
    Rule,
    gather_quantities,
)
from ...core.sensors.bands import ROLES
from ...jobs.preview.frames import Frame
from ..widgets.calibration_row import CalibrationRow
from ..widgets.fields import make_note
from ..widgets.histogram import Histogram
from .panel import Panel

_SPANS = {"cirrus": (0.0, 0.1), "cd": (-1.0, 1.0)}
_WORDS = {
    "red": tr_later("red"),
    "cirrus": tr_later("cirrus"),
    "coastal": tr_later("coastal"),
    "cd": tr_later("red vs 1.6 µm"),
}
_CONDITIONS = {condition.threshold: condition for rule in RULES for condition in rule.conditions}


class MultibandPanel(Panel):
    SETTINGS = MultibandSettings

    def __init__(self) -> None:
        super().__init__()
        self._moved = "t1"
        self._frame: Frame | None = None
        self.plot = Histogram(self.fields, 60)
        self.shares: dict[str, Any] = {}
        self.reasons: dict[str, str] = {}  # why a threshold has no effect
        grid = QGridLayout()
        grid.setVerticalSpacing(0)
        grid.setHorizontalSpacing(3)
        grid.setColumnStretch(2, 1)
        for rule in RULES:
            self._add_test(grid, rule)
        self.form.addRow(grid)
        self.note, self.calibration = make_note(), CalibrationRow()
        self.form.addRow(self.note)
        self.fields.add_row(self.form, "exclude_snow")
        for quantity, _, name in SNOW_CONDITIONS:
            self.fields.add_row(self.form, name, _SPANS.get(quantity, (0, 1)))
            # They show only while they have an effect.
            self._show_reason(name, "")
        self.form.addRow(self.calibration)
        self.fields.changed.connect(self._follow)
        self._follow("")

    def _add_test(self, grid: Any, rule: Rule) -> None:
        top, switch = grid.rowCount(), self.fields.make(rule.switch)
        switch.setToolTip(
            f"<p><b>{switch.text()}</b><br>{tr(self.fields.specs[rule.switch].help)}</p>"
        )
        switch.setText(rule.name)
        share = self.shares[rule.name] = QLabel()
        share.setFixedWidth(self.fontMetrics().horizontalAdvance("100%") + 2)
        share.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        grid.addWidget(switch, top, 0)
        grid.addWidget(share, top, 3)
        for row, (quantity, is_above, name) in enumerate(rule.conditions, top):
            field = self.fields.make(name, _SPANS.get(quantity, (0, 1)))
            field.setMaximumHeight(self.fontMetrics().height() + 6)
            label = self.fields.make_label(name)
            label.setText(f"{name.upper()} {tr(_WORDS[quantity])} {'>' if is_above else '<'}")
            grid.addWidget(label, row, 1)
            grid.addWidget(field, row, 2)

    def _follow(self, name: str) -> None:
        """Update the panel after a change. The histogram and note follow the last moved value."""
        values = self.fields.values
        self.show_rows([c.threshold for c in SNOW_CONDITIONS], values["exclude_snow"])
        self._moved = name if name in _CONDITIONS else self._moved
        quantity = _CONDITIONS[self._moved].quantity
        lines = {key: key.upper() for key, c in _CONDITIONS.items() if c.quantity == quantity}
        title = tr(ROLES[quantity].label) if quantity in ROLES else tr(_WORDS[quantity])
        self.plot.set_lines(title, lines, _SPANS.get(quantity, (0, 1)))
        self.show_frame(self._frame)

    def show_frame(self, frame: Frame | None) -> None:
        self._frame = frame
        quantities = gather_quantities(frame.bands) if frame else {}
        self.plot.show_band(quantities.get(_CONDITIONS[self._moved].quantity))
        idle: dict[str, list[str]] = {}
        with suppress(UncloudedError):
            idle = find_idle_thresholds(self.fields.settings(), frame.units if frame else ROLES)
        for index, rule in enumerate(RULES):
            share = self.shares[rule.name]
            skipped, text, tip = self._explain_skipping(rule), "", ""
            if skipped:
                text, tip = "–", skipped
            elif frame and frame.tally is not None and frame.cover and frame.cover.pixels:
                flagged, alone = frame.tally.reshape(-1, 2)[index] / frame.cover.pixels
                tip = tr("It flags {flagged:.1%} of the view, and alone {alone:.1%}.")
                text, tip = f"{flagged:.0%}", tip.format(flagged=flagged, alone=alone)
            share.setText(text)
            share.setToolTip(tip)
            for *_, name in rule.conditions:
                self.fields.widgets[name].setEnabled(self.fields.values[rule.switch])
                self._show_reason(name, skipped or _explain_idling(name, idle.get(name)))
        moved = self.fields.specs[self._moved]
        self.note.setText(self.reasons[self._moved] or f"{self._moved.upper()}: {tr(moved.help)}")

    def _explain_skipping(self, rule: Rule) -> str:
        if not self.fields.values[rule.switch]:
            return tr("Test {name} is off.", name=rule.name)
        if self._frame and not rule.roles <= set(self._frame.units):
            return tr("Test {name} is skipped, as the image lacks a band for it.", name=rule.name)
        return ""

    def _show_reason(self, name: str, reason: str) -> None:
        self.reasons[name], label = reason, self.fields.labels[name]
        font = label.font()
        font.setBold(not reason)
        label.setFont(font)
        label.setToolTip(f"<p>{reason}</p>" if reason else self.fields.widgets[name].toolTip())


def _explain_idling(name: str, tests: list[str] | None) -> str:
    if tests is None:
        return ""
    if not tests:
        return tr(
            "{name} has no effect now: no pixel can meet the rest of its test.", name=name.upper()
        )
    text = tr("{name} has no effect now: test {tests} already flags the pixels near it.")
    return text.format(name=name.upper(), tests=tr(" or ").join(tests))
