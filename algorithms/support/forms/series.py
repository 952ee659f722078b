"""The parameters of the tools that take many dates."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ....core.base.errors import UncloudedError
from ....core.base.settings import Spec
from ....core.base.text import tr
from ....core.sensors.bands import PICKED_ROLES
from ..arguments import Arguments
from ..form import Form
from .mask import declare_codes, with_codes
from .product import declare_sensor, read_sensor


def declare_series(form: Form, in_front: Sequence[str] = (), *, with_masks: bool = True) -> None:
    help = tr("Images or products of one place. Their dates come from their metadata or names.")
    form.rasters("INPUTS", tr("Dates"), help, optional=True)
    form.scenes_folder("FOLDER", tr("Or a folder of dates"), optional=True)
    if with_masks:
        _declare_masks(form)
    form.band_numbers(PICKED_ROLES)
    form.units()
    declare_sensor(form)
    form.study_area()
    # The list of codes is so wide that it would push the buttons to browse out of sight.
    form.keep_in_front(("INPUTS", "FOLDER", "MASKS", "USE_QUALITY", "EXTENT", "CLIP", *in_front))


def _declare_masks(form: Form) -> None:
    help = tr(
        "One for each date, paired by name or day, or else by order. Left blank, their "
        "cloud is detected."
    )
    form.rasters("MASKS", tr("Masks of the dates"), help, optional=True)
    declare_codes(form)
    help = tr(
        "Take each date's cloud from the quality layer that came with it, such as SCL, QA_PIXEL "
        "or UDM2, in place of the detector."
    )
    form.setting("USE_QUALITY", Spec(False, tr("Use the providers' masks"), help, is_addition=True))


def read_series(arguments: Arguments) -> tuple[Any, dict[str, Any]]:
    """The inputs, and the keywords of a job."""
    given = [not arguments.is_blank(name) for name in ("INPUTS", "FOLDER")]
    if not any(given):
        raise UncloudedError(tr("Give either the dates or a folder of them."))
    if all(given):
        # The dialog opens the form with its own layers filled in.
        text = tr("The dates come from the folder, so the layers under “Dates” are not used.")
        arguments.warnings.append(text)
    inputs = arguments.path("FOLDER") or arguments.rasters("INPUTS")
    masks = {}
    if arguments.is_declared("MASKS"):
        given_masks = [with_codes(arguments, mask) for mask in arguments.rasters("MASKS")]
        masks = {"masks": given_masks, "use_quality": arguments.switch("USE_QUALITY")}
    return inputs, {
        **masks,
        "bands": arguments.band_numbers(PICKED_ROLES),
        "scale": arguments.optional_number("SCALE"),
        "offset": arguments.optional_number("OFFSET"),
        "sensor": read_sensor(arguments),
        **arguments.study_area(),
    }


def declare_days(form: Form) -> None:
    form.text("START", tr("First day"), tr("Such as 2018-07-05. Earlier dates are left out."))
    form.text("END", tr("Last day"), tr("Later dates are left out."))


def read_days(arguments: Arguments) -> dict[str, str]:
    return {"start": arguments.text("START"), "end": arguments.text("END")}
