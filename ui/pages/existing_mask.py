"""The controls for starting from a mask that exists."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from qgis.PyQt.QtWidgets import QLabel, QPushButton

from ...algorithms.support.layers import describe_layer
from ...core.base.errors import UncloudedError
from ...core.base.settings import Settings, setting
from ...core.base.text import tr, tr_later
from ...core.masks.coding import Codes, MaskCodes
from ...rasters.sources.image import Image
from ..widgets.fields import make_note, mark_label
from .page import make_raster_combo
from .panel import Panel


@dataclass(frozen=True)
class ExistingMaskSettings(Settings):
    TITLE = tr_later("A mask that exists")

    mask_codes: Codes = setting(
        Codes.AUTOMATIC,
        tr_later("Mask codes"),
        tr_later("What its values mean, if another tool made it."),
    )
    mask_threshold: float | None = setting(
        None,
        tr_later("Probability threshold"),
        tr_later("Moving it reads the mask as a probability, with cloud above this."),
        0,
        1,
    )


class ExistingMaskPanel(Panel):
    SETTINGS = ExistingMaskSettings

    def __init__(self) -> None:
        super().__init__()
        self.layers, self._label = make_raster_combo(tr("Choose…")), QLabel(tr("Mask"))
        self.form.addRow(
            make_note(tr("An earlier result, a quality band, or another tool's mask."))
        )
        self.form.addRow(self._label, self.layers)
        self.fields.add_row(self.form, "mask_codes")
        codes = self.fields.widgets["mask_codes"]
        # Lists of values need the toolbox's form.
        codes.model().item(codes.findData(Codes.LISTED.key)).setEnabled(False)
        self.fields.add_row(self.form, "mask_threshold", decimals=2)
        self.quality_button = QPushButton(tr("Use the product's own quality band"))
        self.open_button = QPushButton(tr("Open a mask file…"))
        self.form.addRow(self.quality_button)
        self.form.addRow(self.open_button)
        self.layers.layerChanged.connect(self._forget_codes)
        self._forget_codes()

    def _forget_codes(self, *details: object) -> None:
        self.fields.widgets["mask_threshold"].show_value(0.5)
        self.fields.replace(vars(ExistingMaskSettings()))

    def layer(self) -> Any:
        if self.layers.currentLayer() is None:
            raise UncloudedError(tr("There is no mask: choose one, or another method."), "mask")
        return self.layers.currentLayer()

    def describe(self) -> Image:
        values = self.fields.values
        codes = MaskCodes(values["mask_codes"], threshold=values["mask_threshold"])
        return replace(describe_layer(self.layer()), codes=codes)

    def mark(self, field: str) -> bool:
        return mark_label({"mask": self._label}, field)
