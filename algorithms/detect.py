"""unclouded:detect"""

from __future__ import annotations

from .. import jobs
from ..core.base.text import tr, tr_later
from ..core.clouds.settings import ROLES, DetectSettings
from .support.arguments import Arguments
from .support.base import START, Algorithm, Job, cover_results
from .support.form import Form


class DetectClouds(Algorithm):
    ID = "detect"
    TITLE = tr_later("Detect clouds automatically")
    GROUP = START
    HELP = tr_later(
        "Finds cloud, cloud shadow, and snow or ice, by physical tests and a small trained "
        "network.\n"
        "It needs red and near infrared. A 1.6 µm or 2.1 µm band tells snow from cloud, and "
        "blue, cirrus and thermal bands are used if they are there. The log says which tests ran."
    )

    def declare(self, form: Form) -> None:
        form.bands(ROLES)
        form.settings(DetectSettings)
        form.mask_output()
        form.masked_output()
        help = tr("The probability that a pixel is cloud, from 0 to 1.")
        form.destination("SCORE", tr("Cloud score"), help, optional=True)

    def plan(self, arguments: Arguments) -> Job:
        image, settings = arguments.image(ROLES), arguments.settings(DetectSettings)
        output = arguments.output("OUTPUT", tr("cloud mask"))
        more = {**arguments.masked(), "score": arguments.output("SCORE", tr("cloud score"))}
        area = arguments.study_area()
        return lambda feedback: cover_results(
            jobs.detect_clouds(image, output, settings, feedback=feedback, **area, **more)
        )
