"""unclouded:findreferences"""

from __future__ import annotations

from typing import Any

from .. import jobs
from ..core.base.feedback import Feedback
from ..core.base.text import tr, tr_later
from ..core.sensors.bands import PICKED_ROLES
from .support.arguments import Arguments
from .support.base import PREPARE, Algorithm, Job
from .support.form import Form
from .support.forms.catalogue import (
    declare_catalogue,
    declare_folder,
    folder_results,
    read_catalogue,
)


class FindReferences(Algorithm):
    ID = "findreferences"
    TITLE = tr_later("Find clearer dates")
    GROUP = PREPARE
    HELP = tr_later(
        "Downloads the few dates that best show the ground under an image's cloud, near in time "
        "or of the same season.\n"
        "The image may be of any sensor, with or without its atmosphere. Give the dates to "
        "“Remove clouds” as its references."
    )

    def declare(self, form: Form) -> None:
        form.bands(PICKED_ROLES)
        help = tr("Such as 2018-07-05. It is needed only if the image's name and metadata lack it.")
        form.text("DATE", tr("Day of the image"), help)
        declare_catalogue(form)
        declare_folder(form)

    def plan(self, arguments: Arguments) -> Job:
        image, date = arguments.image(PICKED_ROLES), arguments.text("DATE")
        options, results = read_catalogue(arguments), arguments.results
        output, load = arguments.file_output("OUTPUT"), arguments.switch("LOAD")

        def job(feedback: Feedback) -> dict[str, Any]:
            dates = jobs.find_references(image, output, date=date, feedback=feedback, **options)
            return folder_results(dates, results, load=load)

        return job
