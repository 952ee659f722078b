"""unclouded:composite"""

from __future__ import annotations

from typing import Any

from .. import jobs
from ..core.base.feedback import Feedback
from ..core.base.text import tr, tr_later
from ..core.series.settings import CompositeSettings, Compositing
from .support.arguments import Arguments
from .support.base import START, Algorithm, Job
from .support.form import Form
from .support.forms.series import declare_days, declare_series, read_days, read_series


class Composite(Algorithm):
    ID = "composite"
    TITLE = tr_later("Make a cloud-free mosaic")
    GROUP = START
    HELP = tr_later(
        "Makes one image from many cloudy dates. They may have different grids, footprints and "
        "sensors. Each needs its date in its name or its metadata.\n"
        "What the target date saw clearly is copied as it is. Other dates are matched to it, and "
        "those pixels are marked as estimates. What no date shows is no data."
    )

    def declare(self, form: Form) -> None:
        declare_series(form)
        form.settings(CompositeSettings)
        help = tr("A day such as 2018-07-05. Left blank, the middle of the clear looks.")
        form.text("DATE", tr("Target date"), help)
        declare_days(form)
        form.destination("OUTPUT", tr("Mosaic"), tr("It has the bands that all the dates have."))
        help = tr(
            "The number of each pixel's date, from 1, in the order given. An estimate has 100 "
            "added, or 1000 if there are over 100 dates."
        )
        form.destination("SOURCE", tr("Source of each pixel"), help, optional=True)
        help = tr("On how many dates each pixel is clear.")
        form.destination("COUNT", tr("Clear looks"), help, optional=True)
        form.number("UNFILLED_PIXELS", tr("Pixels left as no data"))
        form.number("ESTIMATED_PIXELS", tr("Pixels that were matched or averaged"))

    def plan(self, arguments: Arguments) -> Job:
        (inputs, options), settings = read_series(arguments), arguments.settings(CompositeSettings)
        options.update(read_days(arguments))
        source = arguments.side_output("SOURCE", tr("sources"))
        count = arguments.side_output("COUNT", tr("clear looks"))
        output, date = arguments.output("OUTPUT", tr("mosaic")), arguments.text("DATE")
        names = arguments.results.names

        def job(feedback: Feedback) -> dict[str, Any]:
            result = jobs.composite_images(
                inputs,
                output,
                settings,
                date=date,
                source=source,
                count=count,
                feedback=feedback,
                **options,
            )
            if settings.method is Compositing.BEST and not result.observed:
                names[output] += " " + tr("(all from other dates)")
            return {"UNFILLED_PIXELS": result.unseen, "ESTIMATED_PIXELS": result.estimated}

        return job
