"""Buttons for the likely answers to a question about a file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, Callable

from qgis.PyQt.QtWidgets import QHBoxLayout, QMenu, QPushButton, QWidget

from ...core.base.errors import Answer
from ...core.base.text import tr

_MOST_BUTTONS = 2


class AnswerRow(QWidget):
    """The likely answers that an error offers, as buttons or, if there are many, a menu."""

    def __init__(self) -> None:
        super().__init__()
        self.buttons: list[Any] = []
        self._shown: Sequence[Answer] = ()
        self._apply: Callable[[Mapping[str, Any]], object] = lambda parameters: None
        QHBoxLayout(self).setContentsMargins(0, 0, 0, 0)
        self.hide()

    def offer(
        self, answers: Sequence[Answer], apply: Callable[[Mapping[str, Any]], object]
    ) -> None:
        self._apply = apply
        if list(answers) == list(self._shown):
            return
        for button in self.buttons:
            button.hide()
            button.deleteLater()
        self._shown = answers
        if len(answers) > _MOST_BUTTONS:
            self.buttons = [QPushButton(tr("Choose…"))]
            menu = QMenu(self.buttons[0])
            for answer in answers:
                menu.addAction(answer.label, partial(self._choose, answer))
            self.buttons[0].setMenu(menu)
        else:
            self.buttons = [QPushButton(answer.label) for answer in answers]
            for button, answer in zip(self.buttons, answers):
                button.clicked.connect(partial(self._choose, answer))
        for button in self.buttons:
            button.setAutoDefault(False)
            self.layout().addWidget(button)
        self.setVisible(bool(answers))

    def withdraw(self) -> None:
        self.offer((), self._apply)

    def _choose(self, answer: Answer, *details: object) -> None:
        self.withdraw()
        self._apply(answer.parameters)
