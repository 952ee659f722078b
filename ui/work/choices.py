"""The dialog's choices, in the QGIS profile and in a project. docs/user/formats.md has the keys."""

from __future__ import annotations

import json
from contextlib import suppress
from typing import Any, Callable, NamedTuple

from qgis.core import QgsProject, QgsSettings

from ...core.base.settings import Choice
from ..pages.detect import DetectPage
from ..pages.image import ImagePage
from ..pages.output import OutputPage
from ..pages.restore import RestorePage
from ..widgets.fields import Fields

_GROUP, _ENTRY = "unclouded", "choices"
_VERSION = 1

# Takes a key and a default, and passes over whatever is not of the default's type.
Lookup = Callable[[str, Any], Any]


def remember(key: str, value: Any) -> None:
    QgsSettings().setValue(f"{_GROUP}/{key}", json.dumps(value))


def recall(key: str, default: Any) -> Any:
    return _parse(QgsSettings().value(f"{_GROUP}/{key}", "null"), default)


def _parse(text: Any, default: Any) -> Any:
    try:
        return _like(json.loads(text), default)
    except (TypeError, ValueError):
        return default


def _like(value: Any, default: Any) -> Any:
    return value if isinstance(value, type(default)) else default


class Choices(NamedTuple):
    """The dialog's four pages, whose choices it keeps in the QGIS profile and in the project."""

    image: ImagePage
    detect: DetectPage
    restore: RestorePage
    output: OutputPage

    def _list_fields(self) -> dict[str, Fields]:
        panels = {key: panel.fields for key, panel in self.detect.panels.items()}
        fields = {**panels, **self.restore.all_fields, "applymask": self.output.masking}
        fields["cleansingle"] = self.restore.single_fields
        return {f"settings/{key}": each for key, each in fields.items()}

    def _list_combos(self) -> dict[str, Any]:
        """The layer boxes by their keys. The image is first, as choosing it resets its bands."""
        return {
            "image": self.image.layers,
            **{f"layer/{role}": combo for role, combo in self.image.band_layers.items()},
            **{f"reference/{n}": combo for n, combo in enumerate(self.restore.references, 1)},
            **{f"reference/layer/{r}": box for r, box in self.restore.pickers.layers.items()},
            "mask": self.detect.existing.layers,
            "area/layer": self.image.area.layers,
        }

    def _list_bands(self) -> dict[str, Any]:
        return {
            **{f"band/{role}": box for role, box in self.image.bands.items()},
            **{f"reference/band/{role}": box for role, box in self.restore.pickers.bands.items()},
        }

    def _gather_settings(self) -> dict[str, Any]:
        settings = {
            key: {k: v.key if isinstance(v, Choice) else v for k, v in fields.values.items()}
            for key, fields in self._list_fields().items()
        }
        return {
            **settings,
            "method": self.detect.methods.currentData(),
            "restoration": self.restore.methods.currentData(),
            "widen_first": self.restore.widen_first.isChecked(),
        }

    def _apply_settings(self, get: Lookup) -> None:
        for key, fields in self._list_fields().items():
            for name, value in get(key, {}).items():
                with suppress(KeyError, ValueError):
                    fields.replace({name: value})
        self.detect.choose_method(get("method", ""))
        self.restore.choose_method(get("restoration", ""))
        self.restore.widen_first.setChecked(get("widen_first", False))

    def recall(self) -> None:
        self.detect.preset_files = recall("presets", {})
        self._apply_settings(recall)
        self.detect.list_presets()

    def remember(self) -> None:
        settings = self._gather_settings()
        if self.detect.method() is None:
            # That mask belongs to this image, and the next one has none.
            del settings["method"]
        for key, value in settings.items():
            remember(key, {**recall(key, {}), **value} if isinstance(value, dict) else value)
        remember("presets", self.detect.preset_files)

    def _gather_work(self) -> dict[str, Any]:
        layers = {key: combo.currentLayer() for key, combo in self._list_combos().items()}
        folder = self.output.folder_box.filePath()
        return {
            "version": _VERSION,
            **self._gather_settings(),
            **{key: layer.id() for key, layer in layers.items() if layer is not None},
            **{key: box.currentBand() for key, box in self._list_bands().items()},
            **{name: box.text() for name, box in self.image.numbers.items()},
            "area": self.image.area.kind,
            "area/rectangle": self.image.area.rectangle,
            "results": QgsProject.instance().writePath(folder) if folder else "",
            "masked": self.output.wants_masked.isChecked(),
        }

    def write_to_project(self) -> None:
        QgsProject.instance().writeEntry(_GROUP, _ENTRY, json.dumps(self._gather_work()))

    def read_from_project(self) -> bool:
        """Apply the choices stored in the project, and return whether there were any to apply."""
        project = QgsProject.instance()
        stored = _parse(project.readEntry(_GROUP, _ENTRY)[0], {})

        def get(key: str, default: Any) -> Any:
            return _like(stored.get(key), default)

        if project.mapLayer(get("image", "")) is None:
            return False
        for key, combo in self._list_combos().items():
            combo.setLayer(project.mapLayer(get(key, "")))
        for key, box in self._list_bands().items():
            box.setBand(get(key, box.currentBand()))
        for name, box in self.image.numbers.items():
            box.setText(get(name, ""))
        self.image.area.rectangle = get("area/rectangle", "")
        self.image.area.choose(get("area", ""))
        self.output.folder_box.setFilePath(
            get("results", "") and project.readPath(get("results", ""))
        )
        self.output.wants_masked.setChecked(get("masked", False))
        self._apply_settings(get)
        self.image.announce()
        return True
