"""From a file, a product or one of its band layers to an image that is ready to work on."""

from __future__ import annotations

import os
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, Callable

from qgis.core import QgsCoordinateTransform, QgsCsException, QgsProject, QgsRasterLayer
from qgis.PyQt.QtWidgets import QFileDialog

from ...algorithms.support.layers import describe_layer, find_layers_of
from ...algorithms.support.scene_names import name_scene
from ...core.base.errors import UncloudedError
from ...core.base.text import tr
from ...core.sensors.band_names import is_quality_name
from ...rasters.sources.products.band_files import split_name
from ...rasters.sources.recognise import can_link, is_product, is_whole_product
from ...rasters.sources.tags import METHOD_KEY
from ..pages.output import TEMPORARY, OutputPage
from ..runner import Runner
from ..steps import Step
from ..task import Outcome
from .choices import recall, remember
from .results import KIND, PRODUCT, add_images, list_layers
from .saving import name_file

Use = Callable[[Any], object]


class Opener:
    """Opens files and products as layers, importing them where that is needed.

    A method that takes `use` hands it the layer when that is there.
    """

    def __init__(self, runner: Runner, output: OutputPage) -> None:
        self._runner, self._output = runner, output
        self._tried: set[object] = set()

    def ask_for_file(self, title: str) -> str:
        path, _ = QFileDialog.getOpenFileName(self._output, title, recall("folder", ""))
        if path:
            remember("folder", os.path.dirname(path))
        return str(path)

    def open_file(self, path: str, use: Use, *, on_top: bool = True) -> None:
        try:
            needs_import = is_product(path)
        except UncloudedError as error:
            self._runner.messages.complain(str(error))
            return
        if needs_import:
            self.import_product({"INPUT": path}, use, on_top=on_top)
        else:
            use(self.load(path, on_top=on_top))

    def load(self, path: str, *, on_top: bool) -> Any:
        return (find_layers_of([path]) or add_images({path: name_scene(path)}, on_top=on_top))[0]

    def import_product(self, given: Mapping[str, Any], use: Use, *, on_top: bool = True) -> None:
        path = given["INPUT"]
        name = _name_product(path)

        def finish(outcome: Outcome) -> None:
            for layer in add_images(dict.fromkeys(outcome.layers, name), "image", on_top=on_top):
                layer.setCustomProperty(PRODUCT, path)
                self._tried.discard(_identify_scene(path))
                use(layer)
            self._runner.answers.offer(
                outcome.error.answers if outcome.error else (),
                lambda more: self.import_product({**given, **more}, use, on_top=on_top),
            )

        self._runner.start(
            lambda: [Step("import", {**given, "OUTPUT": self._name_file(name, path)})], finish
        )

    def _name_file(self, name: str, product: str) -> str:
        """A free path for an imported product, named after it.

        Messages call an image by its file's name, so even a temporary one needs its own.
        """
        return name_file(self._output.folder(), name, ".vrt" if can_link(product) else ".tif")

    def gather_bands(self, layer: Any, use: Use, *, on_top: bool) -> None:
        """If the layer is one band of a scene, go on with all of that scene."""
        path = layer.source()
        scene = _identify_scene(path) if layer.bandCount() == 1 and layer.isValid() else None
        if scene is None or layer.customProperty(KIND):
            return
        for known in list_layers("image"):
            if known.isValid() and _identify_scene(known.customProperty(PRODUCT, "")) == scene:
                use(known)
                return
        if scene not in self._tried and not self._runner.is_busy:
            self._tried.add(scene)
            with suppress(UncloudedError):
                if is_product(path):
                    self.import_product({"INPUT": path}, use, on_top=on_top)

    def open_mask(self, path: str, use: Use) -> None:
        try:
            needs_decoding = is_whole_product(path)
        except UncloudedError as error:
            self._runner.messages.complain(str(error))
            return
        if needs_decoding:
            self.decode_quality(path, _name_product(path), use)
        else:
            use(self.load(path, on_top=False))

    def decode_quality(self, product: str, scene: str, use: Use) -> None:
        def finish(outcome: Outcome) -> None:
            for layer in add_images(dict.fromkeys(outcome.layers, name), "image", on_top=False):
                use(layer)

        name = " ".join([scene, tr("provider's mask")])
        given = {"INPUT": product, "OUTPUT": self._output.path("", name)}
        self._runner.start(lambda: [Step("decodeqa", given)], finish)

    def open_sample(self, use: Callable[[Any, Any], object]) -> None:
        """Make and load the sample scene. `use` takes the clear date and the cloudy one."""

        def finish(outcome: Outcome) -> None:
            truth = outcome.results.get("TRUTH")
            if layers := add_images(
                {k: v for k, v in outcome.layers.items() if k != truth}, "sample"
            ):
                use(*layers)

        self._runner.start(lambda: [Step("sample", {"OUTPUT": TEMPORARY})], finish)


def _identify_scene(path: str) -> object:
    """A key that is equal for the band files of one scene, and None for any other file."""
    folder, name = os.path.split(path)
    file = split_name(name)
    return (folder, file.scene) if file and not is_quality_name(file.band) else None


def _name_product(path: str) -> str:
    folder, name = os.path.split(path)
    file = split_name(name)
    if file is None:
        return name_scene(path)
    return name[: name.lower().rfind(file.band)].strip("_.- ") or os.path.basename(folder)


def overlaps(layer: Any, image: Any) -> bool:
    with suppress(QgsCsException):
        to_image = QgsCoordinateTransform(layer.crs(), image.crs(), QgsProject.instance())
        return bool(to_image.transformBoundingBox(layer.extent()).intersects(image.extent()))
    return False


def find_other_date(image: Any) -> Any:
    """The one other image of the same place in the project, or None if there is no such one."""
    project, found = QgsProject.instance(), []
    for layer in project.mapLayers().values():
        if not (isinstance(layer, QgsRasterLayer) and layer.providerType() == "gdal"):
            continue
        is_image = layer.bandCount() > 1 and layer.customProperty(KIND) != "result"
        if is_image and layer.source() != image.source() and overlaps(layer, image):
            found.append(layer)
    found = [layer for layer in found if not _is_result(layer)]
    return found[0] if len(found) == 1 and image.bandCount() > 1 else None


def _is_result(layer: Any) -> bool:
    """Whether a tool made the layer from an image, whose cloud it may still have."""
    with suppress(UncloudedError):
        method = describe_layer(layer).open().metadata.get(METHOD_KEY, "import")
        return method not in ("import", "composite", "periodmosaics")
    return False
