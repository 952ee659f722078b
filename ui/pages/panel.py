"""What the panels of all ways of making the mask share."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtWidgets import QWidget

from ...core.base.settings import Settings
from ...jobs.preview.frames import Frame
from ..widgets.fields import Fields
from .page import make_form


class Panel(QWidget):
    """The controls for one way of making the mask, built on the fields of its `SETTINGS`."""

    SETTINGS: type[Settings]

    def __init__(self) -> None:
        super().__init__()
        self.fields = Fields(self.SETTINGS, self)
        self.form = make_form(self)
        # Stays in view while the rest scrolls.
        self.plot: Any = None

    def describe(self) -> Any:
        """What the preview makes its mask from."""
        return self.fields.settings()

    def mark(self, field: str) -> bool:
        return self.fields.mark(field)

    def show_frame(self, frame: Frame | None) -> None:
        """Bring plots and figures up to date with the view."""

    def wants_composite(self) -> bool:
        return False

    def show_rows(self, names: list[str], shown: bool) -> None:
        for name in names:
            self.fields.widgets[name].setVisible(shown)
            self.form.labelForField(self.fields.widgets[name]).setVisible(shown)
