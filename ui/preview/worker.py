"""Computing previews off the main thread. Only the latest request is ever started."""

from __future__ import annotations

import threading

from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...core.base.errors import Cancelled
from ...core.base.feedback import Feedback
from ...jobs.preview.detection import Preview
from ...jobs.preview.frames import Request
from ..task import explain_fault


class PreviewWorker(QObject):
    # The request, then its Frame or its UncloudedError.
    answered = pyqtSignal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._lock = threading.Lock()
        self._waiting: Request | None = None
        self._thread: threading.Thread | None = None
        self._stopping = False
        self._preview = Preview()

    def submit(self, request: Request) -> None:
        with self._lock:
            self._waiting = request
            if self._thread is None:
                self._thread = threading.Thread(target=self._work, name="unclouded", daemon=True)
                self._thread.start()

    def stop(self) -> None:
        """Wait for the thread to end, and free what was read."""
        with self._lock:
            self._waiting, self._stopping, thread = None, True, self._thread
        if thread is not None:
            thread.join()
        self._stopping, self._preview = False, Preview()

    def _work(self) -> None:
        while True:
            with self._lock:
                request, self._waiting = self._waiting, None
                if request is None:
                    self._thread = None
                    return
            self._answer(request)

    def _answer(self, request: Request) -> None:
        def is_stale() -> bool:
            # What is being read still serves a request that only moves a slider.
            later = self._waiting or request
            return self._stopping or later.subject != request.subject

        def has_moved() -> bool:
            return (self._waiting or request).view != request.view

        try:
            for frame in self._preview.draw(request, Feedback(is_cancelled=is_stale), has_moved):
                self.answered.emit(request, frame)
        except Cancelled:
            return
        except Exception as error:  # noqa: BLE001
            self.answered.emit(request, explain_fault(error))
