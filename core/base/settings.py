"""The base of every method's settings.

A field carries its default, limits, label and help, so that Processing parameters, dialog
fields and presets are all made from one definition.
"""

from __future__ import annotations

import inspect
import math
from dataclasses import dataclass, field, fields, replace
from enum import Enum
from typing import Any

from .errors import UncloudedError
from .text import tr


class Choice(Enum):
    """Options whose values are their labels. Models store positions, so only append."""

    @property
    def key(self) -> str:
        return self.name.lower()

    @property
    def label(self) -> str:
        return tr(self.value)


@dataclass(frozen=True)
class Spec:
    """One setting's default, label, help and limits. A default of None means an optional number."""

    default: Any
    label: str
    help: str
    minimum: float = -math.inf
    maximum: float = math.inf
    advanced: bool = False
    # Came after its algorithm was released, so saved models do not mention it.
    is_addition: bool = False

    def accept(self, value: Any) -> Any:
        """Return `value` as this setting's type, or raise ValueError saying what is wanted."""
        if isinstance(self.default, Choice):
            options = type(self.default)
            for option in options:
                if value is option or value == option.key:
                    return option
            raise ValueError(tr("one of: {options}", options=", ".join(o.key for o in options)))
        if isinstance(self.default, bool):
            if value not in (True, False):
                raise ValueError(tr("true or false"))
            return bool(value)
        if value is None and self.default is None:
            return None
        return self._accept_number(value)

    def _accept_number(self, value: Any) -> float:
        try:
            number = math.nan if isinstance(value, (bool, str)) else float(value)
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        if not (math.isfinite(number) and self.minimum <= number <= self.maximum):
            raise ValueError(
                tr("a number from {low:g} to {high:g}", low=self.minimum, high=self.maximum)
            )
        if not isinstance(self.default, int):
            return number
        if not number.is_integer():
            raise ValueError(tr("a whole number"))
        return int(number)


def setting(
    default: Any,
    label: str,
    help: str,
    *limits: float,
    advanced: bool = False,
    is_addition: bool = False,
) -> Any:
    """Declare a field of a `Settings` dataclass. `limits` are its minimum and maximum."""
    low, high = limits or (-math.inf, math.inf)
    return field(
        default=default,
        metadata={"spec": Spec(default, label, help, low, high, advanced, is_addition)},
    )


@dataclass(frozen=True)
class Settings:
    """A method's settings, checked when made, so that an instance is always usable."""

    TITLE = ""  # of the method, where the user has a choice of several

    def __init_subclass__(cls) -> None:
        """Add its fields to its docstring, in the words of the dialog."""
        lines = [inspect.cleandoc(cls.__doc__ or cls.TITLE or "Settings."), ""]
        lines += ["Parameters", "----------"]
        for name, value in vars(cls).items():
            if spec := getattr(value, "metadata", {}).get("spec"):
                default = getattr(spec.default, "key", spec.default)
                lines += [f"{name} : default {default!r}", f"    {spec.label}. {spec.help}"]
        cls.__doc__ = "\n".join(lines)

    def __post_init__(self) -> None:
        for name, spec in self.specs().items():
            value = getattr(self, name)
            try:
                object.__setattr__(self, name, spec.accept(value))
            except ValueError as wanted:
                message = tr(
                    "“{label}” cannot be {value}: set it to {wanted}.",
                    label=tr(spec.label),
                    value=repr(value)[:40],
                    wanted=wanted,
                )
                raise UncloudedError(message, name) from None
        self.check()

    def check(self) -> None:
        """Raise UncloudedError if fields contradict each other."""

    def require_order(self, low: str, high: str) -> None:
        if getattr(self, low) > getattr(self, high):
            specs = self.specs()
            message = tr(
                "“{low}” ({low_value:g}) is above “{high}” ({high_value:g}): "
                "lower the first or raise the second.",
                low=tr(specs[low].label),
                low_value=getattr(self, low),
                high=tr(specs[high].label),
                high_value=getattr(self, high),
            )
            raise UncloudedError(message, low)

    @classmethod
    def specs(cls) -> dict[str, Spec]:
        return {item.name: item.metadata["spec"] for item in fields(cls)}

    @classmethod
    def switch_on(cls, name: str) -> Any:
        """Declare one of its switches again in a subclass, as on by default."""
        return field(default=True, metadata={"spec": replace(cls.specs()[name], default=True)})

    def to_dict(self) -> dict[str, Any]:
        """Plain values, fit for JSON, that the constructor takes back."""
        values = {name: getattr(self, name) for name in self.specs()}
        return {k: v.key if isinstance(v, Choice) else v for k, v in values.items()}


def require_odd(size: int, field: str) -> None:
    if size > 1 and size % 2 == 0:
        message = tr(
            "A median filter of {size} pixels has no centre: use an odd size such as 3 or 5.",
            size=size,
        )
        raise UncloudedError(message, field)
