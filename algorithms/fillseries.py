"""unclouded:fillseries"""

from __future__ import annotations

from typing import Any

from .. import jobs
from ..core.base.feedback import Feedback
from ..core.base.settings import Spec
from ..core.base.switches import REGISTER, SECOND_OPINION
from ..core.base.text import tr, tr_later
from .support.arguments import Arguments
from .support.base import RESTORE, Algorithm, Job
from .support.form import Form
from .support.forms.series import declare_series, read_series

_METHODS = {
    "filled": tr_later("filled"),
    "corrected": tr_later("corrected"),
    "interpolated": tr_later("interpolated"),
    "copied": tr_later("copied"),
}


class FillSeries(Algorithm):
    ID = "fillseries"
    TITLE = tr_later("Fill every date of a series")
    GROUP = RESTORE
    HELP = tr_later(
        "Writes every date without its clouds. Each keeps its own clear pixels and its own "
        "season, and a wholly overcast one is interpolated in time.\n"
        "The layers carry their dates, for QGIS's time slider. A run that was stopped goes on "
        "where it was."
    )

    def declare(self, form: Form) -> None:
        declare_series(form)
        help = tr("Add the filled dates to the project.")
        form.setting("LOAD", Spec(True, tr("Open the results"), help))
        form.setting("REGISTER", REGISTER)
        form.setting("SECOND_OPINION", SECOND_OPINION)
        form.results_folder()

    def plan(self, arguments: Arguments) -> Job:
        (inputs, options), results = read_series(arguments), arguments.results
        output, summary = arguments.file_output("OUTPUT"), arguments.file_output("SUMMARY")
        options["register"] = arguments.switch("REGISTER")
        options["second_opinion"] = arguments.switch("SECOND_OPINION")
        load = arguments.get("Boolean", "LOAD")

        def job(feedback: Feedback) -> dict[str, Any]:
            series = jobs.fill_series(inputs, output, summary=summary, feedback=feedback, **options)
            for date in series.dates if load else ():
                is_untouched = date.method == "filled" and not date.filled
                name = date.name if is_untouched else f"{date.name} {tr(_METHODS[date.method])}"
                results.add_extra(date.path, name, group=tr("Filled series"))
            return {"SUMMARY": series.summary}

        return job
