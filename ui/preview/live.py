"""Keeping the picture on the map in step with the settings and the view."""

from __future__ import annotations

from typing import Any, Callable

from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ...core.base.errors import UncloudedError
from ...jobs.preview.frames import Frame, Request
from .overlay import Overlay
from .worker import PreviewWorker

_MASK_OPACITY = 0.55


class LivePreview(QObject):
    """Asks for a new preview whenever the settings or the view change, and draws it on the map.

    It goes on when it is not shown, since its answers also check the settings.
    """

    answered = pyqtSignal(object, object)  # a Frame or None, and an UncloudedError or None
    slow = pyqtSignal()

    def __init__(self, canvas: Any, make_request: Callable[[], Request], parent: Any) -> None:
        super().__init__(parent)
        self._make_request = make_request
        self._request: Request | None = None  # the latest
        self._is_running, self._is_shown = False, True
        self.is_settled = False
        self.overlay, self._worker = Overlay(canvas), PreviewWorker(self)
        self._worker.answered.connect(self._receive)
        # Changes come in bursts, and some come while a layer is half removed.
        self._timer = QTimer(self, singleShot=True, interval=0, timeout=self._ask)
        self._patience = QTimer(self, singleShot=True, interval=400, timeout=self.slow)
        self._outside = (
            (canvas.extentsChanged, self.refresh),
            (canvas.rotationChanged, self.refresh),
            (canvas.renderStarting, self.refresh),
            (canvas.destinationCrsChanged, self.clear),
        )
        for signal, slot in self._outside:
            signal.connect(slot)

    def set_running(self, running: bool) -> None:
        self._is_running = running
        self.clear()
        if not running:
            self._worker.stop()

    def set_shown(self, shown: bool) -> None:
        self._is_shown = shown
        self.clear()

    def dispose(self) -> None:
        self.set_running(False)
        for signal, slot in self._outside:
            signal.disconnect(slot)
        self.overlay.remove()

    def refresh(self, *details: object) -> None:
        self.is_settled = False
        if self._is_running:
            self._timer.start()

    def clear(self) -> None:
        self._request = None
        self.overlay.show_picture(None, None)
        self.refresh()

    def _ask(self) -> None:
        if not self._is_running:
            return
        before = self._request
        try:
            self._request = self._make_request()
        except UncloudedError as error:
            self._request = None
            self._show(None, error, final=True)
            return
        if before is None or before.image != self._request.image:
            self.overlay.show_picture(None, None)
        self._patience.start()
        self._worker.submit(self._request)

    def _receive(self, request: Request, answer: Frame | UncloudedError) -> None:
        """Show the worker's answer, unless it is about another subject than the latest request.

        While a slider moves, a frame that is one step behind is better than none.
        """
        latest = self._request
        if latest is None or latest.subject != request.subject:
            return
        if isinstance(answer, Frame):
            self._show(answer, answer.problem, final=request is latest and not answer.is_draft)
        elif request is latest:
            self._show(None, answer, final=True)

    def _show(self, frame: Frame | None, error: UncloudedError | None, *, final: bool) -> None:
        if frame and self._is_shown:
            opacity = _MASK_OPACITY if frame.is_mask else 1
            self.overlay.show_picture(frame.picture, frame.view, opacity)
        else:
            self.overlay.show_picture(None, None)
        self.is_settled = final and not self._timer.isActive()
        if self.is_settled:
            self._patience.stop()
        self.answered.emit(frame, error)
