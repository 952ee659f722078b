"""unclouded:hsv"""

from __future__ import annotations

from .. import jobs
from ..core.base.text import tr, tr_later
from ..core.published.hsv import ROLES, HsvSettings
from .support.arguments import Arguments
from .support.base import DETECT, Algorithm, Job, cover_results
from .support.form import Form


class DetectHsv(Algorithm):
    ID = "hsv"
    TITLE = tr_later("Detect clouds by hue and value (HSV)")
    GROUP = DETECT
    HELP = tr_later(
        "The method of Li and Li (2011). Red, 1.6 µm and cirrus bands make a false-colour "
        "picture in which low cloud is yellow and high cloud is purple. Bright pixels of those "
        "hues are cloud.\n"
        "An 8-bit picture with three unnamed bands is taken as that composite."
    )

    def declare(self, form: Form) -> None:
        form.bands(ROLES)
        form.settings(HsvSettings)
        form.mask_output()
        form.masked_output()
        help = tr("The 8-bit picture that the hues are taken from.")
        form.destination("COMPOSITE", tr("False-colour composite"), help, optional=True)

    def plan(self, arguments: Arguments) -> Job:
        image, settings = arguments.image(ROLES), arguments.settings(HsvSettings)
        output = arguments.output("OUTPUT", tr("HSV mask"))
        more = {**arguments.masked(), "composite": arguments.output("COMPOSITE", tr("composite"))}
        area = arguments.study_area()
        return lambda feedback: cover_results(
            jobs.detect_hsv(image, output, settings, feedback=feedback, **area, **more)
        )
