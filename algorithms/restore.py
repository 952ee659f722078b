"""unclouded:restore"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingOutputString

from .. import jobs
from ..core.base.feedback import Feedback
from ..core.base.text import tr, tr_later
from ..core.published.restore import RestoreSettings
from ..core.sensors.bands import PICKED_ROLES
from .support.arguments import Arguments
from .support.base import RESTORE, Algorithm, Job
from .support.form import Form
from .support.forms.fill import declare_reference_bands, read_references
from .support.forms.mask import declare_codes, with_codes


class Restore(Algorithm):
    ID = "restore"
    TITLE = tr_later("Restore from another date (α)")
    GROUP = RESTORE
    HELP = tr_later(
        "The method of Tian et al. (2007). Cloud and shadow are replaced with a clear image of "
        "another date, multiplied by α.\n"
        "Clear pixels, the data type and the band names do not change. Where the reference has "
        "no data, the result has none."
    )

    def declare(self, form: Form) -> None:
        form.raster("INPUT", tr("Cloudy image"), tr("The image to restore."))
        form.mask()
        declare_codes(form)
        help = tr("A clear image of the same place. It may have another grid, CRS or band order.")
        form.raster("REFERENCE", tr("Reference image"), help)
        form.settings(RestoreSettings)
        form.band_numbers(PICKED_ROLES)
        form.band_layers(PICKED_ROLES)
        declare_reference_bands(form)
        form.destination("OUTPUT", tr("Restored image"), tr("The image with its holes filled."))
        form.number("ALPHA_USED", tr("α, averaged over the bands"))
        form.add_output(QgsProcessingOutputString("ALPHA_BY_BAND", tr("α of each band")))
        form.number("UNFILLED_PIXELS", tr("Pixels left as no data"))

    def plan(self, arguments: Arguments) -> Job:
        image = arguments.image(PICKED_ROLES)
        mask = with_codes(arguments, arguments.raster("MASK"))
        (reference,) = read_references(arguments, "REFERENCE")
        settings = arguments.settings(RestoreSettings)
        output = arguments.output("OUTPUT", tr("restored"))
        area = arguments.study_area()

        def job(feedback: Feedback) -> dict[str, Any]:
            result = jobs.restore_image(
                image, mask, reference, output, settings, feedback=feedback, **area
            )
            return {
                "ALPHA_USED": settings.alpha or sum(result.alphas) / len(result.alphas),
                "ALPHA_BY_BAND": ", ".join(f"{alpha:.6g}" for alpha in result.alphas),
                "UNFILLED_PIXELS": result.unfilled,
            }

        return job
