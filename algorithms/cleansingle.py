"""unclouded:cleansingle"""

from __future__ import annotations

from typing import Any

from .. import jobs
from ..core.base.feedback import Feedback
from ..core.base.text import tr, tr_later
from ..core.filling.settings import SingleDateSettings
from ..core.sensors.bands import PICKED_ROLES
from .support.arguments import Arguments
from .support.base import RESTORE, Algorithm, Job
from .support.form import Form
from .support.forms.mask import declare_codes, with_codes


class CleanSingle(Algorithm):
    ID = "cleansingle"
    TITLE = tr_later("Clean an image with no other date")
    GROUP = RESTORE
    HELP = tr_later(
        "Takes out haze, and closes small clouds and shadows by interpolation. A source layer "
        "marks both. Wider cloud stays, as only another date can show its ground."
    )

    def declare(self, form: Form) -> None:
        form.bands(PICKED_ROLES, to_restore=True)
        form.raster("MASK", tr("Mask"), tr("Left blank, cloud is detected."), optional=True)
        declare_codes(form)
        form.settings(SingleDateSettings)
        form.destination("OUTPUT", tr("Restored image"), tr("The image with its holes filled."))
        help = tr(
            "0 is the image itself, 252 its haze taken out, 253 cloud, and 254 interpolation."
        )
        form.destination("SOURCE", tr("Source of each pixel"), help, optional=True)
        form.number("CORRECTED_PERCENT", tr("Haze taken out, in percent of the pixels with data"))
        form.number("INTERPOLATED_PERCENT", tr("Interpolated, in percent of the pixels with data"))

    def plan(self, arguments: Arguments) -> Job:
        image, settings = arguments.image(PICKED_ROLES), arguments.settings(SingleDateSettings)
        mask = None if arguments.is_blank("MASK") else arguments.raster("MASK")
        options = {"mask": with_codes(arguments, mask), **arguments.study_area()}
        options["source"] = arguments.side_output("SOURCE", tr("sources"))
        output = arguments.output("OUTPUT", tr("cleaned"))

        def job(feedback: Feedback) -> dict[str, Any]:
            result = jobs.clean_single_date(image, output, settings, feedback=feedback, **options)
            return {
                "CORRECTED_PERCENT": result.corrected,
                "INTERPOLATED_PERCENT": result.interpolated,
            }

        return job
