"""unclouded:removeclouds"""

from __future__ import annotations

from typing import Any

from .. import jobs
from ..core.clouds import ROLES, DetectSettings
from ..core.feedback import Feedback
from ..core.fill import FillSettings
from ..core.text import tr, tr_later
from .arguments import Arguments
from .base import RESTORE, Algorithm, Job, cover_results
from .fill_form import declare_references, declare_results, fill_results
from .form import Form


class RemoveClouds(Algorithm):
    ID = "removeclouds"
    TITLE = tr_later("Remove clouds")
    GROUP = RESTORE
    HELP = tr_later(
        "The whole job in one step. It finds cloud and shadow on every date, grows them over "
        "their soft edges, and fills them from the other dates with no seam.\n"
        "Give it a cloudy image and at least one other date. Nothing else needs setting."
    )

    def declare(self, form: Form) -> None:
        form.bands(ROLES)
        declare_references(form)
        form.settings(DetectSettings)
        form.settings(FillSettings)
        declare_results(form)
        form.mask_output("MASK")

    def plan(self, arguments: Arguments) -> Job:
        image, references = arguments.image(ROLES), arguments.rasters("REFERENCES")
        settings, detection = arguments.settings(FillSettings), arguments.settings(DetectSettings)
        mask = arguments.output("MASK", tr("cloud mask"))
        source = arguments.output("SOURCE", tr("sources"))
        output = arguments.output("OUTPUT", tr("cloud-free"))

        def job(feedback: Feedback) -> dict[str, Any]:
            result = jobs.remove_clouds(
                image,
                references,
                output,
                settings,
                detection=detection,
                mask=mask,
                source=source,
                feedback=feedback,
            )
            return {**fill_results(result), **cover_results(result.cover)}

        return job
