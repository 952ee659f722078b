"""The jobs that people come for, as buttons on the first page."""

from __future__ import annotations

from typing import Any, Callable

from qgis.core import QgsApplication
from qgis.PyQt.QtWidgets import QGridLayout, QMenu, QPushButton, QWidget

from ...core.base.text import tr
from ..work.results import is_mask, list_layers

_ONE_IMAGE = ("removehaze", "comparemasks")
_SEASON = ("composite", "fillseries", "periodmosaics", "animate")


class Jobs(QWidget):
    """Buttons that open a tool's own form, filled in with the layers that are chosen."""

    def __init__(self, choices: Callable[[], tuple[dict[str, Any], list[Any]]]) -> None:
        super().__init__()
        self._choices, self.form = choices, None
        self.one_image, self.season = (
            QPushButton(tr("Clean one image")),
            QPushButton(tr("A season")),
        )
        self.fields, self.ice = QPushButton(tr("Figures for fields…")), QPushButton(tr("Sea ice…"))
        self.more = QPushButton(tr("More for this image"))
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 8)
        for place, button in enumerate((self.one_image, self.season, self.fields, self.ice)):
            button.setMinimumHeight(2 * self.fontMetrics().height())
            grid.addWidget(button, *divmod(place, 2))
        self.fields.clicked.connect(lambda: self.open("zonetable"))
        self.ice.clicked.connect(lambda: self.open("seaice"))
        for button, names in ((self.season, _SEASON), (self.more, _ONE_IMAGE)):
            button.setMenu(QMenu(button))
            for name in names:
                tool = QgsApplication.processingRegistry().algorithmById(f"unclouded:{name}")
                button.menu().addAction(f"{tool.displayName()}…", lambda n=name: self.open(n))

    def open(self, name: str) -> None:
        from qgis import processing

        self.form = processing.createAlgorithmDialog(f"unclouded:{name}", self._fill_in(name))
        if self.form is not None:
            # From QGIS 4.2 the form is a widget inside a window, which it raises itself.
            getattr(self.form, "showWidget", self.form.show)()

    def _fill_in(self, name: str) -> dict[str, Any]:
        image, references = self._choices()
        if name == "removehaze":
            return {**image, "REFERENCES": [layer.id() for layer in references]}
        area: dict[str, Any] = {key: image[key] for key in ("EXTENT", "CLIP") if key in image}
        results = list_layers("result", image["INPUT"]) if image else []
        masks = [each.id() for each in results if is_mask(each)]
        if name == "comparemasks":
            return {**area, "MASKS": masks}
        if name == "maskpolygons":
            return {"INPUT": masks[-1]} if masks else {}
        dates = [*([image["INPUT"]] if image else []), *references]
        return {**area, "INPUTS": [layer.id() for layer in dates]} if len(dates) > 1 else area
