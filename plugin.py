"""The plugin's life in QGIS: what it adds on loading and takes away on unloading."""

from __future__ import annotations

from functools import partial
from importlib.util import find_spec
from typing import Any

from qgis.core import QgsApplication, QgsNetworkAccessManager
from qgis.PyQt import sip
from qgis.PyQt.QtWidgets import QAction

from .algorithms.support.assets import load_icon
from .algorithms.support.language import use_language
from .algorithms.support.network import route_by_qgis
from .algorithms.support.provider import Provider
from .core.base.lazy import scipy_advice
from .core.base.routes import route_plainly, set_router
from .core.base.text import tr


class UncloudedPlugin:
    def __init__(self, iface: Any) -> None:  # noqa: QGS105
        self._iface = iface
        self._provider: Any = None
        self._action: Any = None
        self.dialog: Any = None

    def initProcessing(self) -> None:
        """Also called by qgis_process, so it touches no GUI."""
        if self._provider is None:
            use_language()
            set_router(partial(route_by_qgis, QgsNetworkAccessManager.instance()))
            self._provider = Provider()
            self._provider.register()

    def initGui(self) -> None:
        self.initProcessing()
        self._action = QAction(load_icon(), tr("Unclouded…"), self._iface.mainWindow())
        self._action.setObjectName("unclouded")
        self._action.setToolTip(tr("Unclouded: find and remove clouds"))
        self._action.triggered.connect(self.show_dialog)
        self._iface.addPluginToRasterMenu("", self._action)
        self._iface.addToolBarIcon(self._action)
        if find_spec("scipy") is None:
            self._iface.messageBar().pushWarning("Unclouded", scipy_advice())

    def show_dialog(self) -> None:
        if self.dialog is None:
            from .ui.dialog import Dialog

            self.dialog = Dialog(self._iface)
            self.dialog.dock()
        self.dialog.open()

    def unload(self) -> None:
        if self.dialog is not None:
            self.dialog.dispose()
            self.dialog = None
        if self._action is not None:
            self._iface.removePluginRasterMenu("", self._action)
            self._iface.removeToolBarIcon(self._action)
            sip.delete(self._action)
            self._action = None
        if self._provider is not None and not sip.isdeleted(self._provider):
            QgsApplication.processingRegistry().removeProvider(self._provider)
        self._provider = None
        set_router(route_plainly)
