"""unclouded:decodeqa"""

from __future__ import annotations

from .. import jobs
from ..core.base.text import tr, tr_later
from .support.arguments import Arguments
from .support.base import PREPARE, Algorithm, Job, cover_results
from .support.form import Form
from .support.forms.product import declare_product, unpack_grid


class DecodeQuality(Algorithm):
    ID = "decodeqa"
    TITLE = tr_later("Decode quality band")
    GROUP = PREPARE
    HELP = tr_later(
        "Turns a provider's own cloud mask into an Unclouded mask: MODIS MOD35 and MOD09 state, "
        "Landsat QA_PIXEL and BQA, Sentinel-2 SCL, QA60 and MSK_CLASSI, HLS Fmask, Planet UDM "
        "and UDM2, MAJA CLM, or FORCE QAI.\n"
        "With the same settings it has the grid that “Import satellite product” gives the scene."
    )

    def declare(self, form: Form) -> None:
        declare_product(form)
        form.mask_output()

    def plan(self, arguments: Arguments) -> Job:
        product, grid = arguments.path("INPUT"), unpack_grid(arguments)
        output = arguments.output("OUTPUT", tr("provider's mask"))
        return lambda feedback: cover_results(
            jobs.decode_quality(product, output, feedback=feedback, **grid)
        )
