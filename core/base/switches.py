"""The switch that every tool with several dates shares."""

from __future__ import annotations

from typing import Any

from .settings import setting
from .text import tr_later


def register_setting(default: bool) -> Any:
    return setting(
        default,
        tr_later("Line up the dates"),
        tr_later(
            "Measure how far each date's ground lies off, on land that is clear on both, and take "
            "that out."
        ),
        advanced=True,
        is_addition=True,
    )


REGISTER = register_setting(True).metadata["spec"]
