"""The dialog's message bar."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import Qgis
from qgis.gui import QgsMessageBar

from ...core.base.text import tr
from ..task import Outcome
from .notice import Notice

_SECONDS_SHOWN = 6


class Messages(QgsMessageBar):
    """The dialog's message bar. While the dialog is closed, messages go to QGIS's own bar."""

    def __init__(self, iface: Any) -> None:  # noqa: QGS105
        super().__init__()
        self._iface = iface

    def _push(self, text: str, level: Any, seconds: int, warnings: Sequence[str] = ()) -> None:
        bar = self if self.parentWidget().isVisible() else self._iface.messageBar()
        # The bar's own label shows one line, which would cut off the cure.
        note = Notice(text, warnings)
        bar.pushWidget(note, level, seconds).layout().setStretchFactor(note, 100)

    def tell(self, text: str, *, stays: bool = False) -> None:
        self._push(text, Qgis.MessageLevel.Success, 0 if stays else _SECONDS_SHOWN)

    def warn(self, text: str) -> None:
        self._push(text, Qgis.MessageLevel.Warning, 0)

    def complain(self, text: str) -> None:
        self._push(text, Qgis.MessageLevel.Critical, 0)

    def report(self, outcome: Outcome) -> None:
        # One message, as the bar shows only its latest.
        if outcome.warnings or outcome.summary_warns:
            seconds = 0 if outcome.summary else 2 * _SECONDS_SHOWN
            self._push(outcome.summary, Qgis.MessageLevel.Warning, seconds, outcome.warnings)
        elif outcome.summary:
            self.tell(outcome.summary)
        if outcome.error:
            self.complain(str(outcome.error))
        elif not outcome.complete:
            self._push(tr("Cancelled."), Qgis.MessageLevel.Info, _SECONDS_SHOWN)
