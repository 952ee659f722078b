"""The parameters that `composite` and `fillseries` share."""

from __future__ import annotations

from typing import Any

from ....core.base.errors import UncloudedError
from ....core.base.text import tr
from ..arguments import Arguments
from ..form import Form
from .mask import declare_codes, with_codes


def declare_series(form: Form) -> None:
    help = tr("Images or products of one place. Their dates come from their metadata or names.")
    form.rasters("INPUTS", tr("Dates"), help, optional=True)
    form.scenes_folder("FOLDER", tr("Or a folder of dates"), optional=True)
    help = tr("One for each date, in the same order. Left blank, their cloud is detected.")
    form.rasters("MASKS", tr("Masks of the dates"), help, optional=True)
    declare_codes(form)
    # The list of codes is so wide that it would push the buttons to browse out of sight.
    form.keep_in_front(("INPUTS", "FOLDER", "MASKS"))


def read_series(arguments: Arguments) -> tuple[Any, list[Any]]:
    """The inputs and their masks."""
    if arguments.is_blank("INPUTS") == arguments.is_blank("FOLDER"):
        raise UncloudedError(tr("Give either the dates or a folder of them."))
    inputs = arguments.path("FOLDER") or arguments.rasters("INPUTS")
    return inputs, [with_codes(arguments, mask) for mask in arguments.rasters("MASKS")]
