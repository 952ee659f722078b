"""unclouded:widenmask"""

from __future__ import annotations

from .. import jobs
from ..core.base.switches import REGISTER, SECOND_OPINION
from ..core.base.text import tr, tr_later
from ..core.sensors.bands import PICKED_ROLES
from .support.arguments import Arguments
from .support.base import MASKS, Algorithm, Job, cover_results
from .support.form import Form
from .support.forms.fill import declare_references, read_references
from .support.forms.mask import declare_codes, declare_edits, read_edits, with_codes


class WidenMask(Algorithm):
    ID = "widenmask"
    TITLE = tr_later("Widen mask with other dates")
    GROUP = MASKS
    HELP = tr_later(
        "Adds to a mask the fringe, haze and shadow that it missed, by comparing the image with "
        "other dates. Nothing that the mask flags is taken away.\n"
        "Use it ahead of “Restore from another date (α)”, or wherever only clear ground may count."
    )

    def declare(self, form: Form) -> None:
        form.bands(PICKED_ROLES)
        form.mask()
        declare_codes(form)
        declare_references(form)
        declare_edits(form)
        form.setting("REGISTER", REGISTER)
        form.setting("SECOND_OPINION", SECOND_OPINION)
        form.mask_output()

    def plan(self, arguments: Arguments) -> Job:
        image, mask = arguments.image(PICKED_ROLES), with_codes(arguments, arguments.raster("MASK"))
        references, edits = read_references(arguments), read_edits(arguments)
        output = arguments.output("OUTPUT", tr("widened mask"))
        options = {
            "edits": edits,
            "register": arguments.switch("REGISTER"),
            "second_opinion": arguments.switch("SECOND_OPINION"),
            **arguments.study_area(),
        }
        return lambda feedback: cover_results(
            jobs.widen_mask(image, mask, references, output, feedback=feedback, **options)
        )
