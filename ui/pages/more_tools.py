"""Ways from the dialog to the tools for haze, for many dates and for tables."""

from __future__ import annotations

from typing import Any, Callable

from qgis.core import QgsApplication
from qgis.PyQt.QtWidgets import QMenu, QPushButton

from ...core.base.text import tr
from ..work.results import is_mask, list_layers

_TOOLS = (
    "removehaze",
    "composite",
    "fillseries",
    "periodmosaics",
    "zonetable",
    "seaice",
    "comparemasks",
)


class MoreTools(QPushButton):
    """Opens a tool's own form, filled in with the image and references that are chosen."""

    def __init__(self, choices: Callable[[], tuple[dict[str, Any], list[Any]]]) -> None:
        super().__init__(tr("Haze, mosaics and tables"))
        self._choices, self.form = choices, None
        self.setMenu(QMenu(self))
        for name in _TOOLS:
            algorithm = QgsApplication.processingRegistry().algorithmById(f"unclouded:{name}")
            self.menu().addAction(f"{algorithm.displayName()}…", lambda name=name: self._open(name))

    def _open(self, name: str) -> None:
        from qgis import processing

        image, references = self._choices()
        parameters = {**image, "REFERENCES": [layer.id() for layer in references]}
        if name != "removehaze":
            dates = [*([image["INPUT"]] if image else []), *references]
            parameters = {key: image[key] for key in ("EXTENT", "CLIP") if key in image}
            if len(dates) > 1:
                parameters["INPUTS"] = [layer.id() for layer in dates]
        if name == "comparemasks":
            results = list_layers("result", image["INPUT"]) if image else []
            parameters["MASKS"] = [each.id() for each in results if is_mask(each)]
        self.form = processing.createAlgorithmDialog(f"unclouded:{name}", parameters)
        if self.form is not None:
            # From QGIS 4.2 the form is a widget inside a window, which it raises itself.
            getattr(self.form, "showWidget", self.form.show)()
