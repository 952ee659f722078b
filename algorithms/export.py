"""unclouded:export"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterFileDestination

from ..core.base.feedback import Feedback
from ..core.base.text import tr, tr_later
from .support.arguments import Arguments
from .support.base import Job
from .support.figures.base import Drawing
from .support.figures.exporting import RESULTS, export_picture, is_picture_name
from .support.form import Form


class Export(Drawing):
    ID = "export"
    TITLE = tr_later("Export as a picture or a COG")
    HELP = tr_later(
        "Writes a result as a PNG or JPEG picture, as it looks on the map, or as a Cloud Optimized "
        "GeoTIFF with all its values."
    )

    def declare(self, form: Form) -> None:
        form.raster("INPUT", tr("Result"), tr("It is drawn as it looks on the map."))
        file = QgsProcessingParameterFileDestination("OUTPUT", tr("Exported file"), RESULTS)
        form.add(file, tr("The ending of its name chooses the format."))

    def plan(self, arguments: Arguments) -> Job:
        from ..jobs.exporting import write_cog

        layer, output = self.read_layer(arguments, "INPUT"), arguments.file_output("OUTPUT")
        source, is_picture = layer.source(), is_picture_name(output)

        def job(feedback: Feedback) -> dict[str, Any]:
            feedback.check_cancelled()
            if is_picture:
                export_picture(layer, output)
            else:
                write_cog(source, output, feedback)
            return {}

        return job
