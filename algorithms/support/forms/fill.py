"""The parameters that `fill` and `removeclouds` share."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterNumber, QgsProcessingParameterRasterLayer

from ....core.base.text import tr
from ....core.sensors.bands import PICKED_ROLES, ROLES
from ..arguments import Arguments
from ..form import Form
from ..loading import Results

REFERENCE_PREFIX = "REFERENCE_"
_ALL = 99.9  # percent


def declare_references(form: Form) -> None:
    help = tr(
        "Other dates of the same place. They may have cloud, and another sensor, grid or CRS. "
        "For a date that has one layer for each band, list its layers together."
    )
    form.rasters("REFERENCES", tr("Reference images"), help)
    declare_reference_bands(form)


def declare_reference_bands(form: Form) -> None:
    kind = QgsProcessingParameterNumber.Type.Integer
    help = tr("For the first reference, if its bands are not found by their names.")
    for role in PICKED_ROLES:
        name, label = f"{REFERENCE_PREFIX}{role.upper()}", tr(ROLES[role].label)
        title = tr("Reference: {role} band", role=label)
        band = QgsProcessingParameterNumber(f"{name}_BAND", title, kind, None, True, 1)
        title = tr("Reference: {role} from another layer", role=label)
        layer = QgsProcessingParameterRasterLayer(f"{name}_LAYER", title, optional=True)
        for parameter in (band, layer):
            form.add(parameter, help, advanced=True)


def read_references(arguments: Arguments, name: str = "REFERENCES") -> list[Any]:
    """The references, of which the first has the bands that were chosen for it."""
    images = arguments.rasters(name) if name == "REFERENCES" else [arguments.raster(name)]
    return [arguments.pick_bands(i, PICKED_ROLES, REFERENCE_PREFIX) for i in images[:1]] + images[
        1:
    ]


def declare_picture(form: Form) -> None:
    form.destination("OUTPUT", tr("Restored image"), tr("The image with its holes filled."))
    help = tr(
        "0 is the image itself, and 1, 2, … the main reference used. 101, 102, … are the same "
        "through a veil, 251 changed ground that looks like cloud or shadow and was kept, 252 the "
        "image with its haze taken out, 253 a veiled pixel that was kept, and 254 interpolation."
    )
    form.destination("SOURCE", tr("Source of each pixel"), help, optional=True)
    form.number("EXPECTED_ERROR", tr("Expected error (RMSE)"))
    form.number("UNFILLED_PIXELS", tr("Pixels left as no data"))


def declare_results(form: Form) -> None:
    declare_picture(form)
    form.number("CORRECTED_PERCENT", tr("Haze taken out, in percent of the pixels with data"))


def fill_results(result: Any, results: Results, output: str) -> dict[str, Any]:
    """The numbers that `declare_results` declares, from a `FillResult`.

    It also renames the layer of an `output` that is mostly interpolated, or all from other dates.
    """
    from ....jobs.filling.report import is_mostly_smeared

    if is_mostly_smeared(result.filled, result.interpolated):
        results.names[output] = f"{results.scene_name} {tr('interpolated')}".strip()
    elif result.filled and result.cover.cloud + result.cover.shadow > _ALL:
        results.names[output] += " " + tr("(all from other dates)")
    return {
        "EXPECTED_ERROR": result.expected_error,
        "UNFILLED_PIXELS": result.unfilled,
        "CORRECTED_PERCENT": 100 * result.corrected / max(result.cover.pixels, 1),
    }
