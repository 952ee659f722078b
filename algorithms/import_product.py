"""unclouded:import"""

from __future__ import annotations

from typing import Any

from .. import jobs
from ..core.base.feedback import Feedback
from ..core.base.settings import Spec
from ..core.base.text import tr, tr_later
from .support.arguments import Arguments
from .support.base import PREPARE, Algorithm, Job
from .support.form import Form
from .support.forms.product import declare_product, unpack_grid


class ImportProduct(Algorithm):
    ID = "import"
    TITLE = tr_later("Import satellite product")
    GROUP = PREPARE
    HELP = tr_later(
        "Turns a MODIS, VIIRS, Landsat, Sentinel-2 or Gaofen product, as downloaded, into one "
        "raster of reflectance and brightness temperature with named bands.\n"
        "It also takes a folder of band files with no metadata, as from HLS or Earth Engine, and "
        "one date of a netCDF cube or of a stack.\n"
        "A Level-1B swath is calibrated, repaired where detectors are dead, and put on a "
        "map with the bow-tie removed. Pixels where the sun is under 5° high become no data."
    )

    def declare(self, form: Form) -> None:
        declare_product(form)
        help = tr(
            "Divide MODIS, VIIRS and Landsat Level-1 reflectance by the cosine of the solar "
            "zenith, so that one threshold suits all seasons. Other products come divided."
        )
        form.setting("SUN_CORRECTION", Spec(True, tr("Correct for the sun's height"), help))
        form.units()
        help = tr(
            "For Gaofen, ZY-3 and HJ-2: that year's gain of each band in turn, from counts to "
            "radiance in W/m²/sr/µm. Left blank, the counts are written as they are."
        )
        form.text("GAINS", tr("Gains"), help, advanced=True)
        help = tr("The radiance that is added to each band, if any.")
        form.text("BIASES", tr("Biases"), help, advanced=True)
        form.destination("OUTPUT", tr("Imported image"), tr("Reflectance from 0 to 1, and kelvin."))

    def plan(self, arguments: Arguments) -> Job:
        product, grid = arguments.path("INPUT"), unpack_grid(arguments)
        grid.update({key: arguments.optional_number(key.upper()) for key in ("scale", "offset")})
        grid.update({key: arguments.numbers(key.upper()) for key in ("gains", "biases")})
        sun_correction = arguments.get("Boolean", "SUN_CORRECTION")
        output = arguments.output("OUTPUT", "")

        def job(feedback: Feedback) -> dict[str, Any]:
            jobs.import_product(
                product, output, sun_correction=sun_correction, feedback=feedback, **grid
            )
            return {}

        return job
