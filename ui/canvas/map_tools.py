"""Buttons that each take over the mouse on the map, and give it back."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis.PyQt import sip


class MapTools:
    """The plugin's map tools, each on a button. Releasing one restores the tool used before."""

    def __init__(self, canvas: Any) -> None:
        self._canvas = canvas
        self._tools: list[Any] = []
        self._before: Any = None

    def add(self, tool: Any, button: Any) -> None:
        self._tools.append(tool)
        button.setCheckable(True)
        tool.setButton(button)
        button.clicked.connect(partial(self._switch, tool))

    def _switch(self, tool: Any, on: bool) -> None:
        if not on:
            self.release()
            return
        if self._canvas.mapTool() not in self._tools:
            self._before = self._canvas.mapTool()
        self._canvas.setMapTool(tool)
        self._canvas.setFocus()

    def release(self) -> None:
        if self._canvas.mapTool() in self._tools:
            self._canvas.unsetMapTool(self._canvas.mapTool())
            if self._before is not None and not sip.isdeleted(self._before):
                self._canvas.setMapTool(self._before)

    def dispose(self) -> None:
        self.release()
        for tool in self._tools:
            sip.delete(tool)
