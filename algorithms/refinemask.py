"""unclouded:refinemask"""

from __future__ import annotations

from .. import jobs
from ..core.base.text import tr, tr_later
from ..core.masks.refine import RefineSettings
from .support.arguments import Arguments
from .support.base import MASKS, Algorithm, Job, cover_results
from .support.form import Form
from .support.forms.mask import declare_codes, declare_edits, read_edits, with_codes


class RefineMask(Algorithm):
    ID = "refinemask"
    TITLE = tr_later("Refine mask")
    GROUP = MASKS
    HELP = tr_later(
        "Smooths cloud and shadow with a median filter, drops specks, fills holes, and grows "
        "them by a distance, in that order. Corrections that you drew come last. No data "
        "stays no data."
    )

    def declare(self, form: Form) -> None:
        form.mask("INPUT")
        declare_codes(form)
        form.settings(RefineSettings)
        declare_edits(form)
        help = tr("The mask is put on its grid, and another tool's codes are checked against it.")
        form.raster("IMAGE", tr("Image of the mask"), help, optional=True)
        form.mask_output()

    def plan(self, arguments: Arguments) -> Job:
        mask = with_codes(arguments, arguments.raster("INPUT"))
        settings = arguments.settings(RefineSettings)
        edits = read_edits(arguments)
        image = None if arguments.is_blank("IMAGE") else arguments.raster("IMAGE")
        output = arguments.output("OUTPUT", tr("refined"))
        area = arguments.study_area()
        return lambda feedback: cover_results(
            jobs.refine_mask(
                mask, output, settings, edits=edits, image=image, feedback=feedback, **area
            )
        )
