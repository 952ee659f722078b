"""unclouded:calibrate"""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingParameterField,
)

from .. import jobs
from ..core.base.errors import UncloudedError
from ..core.base.feedback import Feedback
from ..core.base.text import tr, tr_later
from ..core.published.multiband import ROLES, THRESHOLDS, MultibandSettings
from .support.arguments import Arguments
from .support.base import DETECT, Algorithm, Job
from .support.form import Form
from .support.forms.mask import declare_codes, with_codes


class Calibrate(Algorithm):
    ID = "calibrate"
    TITLE = tr_later("Calibrate thresholds T1-T10")
    GROUP = DETECT
    HELP = tr_later(
        "Finds T1-T10 for the multi-band method from a reference mask, or from a few polygons "
        "over cloud and clear ground.\n"
        "The scores are balanced accuracy on ground that was left out of the fit. Use the "
        "results with the same snow option, which the preset file holds too."
    )

    def declare(self, form: Form) -> None:
        form.bands(ROLES)
        help = tr("A mask that you trust. Give this or sample polygons.")
        form.raster("REFERENCE", tr("Reference mask"), help, optional=True)
        help = tr(
            "Polygons over cloud and over clear ground. If none is clear, all outside them is."
        )
        form.polygons("SAMPLES", tr("Sample polygons"), help)
        form.add(
            QgsProcessingParameterField(
                "CLASS_FIELD", tr("Class field of the polygons"), None, "SAMPLES", optional=True
            ),
            tr("It holds cloud or clear, or 1 or 0. Left blank, it is found from its values."),
        )
        declare_codes(form)
        form.settings(
            MultibandSettings, [n for n in MultibandSettings.specs() if n not in THRESHOLDS]
        )
        help = tr("The thresholds, for the dialog or the multi-band algorithm.")
        form.file_output("OUTPUT", tr("Preset file"), "JSON (*.json)", help)
        for name in THRESHOLDS:
            form.number(name.upper(), name.upper())
        form.number("SCORE_BEFORE", tr("Balanced accuracy before"))
        form.number("SCORE_AFTER", tr("Balanced accuracy after"))

    def plan(self, arguments: Arguments) -> Job:
        image, start = arguments.image(ROLES), arguments.settings(MultibandSettings)
        if arguments.is_blank("REFERENCE") == arguments.is_blank("SAMPLES"):
            raise UncloudedError(
                tr("Give either a reference mask or sample polygons."), "reference"
            )
        reference = _read_samples(arguments) or arguments.raster("REFERENCE")
        reference = with_codes(arguments, reference)
        preset = arguments.file_output("OUTPUT")
        area = arguments.study_area()

        def job(feedback: Feedback) -> dict[str, Any]:
            found = jobs.calibrate_thresholds(
                image, reference, start, preset=preset, feedback=feedback, **area
            )
            values = {name.upper(): getattr(found.settings, name) for name in THRESHOLDS}
            return {**values, "SCORE_BEFORE": found.before, "SCORE_AFTER": found.after}

        return job


def _read_samples(arguments: Arguments) -> jobs.Polygons | None:
    from ..rasters.grids.polygons import guess_class_field

    if arguments.is_blank("SAMPLES"):
        return None
    features = arguments.features("SAMPLES")
    field = arguments.get("String", "CLASS_FIELD") or guess_class_field(features)
    return jobs.Polygons.from_features(features, field)
