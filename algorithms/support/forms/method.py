"""The choice of a detection method, for the algorithms that run any of them."""

from __future__ import annotations

from dataclasses import replace

from .... import jobs
from ....core.base.settings import Settings
from ....core.base.text import tr
from ....core.clouds.settings import DetectSettings
from ....core.detectors.methods import METHODS
from ..arguments import Arguments
from ..form import Form

_METHODS = [method.settings for method in METHODS.values()]


def declare_method(form: Form, *, is_addition: bool = False) -> None:
    help = tr("It runs with its defaults. A preset file takes its place.")
    form.choice(
        "METHOD", tr("Method"), [tr(m.TITLE) for m in _METHODS], help, is_addition=is_addition
    )
    form.preset_file(tr("A method and its settings, saved from the dialog or by calibration."))


def read_method(arguments: Arguments) -> Settings:
    """The preset, or the chosen method with whichever of its settings the algorithm has."""
    path = arguments.path("PRESET_FILE")
    if not path:
        return arguments.settings(_METHODS[arguments.get("Enum", "METHOD")])
    preset = jobs.load_preset(path)
    if isinstance(preset, DetectSettings) and arguments.switch("SECOND_OPINION"):
        return replace(preset, second_opinion=True)
    return preset
