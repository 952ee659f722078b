"""unclouded:applymask"""

from __future__ import annotations

from .. import jobs
from ..core.base.text import tr, tr_later
from ..core.masks.codes import MaskingSettings
from .support.arguments import Arguments
from .support.base import MASKS, Algorithm, Job, cover_results
from .support.form import Form
from .support.forms.mask import declare_codes, with_codes


class ApplyMask(Algorithm):
    ID = "applymask"
    TITLE = tr_later("Apply mask")
    GROUP = MASKS
    HELP = tr_later(
        "Sets an image's cloud and shadow to zero or to no data. The mask may have another "
        "grid. Where the mask has no data, the result has none."
    )

    def declare(self, form: Form) -> None:
        form.raster("INPUT", tr("Image"), tr("The image to blank."))
        form.mask()
        declare_codes(form)
        form.settings(MaskingSettings)
        form.destination("OUTPUT", tr("Masked image"), tr("The image with its cloud blanked."))
        form.cover()

    def plan(self, arguments: Arguments) -> Job:
        image, mask = arguments.raster("INPUT"), with_codes(arguments, arguments.raster("MASK"))
        settings = arguments.settings(MaskingSettings)
        output = arguments.output("OUTPUT", tr("masked"))
        area = arguments.study_area()
        return lambda feedback: cover_results(
            jobs.apply_mask(image, mask, output, settings, feedback=feedback, **area)
        )
