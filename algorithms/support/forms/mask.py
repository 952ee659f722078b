"""The parameters that say what the values of a mask mean."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from qgis.core import QgsProcessingParameterString

from .... import jobs
from ....core.base.settings import Spec
from ....core.base.text import tr, tr_later
from ....core.masks.coding import Codes, MaskCodes
from ..arguments import Arguments
from ..form import Form

_LISTS = {
    "cloud": tr_later("Values of cloud"),
    "shadow": tr_later("Values of shadow"),
    "snow": tr_later("Values of snow"),
    "no_data": tr_later("Values of no data"),
}


def declare_codes(form: Form, *, with_reference: bool = False) -> None:
    help = tr(
        "What the values mean in a mask that Unclouded did not write. Automatic knows providers' "
        "quality bands by name, checks any other mask against the image, and asks if in doubt."
    )
    form.setting("MASK_CODES", Spec(Codes.AUTOMATIC, tr("Mask codes"), help, is_addition=True))
    if with_reference:
        label, help = tr("Codes of the reference"), tr("Left at Automatic, “Mask codes” applies.")
        form.setting(
            "REFERENCE_CODES", Spec(Codes.AUTOMATIC, label, help, advanced=True, is_addition=True)
        )
    for name, label in _LISTS.items():
        form.add(
            QgsProcessingParameterString(f"MASK_{name.upper()}_VALUES", tr(label), optional=True),
            tr("Your own list, such as 1, 2, 8-10. A value in no list is clear."),
            advanced=True,
        )
    help = tr("For a probability layer, from 0 to 1 or in percent. Left blank, it is one half.")
    form.setting(
        "MASK_THRESHOLD", Spec(None, tr("Probability threshold"), help, 0, 100, advanced=True)
    )


def with_codes(arguments: Arguments, mask: Any, *, is_reference: bool = False) -> Any:
    """`mask` with the codes that were chosen for it. Polygons have none."""
    if not isinstance(mask, jobs.Image):
        return mask
    names = ["REFERENCE_CODES"] * is_reference + ["MASK_CODES"]
    chosen = [arguments.get("Enum", name) for name in names if not arguments.is_blank(name)]
    lists = {name: arguments.text(f"MASK_{name.upper()}_VALUES") for name in _LISTS}
    codes = list(Codes)[next(filter(None, chosen), 0)]
    threshold = arguments.optional_number("MASK_THRESHOLD")
    return replace(mask, codes=MaskCodes(codes, threshold=threshold, **lists))
