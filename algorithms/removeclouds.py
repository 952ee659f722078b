"""unclouded:removeclouds"""

from __future__ import annotations

from typing import Any

from .. import jobs
from ..core.base.feedback import Feedback
from ..core.base.text import tr, tr_later
from ..core.clouds.settings import DetectSettings
from ..core.filling.settings import RemovalSettings
from ..core.sensors.bands import PICKED_ROLES
from .support.arguments import Arguments
from .support.base import START, Algorithm, Job, cover_results
from .support.form import Form
from .support.forms.fill import declare_references, declare_results, fill_results, read_references
from .support.forms.mask import declare_codes, declare_edits, read_edits, with_codes
from .support.forms.method import declare_method, read_method


class RemoveClouds(Algorithm):
    ID = "removeclouds"
    TITLE = tr_later("Remove clouds")
    GROUP = START
    HELP = tr_later(
        "The whole job in one step. It finds cloud and shadow on every date, lets the dates "
        "check each other for haze and white roofs, and fills the ground in with no seam.\n"
        "Give it a cloudy image and at least one other date. Nothing else needs setting. It can "
        "also start from a published method or from a mask of your own, and adds the shadows "
        "and soft edges that they miss."
    )

    def declare(self, form: Form) -> None:
        form.bands(PICKED_ROLES, to_restore=True)
        declare_references(form)
        declare_method(form, is_addition=True)
        help = tr(
            "Takes the place of the method. All that it flags is replaced, and what it missed."
        )
        form.raster("INPUT_MASK", tr("Mask to start from"), help, optional=True)
        declare_codes(form)
        form.settings(DetectSettings)
        left_out = "widen", *DetectSettings.specs()
        form.settings(
            RemovalSettings, [name for name in RemovalSettings.specs() if name not in left_out]
        )
        declare_edits(form)
        declare_results(form)
        form.mask_output("MASK")

    def plan(self, arguments: Arguments) -> Job:
        image, references = arguments.image(PICKED_ROLES), read_references(arguments)
        settings, detection = arguments.settings(RemovalSettings), read_method(arguments)
        input_mask = None if arguments.is_blank("INPUT_MASK") else arguments.raster("INPUT_MASK")
        input_mask, edits = with_codes(arguments, input_mask), read_edits(arguments)
        mask = arguments.side_output("MASK", tr("cloud mask"))
        source = arguments.side_output("SOURCE", tr("sources"))
        output = arguments.output("OUTPUT", tr("cloud-free"))
        area, results = arguments.study_area(), arguments.results

        def job(feedback: Feedback) -> dict[str, Any]:
            result = jobs.remove_clouds(
                image,
                references,
                output,
                settings,
                detection=detection,
                input_mask=input_mask,
                edits=edits,
                mask=mask,
                source=source,
                feedback=feedback,
                **area,
            )
            return {**fill_results(result, results, output), **cover_results(result.cover)}

        return job
