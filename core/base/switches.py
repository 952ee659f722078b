"""The switches that several tools share."""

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


def second_opinion_setting() -> Any:
    return setting(
        False,
        tr_later("Ask for a second opinion (U-Net)"),
        tr_later(
            "Wherever cloud is detected automatically, average the result with that of "
            "ukis-csmask's U-Net. This is several times slower, and needs two more packages."
        ),
        advanced=True,
        is_addition=True,
    )


SECOND_OPINION = second_opinion_setting().metadata["spec"]
REGISTER = register_setting(True).metadata["spec"]
