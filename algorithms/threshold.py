"""unclouded:threshold"""

from __future__ import annotations

from .. import jobs
from ..core.base.text import tr, tr_later
from ..core.published.threshold import ThresholdSettings
from .support.arguments import Arguments
from .support.base import DETECT, Algorithm, Job, cover_results
from .support.form import Form


class DetectThreshold(Algorithm):
    ID = "threshold"
    TITLE = tr_later("Detect clouds and shadows by grey level")
    GROUP = DETECT
    HELP = tr_later(
        "The method of Tian et al. (2007). In the near-infrared band, bright pixels are cloud "
        "and dark ones are shadow. A median filter then cleans the shadows.\n"
        "The defaults suit the paper's 8-bit Landsat scene. Read your own off the histogram."
    )

    def declare(self, form: Form) -> None:
        form.bands(["nir"])
        form.settings(ThresholdSettings)
        form.mask_output()
        form.masked_output()

    def plan(self, arguments: Arguments) -> Job:
        image, settings = arguments.image(["nir"]), arguments.settings(ThresholdSettings)
        output, more = arguments.output("OUTPUT", tr("threshold mask")), arguments.masked()
        area = arguments.study_area()
        return lambda feedback: cover_results(
            jobs.detect_threshold(image, output, settings, feedback=feedback, **area, **more)
        )
