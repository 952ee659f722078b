"""What the dialog asks of Processing, as algorithm calls."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..core.base.settings import Choice, Settings
from ..core.published.multiband import THRESHOLDS
from .pages.detect import DetectPage
from .pages.image import ImagePage
from .pages.output import TEMPORARY, OutputPage
from .pages.restore import RestorePage


class Step(NamedTuple):
    algorithm: str
    parameters: dict[str, Any]
    # The output of the step before that is this one's MASK, if any.
    mask_from: str = ""


def to_parameters(settings: Settings) -> dict[str, Any]:
    return {
        name.upper(): list(type(value)).index(value) if isinstance(value, Choice) else value
        for name, value in vars(settings).items()
        if value is not None
    }


def plan_steps(
    image: ImagePage, detect: DetectPage, restore: RestorePage, output: OutputPage
) -> list[Step]:
    """What Run does, given the dialog's pages."""
    method = detect.method()
    detection = {
        **image.parameters(method.roles),
        **to_parameters(detect.panel().fields.settings()),
    }
    masked = {"MASKED": output.path("masked")} if output.wants_masked.isChecked() else {}
    steps = [Step(method.id, {**detection, "OUTPUT": output.path("mask"), **masked})]
    restoring, whole = restore.restoring(image.layer()), image.parameters(list(image.bands))
    if restoring is None:
        return steps
    restoration = {**to_parameters(restoring.settings), "OUTPUT": output.path("restored")}
    references = {"REFERENCES": restore.layers()}
    if restore.methods.currentData() == "restore":
        if restoring.widen_first:
            steps.append(Step("widenmask", {**whole, **references, "OUTPUT": TEMPORARY}, "OUTPUT"))
        layers = {k: v for k, v in whole.items() if k == "INPUT" or k.endswith("_LAYER")}
        restoration["REFERENCE"] = restore.layers()[0]
        return [*steps, Step("restore", {**layers, **restoration}, "OUTPUT")]
    if method.id != "detect" or not restoration["WIDEN"]:
        return [*steps, Step("fill", {**whole, **references, **restoration}, "OUTPUT")]
    del restoration["WIDEN"]
    removal = {**whole, **detection, **references, **restoration, "MASK": output.path("mask")}
    return [Step("removeclouds", removal)] + [
        Step("applymask", {"INPUT": image.layer(), "OUTPUT": path}, "MASK")
        for path in masked.values()
    ]


def plan_calibration(image: ImagePage, detect: DetectPage) -> list[Step]:
    options = to_parameters(detect.panel().fields.settings())
    parameters = {name: value for name, value in options.items() if name.lower() not in THRESHOLDS}
    parameters.update(image.parameters(detect.method().roles))
    return [Step("calibrate", {**parameters, **detect.calibration.parameters()})]


def write_script(steps: list[Step]) -> str:
    """The `processing.run` calls that do the same."""
    lines = ["import processing", ""]
    for algorithm, parameters, mask_from in steps:
        lines.append(f'result = processing.run("unclouded:{algorithm}", {{')
        lines += [f"    {name!r}: {_plain(value)!r}," for name, value in parameters.items()]
        lines += [f"    'MASK': result[{mask_from!r}],"] if mask_from else []
        lines.append("})")
    return "\n".join(lines) + "\n"


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return value.source() if hasattr(value, "dataProvider") else value
