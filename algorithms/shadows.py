"""unclouded:shadows"""

from __future__ import annotations

from .. import jobs
from ..core.base.text import tr, tr_later
from ..core.shadows.settings import OPTIONAL_ROLES, REQUIRED_ROLES, ShadowSettings
from .support.arguments import Arguments
from .support.base import DETECT, Algorithm, Job, cover_results
from .support.form import Form
from .support.forms.mask import declare_codes, with_codes

_ROLES = (*REQUIRED_ROLES, *OPTIONAL_ROLES)


class FindShadows(Algorithm):
    ID = "shadows"
    TITLE = tr_later("Find cloud shadows")
    GROUP = DETECT
    HELP = tr_later(
        "Adds shadows to any cloud mask, by matching each cloud to dark ground along the sun's "
        "direction. Shadows that the mask already has are replaced.\n"
        "It needs near infrared. Red and 1.6 µm help to keep lakes and dark fields out."
    )

    def declare(self, form: Form) -> None:
        form.bands(_ROLES)
        form.mask()
        declare_codes(form)
        form.settings(ShadowSettings)
        form.mask_output()

    def plan(self, arguments: Arguments) -> Job:
        image, mask = arguments.image(_ROLES), with_codes(arguments, arguments.raster("MASK"))
        settings = arguments.settings(ShadowSettings)
        output = arguments.output("OUTPUT", tr("mask with shadows"))
        area = arguments.study_area()
        return lambda feedback: cover_results(
            jobs.add_shadows(image, mask, output, settings, feedback=feedback, **area)
        )
