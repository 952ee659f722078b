"""unclouded:comparemasks"""

from __future__ import annotations

from typing import Any

from .. import jobs
from ..core.base.feedback import Feedback
from ..core.base.text import tr, tr_later
from ..core.masks.accuracy import AccuracySettings
from .support.arguments import Arguments
from .support.base import MASKS, Algorithm, Job
from .support.form import Form
from .support.forms.mask import declare_truth, read_truth, with_codes
from .support.forms.table import declare_table, read_table


class CompareMasks(Algorithm):
    ID = "comparemasks"
    TITLE = tr_later("Compare several masks")
    GROUP = MASKS
    HELP = tr_later(
        "Scores several masks against one reference, in one table with Pt, Pa, precision and "
        "balanced accuracy. Each row has its layer's name and the method that made it.\n"
        "This is Table 3 of Xie, Ma and Liu (2018)."
    )

    def declare(self, form: Form) -> None:
        form.rasters("MASKS", tr("Masks"), tr("The masks to score, of one scene."))
        declare_truth(form)
        declare_table(form, tr("The same table, as a web page."))

    def plan(self, arguments: Arguments) -> Job:
        masks = [with_codes(arguments, mask) for mask in arguments.rasters("MASKS")]
        names, reference = list(arguments.names), read_truth(arguments)
        settings, area = arguments.settings(AccuracySettings), arguments.study_area()
        output, report = read_table(arguments, tr("Masks compared"))

        def job(feedback: Feedback) -> dict[str, Any]:
            jobs.compare_masks(
                masks,
                reference,
                output,
                settings,
                names=names,
                report=report,
                feedback=feedback,
                **area,
            )
            return {}

        return job
