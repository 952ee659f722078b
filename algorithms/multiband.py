"""unclouded:multiband"""

from __future__ import annotations

from .. import jobs
from ..core.base.text import tr, tr_later
from ..core.masks.codes import PUBLISHED_MASKING
from ..core.published.multiband import PUBLISHED_PRESETS, ROLES, THRESHOLDS, MultibandSettings
from .support.arguments import Arguments
from .support.base import DETECT, Algorithm, Job, cover_results
from .support.form import Form


class DetectMultiband(Algorithm):
    ID = "multiband"
    TITLE = tr_later("Detect clouds by multi-band thresholds (T1-T10)")
    GROUP = DETECT
    HELP = tr_later(
        "The method of Xie, Ma and Liu (2018). A pixel is cloud if any of five tests holds.\n"
        "At the published values only T2 and T6 change the mask, and snow and sea ice count as "
        "cloud unless you keep them out. The log gives each test's share. Without a coastal "
        "band, test 4 is skipped."
    )

    def declare(self, form: Form) -> None:
        form.bands(ROLES)
        help = tr("A row of the paper's table. A value that you change below takes precedence.")
        form.choice("PRESET", tr("Published preset"), list(map(tr, PUBLISHED_PRESETS)), help)
        form.preset_file(
            tr("Settings from the dialog or calibration. Values changed here take precedence.")
        )
        form.settings(MultibandSettings)
        form.mask_output()
        form.masked_output(PUBLISHED_MASKING)
        help = tr("For each pixel, the tests that hold: 1, 2, 3a, 3b and 4 add 1, 2, 4, 8 and 16.")
        form.destination("TESTS", tr("Tests that fired"), help, optional=True)
        form.study_area()
        form.keep_in_front(["INPUT", *map(str.upper, THRESHOLDS)])

    def plan(self, arguments: Arguments) -> Job:
        image, defaults = arguments.image(ROLES), MultibandSettings()
        preset = list(PUBLISHED_PRESETS.values())[arguments.get("Enum", "PRESET")]
        if not arguments.is_blank("PRESET_FILE"):
            preset = jobs.load_preset(arguments.path("PRESET_FILE"), self.ID).to_dict()
        changed = {
            k: v
            for k, v in arguments.values(MultibandSettings).items()
            if v != getattr(defaults, k)
        }
        settings = MultibandSettings(**{**preset, **changed})
        output = arguments.output("OUTPUT", tr("multi-band mask"))
        more = {
            **arguments.masked(PUBLISHED_MASKING),
            "tests": arguments.output("TESTS", tr("tests")),
        }
        area = arguments.study_area()
        return lambda feedback: cover_results(
            jobs.detect_multiband(image, output, settings, feedback=feedback, **area, **more)
        )
