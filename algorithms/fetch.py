"""unclouded:fetch"""

from __future__ import annotations

from typing import Any

from .. import jobs
from ..core.base.feedback import Feedback
from ..core.base.settings import Spec
from ..core.base.text import tr, tr_later
from .support.arguments import Arguments
from .support.base import PREPARE, Algorithm, Job
from .support.form import Form
from .support.forms.catalogue import (
    declare_area,
    declare_catalogue,
    declare_folder,
    folder_results,
    read_catalogue,
)


class Fetch(Algorithm):
    ID = "fetch"
    TITLE = tr_later("Get imagery from a catalogue")
    GROUP = PREPARE
    HELP = tr_later(
        "Downloads just your area of Sentinel-2, Landsat, HLS or MODIS, with no account. Each date "
        "becomes one file of reflectance, and all are on one grid.\n"
        "The other tools read the folder as it is. A second run fetches only what is new."
    )

    def declare(self, form: Form) -> None:
        declare_area(form)
        form.text(
            "START",
            tr("First day"),
            tr("Such as 2018-07-05. Left blank, it is 30 days before the last."),
        )
        form.text("END", tr("Last day"), tr("Left blank, it is today."))
        help = tr("Dates with more cloud over your area, by their provider's mask, are left out.")
        form.setting(
            "MAX_CLOUD", Spec(100.0, tr("Most cloud, in percent"), help, minimum=0, maximum=100)
        )
        declare_catalogue(form)
        help = tr("Days, or names such as Sentinel-2A_2018-07-05, to fetch in place of the period.")
        form.text("DATES", tr("Only these dates"), help, advanced=True)
        declare_folder(form)
        form.number("NEW_COUNT", tr("Number of dates that this run downloaded"))

    def plan(self, arguments: Arguments) -> Job:
        options, results = read_catalogue(arguments), arguments.results
        options.update({name: arguments.text(name.upper()) for name in ("start", "end", "dates")})
        options["max_cloud"] = arguments.get("Double", "MAX_CLOUD")
        output, load = arguments.file_output("OUTPUT"), arguments.switch("LOAD")

        def job(feedback: Feedback) -> dict[str, Any]:
            dates = jobs.fetch_dates(output, feedback=feedback, **options)
            new = sum(date.is_new for date in dates)
            return {**folder_results(dates, results, load=load), "NEW_COUNT": new}

        return job
