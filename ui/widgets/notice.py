"""Warnings as one sentence, with the rest behind a button."""

from __future__ import annotations

import re
from collections.abc import Sequence

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QGridLayout, QToolButton, QWidget

from ...core.base.text import find_wording, tr
from .fields import make_note

_FIRST_SENTENCE = re.compile(r"(?<=\.)\s+|(?<=。)")
_MOST_KINDS = 6  # of warnings that are shown. The log has them all.


def list_once(warnings: Sequence[str]) -> list[str]:
    """The first warning of each kind, with the number of those that are like it."""
    kinds: dict[str, list[str]] = {}
    for warning in dict.fromkeys(warnings):
        kinds.setdefault(find_wording(warning), []).append(warning)
    text = tr("{warning} The same holds for {count} more.")
    return [
        text.format(warning=first, count=len(rest)) if rest else first
        for first, *rest in kinds.values()
    ]


class Notice(QWidget):
    """Some text that is shown whole, and warnings of which only the first sentence is."""

    def __init__(self, text: str = "", warnings: Sequence[str] = ()) -> None:
        super().__init__()
        self.first, self.rest, self.button = make_note(), make_note(), QToolButton()
        self.button.setText(tr("More"))
        self.button.setCheckable(True)
        self.button.toggled.connect(self.rest.setVisible)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setColumnStretch(0, 1)
        grid.addWidget(self.first, 0, 0)
        grid.addWidget(self.button, 0, 1, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(self.rest, 1, 0, 1, 2)
        self.show_text(text, warnings)

    def show_text(self, text: str, warnings: Sequence[str] = ()) -> None:
        listed = " ".join(list_once(warnings)[:_MOST_KINDS])
        first, *rest = _FIRST_SENTENCE.split(listed, maxsplit=1)
        self.first.setText(f"{text} {first}".strip())
        self.rest.setText("".join(rest))
        self.button.setVisible(any(rest))
        self.rest.setVisible(any(rest) and self.button.isChecked())

    def text(self) -> str:
        return f"{self.first.text()} {self.rest.text()}".strip()
