"""The plugin's life in QGIS: what it adds on loading and takes away on unloading."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt import sip

from .algorithms.provider import Provider


class UncloudedPlugin:
    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._provider: Any = None

    def initProcessing(self) -> None:
        """Also called by qgis_process, so it touches no GUI."""
        if self._provider is None:
            self._provider = Provider()
            self._provider.register()

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self._provider is not None and not sip.isdeleted(self._provider):
            QgsApplication.processingRegistry().removeProvider(self._provider)
        self._provider = None
