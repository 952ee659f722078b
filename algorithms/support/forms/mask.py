"""The parameters that go with a mask: what its values mean, and corrections to it."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from qgis.core import QgsProcessing, QgsProcessingParameterMapLayer

from .... import jobs
from ....core.base.settings import Spec
from ....core.base.text import tr, tr_later
from ....core.masks.accuracy import AccuracySettings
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
        label = tr("Codes of the reference mask")
        help = tr("Left at Automatic, “Mask codes” applies.")
        form.setting(
            "REFERENCE_CODES", Spec(Codes.AUTOMATIC, label, help, advanced=True, is_addition=True)
        )
    for name, label in _LISTS.items():
        help = tr("Your own list, such as 1, 2, 8-10. A value in no list is clear.")
        form.text(f"MASK_{name.upper()}_VALUES", tr(label), help, advanced=True)
    help = tr("For a probability layer, from 0 to 1 or in percent. Left blank, it is one half.")
    form.setting(
        "MASK_THRESHOLD", Spec(None, tr("Probability threshold"), help, 0, 100, advanced=True)
    )


def declare_truth(form: Form) -> None:
    """Declare the reference that a mask is scored against, and how it is scored."""
    kinds = [QgsProcessing.SourceType.TypeRaster, QgsProcessing.SourceType.TypeVectorPolygon]
    form.add(
        QgsProcessingParameterMapLayer("REFERENCE", tr("Reference mask or polygons"), types=kinds),
        tr("A mask that you trust, or polygons around all the cloud."),
    )
    help = tr(
        "A field that holds clear, cloud, shadow or snow, or 0 to 3. If some polygons "
        "are clear, only pixels inside polygons are scored."
    )
    form.text("CLASS_FIELD", tr("Class field of the polygons"), help)
    declare_codes(form, with_reference=True)
    form.settings(AccuracySettings)


def read_truth(arguments: Arguments) -> Any:
    reference = arguments.raster_or_polygons("REFERENCE", arguments.get("String", "CLASS_FIELD"))
    return with_codes(arguments, reference, is_reference=True)


def declare_edits(form: Form) -> None:
    help = tr(
        "Polygons that overrule the mask, as the dialog draws them. Their field “class” holds "
        "cloud, shadow, clear or snow. With no such field, all are cloud."
    )
    form.polygons("EDITS", tr("Corrections"), help)


def read_edits(arguments: Arguments) -> jobs.Polygons | None:
    from ....rasters.grids.polygons import guess_class_field

    if arguments.is_blank("EDITS"):
        return None
    features = arguments.features("EDITS")
    field = "class" if features.has_field("class") else guess_class_field(features)
    return jobs.Polygons.from_features(features, field)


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
