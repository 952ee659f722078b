"""unclouded:animate"""

from __future__ import annotations

from qgis.core import QgsProcessingParameterFileDestination

from .. import jobs
from ..core.base.settings import Spec
from ..core.base.text import tr, tr_later
from .support.arguments import Arguments
from .support.base import HAND_IN, Algorithm, Job
from .support.form import Form
from .support.forms.series import declare_series, read_series


class Animate(Algorithm):
    ID = "animate"
    TITLE = tr_later("Animate a season")
    GROUP = HAND_IN
    HELP = tr_later(
        "Makes a GIF with one frame for each date, all with one stretch and each with its date. "
        "In a filled series, what is an estimate is hatched in orange."
    )

    def declare(self, form: Form) -> None:
        declare_series(form, with_masks=False)
        help = tr("The longer side of a frame.")
        form.setting("SIZE", Spec(800, tr("Size (pixels)"), help, 100, 1200))
        help = tr("For how long each frame is shown.")
        form.setting("SECONDS", Spec(0.6, tr("Seconds for each date"), help, 0.05, 10), decimals=2)
        file = QgsProcessingParameterFileDestination("OUTPUT", tr("Animation"), "GIF (*.gif)")
        form.add(file, tr("A GIF file, which any browser plays."))
        form.number("FRAMES", tr("Number of frames"))

    def plan(self, arguments: Arguments) -> Job:
        (inputs, options), output = read_series(arguments), arguments.file_output("OUTPUT")
        options.update(
            size=arguments.get("Int", "SIZE"), seconds=arguments.get("Double", "SECONDS")
        )
        return lambda feedback: {
            "FRAMES": len(jobs.animate_dates(inputs, output, feedback=feedback, **options))
        }
