"""Putting results on the map."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any

from qgis.core import QgsProject, QgsRasterLayer

from ...algorithms.support.layers import find_layers_of
from ...algorithms.support.styles import style_layer
from ...core.base.addresses import hide_secrets
from ...rasters.writing.databases import read_method

# Custom properties of layers. docs/user/formats.md lists them.
KIND, SOURCE, RUN, PRODUCT = (f"unclouded/{name}" for name in ("kind", "source", "run", "product"))
SOURCE_FILE, REFERENCES = "unclouded/source_file", "unclouded/references"


def list_layers(kind: str = "", source: Any = None) -> list[Any]:
    """The layers that the dialog made, or those of one kind, or those from one image."""
    return [
        layer
        for layer in QgsProject.instance().mapLayers().values()
        if layer.customProperty(KIND)
        and kind in ("", layer.customProperty(KIND))
        and (source is None or _comes_from(layer, source))
    ]


def note_source(layer: Any, source: Any) -> None:
    layer.setCustomProperty(SOURCE, source.id())
    layer.setCustomProperty(SOURCE_FILE, _name_file(source))


def _name_file(source: Any) -> str:
    return hide_secrets(source.customProperty(PRODUCT, source.source()))


def _comes_from(layer: Any, source: Any) -> bool:
    """Whether a layer was made from `source`, going by its id or else by its file.

    An image that is removed and added again has another id.
    """
    known = QgsProject.instance().mapLayer(layer.customProperty(SOURCE, ""))
    if known is not None:
        return bool(known.id() == source.id())
    return bool(hide_secrets(layer.customProperty(SOURCE_FILE, "")) == _name_file(source))


def is_result(layer: Any) -> bool:
    """Whether a tool of ours made a raster, other than by importing or downloading it."""
    is_local = os.path.isfile(layer.source())
    return is_local and read_method(layer.source()) not in ("", "import", "fetch", "sample")


def is_mask(layer: Any) -> bool:
    return bool(layer.isValid() and layer.bandCount() == 1 and layer.bandName(1).endswith("mask"))


def count_runs(source: Any) -> int:
    return max(
        (int(layer.customProperty(RUN, 0)) for layer in list_layers("result", source)), default=0
    )


def add_images(layers: Mapping[str, str], kind: str = "", *, on_top: bool = True) -> list[Any]:
    """Load files by path and name, styled. With no `kind`, they are the user's own."""
    root = QgsProject.instance().layerTreeRoot()
    added = [_load(path, name, kind) for path, name in layers.items()]
    for layer in added:
        root.insertLayer(0 if on_top else -1, layer)
    return added


def add_results(
    layers: Mapping[str, str], scene: str, source: Any, run: int, references: Sequence[str] = ()
) -> None:
    """Load one run's files into the scene's group, and show only the last.

    `references` are the ids of the layers that it was filled from.
    """
    if not layers:
        return
    added = []
    for path, name in layers.items():
        # A product that was opened by one of its files has that file's ending after its name.
        title = name[len(scene) :].partition(" ")[2] if name.startswith(scene) else ""
        name = (title or name) + f" {run}" * (run > 1)
        added.append(_load(path, name, "result", source))
        added[-1].setCustomProperty(RUN, run)
        added[-1].setCustomProperty(REFERENCES, " ".join(references))
    group = raise_group(scene)
    for node in group.findLayers():
        if node.layer() is not None and node.layer().customProperty(KIND):
            node.setItemVisibilityChecked(False)
    for layer in added:
        group.insertLayer(0, layer).setItemVisibilityChecked(layer is added[-1])


def raise_group(scene: str) -> Any:
    """The scene's group, switched on, and above any image that would hide it."""
    root = QgsProject.instance().layerTreeRoot()
    group = root.findGroup(scene) or root.insertGroup(0, scene)
    nodes = root.children()
    if group in nodes:
        above = nodes[: nodes.index(group)]
        place = next((i for i, node in enumerate(above) if _holds_raster(node)), None)
        if place is not None:
            old, group = group, group.clone()
            root.insertChildNode(place, group)
            root.removeChildNode(old)
    group.setItemVisibilityCheckedParentRecursive(True)
    return group


def _holds_raster(node: Any) -> bool:
    nodes = node.findLayers() if hasattr(node, "findLayers") else [node]
    return any(isinstance(each.layer(), QgsRasterLayer) for each in nodes)


def _load(path: str, name: str, kind: str, source: Any = None) -> Any:
    project = QgsProject.instance()
    # The old layer of a file that was written again would show a mixture of both.
    project.removeMapLayers([old.id() for old in find_layers_of([path])])
    layer = QgsRasterLayer(path, name, "gdal")
    style_layer(layer, source)
    if kind:
        layer.setCustomProperty(KIND, kind)
    if source is not None:
        note_source(layer, source)
    project.addMapLayer(layer, False)
    return layer


def show_in_natural_colours(source: Any) -> None:
    """Restyle an image and its results in natural colours, all with one stretch.

    The latest picture sets the stretch, as one that suits a hazy image leaves it dark.
    """
    results = sorted(list_layers("result", source), key=lambda r: int(r.customProperty(RUN, 0)))
    like = next((r for r in reversed(results) if r.bandCount() == source.bandCount() > 1), source)
    style_layer(like)
    for layer in (source, *results):
        if layer is not like:
            style_layer(layer, like)
