"""unclouded:processscenes"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from qgis.core import (
    QgsProcessingOutputHtml,
    QgsProcessingParameterCrs,
)

from .. import jobs
from ..core.base.feedback import Feedback
from ..core.base.settings import Spec
from ..core.base.switches import SECOND_OPINION
from ..core.base.text import tr, tr_later
from ..core.masks.codes import MaskingSettings
from ..core.sensors.bands import PICKED_ROLES
from .support.arguments import Arguments
from .support.base import WORKFLOWS, Algorithm, Job
from .support.form import Form
from .support.forms.method import declare_method, read_method
from .support.forms.product import declare_sensor, read_sensor
from .support.layers import describe_crs


class ProcessScenes(Algorithm):
    ID = "processscenes"
    TITLE = tr_later("Process a folder of scenes")
    GROUP = WORKFLOWS
    HELP = tr_later(
        "Writes a mask for every product or raster in a folder and its subfolders, a table of "
        "their cloud cover, and a page of thumbnails with the clearest first.\n"
        "A bad file gets a row with its reason. A second run into the same folder does only "
        "what is new or changed."
    )

    def declare(self, form: Form) -> None:
        form.scenes_folder("INPUT", tr("Folder of scenes"))
        declare_method(form)
        help = tr("Cover is measured inside these polygons, and products are cut to their extent.")
        form.polygons("REGION", tr("Measure cover inside"), help)
        help = tr("Also write the image with its cloud blanked")
        form.setting("WRITE_MASKED", Spec(False, tr("Write masked images"), help))
        blank = replace(MaskingSettings.specs()["masked_value"], is_addition=True, advanced=True)
        form.setting("MASKED_VALUE", blank)
        help = tr("That of every result. Left blank, each scene has its own.")
        form.add(QgsProcessingParameterCrs("CRS", tr("CRS"), optional=True), help)
        help = tr("The pixel size that products are imported at. Left blank, the sensor's own.")
        form.setting("RESOLUTION", Spec(None, tr("Resolution"), help, minimum=0), decimals=6)
        form.band_numbers(PICKED_ROLES)
        form.units()
        declare_sensor(form)
        form.setting("SECOND_OPINION", SECOND_OPINION)
        form.results_folder()
        form.add_output(QgsProcessingOutputHtml("REPORT", tr("Scenes by cloud cover")))
        form.number("PROCESSED", tr("Scenes that were new or changed"))
        form.number("FAILED", tr("Scenes that could not be processed"))
        form.number("SKIPPED", tr("Scenes that miss the region"))

    def plan(self, arguments: Arguments) -> Job:
        folder, output = arguments.path("INPUT"), arguments.file_output("OUTPUT")
        settings = read_method(arguments)
        options = {
            "region": arguments.polygons("REGION"),
            "masked": arguments.get("Boolean", "WRITE_MASKED"),
            "masking": arguments.settings(MaskingSettings),
            "crs": describe_crs(arguments.get("Crs", "CRS")),
            "resolution": arguments.optional_number("RESOLUTION") or None,
            "scale": arguments.optional_number("SCALE"),
            "offset": arguments.optional_number("OFFSET"),
            "sensor": read_sensor(arguments),
            "summary": arguments.file_output("SUMMARY"),
        }
        options.update(arguments.study_area(), bands=arguments.band_numbers(PICKED_ROLES))

        def job(feedback: Feedback) -> dict[str, Any]:
            sweep = jobs.process_scenes(folder, output, settings, feedback=feedback, **options)
            return {
                "SUMMARY": sweep.summary,
                "REPORT": sweep.gallery,
                "PROCESSED": sweep.processed,
                "FAILED": sum(bool(result.problem) for result in sweep.results),
                "SKIPPED": sum(result.is_skipped for result in sweep.results),
            }

        return job
