"""The controls of each detection method."""

from __future__ import annotations

from qgis.PyQt.QtWidgets import QApplication, QPushButton, QSpinBox

from ...core.arrays.band import Band
from ...core.base.text import tr
from ...core.clouds.calibration import suggest_grey_thresholds
from ...core.clouds.proxy_bands import list_served_roles
from ...core.clouds.settings import DetectSettings
from ...core.clouds.spectral import TESTS
from ...core.detectors.methods import METHODS
from ...core.published.hsv import HsvSettings, Stretch
from ...core.published.threshold import ThresholdSettings
from ...core.sensors.bands import ROLES
from ...core.unet.packages import explain_missing, write_install_command
from ...jobs.preview.frames import Frame
from ..widgets.fields import guard_wheel, make_note
from ..widgets.histogram import Histogram
from ..widgets.hue_plot import HuePlot
from .existing_mask import ExistingMaskPanel
from .multiband import MultibandPanel
from .panel import Panel


class AutomaticPanel(Panel):
    SETTINGS = DetectSettings

    def __init__(self) -> None:
        super().__init__()
        self.fields.add_row(self.form, "sensitivity", decimals=2)
        self.form.addRow(make_note(tr(self.fields.specs["sensitivity"].help)))
        self.fields.add_row(self.form, "shadows")
        self.fields.add_row(self.form, "second_opinion")
        self.install_button = QPushButton(tr("Copy the command that installs it"))
        self.install_button.clicked.connect(
            lambda: QApplication.clipboard().setText(write_install_command())
        )
        self.form.addRow(self.install_button)
        self.fields.changed.connect(self._follow)
        self._follow("")
        self._tests = make_note()
        self.form.addRow(self._tests)

    def _follow(self, name: str) -> None:
        is_missing = self.fields.values["second_opinion"] and explain_missing()
        self.install_button.setVisible(bool(is_missing))

    def show_frame(self, frame: Frame | None) -> None:
        known = list_served_roles(frame.units) if frame else set()
        possible = [title for title, roles in TESTS.values() if frame and set(roles) <= known]
        lines = ["", tr("Tests that this image's bands allow:"), *(f"• {tr(t)}" for t in possible)]
        self._tests.setText("\n".join(lines) if possible else "")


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


def make_panels() -> dict[str, Panel]:
    """A panel for each detection method, by its id, and last "mask" for an existing mask."""
    known: list[type[Panel]] = [AutomaticPanel, MultibandPanel, HsvPanel, ThresholdPanel]
    kinds = {kind.SETTINGS: kind for kind in known}
    panels = {method.id: kinds[method.settings]() for method in METHODS.values()}
    return {**panels, "mask": ExistingMaskPanel()}
