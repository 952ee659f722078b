"""unclouded:segment"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterBand, QgsProcessingParameterString

from .. import jobs
from ..core.base.feedback import Feedback
from ..core.base.text import tr, tr_later
from ..core.published.threshold import ThresholdSettings
from .support.arguments import Arguments
from .support.base import DETECT, Algorithm, Job
from .support.form import Form


class Segment(Algorithm):
    ID = "segment"
    TITLE = tr_later("Segment a band by thresholds")
    GROUP = DETECT
    HELP = tr_later(
        "Equation 4 of Tian et al. (2007). Class 0 is at or below the lowest threshold, class 1 "
        "runs from there up to and including the next, and so on. 255 is no data."
    )

    def declare(self, form: Form) -> None:
        form.raster("INPUT", tr("Image"), tr("The image that holds the band."))
        form.add(
            QgsProcessingParameterBand("BAND", tr("Band"), 1, "INPUT"),
            tr("The band to cut into classes."),
        )
        default = f"{ThresholdSettings.shadow_threshold}, {ThresholdSettings.cloud_threshold}"
        form.add(
            QgsProcessingParameterString("THRESHOLDS", tr("Thresholds"), default),
            tr("Grey levels with commas between them: reflectance, or DN / 255 for 8-bit data."),
        )
        form.units()
        form.destination("OUTPUT", tr("Classes"), tr("One class number for each pixel."))

    def plan(self, arguments: Arguments) -> Job:
        image, thresholds = arguments.image(), arguments.numbers("THRESHOLDS")
        band, output = arguments.get("Int", "BAND"), arguments.output("OUTPUT", tr("classes"))
        area = arguments.study_area()

        def job(feedback: Feedback) -> dict[str, Any]:
            jobs.segment_band(image, output, thresholds, band=band, feedback=feedback, **area)
            return {}

        return job
