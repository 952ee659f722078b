"""unclouded:fill"""

from __future__ import annotations

from typing import Any

from .. import jobs
from ..core.base.feedback import Feedback
from ..core.base.text import tr, tr_later
from ..core.filling.settings import FillSettings
from ..core.sensors.bands import PICKED_ROLES
from .support.arguments import Arguments
from .support.base import RESTORE, Algorithm, Job, cover_results
from .support.form import Form
from .support.forms.fill import declare_references, declare_results, fill_results, read_references
from .support.forms.mask import declare_codes, declare_edits, read_edits, with_codes


class Fill(Algorithm):
    ID = "fill"
    TITLE = tr_later("Fill from other dates (seamless)")
    GROUP = RESTORE
    HELP = tr_later(
        "Predicts the ground under cloud and shadow. It learns how each reference relates to the "
        "image, from ground that it has checked to be clear, and blends the result in so that no "
        "edge shows.\n"
        "Most masks miss the edges of cloud: for a clean picture, let it widen the mask.\n"
        "Clear pixels, the data type and the band names do not change. The filled pixels are "
        "estimates, and the log gives their expected error."
    )

    def declare(self, form: Form) -> None:
        form.bands(PICKED_ROLES, to_restore=True)
        form.mask()
        declare_codes(form, with_reference=True)
        declare_references(form)
        help = tr(
            "One for each reference, paired by name or day, or else by order. Left blank, their "
            "cloud is detected."
        )
        form.rasters("REFERENCE_MASKS", tr("Masks of the references"), help, optional=True)
        form.settings(FillSettings)
        declare_edits(form)
        declare_results(form)
        form.cover()

    def plan(self, arguments: Arguments) -> Job:
        image, mask = arguments.image(PICKED_ROLES), with_codes(arguments, arguments.raster("MASK"))
        references, masks = read_references(arguments), arguments.rasters("REFERENCE_MASKS")
        masks = [with_codes(arguments, each, is_reference=True) for each in masks]
        settings = arguments.settings(FillSettings)
        source, edits = arguments.side_output("SOURCE", tr("sources")), read_edits(arguments)
        output = arguments.output("OUTPUT", tr("filled"))
        area, results = arguments.study_area(), arguments.results

        def job(feedback: Feedback) -> dict[str, Any]:
            result = jobs.fill_image(
                image,
                mask,
                references,
                output,
                settings,
                reference_masks=masks,
                edits=edits,
                source=source,
                feedback=feedback,
                **area,
            )
            return {**fill_results(result, results, output), **cover_results(result.cover)}

        return job
