"""unclouded:fill"""

from __future__ import annotations

from .. import jobs
from ..core.base.text import tr, tr_later
from ..core.filling.settings import FillSettings
from ..core.sensors.bands import PICKED_ROLES
from .support.arguments import Arguments
from .support.base import RESTORE, Algorithm, Job
from .support.form import Form
from .support.forms.fill import declare_references, declare_results, fill_results
from .support.forms.mask import declare_codes, with_codes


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
        help = tr("One for each reference, in the same order. Left blank, their cloud is detected.")
        form.rasters("REFERENCE_MASKS", tr("Masks of the references"), help, optional=True)
        form.settings(FillSettings)
        declare_results(form)

    def plan(self, arguments: Arguments) -> Job:
        image, mask = arguments.image(PICKED_ROLES), with_codes(arguments, arguments.raster("MASK"))
        references, masks = arguments.rasters("REFERENCES"), arguments.rasters("REFERENCE_MASKS")
        masks = [with_codes(arguments, each, is_reference=True) for each in masks]
        settings, output = (
            arguments.settings(FillSettings),
            arguments.output("OUTPUT", tr("filled")),
        )
        source = arguments.output("SOURCE", tr("sources"))
        return lambda feedback: fill_results(
            jobs.fill_image(
                image,
                mask,
                references,
                output,
                settings,
                reference_masks=masks,
                source=source,
                feedback=feedback,
            )
        )
