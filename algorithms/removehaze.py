"""unclouded:removehaze"""

from __future__ import annotations

from typing import Any

from .. import jobs
from ..core.base.feedback import Feedback
from ..core.base.switches import SECOND_OPINION
from ..core.base.text import tr, tr_later
from ..core.sensors.bands import PICKED_ROLES
from .support.arguments import Arguments
from .support.base import RESTORE, Algorithm, Job
from .support.form import Form


class RemoveHaze(Algorithm):
    ID = "removehaze"
    TITLE = tr_later("Remove haze")
    GROUP = RESTORE
    HELP = tr_later(
        "Takes cirrus and haze out of an image, so that its ground stays a measurement of that "
        "day. It needs no other date.\n"
        "Thick cloud and shadows stay, and clear ground does not change."
    )

    def declare(self, form: Form) -> None:
        form.bands(PICKED_ROLES, to_restore=True)
        help = tr("A clear date helps to map low haze. None of its pixels are used.")
        form.rasters("REFERENCES", tr("Reference images"), help, optional=True)
        form.setting("SECOND_OPINION", SECOND_OPINION)
        form.destination("OUTPUT", tr("Restored image"), tr("The image with its haze taken out."))
        help = tr("The reflectance that was taken from the blue band.")
        form.destination("HAZE", tr("Haze"), help, optional=True)
        form.number("CORRECTED_PERCENT", tr("Corrected, in percent of the pixels with data"))
        form.number("THICK_PERCENT", tr("Thick cloud, in percent of the pixels with data"))

    def plan(self, arguments: Arguments) -> Job:
        image, references = arguments.image(PICKED_ROLES), arguments.rasters("REFERENCES")
        haze = arguments.side_output("HAZE", tr("haze"))
        output = arguments.output("OUTPUT", tr("haze-free"))
        options = {"second_opinion": arguments.switch("SECOND_OPINION"), **arguments.study_area()}

        def job(feedback: Feedback) -> dict[str, Any]:
            result = jobs.remove_haze(
                image, output, references=references, haze=haze, feedback=feedback, **options
            )
            return {"CORRECTED_PERCENT": result.corrected, "THICK_PERCENT": result.thick}

        return job
