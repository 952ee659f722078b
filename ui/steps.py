"""What the dialog asks of Processing, as algorithm calls."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..core.base.settings import Choice, Settings
from ..core.base.text import tr
from ..core.published.multiband import ROLES, THRESHOLDS
from .pages.detect import DetectPage
from .pages.image import ImagePage
from .pages.output import TEMPORARY, OutputPage
from .pages.restore import RestorePage
from .work.corrections import require_corrections
from .work.results import count_runs


class Step(NamedTuple):
    """One call of a Processing algorithm, and how its mask and layers join the other steps'."""

    algorithm: str
    parameters: dict[str, Any]
    takes_mask_as: str = ""  # the parameter that gets the latest mask
    gives_mask_as: str = ""  # the output that becomes the latest mask
    is_shown: bool = True
    title: str = ""  # of its layer, in place of the algorithm's
    goes_under: bool = False  # the layers of earlier steps


_UNREFINED = {"MEDIAN_SIZE": 1, "MIN_SIZE": 0, "HOLE_SIZE": 0}


def to_parameters(settings: Settings) -> dict[str, Any]:
    return {
        name.upper(): list(type(value)).index(value) if isinstance(value, Choice) else value
        for name, value in vars(settings).items()
        if value is not None
    }


def plan_steps(
    image: ImagePage, detect: DetectPage, restore: RestorePage | None, output: OutputPage
) -> list[Step]:
    """What the main button does, given the dialog's pages. With no `restore`, it makes the mask."""
    steps, area = _plan_whole(image, detect, restore, output), image.area.parameters()
    return [step._replace(parameters={**step.parameters, **area}) for step in steps]


def _plan_whole(
    image: ImagePage, detect: DetectPage, restore: RestorePage | None, output: OutputPage
) -> list[Step]:
    whole, layer = image.parameters(list(image.bands)), image.layer()
    run, corrections = count_runs(layer) + 1, require_corrections(layer)
    paths = {
        name: output.path(name, f"{layer.name()} {title} {run}")
        for name, title in (("mask", "mask"), ("masked", "masked"), ("restored", "cloud-free"))
    }
    edits = {"EDITS": corrections} if corrections is not None else {}
    masking = _plan_mask(image, detect, edits, paths["mask"])
    blanks = {"INPUT": layer, **to_parameters(output.masking.settings()), "OUTPUT": paths["masked"]}
    blanking = [Step("applymask", blanks, "MASK")]
    blanking *= output.wants_masked.isChecked()
    restoring = None if restore is None else restore.restoring(layer)
    if restore is None or restoring is None:
        return [*masking, *blanking]
    restoration = {**to_parameters(restoring.settings), "OUTPUT": paths["restored"]}
    sources = {"SOURCE": output.path("source", f"{layer.name()} sources {run}")}
    if not restoring.references:
        cleaning = Step("cleansingle", {**whole, **restoration, **sources}, "MASK")
        return [*masking, *blanking, cleaning]
    # The dialog has one box for this, beside the detector.
    restoration.pop("SECOND_OPINION", None)
    dates = {**whole, "REFERENCES": restore.layers(), **restore.reference_bands(), **edits}
    if masking[0].parameters.get("SECOND_OPINION"):
        dates["SECOND_OPINION"] = True
    if restore.methods.currentData() == "restore":
        if restoring.widen_first:
            wider = {**dates, "OUTPUT": output.path("wide", f"{layer.name()} widened mask {run}")}
            masking.append(Step("widenmask", wider, "MASK", "OUTPUT", title=tr("widened mask")))
        layers = {k: v for k, v in whole.items() if k not in ("SCALE", "OFFSET")}
        restoration.update(restore.reference_bands(), REFERENCE=restore.layers()[0])
        return [*masking, *blanking, Step("restore", {**layers, **restoration}, "MASK")]
    restoration.update(sources)
    if masking[0].algorithm != "detect" or not restoration["WIDEN"]:
        return [*masking, *blanking, Step("fill", {**dates, **restoration}, "MASK")]
    del restoration["WIDEN"]
    removal = {**masking[0].parameters, **dates, **restoration, "MASK": paths["mask"]}
    return [
        Step("removeclouds", removal, "", "MASK"),
        *(b._replace(goes_under=True) for b in blanking),
    ]


def _plan_mask(
    image: ImagePage, detect: DetectPage, edits: dict[str, Any], path: str
) -> list[Step]:
    method, settings = detect.method(), to_parameters(detect.panel().fields.settings())
    correction = {**_UNREFINED, **edits, "OUTPUT": path}
    if method is None:
        given = {"INPUT": detect.existing.layer(), **settings, "IMAGE": image.layer()}
        return [Step("refinemask", {**given, **correction}, "", "OUTPUT", title=tr("cloud mask"))]
    detection = {**image.parameters(method.roles), **settings}
    if not edits:
        return [Step(method.id, {**detection, "OUTPUT": path}, "", "OUTPUT")]
    return [
        Step(method.id, {**detection, "OUTPUT": TEMPORARY}, "", "OUTPUT", is_shown=False),
        Step("refinemask", correction, "INPUT", "OUTPUT", title=tr("corrected mask")),
    ]


def plan_calibration(image: ImagePage, detect: DetectPage) -> list[Step]:
    options = to_parameters(detect.panel().fields.settings())
    parameters = {name: value for name, value in options.items() if name.lower() not in THRESHOLDS}
    parameters.update(**image.parameters(ROLES), **image.area.parameters())
    return [Step("calibrate", {**parameters, **detect.calibration.parameters()})]


def write_script(steps: list[Step]) -> str:
    """The `processing.run` calls that do the same."""
    lines = ["import processing", ""]
    if any(_is_selection(step.parameters.get("CLIP")) for step in steps):
        lines.insert(1, "from qgis.core import QgsProcessingFeatureSourceDefinition")
    for algorithm, parameters, takes_mask_as, gives_mask_as, *_ in steps:
        lines.append(f'result = processing.run("unclouded:{algorithm}", {{')
        lines += [f"    {name!r}: {_write_value(value)}," for name, value in parameters.items()]
        lines += [f"    {takes_mask_as!r}: mask,"] if takes_mask_as else []
        lines.append("})")
        lines += [f"mask = result[{gives_mask_as!r}]"] if gives_mask_as else []
    return "\n".join(lines) + "\n"


def _is_selection(value: Any) -> bool:
    return hasattr(value, "selectedFeaturesOnly")


def _write_value(value: Any) -> str:
    if _is_selection(value):
        return f"QgsProcessingFeatureSourceDefinition({value.source.staticValue()!r}, True)"
    return repr(_plain(value))


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return value.source() if hasattr(value, "dataProvider") else value
