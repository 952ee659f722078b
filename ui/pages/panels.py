"""The controls of each detection method."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QHBoxLayout, QLabel, QPushButton, QSpinBox, QWidget

from ...core.arrays.band import Band
from ...core.base.settings import Settings
from ...core.base.text import tr
from ...core.clouds.automatic import DetectSettings
from ...core.clouds.calibration import suggest_grey_thresholds
from ...core.clouds.spectral import TESTS
from ...core.published.hsv import HsvSettings, Stretch
from ...core.published.multiband import RULES, SNOW_CONDITIONS, MultibandSettings, gather_quantities
from ...core.published.threshold import ThresholdSettings
from ...core.sensors.bands import ROLES
from ...jobs.preview.detection import Frame
from ..widgets.calibration_row import CalibrationRow
from ..widgets.fields import Fields, guard_wheel, make_note
from ..widgets.histogram import Histogram
from ..widgets.hue_plot import HuePlot
from .page import make_form


class Panel(QWidget):
    SETTINGS: type[Settings]

    def __init__(self) -> None:
        super().__init__()
        self.fields = Fields(self.SETTINGS, self)
        self.form = make_form(self)
        # Stays in view while the rest scrolls.
        self.plot: Any = None

    def show_frame(self, frame: Frame | None) -> None:
        """Bring plots and figures up to date with the view."""

    def wants_composite(self) -> bool:
        return False

    def show_rows(self, names: list[str], shown: bool) -> None:
        for name in names:
            self.fields.widgets[name].setVisible(shown)
            self.form.labelForField(self.fields.widgets[name]).setVisible(shown)


class AutomaticPanel(Panel):
    SETTINGS = DetectSettings

    def __init__(self) -> None:
        super().__init__()
        self.fields.add_row(self.form, "sensitivity", decimals=2)
        self.form.addRow(make_note(tr(self.fields.specs["sensitivity"].help)))
        self.fields.add_row(self.form, "shadows")
        self._tests = make_note()
        self.form.addRow(self._tests)

    def show_frame(self, frame: Frame | None) -> None:
        possible = [t for t, roles in TESTS.values() if frame and set(roles) <= set(frame.units)]
        lines = ["", tr("Tests that this image's bands allow:"), *(f"• {tr(t)}" for t in possible)]
        self._tests.setText("\n".join(lines) if possible else "")


class MultibandPanel(Panel):
    SETTINGS = MultibandSettings

    def __init__(self) -> None:
        super().__init__()
        self._spans = {"cirrus": (0.0, 0.1), "cd": (-1.0, 1.0)}
        self._conditions = [condition for rule in RULES for condition in rule.conditions]
        self._quantity = "red"
        self._frame: Frame | None = None
        self.plot = Histogram(self.fields, 78)
        self.calibration = CalibrationRow()
        self.form.addRow(self.calibration)
        self.shares: dict[str, Any] = {}
        for rule in RULES:
            self.shares[rule.name] = share = QLabel()
            share.setToolTip(
                tr("The share of the view that this test flags, and that no other test does.")
            )
            heading, switch = QHBoxLayout(), self.fields.make(rule.switch)
            bold = switch.font()
            bold.setBold(True)
            switch.setFont(bold)
            heading.addWidget(switch)
            heading.addWidget(share, 1, Qt.AlignmentFlag.AlignRight)
            self.form.addRow(heading)
            self.form.addRow(make_note(tr(self.fields.specs[rule.switch].help)))
            for quantity, _, name in rule.conditions:
                self.fields.add_row(self.form, name, self._spans.get(quantity, (0, 1)))
        self.fields.add_row(self.form, "exclude_snow")
        for quantity, _, name in SNOW_CONDITIONS:
            self.fields.add_row(self.form, name, self._spans.get(quantity, (0, 1)))
        self.fields.changed.connect(self._follow)
        self._follow("")

    def _follow(self, name: str) -> None:
        """The histogram shows the band of the threshold that was last moved."""
        values = self.fields.values
        self.show_rows([c.threshold for c in SNOW_CONDITIONS], values["exclude_snow"])
        for rule in RULES:
            for condition in rule.conditions:
                self.fields.widgets[condition.threshold].setEnabled(values[rule.switch])
        moved = (c.quantity for c in self._conditions if c.threshold == name)
        quantity = self._quantity = next(moved, self._quantity)
        lines = {c.threshold: c.threshold.upper() for c in self._conditions if c[0] == quantity}
        title = tr(ROLES[quantity].label) if quantity in ROLES else "Cd"
        self.plot.set_lines(title, lines, self._spans.get(quantity, (0, 1)))
        self._show_histogram()

    def _show_histogram(self) -> None:
        quantities = gather_quantities(self._frame.bands) if self._frame else {}
        self.plot.show_band(quantities.get(self._quantity))

    def show_frame(self, frame: Frame | None) -> None:
        self._frame = frame
        self._show_histogram()
        for index, rule in enumerate(RULES):
            text = ""
            if not self.fields.values[rule.switch]:
                text = tr("off")
            elif frame and not rule.roles <= set(frame.units):
                text = tr("skipped: no band")
            elif frame and frame.tally is not None and frame.cover and frame.cover.pixels:
                flagged, alone = frame.tally.reshape(-1, 2)[index] / frame.cover.pixels
                text = tr("{flagged:.1%}, alone {alone:.1%}", flagged=flagged, alone=alone)
            self.shares[rule.name].setText(text)


class HsvPanel(Panel):
    SETTINGS = HsvSettings

    def __init__(self) -> None:
        super().__init__()
        self.plot = HuePlot(self.fields)
        self.composite_button = QPushButton(tr("Show the false-colour composite"))
        self.composite_button.setCheckable(True)
        self.composite_button.toggled.connect(lambda _: self.fields.changed.emit("composite"))
        self.form.addRow(self.composite_button)
        for kind in ("low", "high"):
            self.fields.add_row(self.form, f"{kind}_hue_min", decimals=1)
            self.fields.add_row(self.form, f"{kind}_hue_max", decimals=1)
            self.fields.add_row(self.form, f"{kind}_value", decimals=3)
        self.fields.add_row(self.form, "stretch")
        self._ranges = {"red_max": 1.0, "swir16_max": 1.0, "cirrus_max": 0.2}
        for name, top in self._ranges.items():
            self.fields.add_row(self.form, name, (0, top), 3)
        self.fields.add_row(self.form, "percentile", (0, 10), 1)
        self.fields.changed.connect(self._follow)
        self._follow("")

    def _follow(self, name: str) -> None:
        self.show_rows(list(self._ranges), self.fields.values["stretch"] is Stretch.FIXED)
        self.show_rows(["percentile"], self.fields.values["stretch"] is Stretch.PERCENTILE)

    def show_frame(self, frame: Frame | None) -> None:
        self.plot.show_composite(frame.composite if frame else None)

    def wants_composite(self) -> bool:
        return bool(self.composite_button.isChecked())


class ThresholdPanel(Panel):
    SETTINGS = ThresholdSettings

    def __init__(self) -> None:
        super().__init__()
        self.plot = Histogram(self.fields, 150)
        lines = {"shadow_threshold": tr("Shadow"), "cloud_threshold": tr("Cloud")}
        self.plot.set_lines(tr(ROLES["nir"].label), lines, (0, 1))
        self._grey: Band | None = None
        self.suggest_button = QPushButton(tr("Suggest both from the histogram"))
        self.suggest_button.clicked.connect(self._suggest)
        self.form.addRow(self.suggest_button)
        self.fields.add_row(self.form, "cloud_threshold", (0, 1), 3)
        self.fields.add_row(self.form, "shadow_threshold", (0, 1), 3)
        spec = self.fields.specs["median_size"]
        self.median = guard_wheel(QSpinBox())
        self.median.setRange(1, int(spec.maximum))
        self.median.setSingleStep(2)
        self.median.setToolTip(tr(spec.help))
        self.form.addRow(tr(spec.label), self.median)
        self.fields.add_row(self.form, "filter_cloud")
        self._follow("")
        self.median.valueChanged.connect(lambda size: self.fields.set("median_size", size))
        self.fields.changed.connect(self._follow)

    def _follow(self, name: str) -> None:
        self.median.setValue(self.fields.values["median_size"])

    def show_frame(self, frame: Frame | None) -> None:
        self._grey = frame.bands.get("nir") if frame else None
        self.plot.show_band(self._grey)
        self.suggest_button.setEnabled(self._grey is not None)

    def _suggest(self) -> None:
        found = self._grey and suggest_grey_thresholds(self._grey.values())
        if found:
            self.fields.replace(dict(zip(("shadow_threshold", "cloud_threshold"), found)))


PANELS: dict[str, type[Panel]] = {
    "detect": AutomaticPanel,
    "multiband": MultibandPanel,
    "hsv": HsvPanel,
    "threshold": ThresholdPanel,
}
