"""unclouded:accuracy"""

from __future__ import annotations

from typing import Any

from .. import jobs
from ..core.base.feedback import Feedback
from ..core.base.text import tr, tr_later
from ..core.masks.accuracy import MEASURES, AccuracySettings
from .support.arguments import Arguments
from .support.base import MASKS, Algorithm, Job
from .support.form import Form
from .support.forms.mask import declare_truth, read_truth, with_codes

_COUNTS = {
    "true_positives": tr_later("Pixels rightly found"),
    "false_positives": tr_later("False alarms"),
    "false_negatives": tr_later("Pixels missed"),
    "true_negatives": tr_later("Pixels rightly not flagged"),
}


class Accuracy(Algorithm):
    ID = "accuracy"
    TITLE = tr_later("Assess mask accuracy")
    GROUP = MASKS
    HELP = tr_later(
        "Compares a mask with a reference where both have data. The measures are fractions, "
        "and are blank where they would divide by zero.\n"
        "Pt and Pa are those of Xie, Ma and Liu (2018). False alarms raise Pt and never lower Pa, "
        "so read them beside precision and balanced accuracy."
    )

    def declare(self, form: Form) -> None:
        form.mask("INPUT")
        declare_truth(form)
        help = tr("The measures and the confusion matrix, as a web page.")
        form.file_output("REPORT", tr("Report"), "HTML (*.html)", help)
        for key, (name, _) in MEASURES.items():
            form.number(key.upper(), tr(name))
        for key, name in _COUNTS.items():
            form.number(key.upper(), tr(name))

    def plan(self, arguments: Arguments) -> Job:
        mask = with_codes(arguments, arguments.raster("INPUT"))
        settings = arguments.settings(AccuracySettings)
        reference = read_truth(arguments)
        report = arguments.file_output("REPORT")
        area = arguments.study_area()

        def job(feedback: Feedback) -> dict[str, Any]:
            scores = jobs.assess_accuracy(
                mask, reference, settings, report=report, feedback=feedback, **area
            ).scores
            return {key.upper(): getattr(scores, key) for key in (*MEASURES, *_COUNTS)}

        return job
