"""Writes docs/user/algorithms.md, and adds what is new to the list of released names."""

import dataclasses
import inspect
import json
import re
from collections import Counter
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProcessingParameterDefinition

import unclouded
from unclouded import arrays, jobs
from unclouded.algorithms.support.manual import describe_parameters

ROOT = Path(__file__).resolve().parents[1]
REFERENCE, INTERFACE = ROOT / "docs/user/algorithms.md", ROOT / "tests/promises/interface.json"
# These are described once, at the end of the page.
_SHARED = re.compile(r"\w+_(BAND|LAYER)|MASK_\w+|SCALE|OFFSET|EXTENT|CLIP|SECOND_OPINION")


def list_algorithms(provider: Any) -> list[Any]:
    return sorted(provider.algorithms(), key=lambda each: (each.group(), each.name()))


def write_reference(provider: Any) -> str:
    algorithms = list_algorithms(provider)
    uses = Counter(row for algorithm in algorithms for row in describe_parameters(algorithm))
    shared = [row for row, count in uses.items() if count > 1 and _SHARED.fullmatch(row[0])]
    # Where one name has two meanings, only the commoner is shared.
    shared = list({row[0]: row for row in sorted(shared, key=uses.__getitem__)}.values())
    lines = ["# Algorithm reference", "", "`make reference` writes this page from the algorithms."]
    for algorithm in algorithms:
        rows = describe_parameters(algorithm)
        lines += ["", f"## {algorithm.displayName()}", "", f"`{algorithm.id()}`", ""]
        lines += [algorithm.shortHelpString().replace("\n", "\n\n"), ""]
        lines += _format_table([row for row in rows if row not in shared])
        if names := ", ".join(f"`{row[0]}`" for row in rows if row in shared):
            lines += ["", f"It also takes these [shared parameters](#shared-parameters): {names}."]
        more = [
            o for o in algorithm.outputDefinitions() if not algorithm.parameterDefinition(o.name())
        ]
        if more:
            lines += [
                "",
                "Also returns " + ", ".join(f"`{output.name()}`" for output in more) + ".",
            ]
    lines += ["", "## Shared parameters", "", *_format_table(sorted(shared))]
    return "\n".join(lines) + "\n"


def _format_table(rows: list[tuple[str, str, str, str]]) -> list[str]:
    heading = ["| Name | Parameter | Default | Meaning |", "|---|---|---|---|"]
    return heading + ["| `{}` | {} | {} | {} |".format(*row) for row in rows]


def describe_interface(provider: Any) -> dict[str, Any]:
    """A flat table of all that users can depend on. A list may only grow at its end."""
    facts: dict[str, Any] = {}
    for algorithm in list_algorithms(provider):
        required = []
        for name, _, default, _ in describe_parameters(algorithm):
            parameter = algorithm.parameterDefinition(name)
            facts[f"{algorithm.id()} parameter {name}"] = f"{parameter.type()} {default}".strip()
            if parameter.type() == "enum":
                facts[f"{algorithm.id()} options {name}"] = parameter.options()
            if not (
                default or parameter.flags() & QgsProcessingParameterDefinition.Flag.FlagOptional
            ):
                required.append(name)
        facts[f"{algorithm.id()} requires"] = " ".join(sorted(required))
        facts.update(
            {f"{algorithm.id()} output {o.name()}": o.type() for o in algorithm.outputDefinitions()}
        )
    for name in jobs.__all__:
        facts.update(_describe_callable(f"python {name}", getattr(jobs, name)))
    for name in arrays.__all__:
        facts.update(_describe_callable(f"python arrays.{name}", getattr(arrays, name)))
    targets = " ".join(re.findall(r"^\.PHONY:(.*)", (ROOT / "Makefile").read_text(), re.MULTILINE))
    return {**facts, **{f"make {target}": "target" for target in targets.split()}}


def _describe_callable(label: str, function: Any) -> dict[str, Any]:
    if function is jobs.Cancelled:
        return {label: []}
    parameters = inspect.signature(function).parameters.values()
    facts: dict[str, Any] = {label: [p.name for p in parameters if p.kind != p.KEYWORD_ONLY]}
    facts[f"{label} requires"] = " ".join(p.name for p in parameters if p.default is p.empty)
    for parameter in (p for p in parameters if p.default is not p.empty):
        default = getattr(parameter.default, "key", parameter.default)
        facts[f"{label} default {parameter.name}"] = (
            repr(default) if isinstance(default, (int, float, str, type(None))) else "object"
        )
    result = getattr(inspect.unwrap(function), "__globals__", {}).get(
        inspect.signature(function).return_annotation
    )
    if hasattr(result, "_fields") or dataclasses.is_dataclass(result):
        facts[f"{label} returns"] = list(inspect.signature(result).parameters)
    return facts


def find_breaks(released: dict[str, Any], current: dict[str, Any]) -> list[str]:
    def is_kept(old: Any, new: Any) -> bool:
        return new[: len(old)] == old if isinstance(old, list) and new is not None else new == old

    return [key for key, old in released.items() if not is_kept(old, current.get(key))]


def main() -> None:
    application = QgsApplication([], True)
    application.initQgis()
    plugin = unclouded.classFactory(None)
    plugin.initProcessing()
    provider = application.processingRegistry().providerById("unclouded")
    REFERENCE.write_text(write_reference(provider), "utf-8")
    current = describe_interface(provider)
    plugin.unload()
    application.exitQgis()
    if breaks := find_breaks(json.loads(INTERFACE.read_text("utf-8")), current):
        raise SystemExit("Released names were removed or changed:\n" + "\n".join(breaks))
    items = ",\n".join(
        f"{json.dumps(k)}: {json.dumps(v, ensure_ascii=False)}" for k, v in sorted(current.items())
    )
    INTERFACE.write_text("{\n" + items + "\n}\n", "utf-8")


if __name__ == "__main__":
    main()
