"""What the dialog asks of Processing, as algorithm calls."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..core.settings import Choice, Settings


class Step(NamedTuple):
    algorithm: str
    parameters: dict[str, Any]
    # The parameter, if any, that takes the OUTPUT of the step before.
    chained: str = ""


def to_parameters(settings: Settings) -> dict[str, Any]:
    return {
        name.upper(): list(type(value)).index(value) if isinstance(value, Choice) else value
        for name, value in vars(settings).items()
        if value is not None
    }


def write_script(steps: list[Step]) -> str:
    """The `processing.run` calls that do the same."""
    lines = ["import processing", ""]
    for algorithm, parameters, chained in steps:
        lines.append(f'result = processing.run("unclouded:{algorithm}", {{')
        lines += [f"    {name!r}: {_plain(value)!r}," for name, value in parameters.items()]
        lines += [f"    {chained!r}: result['OUTPUT'],"] if chained else []
        lines.append("})")
    return "\n".join(lines) + "\n"


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return value.source() if hasattr(value, "dataProvider") else value
