"""Getting the image, its references and a mask into the dialog."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ...algorithms.support.styles import is_unstyled, style_layer
from ...core.base.text import tr
from ...core.masks.coding import Codes
from ..catalogue.fetcher import Fetcher
from ..runner import Runner
from .choices import Choices
from .opening import Opener, find_other_date, overlaps
from .results import PRODUCT


class Inputs(QObject):
    """Puts the image, its references and a mask into the pages, and suggests a reference."""

    opened = pyqtSignal()

    def __init__(self, iface: Any, pages: Choices, runner: Runner, dock: Any) -> None:  # noqa: QGS105
        super().__init__(dock)
        self._iface, self._dock, self._opener = iface, dock, Opener(runner, pages.output)
        self._image, self._restore, self._mask = pages.image, pages.restore, pages.detect.existing
        self._multiband = pages.detect.panels["multiband"].fields
        self.fetcher = Fetcher(iface.mapCanvas(), pages, runner, self._work_on)
        self._may_suggest = self._is_new = True
        # Layers come in bursts, and a box signals while one is half removed.
        self._timer = QTimer(self, singleShot=True, interval=0, timeout=self._complete)
        for signal in (
            runner.bar.busy_changed,
            self._image.changed,
            *(combo.layerChanged for combo in self._restore.references),
        ):
            signal.connect(self.review)
        QgsProject.instance().layersAdded.connect(self.review)
        self._image.layer_changed.connect(self._follow_image)
        self._restore.reference.activated.connect(self.stop_suggesting)
        for button, open_path in (
            (self._image.open_button, self.open_image),
            (self._restore.open_button, self.open_reference),
            (self._mask.open_button, self.open_mask),
        ):
            button.clicked.connect(partial(self._ask, open_path))
        self._image.sample_button.clicked.connect(
            lambda: self._opener.open_sample(self._use_sample)
        )
        self._mask.quality_button.clicked.connect(self._use_quality)
        runner.bar.busy_changed.connect(lambda: self._enable(not runner.is_busy))

    def _enable(self, enabled: bool) -> None:
        for button in (
            self._image.open_button,
            self._image.sample_button,
            self._image.fetch_button,
            self._restore.open_button,
            self._restore.find_button,
            self._mask.quality_button,
        ):
            button.setEnabled(enabled)

    def ask_for_image(self) -> None:
        self._ask(self.open_image)

    def _ask(self, open_path: Any, *details: object) -> None:
        if path := self._opener.ask_for_file(tr("Open a product or file")):
            open_path(path)

    def take_active_layer(self) -> None:
        if hasattr(self._iface.activeLayer(), "bandCount"):
            self._image.layers.setLayer(self._iface.activeLayer())

    def open_image(self, path: str) -> None:
        self._opener.open_file(path, self._work_on)

    def open_reference(self, path: str) -> None:
        self._opener.open_file(path, self._restore.add_reference, on_top=False)

    def open_mask(self, path: str) -> None:
        self._opener.open_mask(path, self._mask.layers.setLayer)

    def answer(self, parameters: Mapping[str, Any]) -> None:
        """Apply the user's answer to a question about the image or its mask."""
        if "MASK_CODES" in parameters:
            self._mask.fields.set("mask_codes", list(Codes)[parameters["MASK_CODES"]])
        elif "TEST_2" in parameters:
            self._multiband.replace({name.lower(): value for name, value in parameters.items()})
        elif "DATE" in parameters:
            given = {"INPUT": self._image.layer().source(), **parameters}
            self._opener.import_product(given, self._work_on)
        else:
            self._image.set_units(parameters)

    def _use_quality(self) -> None:
        if (image := self._image.layer()) is not None:
            product = image.customProperty(PRODUCT, image.source())
            self._opener.decode_quality(product, image.name(), self._mask.layers.setLayer)

    def _use_sample(self, clear: Any, cloudy: Any) -> None:
        self._work_on(cloudy)
        self._restore.reference.setLayer(clear)
        self.opened.emit()

    def _work_on(self, layer: Any) -> None:
        self._image.layers.setLayer(layer)
        self._iface.setActiveLayer(layer)
        # QGIS first has to give an empty project the layer's CRS.
        QTimer.singleShot(0, partial(_zoom_to, self._iface.mapCanvas(), layer))

    def _follow_image(self) -> None:
        self._may_suggest = self._is_new = True
        # Another image's mask would fit its grid, and be wrong without a sign.
        self._mask.layers.setLayer(None)
        self._restore.all_fields["fill"].set("screen_references", True)
        image = self._image.layer()
        for combo in self._restore.references:
            other = combo.currentLayer()
            if None not in (image, other) and (other is image or not overlaps(other, image)):
                combo.setLayer(None)
        self.review()

    def stop_suggesting(self, *details: object) -> None:
        self._may_suggest = False

    def review(self, *details: object) -> None:
        self._timer.start()

    @property
    def is_settled(self) -> bool:
        return not self._timer.isActive()

    def _complete(self) -> None:
        """Show the image, put scenes in place of their bands, and offer a reference."""
        if self._image.layer() is None or not self._dock.isVisible():
            return
        if self._is_new:
            self._is_new = False
            _bring_into_view(self._iface.mapCanvas(), self._image.layer())
        bands = self._image.pickers.list_layers()
        if self._may_suggest and self._restore.reference.currentLayer() in bands:
            self._restore.reference.setLayer(None)
        if not bands:
            self._opener.gather_bands(self._image.layer(), self._image.layers.setLayer, on_top=True)
        for combo in self._restore.references:
            # Layers that the user has picked for a reference's bands say how it is joined.
            if combo.currentLayer() is not None and not self._restore.pickers.list_layers():
                self._opener.gather_bands(combo.currentLayer(), combo.setLayer, on_top=False)
        if self._may_suggest and not self._restore.layers():
            other = find_other_date(self._image.layer())
            if other not in (None, *bands):
                self._restore.reference.setLayer(other)

    def dispose(self) -> None:
        self.fetcher.close()
        QgsProject.instance().layersAdded.disconnect(self.review)


def _bring_into_view(canvas: Any, layer: Any) -> None:
    if is_unstyled(layer):
        # A drawing that is under way would put the old colours into the map's cache.
        canvas.stopRendering()
        style_layer(layer)
        canvas.redrawAllLayers()
    box = canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent())
    if not box.intersects(canvas.extent()):
        _zoom_to(canvas, layer)


def _zoom_to(canvas: Any, layer: Any) -> None:
    if not sip.isdeleted(layer) and layer.isValid():
        box = canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent())
        if not box.isEmpty():
            canvas.setExtent(box.scaled(1.04))
            canvas.refresh()
