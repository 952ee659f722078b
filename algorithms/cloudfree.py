"""unclouded:cloudfree"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingOutputString, QgsProcessingParameterString

from .. import jobs
from ..core.base.feedback import Feedback
from ..core.base.text import tr, tr_later
from .support.arguments import Arguments
from .support.base import START, Algorithm, Job
from .support.form import Form
from .support.forms.catalogue import declare_area, declare_catalogue, read_catalogue
from .support.forms.fill import declare_picture


class CloudFree(Algorithm):
    ID = "cloudfree"
    TITLE = tr_later("Cloud-free picture of a place and a day")
    GROUP = START
    HELP = tr_later(
        "Needs no files and no account. It downloads the date nearest to your day that shows some "
        "ground, and removes its cloud with the fewest other dates.\n"
        "The log says which dates it used."
    )

    def declare(self, form: Form) -> None:
        declare_area(form)
        form.add(QgsProcessingParameterString("DATE", tr("Day")), tr("Such as 2018-07-05."))
        declare_catalogue(form)
        declare_picture(form)
        form.add_output(QgsProcessingOutputString("DATE_USED", tr("Day of the picture")))
        form.add_output(QgsProcessingOutputString("REFERENCES_USED", tr("Dates that filled it")))

    def plan(self, arguments: Arguments) -> Job:
        date, options = arguments.text("DATE"), read_catalogue(arguments)
        source = arguments.side_output("SOURCE", tr("sources"))
        output = arguments.output("OUTPUT", tr("cloud-free"))
        names = arguments.results.names

        def job(feedback: Feedback) -> dict[str, Any]:
            result = jobs.make_cloud_free(date, output, source=source, feedback=feedback, **options)
            names.update({path: f"{result.name} {title}" for path, title in names.items()})
            return {
                "DATE_USED": result.day.isoformat(),
                "REFERENCES_USED": ", ".join(result.references),
                "EXPECTED_ERROR": result.expected_error,
                "UNFILLED_PIXELS": result.unfilled,
            }

        return job
